"""pebbleflow.load gives what the files hold, as other readers and theory have it."""

import csv
import json
import shutil
import sys

import numpy as np
import pebbleflow
import pytest
from support import ROOT
from vtk_files import point_array, read_series

pytestmark = pytest.mark.filterwarnings("ignore::pebbleflow.SolverWarning")

DATA = ROOT / "tests" / "data"
NAMES = ["NA", "1e3", "007", "=A1", "'quoted", 'a,"b"', "-1", "nan", " wide ", "Ü#;"]
SPEED, HEIGHT = 0.01, 0.006
COUETTE = {
    "domain": {
        "size": [0.004, 0.003, HEIGHT],
        "dx": 0.001,
        "boundaries": {"x": "periodic", "y": "periodic", "z_max": {"velocity": [SPEED, 0, 0]}},
    },
    "fluid": {"density": 1000, "kinematic_viscosity": 1e-4},
    "time": {"end": 0.5, "dt": 1e-3},
    "output": {
        "particles_every": 0.1,
        "fields_every": 0.125,
        "probes": [[0.002, 0.001, 0.002]],
        "average_from": 0.4,
        "profile": "z",
    },
}
FALL = {
    "domain": {
        "size": [0.012, 0.014, 0.024],
        "dx": 0.001,
        "boundaries": {"x": "periodic", "y": "periodic"},
        "follow": 0,
    },
    "fluid": {"density": 1000, "kinematic_viscosity": 1e-4},
    "gravity": [0, 0, -9.81],
    "time": {"end": 0.2},
    "shapes": {"ball": {"diameter": 0.005}},
    "particles": [{"shape": "ball", "density": 2000, "position": [0.005, 0.007, 0.012]}],
    "output": {"particles_every": 0.1, "fields_every": 0.1},
}
# Beads come in at the top and fall out of the bottom, past a row of posts.
RAIN = {
    "domain": {"size": [0.1, 0.1, 0.05], "boundaries": {"z_min": "open"}},
    "gravity": [0, 0, -9.81],
    "time": {"end": 0.2, "dt": 1e-4},
    "shapes": {"ball": {"diameter": 0.004}},
    "particles": [
        {
            "shape": "ball",
            "density": 2500,
            "count": 8,
            "rate": 50,
            "region": [[0.01, 0.05, 0.04], [0.09, 0.09, 0.045]],
        }
    ],
    "walls": [
        {"name": name, "sphere": {"centre": [0.005 + 0.01 * i, 0.01, 0.02], "radius": 0.003}}
        for i, name in enumerate(NAMES)
    ],
    "output": {"particles_every": 0.02, "fields_every": 0},
}


# Two beads of each shape lie in a pile on a block of their own.
PILES = {
    "domain": {"size": [0.03, 0.01, 0.02]},
    "gravity": [0, 0, -9.81],
    "time": {"end": 0.02},
    "shapes": dict.fromkeys(NAMES[:3], {"diameter": 0.004}),
    "particles": [
        {"shape": name, "density": 2500, "position": [0.005 + 0.01 * i, 0.005, z]}
        for i, name in enumerate(NAMES[:3])
        for z in (0.004, 0.008)
    ],
    "walls": [
        {"name": name, "box": [[0.001 + 0.01 * i, 0.001, 0], [0.009 + 0.01 * i, 0.009, 0.002]]}
        for i, name in enumerate(["1", "007", "=A1"])
    ],
    "contact": {"restitution": 0.1, "collision_time": 5e-4},
    "output": {"contacts_every": 0.01, "average_from": 0.01, "profile": "x", "profile_by": "shape"},
}


def fixture_of(case):
    @pytest.fixture(scope="module")
    def made(tmp_path_factory):
        return pebbleflow.run(case, tmp_path_factory.mktemp("run"), backend="cpu", threads=1)

    return made


couette, fall, rain, piles = map(fixture_of, (COUETTE, FALL, RAIN, PILES))


def copy_of(run, folder, *without):
    return shutil.copytree(run.folder, folder / "copy", ignore=shutil.ignore_patterns(*without))


def test_tables_hold_every_digit_and_a_unit_for_each_quantity(couette, rain, piles):
    assert couette.tables == ["particles", "fluid", "walls", "probes", "profile"]
    assert piles.tables == ["particles", "walls", "contacts", "profile", "profile_by_group"]
    assert rain.tables == ["particles", "walls", "exits"]
    labels = {"id", "face", "probe", "other", "at_wall", "group"}
    for run in couette, rain, piles:
        for name in run.tables:
            table = getattr(run, name)
            with open(run.folder / f"{name}.csv", newline="") as file:
                rows = list(csv.DictReader(file))
            assert set(table) - set(table.attrs["units"]) <= labels
            for column in table.attrs["units"]:
                written = [float(row[column]) for row in rows]
                assert np.array_equal(table[column], written, equal_nan=True)
    units = rain.particles.attrs["units"]
    assert [units[name] for name in ("qx", "wz", "cfx", "ty")] == ["1", "rad/s", "N", "N m"]
    assert couette.profile.attrs["units"]["qx"] == "m2/s"
    assert couette.particles.empty and couette.particles["vx"].dtype == float


