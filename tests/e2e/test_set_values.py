"""Gravity, the driving and the motion of faces and walls, changed between steps."""

import numpy as np
import pebbleflow
import pytest
from runs import CHANNEL, DRY_BED, FED_PIPE, FLUID_ALONE, HOPPER, OIL, SAND_GRAIN, SHAPES, WET_BED
from simulations import assert_alike, assert_restores, restore, saved, simulate
from support import ROOT, run

from validation.results import vectors

pytestmark = pytest.mark.filterwarnings("ignore::pebbleflow.SolverWarning")

STILL = {**FLUID_ALONE, "fluid": OIL}
PADDLE = {"name": "paddle", "box": [[0.0043, 0.0087, 0.0032], [0.0157, 0.0113, 0.0068]]}
TANK = {
    "domain": {"size": [0.02, 0.02, 0.016], "dx": 0.001},
    "fluid": OIL,
    "gravity": [0, 0, -2],
    "time": {"end": 0.2, "dt": 5e-4, "dem_dt": 2.5e-4},
    "shapes": SHAPES,
    "walls": [PADDLE],
    "particles": [{"shape": "ball", "density": 1500, "position": [0.013, 0.0155, 0.005]}],
    "contact": {"collision_time": 0.01},
}
SWEPT = {
    "domain": {"size": [0.06, 0.02, 0.02]},
    "gravity": [0, 0, -9.81],
    "time": {"end": 0.2, "dt": 1e-4},
    "shapes": SHAPES,
    "walls": [{"name": "blade", "box": [[0.002, 0, 0], [0.004, 0.02, 0.01]]}],
    "particles": [{"shape": "ball", "density": 2500, "position": [0.014, 0.01, 0.003]}],
    "contact": {"collision_time": 0.003, "restitution": 0.3},
}


def assign(simulation, path, value):
    """By the path of the case's key."""
    *parents, name = path.split(".")
    if name in ("gravity", "acceleration"):
        setattr(simulation, path.replace(".", "_"), value)
    else:
        wall = parents[-1]
        wall = list(simulation.walls)[6 + int(wall)] if wall.isdigit() else wall
        setattr(simulation.walls[wall], name, value)


# The case, the key, its values one after another, the steps for each, and the tolerance.
CHANGES = {
    "gravity, dry": (DRY_BED, "gravity", [[2, 0, -9.81], [-5, 1, 3], [0, 0, 0]], 301, 1e-5),
    "gravity, wet": (WET_BED, "gravity", [[1, 0, -9.81], [0, 3, 5]], 41, 1e-5),
    "gravity, travelling": (SAND_GRAIN, "gravity", [[0, 0, -9.81], [0, 0, -5]], 31, 1e-4),
    "driving": (STILL, "fluid.acceleration", [[0, 0, 0], [1, 0, 0], [-2, 0, 0]], 21, 1e-5),
    "driving, grains": (WET_BED, "fluid.acceleration", [[0, 0, 0], [2, 0, 1]], 31, 1e-4),
    "lid": (WET_BED, "domain.boundaries.z_max.velocity", [[0.03, 0.01, 0], [0, 0, 0]], 31, 1e-4),
    "floor": (DRY_BED, "domain.boundaries.z_min.velocity", [[0, 0, 0], [0.3, 0, 0]], 601, 1e-5),
    "inlet": (CHANNEL, "domain.boundaries.x_min.velocity", [[0.02, 0, 0], [0.04, 0, 0]], 60, 1e-4),
    "pipe": (FED_PIPE, "walls.0.angular_velocity", [[3, 0, 0], [-8, 0, 0]], 40, 1e-4),
    "stirrer": (FED_PIPE, "walls.1.angular_velocity", [[10, 0, 0], [-30, 0, 0]], 40, 1e-3),
    "stirrer, dry": (HOPPER, "walls.2.angular_velocity", [[0, 0, 20], [0, 9, -60]], 300, 1e-4),
    "paddle": (TANK, "walls.0.angular_velocity", [[0, 0, 0], [0, 0, 8], [1, 0, 9]], 70, 0.02),
    "piston": (TANK, "walls.0.velocity", [[0, 0, 0], [0, 0.03, 0], [0.01, 0, 0.02]], 70, 0.02),
    "blade": (SWEPT, "walls.0.velocity", [[0, 0, 0], [0.01, 0, 0], [0.2, 0, 0]], 600, 1e-3),
}


