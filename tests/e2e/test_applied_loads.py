"""Forces and torques that the library's caller puts on particles."""

import numpy as np
import pebbleflow
import pytest
from runs import CHANNEL, DRY_BED, FED_PIPE, HOPPER, SAND_GRAIN, SHAPES, WET_BED
from simulations import PERIODIC, assert_alike, assert_restores, one_ball, saved, simulate

pytestmark = pytest.mark.filterwarnings("ignore::pebbleflow.SolverWarning")

G = np.array([1, 0, -9.81])


def in_space(*particles, **time):
    return {
        "domain": {"size": [0.1] * 3, "boundaries": PERIODIC},
        "time": {"end": 0.1, "dt": 1e-4, **time},
        "shapes": SHAPES,
        "particles": [{"shape": "ball", "density": 2500} | keys for keys in particles],
        "contact": {"collision_time": 0.003, "restitution": 0.5},
    }


def test_a_ball_in_space_obeys_newton_for_as_long_as_the_load_holds():
    simulation = simulate(in_space({"position": [0.05] * 3}, {"position": [0.02] * 3}))
    mass = 2500 * np.pi / 6 * 0.006**3
    inertia = 0.1 * mass * 0.006**2
    np.testing.assert_allclose(simulation.masses, mass, rtol=1e-6)
    np.testing.assert_allclose(simulation.inertias[0] / inertia, np.eye(3), atol=1e-6)
    force, torque = np.array([1e-3, -2e-3, 0]), np.array([0, 1e-6, 3e-6])
    simulation.applied_forces = [force, [0, 0, 0]]
    simulation.applied_torques = [[0, 0, 0], torque]
    assert (simulation.applied_forces[0] == force).all()
    simulation.step(300)
    assert not simulation.contact_forces.any() and not simulation.forces.any()
    simulation.applied_forces = simulation.applied_torques = [0, 0, 0]
    simulation.step(200)
    gained = force / simulation.masses[0] * 0.03
    np.testing.assert_allclose(simulation.velocities, [gained, [0, 0, 0]], rtol=1e-12)
    np.testing.assert_allclose(simulation.positions[0] - 0.05, gained * 0.035, atol=1e-14)
    np.testing.assert_allclose(simulation.angular_velocities[1], torque / inertia * 0.03, rtol=1e-6)


def test_a_tumbling_pebble_gains_the_angular_momentum_of_its_torque():
    pebble = {"shape": "pebble", "position": [0.05] * 3, "angular_velocity": [30, -10, 20]}
    simulation, torque = simulate(in_space(pebble)), np.array([2e-7, 1e-7, -3e-7])

    def momentum():
        return simulation.inertias[0] @ simulation.angular_velocities[0]

    start = momentum()
    simulation.applied_torques = torque
    simulation.run()
    np.testing.assert_allclose(momentum() - start, 0.1 * torque, rtol=1e-9)


def test_a_pushed_ball_wakes_its_pair_and_pushes_it_through_the_sub_steps():
    balls = [{"position": [x, 0.05, 0.05]} for x in (0.02, 0.03)]
    simulation = simulate(in_space(*balls, dt=4e-4, dem_dt=1e-4))
    simulation.step(10)
    simulation.applied_forces = [[2e-3, 0, 0], [0, 0, 0]]
    simulation.step(500)
    momentum = simulation.masses @ simulation.velocities
    np.testing.assert_allclose(momentum, [2e-3 * 0.2, 0, 0], rtol=1e-9)
    np.testing.assert_allclose(simulation.contact_forces[:, 0], [-1e-3, 1e-3], rtol=1e-3)


def without_gravity(case, changes):
    """And the same with it, where both have the steps that the solver chose for the second."""
    heavy = simulate(case, changes | {"gravity": G})
    return simulate(heavy.case, {"gravity": [0, 0, 0]}), heavy


def apply_weights(simulation, fluid_density=0):
    volumes = np.pi / 6 * simulation.diameters**3
    simulation.applied_forces = np.outer(simulation.masses - fluid_density * volumes, G)


