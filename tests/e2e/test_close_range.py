"""Grains that touch: the pressure in their contacts, their films, and overlaps at the start."""

import numpy as np
import pytest
from grains import BALL, DUMBBELL, PEBBLE, RADIUS, VOLUME, dry_case
from support import run

from validation.lab import shipped
from validation.results import vectors

FLUID = {"density": 1000, "kinematic_viscosity": 1e-4}


def held(size, shape, positions, end, boundaries=None, **fluid):
    """Lengths are in mm, and so in cells."""
    grains = {"shape": "grain", "density": 1000, "motion": "prescribed"}
    return {
        "domain": {"size": [n / 1000 for n in size], "dx": 0.001, "boundaries": boundaries or {}},
        "fluid": FLUID | fluid,
        "time": {"end": end},
        "shapes": {"grain": shape},
        "particles": [grains | {"position": [x / 1000 for x in place]} for place in positions],
        "output": {"fields_every": 0},
    }


@pytest.mark.parametrize("scheme", ["default", "paper"])
@pytest.mark.parametrize(
    "positions",
    [[[4, 6.3, 5.7]], [[4, 4, 4.2]], [[6.2, 6.3, 4], [7.1, 5.6, 11.9]]],
    ids=["wall", "corner", "stack"],
)
def test_touching_balls_in_still_fluid_feel_their_buoyancy_alone(tmp_path, positions, scheme):
    case = held([12, 12, 28], {"diameter": 0.008}, positions, 0.5, acceleration=[0, 0, -9.81])
    rows = run(tmp_path / "run", case | {"scheme": scheme}).table("particles")
    buoyancy = 9810 * np.pi / 6 * 0.008**3
    forces = vectors(rows[rows["time"] > 0.45], "f").reshape(-1, len(positions), 3).mean(axis=0)
    assert np.abs(forces[:, :2]).max() < 0.01 * buoyancy
    assert forces[:, 2] == pytest.approx(buoyancy, rel=0.06)


def test_the_lift_on_a_floor_does_not_depend_on_the_channel_behind(tmp_path):
    faces = {"x_min": {"type": "inlet", "velocity": [0.002, 0, 0]}, "x_max": "outlet"}
    loads = []
    for length in 36, 90:
        case = held([length, 12, 12], {"diameter": 0.008}, [[16, 6, 4]], 2, faces)
        loads.append(vectors(run(tmp_path / str(length), case).particle(), "f")[-1])
    assert loads[1] == pytest.approx(loads[0], abs=0.002 * loads[0][0])


def test_drag_on_a_touching_bed_and_its_walls_balances_the_driving(tmp_path):
    positions = [[4, 4.2, 4], [11.6, 6.6, 4.1], [6.3, 7, 11.1]]
    case = held([15, 12, 16], {"diameter": 0.008}, positions, 1, {"x": "periodic"})
    case["fluid"]["acceleration"] = [0.1, 0, 0]
    results = run(tmp_path / "run", case)
    total = results.table("particles")["fx"][-3:].sum() + results.table("walls")["fx"][-4:].sum()
    fluid_volume = 15e-3 * 12e-3 * 16e-3 - 3 * np.pi / 6 * 0.008**3
    assert total == pytest.approx(100 * fluid_volume, rel=0.01)


@pytest.mark.parametrize("density", [10, 2500])
def test_a_film_brings_a_spinning_pebble_to_rest_however_light(tmp_path, density):
    """Frictionless, and pressed to a wall. The film takes no energy from nowhere."""
    case = held([14, 14, 12], PEBBLE | {"volume": 2e-7}, [[7, 7, 4.6]], 0.6)
    case["particles"][0] |= {"motion": "free", "density": density, "angular_velocity": [3, 8, 0]}
    case |= {"gravity": [0, 0, -1500 / (density - 1000)], "contact": {"friction": 0}}
    spin = np.linalg.norm(vectors(run(tmp_path / "run", case).particle(), "w"), axis=1)
    assert spin.argmax() == 0 and spin[-1] < 0.05 * spin[0]