@pytest.mark.parametrize("name", CHANGES)
def test_a_change_acts_as_a_table_that_jumps_and_survives_a_checkpoint(tmp_path, name):
    case, path, values, steps, share = CHANGES[name]
    changed = simulate(case)
    jumps = [(i * steps * changed.dt, *values[i - 1 : i + 1]) for i in range(1, len(values))]
    rows = [row for t, old, new in jumps for row in ([t * (1 - 1e-12), *old], [t, *new])]
    tabled = simulate(changed.case, {path: {"table": rows}})
    tabled.step(steps * len(values))
    changed.step(steps)
    for value in values[1:]:
        assign(changed, path, np.multiply(value, 0.5))
        assign(changed, path, value)
        assert_restores(changed, tmp_path, 2)
        assert_restores(changed, tmp_path, steps - 2)
    assert_alike(changed, tabled, share)
    for wall, expected in zip(changed.walls.values(), tabled.walls.values(), strict=True):
        np.testing.assert_allclose(wall.centre, expected.centre, atol=1e-12)
        np.testing.assert_allclose(wall.orientation, expected.orientation, atol=1e-9)
        np.testing.assert_allclose(wall.velocity, expected.velocity, atol=1e-12)


def test_a_face_that_is_set_going_drives_couette_flow():
    simulation = simulate(STILL, {"domain.boundaries.y": "periodic", "time.dt": 2e-3})
    simulation.step(3)
    lid, floor = simulation.walls["z_max"], simulation.walls["z_min"]
    lid.velocity = [0.02, 0, 0]
    simulation.run(1.2)
    profile = 0.02 * (np.arange(9) + 0.5) / 9
    np.testing.assert_allclose(simulation.velocity_field()[3, 2, :, 0], profile, rtol=1e-4)
    drag = 0.1 * 0.02 / 0.009 * 0.017 * 0.005
    np.testing.assert_allclose([floor.force[0], lid.force[0]], [drag, -drag], rtol=1e-4)


def test_a_cylinder_that_is_set_turning_bears_the_torque_of_couette_flow():
    def tube(radius):
        return {"from": [0.016, 0.016, 0], "to": [0.016, 0.016, 0.002], "radius": radius}

    case = {
        "domain": {"size": [0.032, 0.032, 0.002], "dx": 0.001, "boundaries": {"z": "periodic"}},
        "fluid": OIL,
        "time": {"end": 1, "dt": 2e-3},
        "walls": [
            {"name": "bob", "cylinder": tube(0.007)},
            {"name": "cup", "cylinder": tube(0.015), "inside": True},
        ],
    }
    simulation = simulate(case)
    simulation.walls["bob"].angular_velocity = [0, 0, 2]
    simulation.run()
    torque = 4 * np.pi * 0.1 * 0.002 * 2 / (0.007**-2 - 0.015**-2)
    found = [simulation.walls[name].torque[2] for name in ("bob", "cup")]
    np.testing.assert_allclose(found, [-torque, torque], rtol=0.01)


def test_a_mesh_that_is_set_moving_after_a_gate_has_gone_follows_its_table(tmp_path):
    corners = np.array([[3, 4, 3], [14, 5, 4], [7, 14, 3], [8, 8, 12]]) * 0.001
    faces = "f 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n"
    (tmp_path / "wedge.obj").write_text("".join(f"v {x} {y} {z}\n" for x, y, z in corners) + faces)
    gate = {"box": [[0.017, 0, 0], [0.0172, 0.02, 0.016]], "until": 0.005}
    case = {**TANK, "walls": [{"mesh": tmp_path / "wedge.obj"}, gate], "particles": []}
    table = {"table": [[0.005 - 1e-14, 0, 0, 0], [0.005, 0.03, 0.02, 0]]}
    changed, tabled = simulate(case), simulate(case, {"walls.0.velocity": table})
    changed.step(10)
    changed.walls["wall_0"].velocity = [0.03, 0.02, 0]
    with pytest.raises(pebbleflow.InputError, match='vanished. Raise its "until"'):
        changed.walls["wall_1"].velocity = [0.01, 0, 0]
    assert_restores(changed, tmp_path, 120)
    tabled.step(130)
    assert (changed.solid_field() == tabled.solid_field()).all()
    assert_alike(changed, tabled, 1e-4)


@pytest.mark.parametrize("stated", [[0, 0, -0.1], [0, 0, 0]], ids=["stated", "set"])
def test_a_long_piston_comes_in_whole_when_the_steps_pass_the_end(tmp_path, stated):
    piston = {"box": [[0.003, 0.001, 0.018], [0.008, 0.004, 0.1]], "velocity": stated}
    case = {**STILL, "walls": [piston], "domain": {"size": [0.011, 0.008, 0.02], "dx": 0.001}}
    short, long = simulate(case, {"time.end": 0.002}), simulate(case)
    for simulation in short, long:
        simulation.walls["wall_0"].velocity = [0, 0, -0.1]
    short.step(128)
    for steps in 32, 140:
        assert_restores(short, tmp_path, steps)
    long.step(300)
    assert short.solid_field().sum() == 5 * 3 * 17
    assert_alike(short, long, 1e-4)


