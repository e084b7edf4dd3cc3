"""Arrays in and out of the library: their semantics in Python, fields, and new particles."""

import copy
import operator
import pickle

import numpy as np
import pebbleflow
import pytest
from pebbleflow import Particles
from runs import CHANNEL, DRY_BED, OIL, SHAPES, WET_BED
from simulations import PERIODIC, assert_restores, saved, simulate

pytestmark = pytest.mark.filterwarnings("ignore::pebbleflow.SolverWarning")

SETTABLE = {
    "simulation.positions": 1e-5,
    "simulation.velocities": 0.01,
    "simulation.angular_velocities": 0.1,
    "simulation.applied_forces": 1e-6,
    "simulation.applied_torques": 1e-9,
    "simulation.gravity": 1,
    "wall.velocity": 0.01,
    "wall.angular_velocity": 0.1,
}


def names():
    post = {"name": "post", "sphere": {"centre": [0.01, 0.01, 0.04], "radius": 0.002}}
    simulation = simulate({**DRY_BED, "walls": [post]})
    return {"simulation": simulation, "wall": simulation.walls["post"], "np": np}


@pytest.mark.parametrize("array", SETTABLE)
def test_changing_all_of_an_array_in_place_works(array):
    scope, x = names(), SETTABLE[array]
    before = eval(array, scope)
    kept = before.copy()
    exec(f"{array} += {3 * x}; {array} -= {x}; {array} *= 1.001; {array} /= 1.002", scope)
    np.testing.assert_allclose(eval(array, scope), (kept + 2 * x) * 1.001 / 1.002, rtol=1e-12)
    np.testing.assert_array_equal(before, kept)


@pytest.mark.parametrize("array", [*SETTABLE, "simulation.orientations"])
def test_writing_into_an_array_says_what_to_write(array):
    scope = names()
    slips = "A[0] = 1", "A[..., 2] += 1", "A.T[0] = 1", "part = A[:2]; part *= 2"
    for slip in (*slips, "np.add(A, 1, out=A)", "np.add.at(A, 0, 1)"):
        with pytest.raises(pebbleflow.InputError, match=f"values = {array}.copy()") as caught:
            exec(slip.replace("A", array), scope)
    with pytest.raises(ValueError, match="read-only"):
        exec(f"{array}.fill(0)", scope)
    exec(str(caught.value).split("`")[3].replace("= x", "*= 1.0001"), scope)
    np.testing.assert_allclose(eval(array, scope), scope["values"], rtol=2e-4)


def test_what_is_made_from_an_array_is_an_ordinary_one():
    positions = simulate(DRY_BED).positions
    plain = np.array(positions)
    assert repr(positions) == repr(plain) and type(positions.max()) is np.float64
    for made in positions.copy(), positions + 0, pickle.loads(pickle.dumps(positions)):
        assert type(made) is np.ndarray and (made == plain).all()
    for made in positions.copy(), copy.deepcopy(positions), positions[np.arange(16)]:
        alias = made
        made[0] = 0
        assert operator.iadd(made, 1) is alias
        assert (alias[0] == 1).all() and (alias[1:] == plain[1:] + 1).all()


def test_a_pressure_that_is_set_swings_as_a_standing_sound_wave():
    case = {
        "domain": {"size": [0.064, 0.002, 0.002], "dx": 0.001, "boundaries": PERIODIC},
        "fluid": {"density": 1000, "kinematic_viscosity": 1e-4, "initial_velocity": [0, 0.01, 0]},
        "time": {"end": 1, "dt": 1e-3},
    }
    simulation, phase = simulate(case), 2 * np.pi * (np.arange(64) + 0.5) / 64
    simulation.set_pressure_field(np.broadcast_to(np.cos(phase)[:, None, None], (64, 2, 2)))
    np.testing.assert_allclose(simulation.pressure_field()[:, 0, 0], np.cos(phase), atol=1e-5)
    assert np.abs(simulation.velocity_field() - [0, 0.01, 0]).max() < 1e-7
    simulation.step(28)  # a quarter of its period, at the lattice's speed of sound
    speed = np.sin(phase) / (1000 / np.sqrt(3))
    found = simulation.velocity_field()[:, 0, 0, 0]
    np.testing.assert_allclose(found, speed, atol=0.05 * speed.max())


@pytest.mark.parametrize("changes", [{}, {"scheme": "paper"}, {"fluid.storage": "fp16"}])
def test_one_field_is_set_and_all_else_stays(tmp_path, changes):
    simulation = simulate(CHANNEL, {"fluid.acceleration": [0.1, 0, 0], **changes})
    simulation.step(21)
    velocity, pressure = simulation.velocity_field(), simulation.pressure_field()
    before = saved(simulation, tmp_path / "state")
    simulation.set_pressure_field(pressure)
    simulation.set_velocity_field(velocity, keep_pressure=True)
    for bad in 1e6, np.nan:
        with pytest.raises(pebbleflow.InputError, match="pressure of cell 0"):
            simulation.set_pressure_field(pressure + bad)
    assert saved(simulation, tmp_path / "state") == before
    fluid, share = ~simulation.solid_field(), 300 if "fluid.storage" in changes else 1
    simulation.set_velocity_field(velocity + [0, 0.01, 0], keep_pressure=True)
    simulation.set_pressure_field(simulation.pressure_field() + 2)
    velocity[fluid] += [0, 0.01, 0]
    np.testing.assert_allclose(simulation.velocity_field(), velocity, atol=2e-7 * share)
    np.testing.assert_allclose(simulation.pressure_field(), pressure + 2 * fluid, atol=1e-4 * share)
    assert_restores(simulation, tmp_path, 5)


