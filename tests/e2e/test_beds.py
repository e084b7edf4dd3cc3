"""Dry beds and heaps: lasting contacts, periodic faces, hollow shapes, repeatable results."""

import json
import os
from pathlib import Path

import numpy as np
import pytest
from grains import BALL, DUMBBELL, LOBE, MASS, PEBBLE, PERIODIC, RADIUS, Shape, dry_case, frames
from support import command, run

from validation.results import vectors

GRAVITY = [0, 0, -9.81]
SIDEWAYS = {"x": "periodic", "y": "periodic"}
QUICK = {"restitution": 0.3, "friction": 0.5, "rolling_friction": 0.05, "collision_time": 1e-3}


def pour(shape, count, size, end, contact, **more):
    particles = [{"count": count, "scale": more.pop("scale", 1)}]
    more.setdefault("every", end)
    return dry_case(size, end, shape, particles, gravity=GRAVITY, contact=contact, **more)


def assert_rests(results, shape, case, radius):
    """Still, carried by the walls, and with no overlap that the solver has missed."""
    rows = frames(results)
    last, walls = rows[-1], results.table("walls")
    gaps = np.concatenate([shape.least_gaps(frame, case["domain"]) for frame in rows[1:]])
    fall = 9.81 * (shape.masses(last) * (rows[0]["z"] - last["z"])).sum()
    speeds = np.linalg.norm(vectors(last, "v"), axis=-1)
    print(
        f"deepest overlap {-gaps.min() / radius:.2%}, energy {shape.energies(last) / fall:.1e}, "
        f"speeds {np.median(speeds):.1e} (median) to {speeds.max():.1e} m/s"
    )
    assert results.summary["contact_failures"] == 0
    assert -0.02 * radius < gaps.min() < 0
    assert shape.energies(last) < 1e-5 * fall
    assert np.median(speeds) < 1e-3
    carried = walls[walls["time"] == last["time"][0]]["cfz"].sum()
    assert carried == pytest.approx(-9.81 * shape.masses(last).sum(), rel=0.02)


def test_no_contact_is_lost_in_a_bed_of_balls(tmp_path):
    """Without friction, the overlaps that the positions imply must carry each ball's weight."""
    stiffness, size = 2e3, np.array([0.035, 0.035, 0.08])
    contact = {"normal_stiffness": stiffness, "restitution": 0.2, "friction": 0}
    case = pour(BALL, 50, list(size), 2, contact, boundaries=SIDEWAYS, scale=[0.8, 1.2])
    last = frames(run(tmp_path / "run", case))[-1]
    centres, radii = vectors(last), last["diameter"] / 2
    apart = centres[:, None] - centres
    apart[..., :2] -= size[:2] * np.round(apart[..., :2] / size[:2])
    distances = np.linalg.norm(apart, axis=-1) + np.eye(len(radii))
    overlaps = np.maximum(radii[:, None] + radii - distances, 0)
    forces = stiffness * ((overlaps / distances)[..., None] * apart).sum(1)
    forces[:, 2] += stiffness * np.maximum(radii - centres[:, 2], 0)
    weights = MASS * (radii[:, None] / RADIUS) ** 3 * GRAVITY
    assert (overlaps > 0).sum() > 4 * len(radii)
    assert np.abs(forces + weights).max() < 0.01 * 9.81 * MASS


def test_a_bed_of_pebbles_comes_to_rest(tmp_path):
    case = pour(PEBBLE, 30, [0.035, 0.035, 0.06], 0.5, QUICK, boundaries=SIDEWAYS, scale=[0.9, 1.1])
    assert_rests(run(tmp_path / "run", case), Shape(tmp_path, PEBBLE), case, RADIUS)


def test_a_few_dumbbells_pour_into_a_heap_that_rests(tmp_path):
    case = pour(DUMBBELL, 20, [0.035, 0.035, 0.07], 0.5, QUICK)
    assert_rests(run(tmp_path / "run", case), Shape(tmp_path, DUMBBELL), case, LOBE)


@pytest.mark.slow
def test_200_dumbbells_pour_into_a_heap_that_rests(tmp_path):
    """With the default stiffness. Overlaps are checked during the pour too."""
    contact = {"restitution": 0.3, "friction": 0.5}
    case = pour(DUMBBELL, 200, [0.08, 0.08, 0.1], 0.5, contact, every=0.05)
    assert_rests(run(tmp_path / "run", case), Shape(tmp_path, DUMBBELL), case, LOBE)


@pytest.mark.slow
@pytest.mark.skipif("PF_MESHES" not in os.environ, reason="PF_MESHES names no folder of OBJ scans")
def test_fitted_scans_pour_into_a_heap_that_rests(tmp_path):
    meshes = sorted(Path(os.environ["PF_MESHES"]).glob("*.obj"))
    assert meshes
    for mesh in meshes:
        fitted = tmp_path / "fitted.json"
        assert command("fit", mesh, "--diameter", 2 * RADIUS, "-o", fitted).returncode == 0
        grain = json.loads(fitted.read_text())
        case = pour(grain, 30, [0.04, 0.04, 0.08], 0.5, QUICK | {"collision_time": 4e-4}, every=0.1)
        assert_rests(run(tmp_path / mesh.stem, case), Shape(tmp_path, grain), case, RADIUS)


def ring(count, radius, weight):
    angles = 2 * np.pi * np.arange(count) / count
    return {"points": [[radius * np.cos(a), radius * np.sin(a), 0, weight] for a in angles]}


