"""Random and hand-made starts, and the advice on contact settings."""

import re

import numpy as np
import pytest
from grains import BALL, DUMBBELL, PEBBLE, PERIODIC, RADIUS, VOLUME, Shape, dry_case, frames
from support import run

from validation.results import vectors

FLAT = {"diameter": 2 * RADIUS, "elongation": 0.8, "flatness": 0.6}
LOBED = DUMBBELL | {"volume": VOLUME}


def crowd(shape, count, solids, boundaries=None, scale=(0.7, 1.3), seed=1):
    mean_volume = VOLUME * (scale[0] + scale[1]) * (scale[0] ** 2 + scale[1] ** 2) / 4
    side = (count * mean_volume / solids) ** (1 / 3)
    particles = [{"count": count, "scale": scale, "seed": seed}]
    case = dry_case([side] * 3, 1e-3, shape, particles, boundaries=boundaries)
    case["time"]["dt"] = 1e-3
    return case


@pytest.mark.parametrize("boundaries", [None, PERIODIC], ids=["walls", "periodic"])
@pytest.mark.parametrize(
    ("grain", "solids"),
    [(BALL, 0.4), (PEBBLE, 0.3), (FLAT, 0.3), (LOBED, 0.3)],
    ids=["ball", "pebble", "flat", "dumbbell"],
)
def test_dense_random_starts_have_no_overlap(tmp_path, grain, solids, boundaries):
    case = crowd(grain, 100, solids, boundaries)
    start = frames(run(tmp_path / "run", case))[0]
    assert len(start) == 100
    assert Shape(tmp_path, grain).least_gaps(start, case["domain"], 1000).min() > 0
    scales = start["diameter"] / (2 * RADIUS)
    assert 0.7 <= scales.min() < 0.75
    assert 1.25 < scales.max() <= 1.3


def test_grains_pack_around_boulders(tmp_path):
    """The boulders are too large for the cells of the neighbour search."""
    particles = [{"count": 600, "scale": 0.3}, {"count": 3, "scale": [2, 3]}]
    case = dry_case([0.05] * 3, 1e-3, BALL, particles, boundaries=PERIODIC)
    start = frames(run(tmp_path / "run", case))[0]
    apart = (vectors(start)[:, None] - vectors(start) + 0.025) % 0.05 - 0.025
    gaps = np.linalg.norm(apart, axis=-1) - (start["diameter"][:, None] + start["diameter"]) / 2
    assert gaps[np.triu_indices(len(start), 1)].min() > 0


def test_a_seed_picks_the_packing_and_the_region_bounds_it(tmp_path):
    region = [[0.01, 0.02, 0.03], [0.05, 0.06, 0.07]]

    def centres(name, seed):
        particles = [{"count": 40, "seed": seed, "region": region}]
        return vectors(frames(run(tmp_path / name, dry_case([0.1] * 3, 1, PEBBLE, particles)))[0])

    first = centres("first", 1)
    assert (first == centres("again", 1)).all()
    assert np.abs(first - centres("other", 2)).mean() > 0.005
    assert ((region[0] <= first) & (first <= region[1])).all()


@pytest.mark.parametrize(("grain", "solids"), [(BALL, 0.6), (BALL, 3000), (PEBBLE, 0.9)])
def test_too_many_are_refused_with_a_count_that_fits(tmp_path, grain, solids):
    count = round(solids * 200)
    case = crowd(grain, count, solids)
    message = run(tmp_path / "many", case, status=2).process.stderr
    found = re.search(rf"particles.0.count: {count} particles do not fit.*; (\d+) would", message)
    assert found, message
    assert 0.35 * 200 < int(found[1]) < 0.6 * 200
    run(tmp_path / "fewer", case, "--set", f"particles.0.count={found[1]}")


@pytest.mark.parametrize(
    ("grain", "position", "cause"),
    [
        (BALL, [0.059, 0.05, 0.05], r"particles 0 and 4 .* overlap by 0.001 m"),
        (PEBBLE, [0.05, 0.05, 0.05], r"particles 0 and 4 .* overlap"),
        (DUMBBELL, [0.05, 0.05, 0.05], r"particles 0 and 4 .* overlap"),
        (DUMBBELL, [0.05, 0.058, 0.05], r"particles 0 and 4 .* overlap by 0.0006\d* m"),
        (BALL, [0.02, 0.02, 0.004], r"particle 4 .* 0.001 m outside the box, through z_min"),
        (DUMBBELL, [0.093, 0.02, 0.02], r"particle 4 .* outside the box, through x_max"),
        (BALL, [0.02, 0.12, 0.02], r"particles.2.position|particle 4 "),
    ],
)
def test_a_misplaced_particle_is_refused_by_id(tmp_path, grain, position, cause):
    particles = [{"position": [0.05] * 3}, {"count": 3}, {"position": position}]
    results = run(tmp_path / "run", dry_case([0.1] * 3, 1, grain, particles), status=2)
    assert re.search(cause, results.process.stderr), results.process.stderr


def test_an_overlap_across_a_periodic_corner_is_refused(tmp_path):
    particles = [{"position": [0.002] * 3}, {"position": [0.098] * 3}]
    case = dry_case([0.1] * 3, 1, BALL, particles, boundaries=PERIODIC)
    assert "particles 0 and 1" in run(tmp_path / "run", case, status=2).process.stderr


def test_dumbbells_may_nest_within_each_others_bounds(tmp_path):
    particles = [{"position": [0.05] * 3}, {"position": [0.055, 0.058, 0.05]}]
    results = run(tmp_path / "run", dry_case([0.1] * 3, 1, DUMBBELL, particles))
    assert "warning" not in results.process.stderr


def drop(**more):
    particle = {"position": [0.02, 0.02, 0.02]}
    return dry_case([0.04] * 3, 0.07, BALL, [particle], gravity=[0, 0, -9.81], **more)


@pytest.mark.parametrize(
    ("settings", "advice", "remedy"),
    [
        ([], r"too soft.*Raise it to (\S+) N/m", "contact.normal_stiffness"),
        (["contact.collision_time=0.01"], r"too soft.*_time to (\S+) ", "contact.collision_time"),
        (["contact.normal_stiffness=1e5", "time.dt=1e-4"], r"coarse.*it to (\S+),", "time.dt"),
    ],
    ids=["stiffness", "duration", "step"],
)
def test_a_warning_has_a_remedy_that_works(tmp_path, settings, advice, remedy):
    case = drop(every=2e-5, contact={"normal_stiffness": 200})
    flags = [word for setting in settings for word in ("--set", setting)]
    message = run(tmp_path / "warned", case, *flags).process.stderr
    found = re.search(advice, message)
    assert found, message
    mended = run(tmp_path / "mended", case, *flags, "--set", f"{remedy}={found[1]}")
    rows = mended.particle()
    assert "warning" not in mended.process.stderr
    assert RADIUS - rows["z"].min() < 0.02 * RADIUS
    assert rows["vz"].max() / -rows["vz"].min() == pytest.approx(0.9, rel=0.01)


def test_the_defaults_let_a_small_ball_stop_a_large_one(tmp_path):
    particles = [
        {"position": [0.05, 0.05, RADIUS]},
        {"position": [0.05, 0.05, 9 * RADIUS + 1e-4], "scale": 7, "velocity": [0, 0, -1]},
    ]
    results = run(tmp_path / "run", dry_case([0.1] * 3, 0.002, BALL, particles, every=1e-5))
    assert RADIUS - results.particle()["z"].min() < 0.05 * RADIUS
    assert results.particle(1)["vz"][-1] > 0
