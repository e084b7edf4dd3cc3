"""The particles' profiles and contacts, in cases whose answers are known."""

import csv

import numpy as np
import pytest
from runs import DRY_BED, HOPPER, OIL, PEBBLE, WET_BED
from scipy.spatial.transform import Rotation
from support import run
from vtk_files import point_array, read_series
from vtkmodules.util.numpy_support import vtk_to_numpy

from validation.profiles import contact_loads
from validation.results import vectors

PERIODIC = dict.fromkeys("xyz", "periodic")
BALL = {"diameter": 0.004}
BALL_VOLUME = np.pi / 6 * 0.004**3


def carried(particles, shapes=None, end=0.002, **output):
    """Prescribed particles in a dry, periodic box 20 mm wide."""
    return {
        "domain": {"size": [0.02] * 3, "boundaries": PERIODIC},
        "time": {"end": end, "dt": 1e-3},
        "shapes": shapes or {"s": BALL},
        "particles": [
            {"shape": "s", "density": 2000, "motion": "prescribed"} | p for p in particles
        ],
        "output": {"average_from": 0, "average_every": 1e-3, "profile": "z", "fields_every": 0}
        | output,
    }


def tensor(rows, name):
    def part(i, j):
        return (
            rows[f"{name}_{i}{j}"]
            if f"{name}_{i}{j}" in rows.dtype.names
            else rows[f"{name}_{j}{i}"]
        )

    return np.array([[part(i, j) for j in "xyz"] for i in "xyz"]).transpose(2, 0, 1)


def test_a_ball_across_a_periodic_face_has_its_slices_and_their_speeds(tmp_path):
    ball = {
        "position": [0.01, 0.01, 0.0007],
        "velocity": [0.3, -0.1, 0],
        "angular_velocity": [0, 50, 9],
    }
    results = run(tmp_path / "run", carried([ball]))
    rows = results.table("profile")
    assert len(rows) == 40
    heights = (np.arange(0.5, 40000) * 5e-7 - 0.0007 + 0.01) % 0.02 - 0.01
    areas = (np.pi * (0.002**2 - heights**2).clip(0)).reshape(40, -1)
    assert rows["solid_fraction"] == pytest.approx(areas.mean(axis=1) / 0.02**2, abs=1e-7)
    cut = areas.any(axis=1)
    middles = (areas * heights.reshape(40, -1)).sum(axis=1)[cut] / areas.sum(axis=1)[cut]
    assert rows["vx"][cut] == pytest.approx(0.3 + 50 * middles, rel=1e-4)
    assert np.all(np.isnan(rows["vx"][~cut])) and np.all(np.isnan(rows["ux"]))
    rate = BALL_VOLUME * np.array([0.3, -0.1, 0]) / 0.02**2
    assert results.summary["transport_rate"] == pytest.approx(rate, rel=1e-5)
    assert vectors(rows, "q").sum(axis=0) == pytest.approx(rate, rel=1e-5)


def test_a_pebble_has_the_slices_and_the_axes_of_its_shape(tmp_path):
    turn = Rotation.from_rotvec([2.1, -0.7, 0.4])
    points = np.array([[0.002, 0, 0, 3e-6], [-0.002, 0.0003, 0, 2e-6], [0, -0.0015, 0, 1.5e-6]])
    pebble = {"position": [0.01] * 3, "orientation": np.roll(turn.as_quat(), 1).tolist()}
    rows = run(
        tmp_path / "run", carried([pebble], {"s": {"points": points.tolist()}}, profile_layers=25)
    )
    rows = rows.table("profile")
    x = np.random.default_rng(1).uniform(-0.0045, 0.0045, (1_000_000, 3))
    x = x[sum(p[3] / ((x - p[:3]) ** 2).sum(axis=1) for p in points) > 1]
    x = turn.apply(x - x.mean(axis=0))
    volumes = np.histogram(x[:, 2] + 0.01, 25, (0, 0.02))[0] * 0.009**3 / 1e6
    assert rows["solid_fraction"] * 0.02**3 / 25 == pytest.approx(volumes, abs=0.03 * volumes.max())
    short, _, long = np.linalg.eigh(np.cov(x.T))[1].T
    assert tensor(rows, "long_axis")[12] == pytest.approx(np.outer(long, long), abs=0.01)
    assert tensor(rows, "short_axis")[12] == pytest.approx(np.outer(short, short), abs=0.02)