@pytest.mark.parametrize(
    ("grain", "feet"), [(DUMBBELL, 2), (ring(7, 0.01, 1e-5), 7)], ids=["dumbbell", "ring"]
)
def test_a_hollow_shape_rests_on_all_its_feet(tmp_path, grain, feet):
    """Each foot has a spring of its own, so it sinks by weight / (feet x stiffness). The ring needs
    more slots than a pair starts with."""
    shape, stiffness = Shape(tmp_path, grain), 2000
    particle = {"position": [0.02, 0.02, 0.006], "orientation": [1, 0, 0.05, 0]}
    contact = {"normal_stiffness": stiffness, "restitution": 0.3}
    case = dry_case([0.04, 0.04, 0.02], 0.4, grain, [particle], gravity=GRAVITY, contact=contact)
    last = frames(run(tmp_path / "run", case))[-1]
    # Above its first control point the shape is symmetric about the plane y = 0.
    x, z = np.meshgrid(np.linspace(0.003, 0.011, 300), np.linspace(0.003, 0.005, 100))
    points = np.stack([x.ravel(), 0 * x.ravel(), z.ravel()], axis=-1)
    gaps = shape.distance(points)
    top = points[np.argmin(np.where(np.abs(gaps) < 2e-5, gaps - points[:, 2], 1))]
    height = top[2] - shape.distance(top[None])[0]
    sinking = 9.81 * shape.masses(last) / (feet * stiffness)
    assert height - last["z"] == pytest.approx(sinking, rel=0.05)
    assert np.abs([last["qx"], last["qy"]]).max() < 1e-5
    assert np.abs(vectors(last, "v")).max() < 1e-5


def test_a_ball_rests_in_the_hole_of_a_ring(tmp_path):
    grain = ring(5, 0.008, 1.1e-5)
    fixed = {"position": [0.02, 0.02, 0.01], "motion": "prescribed"}
    case = dry_case([0.04] * 3, 0.4, grain, [fixed], gravity=GRAVITY, contact=QUICK)
    case["contact"] = QUICK | {"friction": 0}
    case["shapes"]["ball"] = BALL
    case["particles"].append({"shape": "ball", "density": 2500, "position": [0.021, 0.02, 0.021]})
    ball = frames(run(tmp_path / "run", case))[-1, 1]
    centre = vectors(ball) - fixed["position"]
    reach = np.linalg.norm(Shape(tmp_path, grain).surface(20000) - centre, axis=-1).min()
    assert np.abs(centre[:2]).max() < 1e-7
    assert reach == pytest.approx(RADIUS, rel=1e-3)


@pytest.mark.parametrize("grain", [PEBBLE, DUMBBELL], ids=["pebble", "dumbbell"])
def test_a_collision_is_the_same_across_periodic_faces_edges_and_corners(tmp_path, grain):
    size, offset = 0.05, np.array([0.0055, 0.005, 0.0045])

    def outcome(name, centre):
        particles = [
            {"position": list((centre + side * offset) % size), "orientation": [1, 0.2, side, 0.4]}
            | {"velocity": list(-side * 100 * offset + [0.1, 0, 0])}
            for side in (1, -1)
        ]
        case = dry_case([size] * 3, 0.012, grain, particles, boundaries=PERIODIC)
        last = frames(run(tmp_path / name, case))[-1]
        return np.stack([vectors(last, "v"), RADIUS * vectors(last, "w")])

    middle = outcome("middle", np.full(3, size / 2))
    assert np.abs(middle[1]).max() > 0.05
    for name, centre in [("face", [0, 1, 1]), ("edge", [1, 0, 0]), ("corner", [0, 0, 0])]:
        assert outcome(name, np.array(centre) * size / 2) == pytest.approx(middle, abs=1e-7)


@pytest.mark.parametrize(
    ("grain", "held"), [(BALL, 2 / 7), (DUMBBELL, 1)], ids=["rolling ball", "dumbbell"]
)
def test_friction_holds_on_a_slope_while_the_pair_list_is_renewed(tmp_path, grain, held):
    """The floor carries the grain over many skins. A lost spring would show as a jolt."""
    particle = {"position": [0.02, 0.02, RADIUS], "velocity": [0, 0.5, 0]}
    boundaries = SIDEWAYS | {"z_min": {"type": "wall", "velocity": [0, 0.5, 0]}}
    case = dry_case([0.04] * 3, 0.3, grain, [particle], every=2.5e-4, boundaries=boundaries)
    case |= {
        "gravity": [1, 0, -9.81],
        "contact": QUICK | {"tangential_damping": 0.5, "rolling_friction": 0},
    }
    rows = run(tmp_path / "run", case).particle()[600:]
    assert rows["cfx"] == pytest.approx(-held * Shape(tmp_path, grain).masses(rows), rel=0.01)


def test_results_do_not_depend_on_the_number_of_threads(tmp_path):
    case = pour(PEBBLE, 60, [0.06, 0.06, 0.06], 0.04, QUICK, boundaries={"x": "periodic"})
    case["particles"][0]["velocity"] = [0, 0, -0.5]
    case["shapes"] |= {"ball": BALL, "dumbbell": DUMBBELL}
    case["particles"] += [{"shape": s, "density": 2000, "count": 25} for s in ("ball", "dumbbell")]
    runs = [run(tmp_path / f"run{count}", case, "--threads", count) for count in (1, 2, 3)]
    assert vectors(frames(runs[0])[-1], "cf").any(-1).sum() > 20
    for name in ("particles.csv", "walls.csv"):
        assert len({(results.folder / name).read_bytes() for results in runs}) == 1
