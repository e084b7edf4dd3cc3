"""Tables and oscillations of gravity, the driving, faces and prescribed particles."""

import json

import numpy as np
import pytest
from grains import BALL, PERIODIC, RADIUS, dry_case
from support import command, run, write_case
from sweeps import SETTLING, column, sweep

from validation.results import vectors

OIL = {"density": 1000, "kinematic_viscosity": 1e-4}
SHAKING = {"mean": [0.1, 0, 0], "amplitude": [0, 0.3, -0.2], "frequency": 7, "phase": 0.5}
# Its middle is a pulse that is shorter than a step.
PULSED = [[0.01, 0, 0, 0], [0.05, 0.2, 0, 0], [0.0500001, 0.2, 1, 0], [0.05001, 0, 0, -0.1]]


def value_of(course, times):
    if "table" in course:
        table = np.array(course["table"])
        return np.stack([np.interp(times, table[:, 0], x) for x in table[:, 1:].T], axis=-1)
    angles = 2 * np.pi * course["frequency"] * times[:, None] + course.get("phase", 0)
    return np.add(course.get("mean", 0), course["amplitude"] * np.sin(angles))


def integral_of(course, times):
    corners = [row[0] for row in course.get("table", [])]
    fine = np.union1d(np.linspace(0, times[-1], 100001), [*times, *corners])
    values = value_of(course, fine)
    sums = np.cumsum((values[1:] + values[:-1]) / 2 * np.diff(fine)[:, None], axis=0)
    return np.vstack([np.zeros(3), sums])[np.searchsorted(fine, times)]


def wet_case(cells, end, boundaries, particles=(), **fluid):
    return {
        "domain": {"size": [n * 1e-3 for n in cells], "dx": 1e-3, "boundaries": boundaries},
        "fluid": OIL | fluid,
        "time": {"end": end},
        "shapes": {"ball": {"diameter": 0.007}},
        "particles": [{"shape": "ball", "density": 1000, **each} for each in particles],
        "output": {"particles_every": end / 40, "fields_every": 0},
    }


@pytest.mark.parametrize("course", [SHAKING, {"table": PULSED}], ids=["oscillation", "table"])
def test_dry_particles_follow_the_integrals(tmp_path, course):
    """One falls, one is carried along, and one is turned about an axis."""
    about_z = json.loads(json.dumps(course))
    for numbers in about_z.get("table", [about_z.get("mean"), about_z.get("amplitude")]):
        numbers[-3:] = 0, 0, 30 * sum(numbers[-3:])
    particles = [
        {"position": [0.1, 0.1, 0.1]},
        {"position": [0.2, 0.1, 0.1], "motion": "prescribed", "velocity": course},
        {"position": [0.3, 0.1, 0.1], "motion": "prescribed", "angular_velocity": about_z},
    ]
    case = dry_case([0.4, 0.2, 0.2], 0.2, BALL, particles, every=0.01, gravity=course)
    results = run(tmp_path / "run", case)
    falling, carried, turned = (results.particle(i) for i in range(3))
    times = falling["time"]
    assert vectors(falling, "v") == pytest.approx(integral_of(course, times), abs=1e-9)
    assert vectors(carried) - [0.2, 0.1, 0.1] == pytest.approx(integral_of(course, times), abs=1e-9)
    assert vectors(carried, "v") == pytest.approx(value_of(course, times), abs=1e-12)
    assert turned["qz"] == pytest.approx(np.sin(integral_of(about_z, times)[:, 2] / 2), abs=1e-7)


def test_a_belt_that_starts_takes_a_ball_along(tmp_path):
    """Rolling without slip, the ball gains 2/7 of the belt's speed."""
    belt = {"table": [[0.05, 0, 0, 0], [0.15, 0.1, -0.05, 0]]}
    faces = {"z_min": {"velocity": belt}}
    case = dry_case([0.1] * 3, 0.2, BALL, [{"position": [0.05, 0.05, RADIUS]}], boundaries=faces)
    case |= {"gravity": [0, 0, -9.81], "contact": {"restitution": 0.2, "tangential_damping": 0.5}}
    rows = run(tmp_path / "run", case | {"output": {"particles_every": 0.02}}).particle()
    expected = 2 / 7 * value_of(belt, rows["time"])
    assert vectors(rows, "v")[:, :2] == pytest.approx(expected[:, :2], abs=2e-4)


@pytest.mark.parametrize("fluid", [{}, {"collision": "regularised"}, {"storage": "fp16"}], ids=str)
def test_a_neutral_ball_swings_with_the_fluid(tmp_path, fluid):
    driving = {"amplitude": [0.5, 0, 0.2], "frequency": 4, "phase": 1}
    ball = {"position": [0.0083, 0.0079, 0.008]}
    case = wet_case([16] * 3, 0.5, PERIODIC, [ball], acceleration=driving, **fluid)
    results = run(tmp_path / "run", case)
    rows = results.particle()
    assert results.summary["warnings"] == []
    # The implicit update takes the lattice's force at a step's end, and lags by up to half a step.
    half_a_step = results.summary["dt"] / 2 * np.linalg.norm(driving["amplitude"])
    assert vectors(rows, "v") == pytest.approx(integral_of(driving, rows["time"]), abs=half_a_step)


