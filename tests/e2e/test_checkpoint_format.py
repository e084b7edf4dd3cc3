"""Checkpoints of other releases open, and the manual describes the file."""

import json
import re
import shutil
import struct
import zlib

import numpy as np
import pebbleflow
import pytest
from runs import WET_BED, settings
from support import ROOT, run
from vtk_files import point_array, read_vtk

from validation.results import vectors

pytestmark = pytest.mark.filterwarnings("ignore::pebbleflow.SolverWarning")

FROZEN = ROOT / "tests" / "data" / "format1_checkpoint.pfc"
ESSENTIAL = (
    r"format|version|case|step|end|fluid\.population.*"
    r"|particle\.(position|orientation|velocity|spin)|pair\.(first|second|image|slots)"
)


def read_blocks(path):
    """With the reader that the manual gives."""
    page, names = (ROOT / "docs" / "checkpoints.md").read_text(), {}
    exec(re.search(r"```python\n(.*?)```", page, re.S)[1], names)
    return names["read_checkpoint"](path.read_bytes())


def write_blocks(path, blocks):
    data = b"pebbleflow state"
    for name, values in blocks.items():
        rows, width = values.shape
        kind = values.dtype.str[1:].encode()
        block = struct.pack("<48s4sIQ", name.encode(), kind, width, rows) + values.tobytes()
        data += block + struct.pack("<I", zlib.crc32(block))
    path.write_bytes(data)


def restore(path):
    return pebbleflow.Simulation.restore(path, backend="cpu", threads=1)


def test_the_manual_gives_the_layout(tmp_path):
    write_blocks(tmp_path / "copy.pfc", read_blocks(FROZEN))
    assert (tmp_path / "copy.pfc").read_bytes() == FROZEN.read_bytes()


def test_format_1_opens_to_the_state_that_it_holds():
    blocks, simulation = read_blocks(FROZEN), restore(FROZEN)
    dx, dt = 0.001, 5e-4
    assert (simulation.steps, simulation.dt, simulation.cells) == (201, dt, (13, 8, 9))
    positions = blocks["particle.position"] * dx % [0.013, 1, 1]
    np.testing.assert_allclose(simulation.positions, positions, rtol=1e-12)
    np.testing.assert_allclose(simulation.velocities, blocks["particle.velocity"] * dx / dt)
    np.testing.assert_allclose(simulation.angular_velocities, blocks["particle.spin"] / dt)
    np.testing.assert_allclose(simulation.orientations, blocks["particle.orientation"])
    momentum = sum(
        values * json.loads(f"[{name[17:-1]}]")
        for name, values in blocks.items()
        if name.startswith("fluid.population")
    )
    expected = (momentum * dx / dt).reshape(9, 8, 13, 3).swapaxes(0, 2)
    compared = ~simulation.solid_field()
    compared[:, :, -1] = False  # the lid adds to these
    np.testing.assert_allclose(simulation.velocity_field()[compared], expected[compared], atol=1e-6)


def assert_goes_on_alike(resumed, straight, share):
    for prefix, table in ("v", "particles"), ("u", "fluid"):
        found, expected = (each.table(table) for each in (resumed, straight))
        found, expected = vectors(found, prefix), vectors(expected, prefix)[-len(found) :]
        np.testing.assert_allclose(found, expected, atol=share * np.abs(expected).max())


def test_format_1_resumes_as_its_case_runs_today(tmp_path):
    """Two grains roll along the floor under a lid, a flow that small changes do not upset. Its
    release had no lubrication for sliding, so they start faster than they would today."""
    path, longer = tmp_path / "case.json", settings("time.end=0.15")
    path.write_bytes(read_blocks(FROZEN)["case"].tobytes())
    (tmp_path / "old").mkdir()
    shutil.copy(FROZEN, tmp_path / "old" / "checkpoint.pfc")
    resumed = run(tmp_path / "old", path, "--resume", *longer)
    assert resumed.summary["first_step"] == 201
    assert resumed.table("fluid")["time"].tolist() == [0.11, 0.12, 0.13, 0.14, 0.15]
    assert_goes_on_alike(resumed, run(tmp_path / "straight", path, *longer), 0.3)


