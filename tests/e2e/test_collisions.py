"""Dry collisions against rigid-body theory and the conservation laws."""

import os
from pathlib import Path

import numpy as np
import pytest
from grains import (
    BALL,
    DUMBBELL,
    MASS,
    PEBBLE,
    PERIODIC,
    RADIUS,
    Shape,
    dry_case,
    frames,
    rotations,
)
from scipy.integrate import solve_ivp
from support import PROGRAM, command, run

from validation.results import vectors

BOX = [0.2, 0.2, 0.2]
EGG = {"points": [[0.002, 0, 0, 1.2e-5], [-0.002, 0, 0, 1.2e-5]]}


@pytest.mark.parametrize("shape", [BALL, EGG], ids=["ball", "egg"])
@pytest.mark.parametrize("restitution", [0.1, 0.5, 0.9, 1])
def test_head_on_collisions_give_the_restitution(tmp_path, shape, restitution):
    """Size ratios 1 to 5, each starting its collision at four phases of the step."""
    particles = []
    for lane, (ratio, phase) in enumerate(np.ndindex(5, 4)):
        y, reach = 0.1 * lane + 0.05, 0.006 * (ratio + 2) + 2.3e-6 * phase
        particles += [
            {"position": [0.1, y, 0.1], "scale": ratio + 1},
            {"position": [0.1 + reach, y, 0.1], "velocity": [-0.5, 0, 0]},
        ]
    case = dry_case([0.2, 2, 0.2], 0.016, shape, particles, contact={"restitution": restitution})
    speeds = frames(run(tmp_path / "run", case))[-1]["vx"]
    assert (speeds[1::2] - speeds[::2]) / 0.5 == pytest.approx(restitution, rel=0.01)


@pytest.mark.parametrize("restitution", [0.1, 0.5, 0.9])
def test_a_wall_gives_the_restitution(tmp_path, restitution):
    particles = [
        {"position": [0.06 * scale, 0.1, RADIUS * scale + 1e-3], "scale": scale}
        | {"velocity": [0, 0, -1]}
        for scale in (1, 2, 5)
    ]
    case = dry_case([0.4, 0.2, 0.2], 0.004, BALL, particles, contact={"restitution": restitution})
    assert frames(run(tmp_path / "run", case))[-1]["vz"] == pytest.approx(restitution, rel=0.01)


def test_a_ball_that_slides_throughout_an_oblique_impact(tmp_path):
    """Friction takes mu times the normal impulse, if the slip is above 7/2 mu (1 + e) v_n."""
    friction, restitution, slips = 0.2, 0.8, np.array([1.5, 2, 4])
    particles = [
        {"position": [0.05, 0.03 * (i + 1), 0.006], "velocity": [slip, 0, -1]}
        for i, slip in enumerate(slips)
    ]
    contact = {"friction": friction, "restitution": restitution}
    end = frames(run(tmp_path / "run", dry_case(BOX, 0.003, BALL, particles, contact=contact)))[-1]
    impulse = friction * (1 + restitution)
    assert end["vz"] == pytest.approx(restitution, rel=0.01)
    assert slips - end["vx"] == pytest.approx(impulse, rel=0.01)
    assert end["wy"] * RADIUS == pytest.approx(2.5 * impulse, rel=0.01)


def test_two_spinning_balls_that_slide_throughout_their_impact(tmp_path):
    friction, restitution, spin = 0.1, 0.7, 400
    particles = [
        {"position": [0.1, 0.1, 0.1], "scale": 2},
        {"position": [0.116, 0.1, 0.1], "velocity": [-1, 0, 0], "angular_velocity": [0, 0, spin]},
    ]
    contact = {"friction": friction, "restitution": restitution}
    end = frames(run(tmp_path / "run", dry_case(BOX, 0.003, BALL, particles, contact=contact)))[-1]
    impulse = friction * (1 + restitution) * 8 / 9
    assert end["vy"] == pytest.approx([-impulse / 8, impulse], rel=0.01)
    turned = (end["wz"] - [0, spin]) * RADIUS
    assert turned == pytest.approx([-2.5 * impulse / 16, -2.5 * impulse], rel=0.01)


def test_a_pebble_that_lands_on_its_edge_takes_the_rigid_body_impulse(tmp_path):
    shape, restitution, tilt = Shape(tmp_path, EGG), 0.6, 0.7
    orientation = [np.cos(tilt / 2), 0, np.sin(tilt / 2), 0]
    particle = {"position": [0.1, 0.1, 0.007], "velocity": [0, 0, -1], "orientation": orientation}
    contact = {"friction": 0, "restitution": restitution, "collision_time": 2e-5}
    end = frames(run(tmp_path / "run", dry_case(BOX, 0.003, EGG, [particle], contact=contact)))[-1]
    x, _, z = shape.surface(60000).T
    lever = (x * np.cos(tilt) + z * np.sin(tilt))[np.argmin(z * np.cos(tilt) - x * np.sin(tilt))]
    gyration = shape.inertia[1, 1] / shape.volume
    impulse = (1 + restitution) / (1 + lever**2 / gyration)
    assert end["vz"] + 1 == pytest.approx(impulse, rel=0.01)
    assert end["wy"] == pytest.approx(-impulse * lever / gyration, rel=0.03)


def test_a_sliding_ball_ends_up_rolling_at_five_sevenths(tmp_path):
    particle = {"position": [0.02, 0.1, RADIUS], "velocity": [0.3, 0, 0]}
    case = dry_case(BOX, 0.2, BALL, [particle], gravity=[0, 0, -9.81], every=0.001)
    rolling = run(tmp_path / "run", case).particle()[100:]
    assert rolling["vx"].mean() == pytest.approx(0.3 * 5 / 7, rel=1e-3)
    assert rolling["cfz"].mean() == pytest.approx(9.81 * MASS, rel=0.01)


