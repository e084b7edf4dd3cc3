"""`pebbleflow settle`, on grids that are far coarser than it would choose."""

import json

import numpy as np
import pytest
from runs import assert_same_results
from support import Results, command, run

from validation.quartz import dietrich_speed, sphere_speed


def settle(folder, *words, status=0):
    process = command("settle", *words, "-o", folder, "--backend", "cpu", "--threads", 1)
    assert process.returncode == status, process.stderr
    if status:
        return process.stderr
    return json.loads((folder / "settle.json").read_text()), Results(folder, process)


@pytest.mark.parametrize("density", [2650, 100])
def test_a_sphere_in_syrup_has_stokes_speed(tmp_path, density):
    """The box slows it by a quarter."""
    words = "sphere", "--diameter", 0.002, "--density", density, "--fluid", "1260,1.4", "--cells", 6
    found, _ = settle(tmp_path / "run", *words)
    stokes = abs(density - 1260) * 9.81 * 0.002**2 / (18 * 1.4)
    assert found["speed"] == pytest.approx(stokes, rel=0.03)
    assert abs(found["speed"] - stokes) < found["speed_error"] < 0.1 * stokes
    assert found["speed_in_box"] < 0.8 * stokes
    assert found["drag_coefficient"] * found["reynolds"] == pytest.approx(24, rel=0.03)
    assert (found["path"], found["direction"]) == ("vertical", "down" if density > 1260 else "up")


def test_a_sand_grain_stops_early_and_leaves_an_ordinary_run(tmp_path):
    found, results = settle(tmp_path / "run", "sphere", "--diameter", 0.0005, "--cells", 8)
    assert abs(found["speed"] - sphere_speed(0.0005)) < found["speed_error"] < 0.1 * found["speed"]
    assert found["reynolds"] == pytest.approx(found["speed"] * 0.0005 * 998.2 / 1.002e-3)
    rows = results.particle()
    assert found["converged"] and 15 < (rows["z"][0] - rows["z"][-1]) / 0.0005 < 40
    assert results.summary["status"] == "completed" and (results.folder / "report.html").exists()
    again = run(tmp_path / "again", results.folder / "case.json")
    for name in "settle.json", "report.html":
        (results.folder / name).rename(tmp_path / name)
    assert_same_results(again.folder, results.folder)
    (tmp_path / "settle.json").rename(results.folder / "settle.json")
    assert "--overwrite" in settle(results.folder, "sphere", "--diameter", 0.001, status=2)
    run(results.folder, tmp_path / "again" / "case.json", "--overwrite", "--set", "time.end=1e-3")
    assert not (results.folder / "settle.json").exists()


def test_a_grain_that_takes_long_to_gather_speed_is_allowed_for(tmp_path):
    """Sand in air needs about 1,500 diameters."""
    words = "sphere", "--diameter", 0.0002, "--fluid", "1.2,1.8e-5", "--cells", 6
    found, _ = settle(tmp_path / "run", *words)
    assert (
        abs(found["speed"] - found["sphere_speed"]) < found["speed_error"] < 0.12 * found["speed"]
    )


def test_a_mesh_is_fitted_sized_and_dropped(tmp_path):
    shape, mesh = tmp_path / "pebble.json", tmp_path / "pebble.stl"
    shape.write_text('{"axes": [0.013, 0.01, 0.008]}')
    flags = "--stl", mesh, "--stl-scale", 1000, "--triangles", 600
    assert command("shape", shape, *flags).returncode == 0
    assert "Give its size with --diameter" in settle(tmp_path / "vast", mesh, status=2)
    found, _ = settle(tmp_path / "run", mesh, "--diameter", 0.0004, "--cells", 7)
    assert found["shape_factor"] == pytest.approx(8 / np.sqrt(130), rel=0.04)
    assert found["speed"] == pytest.approx(dietrich_speed(0.0004, 0.7, 6), rel=0.15)
    assert found["speed"] < found["sphere_speed"] and found["errors"]["fit"] > 0


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["sphere"], "needs a --diameter"),
        (["sphere", "--diameter", "2mm"], "--diameter takes a length in metres"),
        (["sphere", "--diameter", "2"], "Is --diameter in metres?"),
        (["sphere", "--diameter", "0.002", "--density", "-1"], "--density takes"),
        (["sphere", "--diameter", "0.002", "--density", "998.2"], "neither sinks nor rises"),
        (["sphere", "--diameter", "0.002", "--fluid", "oil"], "--fluid takes water, or"),
        (["sphere", "--diameter", "0.002", "--fluid", "960,0,058"], "--fluid takes water, or"),
        (["sphere", "--diameter", "0.002", "--cells", "2"], "--cells"),
        (["absent.stl"], "absent.stl"),
        (["absent.json"], "absent.json"),
    ],
)
def test_bad_input_names_its_cause_and_writes_nothing(tmp_path, words, cause):
    assert cause in settle(tmp_path / "run", *words, status=2)
    assert not (tmp_path / "run").exists()