def test_particles_come_and_go(rain):
    lives = rain.particles.groupby("id")["time"].agg(["min", "max"])
    left = rain.exits.set_index("id")["time"]
    assert len(lives) == 8 and lives["min"].is_monotonic_increasing and 0 < len(left) < 8
    assert (lives["max"][left.index] <= left).all() and set(rain.exits["face"]) == {"z_min"}


def test_names_stay_text(rain, piles):
    assert set(piles.profile_by_group["group"]) == set(NAMES[:3])
    last = piles.contacts[piles.contacts["time"] == piles.contacts["time"].max()]
    assert last["other"][last["at_wall"]].tolist() == ["1", "007", "=A1"]
    assert last[~last["at_wall"]][["id", "other"]].sum(axis=1).tolist() == [1, 5, 9]
    assert rain.walls["face"].tolist()[-len(NAMES) :] == NAMES


def test_names_in_an_older_table_have_no_apostrophe_to_lose(rain, tmp_path):
    folder = copy_of(rain, tmp_path)
    (folder / "walls.csv").write_text("time,face,fx\n0,'quoted,1\n0,=A1,2\n")
    assert pebbleflow.load(folder).walls["face"].tolist() == ["'quoted", "=A1"]


def test_fields_have_coordinates_and_units(couette):
    fields = couette.fields
    assert fields["velocity"].dims == ("time", "x", "y", "z", "component")
    assert fields["time"].values.tolist() == [0, 0.125, 0.25, 0.375, 0.5]
    units = [fields[name].attrs["units"] for name in ("velocity", "pressure", "z", "time")]
    assert units == ["m/s", "Pa", "m", "s"]
    line = fields["velocity"].sel(time=0.5, component="x").mean(["x", "y"])
    assert line.values == pytest.approx(SPEED * line["z"].values / HEIGHT, rel=1e-3)
    assert couette.snapshot(0.3).identical(fields.sel(time=0.25))
    assert couette.snapshot()["time"] == 0.5


def test_a_part_of_the_box_and_the_means_have_their_own_coordinates(tmp_path):
    part = {"output.region": [[0.001, 0, 0.001], [0.002, 0.003, HEIGHT]], "output.stride": 2}
    run = pebbleflow.run(COUETTE, tmp_path, part, backend="cpu", threads=1)
    for fields in run.mean, run.fields.isel(time=-1):
        assert fields["velocity"].shape == (1, 2, 3, 3)
        assert fields["z"].values == pytest.approx([0.0015, 0.0035, 0.0055])
        line = fields["velocity"].sel(component="x")[0, 1]
        assert line.values == pytest.approx(SPEED * line["z"].values / HEIGHT, rel=1e-3)
    stress = run.mean["reynolds_stress"]
    assert stress.attrs["units"] == "m2/s2" and stress.dims == ("x", "y", "z", "pair")
    # All that is left of the start is a slight rise of ux.
    assert stress.sel(pair="xx").max() == stress.max() > 0


def test_fields_are_what_vtk_reads(fall):
    for time, data in read_series(fall.folder, "fluid").items():
        points = fall.snapshot(time).stack(point=["z", "y", "x"]).transpose("point", ...)
        for name in "velocity", "pressure", "solid":
            assert np.array_equal(points[name], point_array(data, name))
        assert [float(points[axis][500]) for axis in "xyz"] == pytest.approx(data.GetPoint(500))


def test_parts_of_fields_are_those_of_the_whole(fall):
    whole = pebbleflow.load(fall.folder).fields.load()
    for part in (
        {"time": slice(None, None, -1), "x": 3},
        {"time": [2, 0], "y": slice(1, None, 4), "component": 2},
        {"time": slice(0, 0)},
        {"time": -1, "x": 1, "y": 2, "z_layer": -3},
    ):
        assert pebbleflow.load(fall.folder).fields.isel(part).identical(whole.isel(part))


def test_the_coordinates_of_a_travelling_box_go_with_it(fall):
    solid, path = fall.fields["solid"], fall.particles
    assert path["z"].iloc[0] - path["z"].iloc[-1] > 0.005
    for axis in "xyz":
        cells = ["x", "y", "z_layer"]
        centres = (solid * solid[axis]).sum(cells) / solid.sum(cells)
        assert centres.values == pytest.approx(path[axis].to_numpy(), abs=3e-4)