@pytest.mark.parametrize("size", [1, 1e-5])
def test_the_temperature_leaves_out_the_mean_shear(tmp_path, size):
    """Pairs at each height move at the shear's speed, plus or minus the same amount."""
    rate, stray = 30 * size, 0.02 * size
    balls = [
        {"position": [0.01, 0.01, z], "velocity": [rate * z, sign * stray, 0]}
        for z in np.linspace(0.004, 0.016, 31)
        for sign in (1, -1)
    ]
    rows = run(tmp_path / "run", carried(balls)).table("profile")[6:-6]
    assert rows["temperature"] == pytest.approx(stray**2 / 3, rel=2e-3, abs=0)
    expected = -2000 * rows["solid_fraction"] * stray**2
    assert rows["kinetic_stress_yy"] == pytest.approx(expected, rel=1e-4, abs=0)


def test_the_groups_add_up_and_keep_their_names(tmp_path):
    names = ["=1+1", 'sand, "fine"']
    case = DRY_BED | {"materials": {name: {} for name in [*names, "unused"]}}
    pebbles, balls = DRY_BED["particles"]
    case["particles"] = [
        pebbles | {"material": names[0]},
        balls | {"material": names[1]},
        balls | {"seed": 9},
    ]
    case["output"] = {"average_from": 0.1, "profile": "z", "profile_by": "material"}
    results = run(tmp_path / "run", case)
    with (results.folder / "profile_by_group.csv").open() as file:
        rows = list(csv.DictReader(file))
    whole = results.table("profile")
    assert [row["group"] for row in rows[:: len(whole)]] == ["(none)", "'=1+1", names[1]]
    for column in "solid_fraction", "contact_stress_zz", "contact_stress_xy", "qx":
        parts = np.array([float(row[column]) for row in rows]).reshape(3, -1)
        assert parts.sum(axis=0) == pytest.approx(
            whole[column], abs=1e-9 * np.abs(whole[column]).max()
        )
        if column == "solid_fraction":
            assert parts[2].mean() * 0.02**2 * 0.04 == pytest.approx(np.pi * 0.006**3, rel=1e-5)


@pytest.mark.parametrize("case", [DRY_BED, WET_BED, HOPPER], ids=["dry", "wet", "hopper"])
def test_the_contacts_add_up_to_the_loads_of_particles_and_walls(tmp_path, case):
    every = case["time"]["end"] / 60
    output = {"contacts_every": every, "particles_every": every, "fields_every": 0}
    results = run(tmp_path / "run", case | {"output": output})
    contacts, particles, walls = (
        results.contacts(),
        results.table("particles"),
        results.table("walls"),
    )
    chains, count = read_series(results.folder, "contacts"), particles["id"].max() + 1
    assert len(contacts) > 20 and list(chains) == list(np.unique(walls["time"]))
    for time, chain in chains.items():
        now, present = (rows[rows["time"] == time] for rows in (contacts, particles))
        assert chain.GetNumberOfLines() == len(now)
        if not len(now):
            continue
        forces = vectors(now, "f")
        small = 1e-6 * np.abs(forces).max()
        assert contact_loads(now, count)[present["id"]] == pytest.approx(
            vectors(present, "cf"), abs=small
        )
        for wall in walls[walls["time"] == time]:
            assert -forces[now["other"] == wall["face"]].sum(axis=0) == pytest.approx(
                vectors(wall, "cf"), abs=small
            )
        pressing = (forces * vectors(now, "n")).sum(axis=1)
        assert np.all(pressing > 0)
        assert point_array(chain, "normal_force")[::2] == pytest.approx(pressing, rel=1e-6)
        centres = vectors(present)[np.searchsorted(present["id"], now["id"])]
        assert vtk_to_numpy(chain.GetPoints().GetData())[::2] == pytest.approx(centres, abs=1e-8)
        assert np.all(np.linalg.norm(vectors(now) - centres, axis=1) < 0.004)


def test_a_stack_has_its_points_its_overlaps_and_its_stress(tmp_path):
    """It stands on a plate, in a box that is periodic along the stack, and crosses that face."""
    plate = {"name": "7", "box": [[0, 0, 0.012], [0.01, 0.01, 0.0145]]}
    case = {
        "domain": {"size": [0.01, 0.01, 0.02], "boundaries": {"z": "periodic"}},
        "gravity": [0, 0, -10],
        "time": {"end": 0.1},
        "walls": [plate],
        "shapes": {"s": BALL},
        "particles": [
            {"shape": "s", "density": 2000, "position": [0.005, 0.005, z]} for z in (0.0165, 0.0005)
        ],
        "contact": {"normal_stiffness": 500, "restitution": 0.1},
        "output": {"contacts_every": 0.1, "average_from": 0.08, "profile": "z"},
    }
    results = run(tmp_path / "run", case)
    rows, weight = results.contacts()[-2:], 2000 * 10 * BALL_VOLUME
    assert [(row["id"], row["other"]) for row in rows] == [(0, "'7"), (0, "1")]
    assert rows["fz"] == pytest.approx([2 * weight, -weight], rel=1e-4)
    assert rows["overlap"] == pytest.approx([2 * weight / 500, weight / 500], rel=1e-3)
    assert rows["z"] == pytest.approx(
        [0.0145, 0.0185] - np.array([1, 2.5]) * weight / 500, abs=1e-8
    )
    assert rows["nz"] == pytest.approx([1, -1])
    layers = np.roll(results.table("profile"), -29)
    each = 2000 * 10 * layers["solid_fraction"] * 0.0005
    above = np.cumsum(each[::-1])[::-1] - each / 2
    assert -layers["contact_stress_zz"][:-1] == pytest.approx(above[:-1], abs=0.01 * above[0])
    assert layers["coordination"][[3, 12]] == pytest.approx([2, 1])


