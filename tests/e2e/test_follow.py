"""A box that travels with its particle gives what a long one would, in the frame of still fluid."""

import copy

import numpy as np
import pebbleflow
import pytest
from matplotlib.image import imread
from runs import SAND_GRAIN, settings
from support import command, run, write_case
from vtk_files import point_array, read_series

from validation.results import vectors

DIAMETER, DX = 0.002, 0.00025


def turned(case, shift):
    """The same case with its axes in another order."""
    case = copy.deepcopy(case)
    case["domain"]["boundaries"] = {
        "xyz"[("xyz".index(axis) + shift) % 3]: kind
        for axis, kind in case["domain"]["boundaries"].items()
    }
    for owner, key in (
        (case, "gravity"),
        (case["domain"], "size"),
        (case["particles"][0], "position"),
    ):
        owner[key] = np.roll(owner[key], shift).tolist()
    return case


@pytest.fixture(scope="module")
def fall(tmp_path_factory):
    return run(
        tmp_path_factory.mktemp("follow") / "run", SAND_GRAIN, *settings("output.slices_every=1")
    )


@pytest.mark.parametrize(
    "changes",
    [[], ["domain.boundaries={}", "fluid.kinematic_viscosity=2e-5"], ["particles.0.density=100"]],
    ids=["water", "oil in a duct", "rising"],
)
def test_it_falls_as_in_a_long_box(tmp_path, changes):
    short = run(tmp_path / "short", SAND_GRAIN, *settings(*changes)).particle()
    still = copy.deepcopy(SAND_GRAIN)
    del still["domain"]["follow"]
    way = np.ceil(np.abs(short["z"][-1] - short["z"][0]) / DX) * DX
    still["domain"]["size"][2] += way
    lift = way if short["vz"][-1] < 0 else 0
    still["particles"][0]["position"][2] += lift
    long = run(tmp_path / "long", still, *settings(*changes)).particle()
    assert way > 2 * DIAMETER
    np.testing.assert_allclose(short["z"], long["z"] - lift, atol=0.01 * way)
    assert short["vz"][-5:].mean() == pytest.approx(long["vz"][-5:].mean(), rel=0.015)


@pytest.mark.parametrize("shift", [1, 2])
def test_the_axis_makes_no_difference(tmp_path, fall, shift):
    found = vectors(run(tmp_path / "run", turned(SAND_GRAIN, shift)).particle())
    np.testing.assert_allclose(found, np.roll(vectors(fall.particle()), shift, 1), atol=0.02 * DX)


def test_snapshots_lie_where_the_box_has_come_to(fall):
    time, flow = list(read_series(fall.folder, "fluid").items())[-1]
    row = fall.particle()[-1]
    assert time == row["time"] and flow.GetBounds()[4] < -3 * DIAMETER
    solid = np.flatnonzero(point_array(flow, "solid"))
    centre = np.mean([flow.GetPoint(node) for node in solid], axis=0)
    np.testing.assert_allclose(centre, vectors(row), atol=0.2 * DX)
    surface = read_series(fall.folder, "particles")[time]
    np.testing.assert_allclose(surface.GetCenter(), vectors(row), atol=0.2 * DX)
    ahead = point_array(flow, "velocity")[: 24 * 24]
    assert np.abs(ahead).max() < 0.02 * abs(row["vz"])
    assert not (fall.folder / "walls.csv").exists()


def test_pictures_keep_the_particle_in_view(fall):
    first, last = (imread(path) for path in sorted(fall.folder.glob("slice_*.png")))
    stone = [
        np.all(np.abs(each - first[first.shape[0] // 2 - 10, first.shape[1] // 2]) < 0.01, -1)
        for each in (first, last)
    ]
    assert stone[1].sum() == pytest.approx(stone[0].sum(), rel=0.1) and stone[0].sum() > 5000


def test_the_library_stays_in_the_still_frame(tmp_path):
    with pebbleflow.Simulation(SAND_GRAIN, backend="cpu", threads=1) as simulation:
        simulation.step(600)
        origin, place = simulation.origin, simulation.positions[0]
        assert origin[:2] == (0, 0) and origin[2] < -DIAMETER
        simulation.positions = place + np.array([0, 0, DIAMETER / 2])
        assert simulation.positions[0, 2] == pytest.approx(place[2] + DIAMETER / 2)
        cells = np.argwhere(simulation.solid_field()).mean(axis=0)
        np.testing.assert_allclose(
            (cells + 0.5) * DX + origin, simulation.positions[0], atol=0.2 * DX
        )
        with pytest.raises(pebbleflow.InputError, match="end of the travelling box"):
            simulation.positions = [*place[:2], origin[2] + 0.6 * DIAMETER]
        simulation.save(tmp_path / "state.pfc")
    with pebbleflow.Simulation.restore(tmp_path / "state.pfc", backend="cpu") as restored:
        assert (restored.origin, restored.collision) == (origin, "regularised")


def test_a_particle_that_is_left_behind_stops_the_run(tmp_path):
    buoy = {"shape": "ball", "density": 1000, "position": [0.001, 0.001, 0.009]}
    case = SAND_GRAIN | {"particles": [*SAND_GRAIN["particles"], buoy]}
    results = run(tmp_path / "run", case, status=1)
    assert "particle 1 at" in results.process.stderr
    assert "has reached an end of the box, which follows particle 0" in results.process.stderr


@pytest.mark.parametrize(
    ("change", "status", "words"),
    [
        ("domain.follow=1", 2, "there is no particle 1"),
        ("gravity=[1, 0, -9]", 2, "must lie along one axis"),
        ("gravity=[0, 0, 0]", 2, "must lie along one axis"),
        ("fluid.initial_velocity=[0, 0, 0.1]", 2, "leave out fluid.initial_velocity"),
        ("fluid.acceleration=[1, 0, 0]", 2, "leave out fluid.acceleration"),
        ('domain.boundaries.x={"velocity": [0, 0, 1]}', 2, "x_min can have no velocity"),
        ("domain.boundaries.y=outlet", 2, "y_min is a side of the travelling box"),
        ("particles.0.position.2=0.002", 2, "starts too near an end"),
        ("particles.0.position.2=0.003", 0, "the ends will change its speed"),
        ("domain.boundaries.z=periodic", 0, "have no effect"),
    ],
)
def test_a_box_that_cannot_travel_says_why(tmp_path, change, status, words):
    path = write_case(tmp_path / "case.json", SAND_GRAIN)
    checked = command("check", path, "--threads", 1, *settings(change, "time.end=1e-3"))
    assert checked.returncode == status and words in checked.stderr