def thrown(count, spacing, speed, seed, centre):
    """Grains on a cubic grid, turned at random."""
    random = np.random.default_rng(seed)
    return [
        {
            "position": list(centre + spacing * (np.array(place) - (count - 1) / 2)),
            "orientation": list(random.normal(size=4)),
            "velocity": list(speed * random.normal(size=3)),
            "scale": random.uniform(0.7, 1),
        }
        for place in np.ndindex(count, count, count)
    ]


@pytest.mark.parametrize("grain", [PEBBLE, DUMBBELL], ids=["pebble", "dumbbell"])
def test_momentum_and_angular_momentum_hold_to_rounding(tmp_path, grain):
    shape, particles = Shape(tmp_path, grain), thrown(3, 0.019, 0.1, 1, 0.1)
    for particle in particles:
        particle["velocity"] = list(
            particle["velocity"] + 20 * (0.1 - np.array(particle["position"]))
        )
    rows = frames(run(tmp_path / "run", dry_case(BOX, 0.06, grain, particles, every=0.005)))
    momenta = shape.masses(rows)[..., None] * vectors(rows, "v")
    angular = (np.cross(vectors(rows), momenta) + shape.spin_momenta(rows)).sum(1)
    scale = np.abs(momenta[0]).sum()
    assert shape.energies(rows)[-1] < 0.8 * shape.energies(rows)[0]
    assert np.ptp(momenta.sum(1), axis=0).max() < 1e-13 * scale
    # Forces are equal and opposite to the bit, but their arms are FP32.
    assert np.ptp(angular, axis=0).max() < 1e-8 * scale * 0.1


@pytest.mark.parametrize(
    ("grain", "end"),
    [(PEBBLE, 0.46), pytest.param(DUMBBELL, 1.2, marks=pytest.mark.slow)],
    ids=["pebble", "dumbbell"],
)
def test_an_undamped_gas_keeps_its_energy(tmp_path, grain, end):
    shape = Shape(tmp_path, grain)
    spacing, contact = 2.02 * shape.reach, {"restitution": 1, "friction": 0}
    particles = thrown(3, spacing, 0.5, 2, 1.5 * spacing)
    case = dry_case([3 * spacing] * 3, end, grain, particles, every=0.002, contact=contact)
    case["domain"]["boundaries"] = PERIODIC
    results = run(tmp_path / "run", case)
    rows = frames(results)
    # A collision changes two velocities; several within one interval count once.
    collisions = np.diff(vectors(rows, "v"), axis=0).any(-1).sum() / 2
    energies = shape.energies(rows)[~vectors(rows, "cf").any((1, 2))]
    drift = np.abs(energies / energies[0] - 1).max()
    print(f"{collisions:.0f} collisions, energy within {drift:.2%}")
    assert collisions > 1000
    assert drift < 0.01
    assert results.summary["contact_failures"] == 0


def test_a_tumbling_pebble_keeps_its_angular_momentum_and_energy(tmp_path):
    """Spun near its middle axis it flips over and over, as Euler's equations say."""
    shape = Shape(tmp_path, PEBBLE)
    axes = np.linalg.eigh(shape.inertia)[1].T
    spin = 100 * axes[1] + 5 * axes[0]
    particle = {"position": [0.1, 0.1, 0.1], "angular_velocity": list(spin)}
    case = dry_case(BOX, 2, PEBBLE, [particle], every=0.02, boundaries=PERIODIC)
    rows = frames(run(tmp_path / "run", case))
    momenta, energies = shape.spin_momenta(rows)[:, 0], shape.energies(rows)
    assert np.abs(momenta - momenta[0]).max() < 1e-12 * np.linalg.norm(momenta[0])
    assert energies == pytest.approx(energies[0], rel=1e-8, abs=0)

    def euler(_, w):
        return np.linalg.solve(shape.inertia, np.cross(shape.inertia @ w, w))

    exact = solve_ivp(euler, (0, 2.01), spin, t_eval=rows["time"][:, 0], rtol=1e-9, atol=1e-9).y.T
    in_body = (vectors(rows, "w")[..., None, :] @ rotations(rows))[:, 0, 0]
    assert (exact @ axes[1]).min() < -95
    assert np.abs(in_body - exact).max() < 0.1


def test_a_pebble_rocks_on_the_floor_without_gaining_or_losing(tmp_path):
    """Small frictionless rocking has the frequency sqrt(m g (rho - h) / I)."""
    shape, tilt = Shape(tmp_path, EGG), 0.002
    half, weight = EGG["points"][0][0], EGG["points"][0][3]
    height = np.sqrt(2 * weight - half**2)
    curvature_radius = height / (1 - 2 * half**2 / weight)
    particle = {"position": [0.1, 0.1, height], "orientation": [1, 0, tilt / 2, 0]}
    case = dry_case(BOX, 1, EGG, [particle], every=0.004, gravity=[0, 0, -9.81])
    case["contact"] = {"friction": 0, "restitution": 0.2}
    rows = run(tmp_path / "run", case).particle()
    frequency = np.sqrt(9.81 * (curvature_radius - height) * shape.volume / shape.inertia[1, 1])
    assert 2 * rows["qy"] == pytest.approx(tilt * np.cos(frequency * rows["time"]), abs=0.05 * tilt)


@pytest.mark.slow
def test_gaps_of_100000_random_pairs():
    program = Path(PROGRAM).parent / "tests" / "test_contact_gaps"
    process = command(program=program, env=os.environ | {"PF_PAIRS": "100000"})
    assert process.returncode == 0, process.stdout + process.stderr
    assert "100000 pairs: 0 failures" in process.stdout