def test_format_1_with_means_keeps_its_sums(tmp_path):
    """A pebble rolls on the floor under a lid. All samples but the last come from the file."""
    frozen, path = FROZEN.with_name("format1_means.pfc"), tmp_path / "case.json"
    path.write_bytes(read_blocks(frozen)["case"].tobytes())
    (tmp_path / "old").mkdir()
    shutil.copy(frozen, tmp_path / "old" / "checkpoint.pfc")
    longer = settings("time.end=0.105")
    runs = run(tmp_path / "old", path, "--resume", *longer), run(tmp_path / "new", path, *longer)
    assert runs[0].summary["first_step"] == 200
    assert [each.summary["samples"] for each in runs] == [17, 17]
    found, expected = (each.table("profile") for each in runs)
    assert expected["contact_stress_zz"].min() < 0 < expected["solid_fraction"].max()
    for name in expected.dtype.names:
        bound = 0.05 * np.nanmax(np.abs(expected[name]))
        np.testing.assert_allclose(found[name], expected[name], atol=bound, err_msg=name)
    found, expected = (point_array(read_vtk(r.folder / "mean.vtk"), "velocity") for r in runs)
    np.testing.assert_allclose(found, expected, atol=0.05 * np.abs(expected).max())


def of_another_release(blocks):
    version = np.frombuffer(b"9.9", "S1").reshape(-1, 1)
    return {
        "format": blocks["format"],
        "particle.colour": np.ones((2, 3)),
        **blocks,
        "version": version,
    }


def essentials(blocks):
    return {name: values for name, values in blocks.items() if re.fullmatch(ESSENTIAL, name)}


@pytest.mark.parametrize(("change", "share"), [(of_another_release, 1e-3), (essentials, 0.03)])
def test_unknown_blocks_are_ignored_and_missing_ones_made_up_for(tmp_path, change, share):
    path = tmp_path / "case.json"
    path.write_bytes(read_blocks(FROZEN)["case"].tobytes())
    blocks = read_blocks(run(tmp_path / "whole", path).folder / "checkpoint.pfc")
    (tmp_path / "changed").mkdir()
    write_blocks(tmp_path / "changed" / "checkpoint.pfc", change(blocks))
    longer = ["--resume", *settings("time.end=0.15")]
    changed, whole = (run(tmp_path / name, path, *longer) for name in ("changed", "whole"))
    assert "not bit for bit" in changed.process.stderr and "bit for" not in whole.process.stderr
    assert_goes_on_alike(changed, whole, share)
    # The floor still holds them at the same height: a tenth of their overlap is 0.2 micrometres.
    heights = [each.table("particles")["z"][-2:] for each in (changed, whole)]
    np.testing.assert_allclose(*heights, rtol=0, atol=2e-7)


def test_a_later_format_is_refused_and_kept(tmp_path):
    (tmp_path / "run").mkdir()
    later = {**read_blocks(FROZEN), "format": np.array([[3]], "<i4")}
    write_blocks(tmp_path / "run" / "checkpoint.pfc", later)
    message = run(tmp_path / "run", WET_BED, "--resume", status=2).process.stderr
    assert "has format 3" in message and "newer release" in message
    assert [path.name for path in (tmp_path / "run").iterdir()] == ["checkpoint.pfc"]


def test_a_walls_table_without_torques_goes_on_without_them(tmp_path):
    folder = shutil.copytree(FROZEN.with_name("format1_run"), tmp_path / "run")
    before, longer = (folder / "walls.csv").read_bytes(), settings("time.end=0.04")
    resumed = run(folder, folder / "case.json", "--resume", *longer).table("walls")
    assert (folder / "walls.csv").read_bytes().startswith(before)
    straight = run(tmp_path / "straight", folder / "case.json").table("walls")
    assert resumed.dtype.names == straight.dtype.names[:8]
    np.testing.assert_allclose(resumed["fx"], straight["fx"], rtol=1e-5)


def test_format_1_with_a_mesh_and_a_feed_goes_on():
    """Six balls are fed at 18 a second onto a chute that sinks at 1 cm/s, and roll off it."""
    simulation = restore(FROZEN.with_name("format1_apparatus.pfc"))
    assert simulation.ids.tolist() == [2, 3]
    simulation.run(0.25)
    assert simulation.ids.tolist() == [3, 4]
    x, _, z = simulation.positions[0]
    chute = 0.012 - 5 / 14 * x - 0.01 * 0.25
    assert (z - chute) * 14 / np.hypot(14, 5) == pytest.approx(0.0015, rel=0.02)