def test_a_ball_sinks_once_gravity_is_on(tmp_path):
    ball = {"position": [0.008, 0.008, 0.016], "density": 1300}
    case = wet_case([16, 16, 24], 0.3, {}, [ball]) | {"time": {"end": 0.3, "dt": 1e-3}}
    case["output"]["particles_every"] = 0.01
    steady = run(tmp_path / "steady", case | {"gravity": [0, 0, -9.81]}).particle()
    late = {"table": [[0.1, 0, 0, 0], [0.1 + 1e-9, 0, 0, -9.81]]}
    delayed = run(tmp_path / "delayed", case | {"gravity": late}).particle()
    assert np.abs(delayed["vz"][:11]).max() < 1e-9
    assert delayed["vz"][10:] == pytest.approx(steady["vz"][:-10], rel=1e-3, abs=1e-9)


@pytest.mark.parametrize(
    "inflow",
    [
        {"table": [[0, 0, 0, 0], [2, -0.02, 0, 0]]},
        {"mean": [-0.005, 0, 0], "amplitude": [0.01, 0, 0], "frequency": 0.5},
    ],
    ids=["ramp", "reversing"],
)
@pytest.mark.parametrize("covered", [False, True])
def test_an_inlet_delivers_its_flux_as_that_changes(tmp_path, inflow, covered):
    faces = {"x_max": {"type": "inlet", "velocity": inflow}, "x_min": "outlet"}
    ball = {"position": [0.0206, 0.006, 0.006], "motion": "prescribed"}
    case = wet_case([24, 12, 12], 3, faces | {"y": "slip", "z": "slip"}, [ball] * covered)
    results = run(tmp_path / "run", case)
    rows = results.table("fluid")
    assert covered or results.summary["warnings"] == []
    assert rows["ux"] == pytest.approx(value_of(inflow, rows["time"])[:, 0], abs=4e-4)


def test_a_sweeps_drag_is_the_weight_at_the_time(tmp_path):
    """Gravity starts three times as strong as it ends."""
    easing = {"table": [[0, 0, 0, -15], [0.02, 0, 0, -5]]}
    case = write_case(tmp_path / "case.json", SETTLING | {"gravity": easing})
    sweep(case, tmp_path / "sweep", "--vary", "time.end=0.6")
    weight = 200 * np.pi / 6 * 0.007**3 * 5
    assert float(column(tmp_path / "sweep", "drag_force")[0]) == pytest.approx(weight, rel=1e-6)


def test_the_rows_of_a_file_share_their_entrys_course(tmp_path):
    (tmp_path / "plate.csv").write_text("x,y,z\n0.02,0.02,0.02\n0.04,0.02,0.02\n")
    entry = {"file": "plate.csv", "motion": "prescribed", "velocity": SHAKING}
    case = dry_case([0.1] * 3, 0.1, BALL, [entry, {"position": [0.08] * 3}], every=0.01)
    results = run(tmp_path / "run", case)
    again = run(tmp_path / "again", results.folder / "case.json")
    assert np.array_equal(results.table("particles"), again.table("particles"))
    for number, share in enumerate([1, 1, 0]):
        rows = results.particle(number)
        assert vectors(rows, "v") == pytest.approx(share * value_of(SHAKING, rows["time"]))
    (tmp_path / "plate.csv").write_text("x,y,z,vx,vy,vz\n0.02,0.02,0.02,1,0,0\n")
    assert (
        'list the file\'s columns of it in "ignore"'
        in run(tmp_path / "clash", case, status=2).process.stderr
    )


@pytest.mark.parametrize(
    ("setting", "status", "words"),
    [
        ('gravity={"table": []}', 2, "a list of rows of [t, x, y, z]"),
        ('gravity={"table": [[0, 0, -9.81]]}', 2, "a list of 4 numbers"),
        ('gravity={"table": [[1, 0, 0, 0], [1, 0, 0, 1]]}', 2, "the times must rise"),
        ('gravity={"amplitude": [0, 0, 1]}', 2, 'beside "frequency"'),
        ('gravity={"mean": [0, 0, 1]}', 2, '"table" or "amplitude" is missing'),
        ("fluid.acceleration.frequenzy=3", 2, 'Did you mean "frequency"'),
        (f"particles.0.velocity={json.dumps(SHAKING)}", 2, 'add "motion": "prescribed"'),
        (f"domain.boundaries.z_min.velocity={json.dumps(SHAKING)}", 2, "its z velocity must be 0"),
        (f"fluid.initial_velocity={json.dumps(SHAKING)}", 2, "a list of 3 numbers"),
        ("time.dt=0.02", 0, "too long for how fast the case's values change"),
    ],
)
def test_a_slip_is_named(tmp_path, setting, status, words):
    driving = {"amplitude": [0.01, 0, 0], "frequency": 4}
    case = wet_case(
        [16] * 3, 1, {"x": "periodic"}, [{"position": [0.008] * 3}], acceleration=driving
    )
    process = command("check", write_case(tmp_path / "case.json", case), "--set", setting)
    assert words in process.stderr
    assert process.returncode == status