def test_the_loads_are_those_of_walls_csv_whatever_is_set_after_the_step(tmp_path):
    changes = {"time.end": 0.05, "gravity": [0, 0, -30]}
    simulation = simulate(FED_PIPE, changes)
    rows = run(tmp_path / "run", simulation.case).table("walls")[-8:]
    simulation.run()
    walls = simulation.walls
    walls["wall_0"].velocity = [0, 0.01, 0]
    simulation.set_velocity_field(0 * simulation.velocity_field())
    assert list(walls) == rows["face"].tolist() == [wall.name for wall in walls.values()]
    columns = {"force": "f", "torque": "t", "contact_force": "cf", "contact_torque": "ct"}
    for name, prefix in columns.items():
        found = [getattr(wall, name) for wall in walls.values()]
        np.testing.assert_array_equal(found, vectors(rows, prefix))
    with pytest.raises(pebbleflow.InputError, match="Take a step first"):
        _ = restore(tmp_path / "run").walls["wall_1"].force


def test_the_program_keeps_what_was_set_and_says_so(tmp_path):
    simulation = simulate(TANK, {"time.end": 0.04})
    simulation.step(11)
    simulation.gravity = [1, 0, 0]
    simulation.walls["paddle"].angular_velocity = [0, 0, 5]
    simulation.applied_torques = [1e-7, 0, 0]
    (tmp_path / "run").mkdir()
    simulation.save(tmp_path / "run" / "checkpoint.pfc")
    results = run(tmp_path / "run", simulation.case, "--resume")
    words = 'forces and torques on particles, gravity, the angular velocity of wall "paddle"'
    assert words in results.process.stderr and words in str(results.summary["warnings"])
    simulation.run()
    assert saved(restore(results.folder), tmp_path / "a") == saved(simulation, tmp_path / "b")


def test_format_2_goes_on_with_what_was_set():
    """A ball in space under 1 mN along x from the start, and from 1 ms on under a gravity of 2 m/s2
    along y. From then on too, a wall at (20, 20, 20) mm rises at 0.1 m/s."""
    simulation = restore(ROOT / "tests" / "data" / "format2_set_values.pfc")
    simulation.run(0.01)
    expected = [1e-3 / simulation.masses[0] * 0.01, 2 * 0.009, 0]
    np.testing.assert_allclose(simulation.velocities[0], expected, rtol=1e-9)
    np.testing.assert_allclose(simulation.walls["lift"].centre, [0.02, 0.02, 0.0209], rtol=1e-9)


SWAYING = {**DRY_BED, "gravity": {"amplitude": [1, 0, 0], "frequency": 1}}


@pytest.mark.parametrize(
    ("case", "path", "value", "words"),
    [
        (DRY_BED, "gravity", [0, 0, -1e6], "time.dt allows"),
        (DRY_BED, "gravity", [0, np.nan, 0], "not finite"),
        (DRY_BED, "fluid.acceleration", [1, 0, 0], 'no "fluid"'),
        (SWAYING, "gravity", [0, 0, -1], "three numbers"),
        (SAND_GRAIN, "gravity", [1, 0, -9.81], "must lie along"),
        (SAND_GRAIN, "fluid.acceleration", [0, 0, 1], "domain.follow"),
        (STILL, "fluid.acceleration", [1000, 0, 0], "time.dt allows"),
        (STILL, "x_min.velocity", [0, 0.01, 0], "only a wall or an inlet"),
        (STILL, "z_max.velocity", [0, 0, 0.01], "z velocity must be 0"),
        (STILL, "z_max.velocity", [1, 0, 0], "time.dt allows 0.9 m/s"),
        (STILL, "z_max.angular_velocity", [0, 0, 1], "cannot turn"),
        (TANK, "paddle.angular_velocity", [0, 0, 200], '"paddle" would move at 1.1'),
        (SWEPT, "blade.velocity", [50, 0, 0], "time.dt allows"),
        (SWEPT, "blade.centre", [0, 0, 0], "only its velocities"),
    ],
)
def test_a_bad_value_is_refused_and_changes_nothing(tmp_path, case, path, value, words):
    refused, untouched = simulate(case), simulate(case)
    with pytest.raises(pebbleflow.InputError, match=words):
        assign(refused, path, value)
    for simulation in refused, untouched:
        simulation.step(2)
    assert saved(refused, tmp_path / "a") == saved(untouched, tmp_path / "b")


def test_gravity_that_would_crush_the_contacts_gets_a_warning():
    simulation = simulate(DRY_BED)
    with pytest.warns(pebbleflow.SolverWarning, match="have been set.*too soft"):
        simulation.gravity *= 100


def test_a_pipe_that_leaves_its_place_gets_a_warning_of_the_inlets_new_flux():
    simulation = simulate(FED_PIPE)
    gain = 14**2 / (np.pi * 6.6**2)
    with pytest.warns(pebbleflow.SolverWarning, match=f"x_min .* {gain:.2f} times as high"):
        simulation.walls["wall_0"].velocity = [0, 0.001, 0]