@pytest.mark.parametrize(
    ("case", "changes", "steps"),
    [
        (DRY_BED, {"time.dt": 2e-4, "time.dem_dt": 5e-5}, 300),
        (WET_BED, {}, 150),
        (WET_BED, {"scheme": "paper", "time.dt": 2.5e-4}, 150),
        (WET_BED, {"fluid.collision": "regularised", "particles.1.density": 300}, 100),
    ],
    ids=["dry", "wet", "paper", "light"],
)
def test_applied_weights_move_a_bed_as_gravity_does(tmp_path, case, changes, steps):
    pushed, heavy = without_gravity(case, changes)
    apply_weights(pushed, 1000 * ("fluid" in case))
    heavy.step(steps)
    pushed.step(steps // 2)
    assert_restores(pushed, tmp_path, steps - steps // 2)
    assert heavy.contact_forces.any() or "fluid" in case
    assert_alike(pushed, heavy, 1e-4)


def test_a_force_in_a_travelling_box_adds_to_the_weight():
    heavy = simulate(SAND_GRAIN, {"time.end": 0.03})
    pushed = simulate(heavy.case, {"gravity": [0, 0, -1]})
    pushed.applied_forces = [0, 0, -8.81 * pushed.masses[0] * (1 - 998.2 / 2650)]
    for simulation in heavy, pushed:
        simulation.run()
    assert heavy.origin[2] < 0 and pushed.origin == heavy.origin
    np.testing.assert_allclose(pushed.velocities[0, 2], heavy.velocities[0, 2], rtol=1e-4)


def test_a_torque_spins_a_sphere_at_the_rate_of_stokes():
    """In a periodic box the torque is 8 pi mu R^3 w / (1 - phi); Zuzovsky et al. 1983."""
    simulation = simulate(one_ball(scale=5 / 3), {"time.dt": 1.5e-3})
    simulation.applied_torques = [0, 0, 1e-7]
    simulation.run(0.6)
    solid = np.pi / 6 * (10 / 24) ** 3
    spin = 1e-7 * (1 - solid) / (8 * np.pi * 0.1 * 0.005**3)
    assert simulation.angular_velocities[0, 2] == pytest.approx(spin, rel=0.02)
    assert simulation.torques[0, 2] == pytest.approx(-1e-7, rel=2e-3)


@pytest.mark.parametrize(("case", "stride"), [(HOPPER, 150), (FED_PIPE, 25)], ids=["dry", "wet"])
def test_a_load_stays_with_its_particle_while_others_come_and_go(tmp_path, case, stride):
    simulation, seen, given = simulate(case), set(), {}
    while simulation.steps < simulation.end_steps:
        ids = simulation.ids.tolist()
        assert simulation.applied_forces[:, 1].tolist() == [given.get(id, 0) for id in ids]
        seen.add(tuple(ids))
        given |= {id: 1e-7 * (1 + id) for id in ids}
        simulation.applied_forces = np.outer([given[id] for id in ids], [0, 1, 0])
        if len(seen) == 3:
            assert_restores(simulation, tmp_path, stride)
        simulation.step(stride)
    assert len(seen) > 4 and set(given) - set(simulation.ids)


def test_the_device_pushes_the_right_particle_after_one_has_left():
    leaving = {"position": [0.099, 0.02, 0.05], "velocity": [0.5, 0, 0]}
    case = in_space(leaving, {"position": [0.05] * 3}, {"position": [0.02] * 3})
    simulation = simulate(case, {"domain.boundaries.x": "open"})
    simulation.applied_forces = [[0, 0, 0], [0, 1e-4, 0], [0, 0, 0]]
    simulation.step(22)
    assert simulation.ids.tolist() == [1, 2]
    simulation.applied_forces += [[0, 0, 0], [0, 0, 1e-4]]
    simulation.run()
    impulses = simulation.masses[:, None] * simulation.velocities
    np.testing.assert_allclose(impulses, [[0, 1e-5, 0], [0, 0, 1e-4 * 0.0978]], rtol=1e-9)


def test_loads_of_nothing_leave_no_trace(tmp_path):
    plain, touched = simulate(CHANNEL), simulate(CHANNEL)
    touched.applied_forces = touched.applied_torques = [0, 0, 0]
    touched.gravity = touched.gravity
    for wall in touched.walls.values():
        wall.velocity += 0
    for simulation in plain, touched:
        simulation.step(9)
    assert saved(touched, tmp_path / "touched") == saved(plain, tmp_path / "plain")


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("applied_forces", [0, 0, 1e-6], 'particle 0 has "motion": "prescribed"'),
        ("applied_forces", [[0, 0, 0], [0, 0, 1], [0, 0, 0]], "particle 1 by .* time.dt allows"),
        ("applied_torques", [[0, 0, 0], [0, 0, 1], [0, 0, 0]], "time.dt allows"),
        ("applied_torques", [0, np.inf, 0], "not finite"),
        ("masses", 1, "cannot be set"),
        ("forces", [0, 0, 1], "Set the applied one"),
    ],
)
def test_a_bad_load_is_refused_and_changes_nothing(tmp_path, name, value, words):
    simulation = simulate(CHANNEL)
    before = saved(simulation, tmp_path / "state")
    with pytest.raises(pebbleflow.InputError, match=words):
        setattr(simulation, name, value)
    assert saved(simulation, tmp_path / "state") == before


@pytest.mark.filterwarnings("error::pebbleflow.SolverWarning")
def test_a_load_that_would_crush_the_contacts_gets_one_warning():
    case = in_space({"position": [0.05, 0.05, 0.003]}) | {"domain": {"size": [0.1] * 3}}
    simulation = simulate(case)
    stiffness = simulation.masses[0] * (np.pi / 0.003) ** 2
    simulation.applied_forces = [0, 0, -0.01 * 0.003 * stiffness]
    with pytest.warns(pebbleflow.SolverWarning, match="have been set.*too soft") as caught:
        simulation.applied_forces *= 20
    assert caught[0].filename == __file__
    simulation.applied_forces *= 1.1
    simulation.run()
    assert 0.003 - simulation.positions[0, 2] == pytest.approx(0.22 * 0.003, rel=0.01)
    floor = simulation.walls["z_min"].contact_force
    np.testing.assert_allclose(floor, simulation.applied_forces[0], rtol=1e-4)