def test_fields_are_read_only_when_used(couette, tmp_path):
    folder = copy_of(couette, tmp_path)
    fields = pebbleflow.load(folder).fields
    (folder / "fluid_000000.vtk").unlink()
    shutil.copy2(folder / "fluid_000004.vtk", folder / "fluid_000001.vtk")
    (folder / "fluid_000001.vtk").touch()
    assert fields["velocity"].isel(time=2).max() > 0
    with pytest.raises(pebbleflow.InputError, match="cannot read .*fluid_000000.vtk"):
        fields["velocity"].isel(time=0).load()
    with pytest.raises(pebbleflow.InputError, match="fluid_000001.vtk has changed"):
        fields["velocity"].isel(time=1).load()


def test_a_table_that_is_being_written_gives_whole_times_only(rain, tmp_path):
    folder = copy_of(rain, tmp_path, "summary.json")
    text, rows = (folder / "walls.csv").read_bytes(), len(rain.walls)
    each = rows // rain.walls["time"].nunique()
    last_row, last_time = text.rindex(b"\n", 0, -1) + 1, text.index(b"\n0.2,") + 1
    for end in len(text) - 1, last_row + 9, last_row + 1, last_row, last_time + 9, last_time:
        (folder / "walls.csv").write_bytes(text[:end])
        assert pebbleflow.load(folder).walls.equals(rain.walls[: rows - each])
    (folder / "walls.csv").write_bytes(text)
    run = pebbleflow.load(folder)
    assert run.walls.equals(rain.walls) and run.status == "unfinished" and run.summary is None


def test_format_1_loads():
    run = pebbleflow.load(DATA / "format1_run")
    assert run.walls["fx"].iloc[-1] == 5.9964316897094248e-06 and "tx" not in run.walls
    assert run.fluid["time"].tolist() == [0, 0.01, 0.02] and run.particles.empty
    table = pebbleflow.load(DATA / "format1_sweep").table
    assert table["particles.0.density"].tolist() == [1100, 1300]
    assert table["status"].tolist() == ["completed", "pending"]
    assert table["terminal_speed"][0] == 0.008125 and np.isnan(table["terminal_speed"][1])


@pytest.mark.parametrize(
    "name, part, damage",
    [
        ("fluid.csv", "fluid", lambda text: text.replace(b",", b";")),
        ("fluid.csv", "fluid", lambda text: text.replace(b"\n0.1,", b"\n0,1,")),
        ("fluid.csv", "fluid", lambda text: text.replace(b"\n0.1,", b"\n")),
        ("fluid.csv", "fluid", lambda text: text.replace(b"\n0.1,", b"\nsoon,")),
        ("fluid.csv", "fluid", lambda text: text.replace(b",mass_drift", b"")),
        ("fluid.csv", "fluid", lambda text: text.decode().encode("utf-16")),
        ("fluid.csv", "fluid", lambda text: b""),
        ("walls.csv", "walls", lambda text: text.replace(b",", b", ")),
        ("fluid_000002.vtk", "fields", lambda text: text[:-20]),
        ("fluid_000002.vtk", "fields", lambda text: text[: text.index(b"FIELD")]),
        ("fluid_000002.vtk", "fields", lambda text: text.replace(b"BINARY", b"ASCII")),
        ("fluid_000002.vtk", "fields", lambda text: text.replace(b"SPACING 0.001", b"SPACING 1")),
        ("fluid.vtk.series", "fields", lambda text: b"{}"),
        ("case.json", "case", lambda text: json.dumps({"format": 2}).encode()),
    ],
)
def test_a_damaged_file_is_named(couette, tmp_path, name, part, damage):
    path = copy_of(couette, tmp_path) / name
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(pebbleflow.InputError, match=name):
        getattr(pebbleflow.load(path.parent), part)


def test_what_is_absent_is_explained(rain, tmp_path, monkeypatch):
    for part, needs in ("fields", "a fluid"), ("probes", "output.probes"), ("mean", "average_from"):
        with pytest.raises(pebbleflow.InputError, match=needs):
            getattr(rain, part)
    with pytest.raises(pebbleflow.InputError, match="holds no run"):
        pebbleflow.load(tmp_path)
    for part, package in ("particles", "pandas"), ("fields", "xarray"):
        monkeypatch.setitem(sys.modules, package, None)
        with pytest.raises(ImportError, match=f"pip install {package}"):
            getattr(pebbleflow.load(rain.folder), part)