@pytest.mark.parametrize("share", [0.01, 0.08])
@pytest.mark.parametrize("shape", [BALL, DUMBBELL | {"volume": VOLUME}], ids=["ball", "dumbbell"])
def test_a_stack_that_starts_with_overlaps_stays(tmp_path, shape, share):
    side = 8 * RADIUS
    single = dry_case([side] * 3, 0.1, shape, [{"position": [side / 2, side / 2, 1.2 * RADIUS]}])
    single["output"]["particles_every"] = 0.001
    single |= {"gravity": [0, 0, -9.81], "contact": {"restitution": 0.1}}
    height = run(tmp_path / "single", single).particle()["z"][-1] * (1 - share / 2)
    grain = single["particles"][0]
    stack = [grain | {"position": [side / 2, side / 2, n * height]} for n in (1, 3)]
    results = run(tmp_path / "stack", single | {"particles": stack, "contact": {}})
    assert "slight overlap" in results.process.stderr
    rows = results.table("particles")
    rise = rows["z"].reshape(-1, 2) - [height, 3 * height]
    assert rise.sum(axis=1).max() < 1e-6 * RADIUS and rise.min() > -0.02 * RADIUS


def test_grains_that_part_from_an_overlap_meet_again_at_their_surfaces(tmp_path):
    side = 8 * RADIUS
    ball = {"position": [side / 2, side / 2, 0.95 * RADIUS], "velocity": [0, 0, 0.2]}
    case = dry_case([side] * 3, 0.3, BALL, [ball], every=5e-4)
    case |= {"gravity": [0, 0, -9.81], "contact": {"restitution": 0.2}}
    heights = run(tmp_path / "run", case).particle()["z"]
    assert heights.max() == pytest.approx(0.95 * RADIUS + 0.2**2 / (2 * 9.81), rel=1e-3)
    assert heights[-1] == pytest.approx(RADIUS, rel=0.005)


def test_the_papers_scheme_lands_two_spheres_at_a_low_tau(tmp_path):
    case = held([36, 36, 44], {"diameter": 0.015}, [[17, 18, 12], [20, 19, 30]], 1.6)
    case["domain"]["dx"], case["fluid"]["kinematic_viscosity"] = 0.002, 6e-5
    case["particles"] = [p | {"motion": "free", "density": 1170} for p in case["particles"]]
    results = run(tmp_path / "run", case | {"gravity": [0, 0, -9.81], "scheme": "paper"})
    speeds = results.table("fluid")["max_speed"]
    assert results.summary["tau"] < 0.53 and speeds[-1] < 0.1 * speeds.max()


def test_the_papers_scheme_lets_pebbles_land_on_each_other(tmp_path):
    case = shipped("thirty_pebbles") | {"scheme": "paper", "time": {"end": 0.5, "dt": 2.5e-4}}
    case["domain"] |= {"size": [0.044, 0.044, 0.07], "dx": 0.002}
    group = case["particles"][0] | {"seed": 6}
    falling = {"count": 3, "velocity": [0, 0, -0.35]}
    case["particles"] = [
        group | {"count": 4, "region": [[0, 0, 0.008], [0.044, 0.044, 0.012]]},
        group | falling | {"region": [[0, 0, 0.026], [0.044, 0.044, 0.03]]},
    ]
    speeds = run(tmp_path / "run", case).table("fluid")["max_speed"]
    assert speeds.max() < 0.35
    assert speeds[-1] < 0.1


def test_a_film_is_not_reported_as_a_contact(tmp_path):
    case = held([12, 12, 16], {"diameter": 0.008}, [[6.2, 5.9, 4.4]], 0.02)
    case["particles"][0] |= {"motion": "free", "velocity": [0.004, 0, -0.005]}
    results = run(tmp_path / "run", case)
    assert results.particle()["z"].min() > 0.004
    assert results.particle()["fz"][1] > 0
    for table in "particles", "walls":
        assert not vectors(results.table(table), "cf").any()