def test_the_pressure_of_a_still_fluid_is_the_whole_stress_among_touching_grains(tmp_path):
    """Driven against the floor, the fluid comes to rest. The grains pass its pressure on."""
    grains = [[0.004, 0.005, 0.003], [0.0062, 0.0075, 0.0071], [0.005, 0.0005, 0.0105]]
    case = {
        "domain": {"size": [0.03, 0.01, 0.012], "dx": 0.001, "boundaries": {"y": "periodic"}},
        "fluid": OIL | {"acceleration": [0, 0, -2]},
        "time": {"end": 0.8, "dt": 1e-3},
        "shapes": {"s": {"diameter": 0.0062}, "pebble": PEBBLE},
        "particles": [
            {"shape": shape, "density": 1000, "position": x, "motion": "prescribed"}
            for shape, x in zip(["s", "s", "pebble"], grains, strict=True)
        ],
        "output": {"average_from": 0.7, "profile": "z", "fields_every": 0},
    }
    rows = run(tmp_path / "run", case).table("profile")
    expected = -rows["pressure"][:, None, None] * np.eye(3)
    assert tensor(rows, "total_stress") == pytest.approx(
        expected, abs=0.02 * np.ptp(rows["pressure"])
    )


@pytest.mark.parametrize(("axis", "scheme"), [("x", "default"), ("y", "paper")])
def test_the_stress_balances_the_driving_across_a_periodic_face(tmp_path, axis, scheme):
    """What holds the grain takes its drag off again, through its volume."""
    case = {
        "domain": {"size": [0.014] * 3, "dx": 0.001, "boundaries": PERIODIC},
        "fluid": OIL | {"acceleration": [0.004, -0.003, 0.002]},
        "time": {"end": 2.4, "dt": 0.002},
        "scheme": scheme,
        "shapes": {"s": {"diameter": 0.008}},
        "particles": [
            {"shape": "s", "density": 1000, "position": [0, 0.0131, 0.004], "motion": "prescribed"}
        ],
        "output": {"average_from": 2.3, "average_every": 0.002, "profile": axis, "fields_every": 0},
    }
    results = run(tmp_path / "run", case)
    rows, drag = results.table("profile"), vectors(results.particle(), "f")[-1]
    along, slices = "xyz".index(axis), np.arange(0.5, 14000) * 1e-6
    heights = (slices - case["particles"][0]["position"][along] + 0.007) % 0.014 - 0.007
    areas = (0.004**2 - heights**2).clip(0)
    held = np.outer(np.cumsum(areas) / areas.sum(), drag / 0.014**2)
    wet = np.cumsum(np.repeat(rows["fluid_fraction"], 1000)) * 1e-6
    expected = held - np.outer(wet, 1000 * np.array(case["fluid"]["acceleration"]))
    offset = tensor(rows, "total_stress")[:, :, along] - expected.reshape(14, -1, 3).mean(axis=1)
    assert np.ptp(offset, axis=0).max() < 0.03 * np.ptp(expected, axis=0).max()


def test_a_node_that_two_grains_enclose_keeps_no_pressure(tmp_path):
    """They close in along a diagonal, stop, and then bear nothing."""
    diagonal, node = np.ones(3) / np.sqrt(3), np.array([0.0085, 0.0085, 0.0085])
    closing = {"table": [[0, *(0.002 * diagonal)], [0.1, 0, 0, 0]]}
    balls = [
        {"position": (node - 0.00417 * diagonal).tolist(), "velocity": closing},
        {"position": (node + 0.00407 * diagonal).tolist()},
    ]
    case = {
        "domain": {"size": [0.017] * 3, "dx": 0.001},
        "fluid": OIL,
        "time": {"end": 0.5, "dt": 1e-3},
        "shapes": {"s": {"diameter": 0.008}},
        "particles": [{"shape": "s", "density": 1000, "motion": "prescribed"} | b for b in balls],
        "contact": {"lubrication": False},
        "output": {"particles_every": 1e-3},
    }
    pushed = vectors(run(tmp_path / "run", case).particle(1), "f") @ diagonal
    # The lattice's staggered momentum gives a small force that flips in each step.
    assert abs(pushed[-2:].mean()) < 1e-3 * pushed.max()