def test_a_velocity_that_is_set_alone_keeps_the_viscous_stress():
    """Couette flow that is shifted with both its walls stays as it is."""
    faces = {"x": "periodic", "y": "periodic", "z_max": {"type": "wall", "velocity": [0.02, 0, 0]}}
    domain = {"size": [0.002, 0.002, 0.008], "dx": 0.001, "boundaries": faces}
    simulation = simulate({"domain": domain, "fluid": OIL, "time": {"end": 1, "dt": 3e-3}})
    simulation.run()
    shifted = simulation.velocity_field() + [0.001, 0, 0]
    simulation.set_velocity_field(shifted, keep_pressure=True)
    for face in "z_min", "z_max":
        simulation.walls[face].velocity += [0.001, 0, 0]
    simulation.step(4)
    np.testing.assert_allclose(simulation.velocity_field(), shifted, atol=1e-6)


def test_arrays_give_the_simulation_of_the_same_entries(tmp_path):
    rows = {
        "position": [[0.005, 0.005, 0.005], [0.013, 0.01, 0.004], [0.01, 0.01, 0.015]],
        "density": [2000, 2500, 3000],
        "orientation": [[1, 0, 0, 0], [0.6, 0, 0.8, 0], [0, 1, 0, 0]],
        "velocity": [[0.01, 0, 0], [0, 0.02, 0], [0, 0, 0.03]],
        "angular_velocity": [[0, 0, 1]] * 3,
        "shape": ["ball", "pebble", "ball"],
        "material": ["glass"] * 3,
        "motion": ["free", "free", "prescribed"],
    }
    own = {"shape": "ball", "density": 1500, "count": 1}
    case = {**WET_BED, "materials": {"glass": {"friction": 0.1}}, "particles": [own]}
    entries = [{key: values[i] for key, values in rows.items()} for i in range(3)]
    arrays = Particles(
        np.asfortranarray(rows["position"]),
        densities=np.array(rows["density"]),
        orientations=rows["orientation"],
        velocities=rows["velocity"],
        angular_velocities=[0, 0, 1],
        shapes=np.array(rows["shape"]),
        materials="glass",
        prescribed=[False, False, True],
    )
    found, expected = (
        simulate(case, particles=arrays),
        simulate(case, {"particles": [own, *entries]}),
    )
    for simulation in found, expected:
        simulation.step(10)
    assert saved(found, tmp_path / "found") == saved(expected, tmp_path / "expected")


BOX = {"domain": {"size": [0.02] * 3}, "gravity": [0, 0, -9.81], "time": {"end": 0.01}}


@pytest.mark.parametrize("shapes", [{}, {"shapes": {"pebble": SHAPES["pebble"]}}])
def test_thousands_of_particles_take_their_own_sizes(tmp_path, shapes):
    positions = (np.indices((20, 20, 8)).reshape(3, -1).T + 0.5) * 0.001
    diameters = np.random.default_rng(1).uniform(4e-4, 7e-4, len(positions))
    particles = Particles(positions, diameters=diameters, densities=2500)
    simulation = simulate(BOX | shapes, particles=particles)
    np.testing.assert_array_equal(simulation.positions, positions)
    np.testing.assert_allclose(simulation.diameters, diameters, rtol=1e-12)
    np.testing.assert_allclose(simulation.masses, 2500 * np.pi / 6 * diameters**3, rtol=1e-12)
    assert_restores(simulation, tmp_path, 2)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"positions": [[0.005] * 3, [0.005, 5, 0.005]]}, r"row 1 .*position.1: 5 m is outside"),
        ({"positions": [[0.005] * 3, [0.005] * 3]}, "overlap|same"),
        ({"positions": np.zeros((3, 2))}, r"positions: expected an array of shape \(3, 3\)"),
        ({"velocities": [[0, 0, 0], [0, np.nan, 0]]}, "row 1 .*velocity is not finite"),
        ({"densities": [1, 2, 3]}, "densities: expected"),
        ({"densities": -1}, "row 0 .*density"),
        ({"densities": None}, "need `positions` and `densities`"),
        ({"diameters": [0.001, 0]}, "row 1 .*diameter is 0"),
        ({"orientations": [0, 0, 0, 0]}, "row 0 .*orientation"),
        ({"shapes": ["ball", "pebbel"]}, 'row 1 .*no "pebbel"'),
        ({"shapes": [0, 1]}, "shapes: expected one name, or 2"),
        ({"shapes": None}, "has 2 shapes"),
        ({"materials": "steel"}, "steel"),
    ],
)
def test_bad_arrays_are_refused_by_row(keys, words):
    good = {"positions": [[0.005] * 3, [0.015] * 3], "densities": 2500, "shapes": "ball"}
    with pytest.raises(pebbleflow.InputError, match=words):
        simulate({**BOX, "shapes": SHAPES}, particles=Particles(**good | keys))
