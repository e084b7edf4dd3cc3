"""The Python package, and through it the shared library."""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pebbleflow
import pytest
from runs import CHANNEL, DRY_BED, FED_PIPE, HOPPER, OIL, SHAPES, WET_BED, files, settings
from simulations import one_ball, restore, simulate
from support import ROOT, command, run, write_case

from validation.results import vectors

pytestmark = pytest.mark.filterwarnings("ignore::pebbleflow.SolverWarning")


def test_it_gives_the_numbers_of_the_program(tmp_path):
    changes = {"time.end": 0.05, "fluid.density": np.float64(980)}
    results = run(tmp_path / "run", WET_BED, *settings("time.end=0.05", "fluid.density=980"))
    rows = results.table("particles")[-8:]
    with simulate(write_case(tmp_path / "case.json", WET_BED), changes) as simulation:
        simulation.step(7)
        simulation.run()
        assert (simulation.steps, simulation.time, simulation.dx) == (100, 0.05, 0.001)
        assert (simulation.cells, simulation.backend) == ((21, 18, 23), "cpu")
        assert simulation.case == json.loads((results.folder / "case.json").read_text())
        columns = {"positions": "", "velocities": "v", "angular_velocities": "w", "forces": "f"}
        for name, prefix in {**columns, "torques": "t", "contact_forces": "cf"}.items():
            np.testing.assert_array_equal(getattr(simulation, name), vectors(rows, prefix))
        np.testing.assert_array_equal(simulation.orientations[:, 1:], vectors(rows, "q"))
        np.testing.assert_allclose(simulation.diameters, rows["diameter"], rtol=1e-14)
    assert command("--version").stdout.split() == ["pebbleflow", pebbleflow.__version__]


def test_checkpoints_pass_between_the_library_and_the_program(tmp_path):
    straight = run(tmp_path / "straight", CHANNEL).particle(1)[-1]
    early = run(tmp_path / "early", CHANNEL, *settings("time.end=0.1005"))
    (tmp_path / "late").mkdir()
    with pebbleflow.Simulation.restore(early.folder / "checkpoint.pfc", backend="cpu") as middle:
        middle.run(until=0.2)
        middle.save(tmp_path / "late" / "checkpoint.pfc")
        middle.save(early.folder / "checkpoint.pfc")
    late = run(tmp_path / "late", CHANNEL, "--resume")
    assert late.summary["first_step"] == 400 and late.particle(1)[-1] == straight
    assert "folder of its own" in run(early.folder, CHANNEL, "--resume", status=2).process.stderr


def test_simulations_on_several_threads_do_not_disturb_each_other():
    def final_state(density):
        with simulate(CHANNEL, {"particles.1.density": density}) as simulation:
            simulation.step(100)
            return simulation.positions.tolist()

    densities = [1200, 1500, 1800, 2100]
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(final_state, densities))
    assert together == [final_state(density) for density in densities]
    assert together[0] != together[1]


@pytest.mark.parametrize("steps_before", [0, 3])
def test_a_particle_that_is_set_moves_as_one_that_started_so(steps_before):
    turn = [0.6, 0, 0.8, 0]
    start = {"position": [0.0233, 0.005, 0.0004], "orientation": turn}
    motion = {"velocity": [0.03, 0, -0.02], "angular_velocity": [0, 3, 1]}
    expected = simulate(one_ball(shape="pebble", **start, **motion))
    moved = simulate(one_ball(shape="pebble"))
    moved.step(steps_before)
    moved.positions = start["position"]
    moved.orientations = [2 * part for part in turn]
    moved.velocities = motion["velocity"]
    moved.angular_velocities = motion["angular_velocity"]
    for simulation in moved, expected:
        simulation.step(100)
    np.testing.assert_array_equal(moved.solid_field(), expected.solid_field())
    np.testing.assert_allclose(moved.positions, expected.positions, atol=1e-8)
    np.testing.assert_allclose(moved.orientations, expected.orientations, atol=1e-5)
    np.testing.assert_allclose(moved.velocity_field(), expected.velocity_field(), atol=1e-6)


def test_a_jump_leaves_fluid_that_moves_as_the_particle_did():
    speed = [0.02, -0.01, 0.03]
    case = {**one_ball(velocity=speed), "fluid": {**OIL, "initial_velocity": speed}}
    simulation = simulate(case)
    simulation.step(11)
    before = simulation.solid_field()
    simulation.positions = [0.001, 0.02, 0.012]
    assert not (before & simulation.solid_field()).any()
    simulation.step(10)
    assert np.abs(simulation.velocity_field() - speed).max() < 1e-3 * np.linalg.norm(speed)


def test_a_nudge_does_not_disturb_the_rest():
    left, nudged = simulate(CHANNEL), simulate(CHANNEL)
    for _ in range(10):
        left.step(15)
        nudged.step(15)
        nudged.velocities = nudged.velocities
        nudged.positions = nudged.positions + [[1e-12, 0, 0], [0, 0, 0], [0, 0, 0]]
    np.testing.assert_allclose(nudged.forces, left.forces, atol=1e-3 * np.abs(left.forces).max())
    np.testing.assert_allclose(nudged.positions, left.positions, atol=1e-8)


def test_a_particle_that_jumps_next_to_another_hits_it():
    balls = [{"shape": "ball", "density": 2500, "position": [x, 0.05, 0.05]} for x in (0.01, 0.09)]
    case = {
        "domain": {"size": [0.1] * 3},
        "time": {"end": 0.03, "dt": 1e-5},
        "shapes": SHAPES,
        "particles": balls,
        "contact": {"restitution": 0.8, "collision_time": 1e-3},
    }
    simulation = simulate(case)
    simulation.step(5)
    simulation.positions = [[0.05, 0.05, 0.05], [0.057, 0.05, 0.05]]
    simulation.velocities = [[0.1, 0, 0], [0, 0, 0]]
    simulation.run()
    np.testing.assert_allclose(simulation.velocities[:, 0], [0.01, 0.09], atol=1e-3)


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("positions", [[0.02, 0.003, 0.01], [0.008, 0.008, -1], [0.02, 0.01, 0.004]], "outside"),
        ("velocities", [[0.01, 0, 0], [5, 0, 0], [0, 0, 0]], "particle 1 would move at 5"),
        ("velocities", [0, np.nan, 0], "not finite"),
        ("orientations", [0, 0, 0, 0], "cannot be normalised"),
        ("positions", np.zeros((2, 3)), "shape"),
        ("forces", [0, 0, 1], "cannot be set"),
    ],
)
def test_a_bad_value_is_refused_and_changes_nothing(tmp_path, name, value, words):
    simulation = simulate(CHANNEL)
    simulation.save(tmp_path / "before")
    with pytest.raises(pebbleflow.InputError, match=words):
        setattr(simulation, name, value)
    simulation.save(tmp_path / "after")
    assert (tmp_path / "before").read_bytes() == (tmp_path / "after").read_bytes()


def test_slips_raise_instead_of_passing_in_silence(tmp_path):
    with pytest.raises(pebbleflow.InputError, match="viscosty"):
        simulate({**CHANNEL, "fluid": {"density": 1000, "viscosty": 1}})
    with pytest.raises(pebbleflow.InputError, match="absent.json"):
        simulate(Path("absent.json"))
    with pytest.raises(pebbleflow.DeviceError):
        pebbleflow.Simulation(CHANNEL, backend="cuda", device=200)
    with pytest.warns(pebbleflow.SolverWarning, match="tau"):
        simulate(CHANNEL, {"fluid.kinematic_viscosity": 2e-6, "fluid.collision": "trt"})
    with simulate(DRY_BED) as simulation:
        with pytest.raises(ValueError, match="read-only"):
            simulation.velocities[0, 2] = 1
        with pytest.raises(AttributeError):
            simulation.velocity = [0, 0, 1]
        with pytest.raises(pebbleflow.InputError, match="no fields"):
            simulation.pressure_field()
        with pytest.raises(pebbleflow.InputError, match="-1 steps"):
            simulation.step(-1)
        with pytest.raises(OSError, match="cannot write"):
            simulation.save(tmp_path / "absent" / "state.pfc")
    with pytest.raises(pebbleflow.InputError, match="closed"):
        simulation.step()


def test_a_blow_up_raises_and_is_never_saved(tmp_path):
    simulation = simulate(DRY_BED, {"contact.normal_stiffness": 1e7})
    for action in simulation.run, simulation.step, lambda: simulation.save(tmp_path / "state"):
        with pytest.raises(pebbleflow.DivergedError, match="diverged by step"):
            action()
    assert not list(tmp_path.iterdir())


def test_the_example_in_the_manual_runs():
    page, names = (ROOT / "docs" / "library.md").read_text(), {}
    exec(
        re.search(r"```python\n(.*?)```", page, re.S)[1] + "    force = simulation.forces[0]", names
    )
    # After a whole period the sphere is speeding up along x, and the fluid holds it back.
    assert names["force"][0] < -100 * np.abs(names["force"][1:]).max()


def test_a_field_that_is_set_is_read_back_and_a_bad_one_refused():
    case = {
        "domain": {"size": [0.005, 0.004, 0.003], "dx": 0.001},
        "fluid": {"density": 1000, "kinematic_viscosity": 1e-4, "acceleration": [1, 0, 0]},
        "time": {"end": 1, "dt": 1e-3},
    }
    flow = np.random.default_rng(1).uniform(-0.05, 0.05, (5, 4, 3, 3))
    with pebbleflow.Simulation(case, backend="cpu") as simulation:
        simulation.step()
        simulation.set_velocity_field(flow)
        for bad, words in (flow[1:], "shape"), (100 * flow, "time.dt"), (np.nan * flow, "cell 0"):
            with pytest.raises(pebbleflow.InputError, match=words):
                simulation.set_velocity_field(bad)
        np.testing.assert_allclose(simulation.velocity_field(), flow, atol=1e-7)


def test_the_arrays_hold_the_particles_that_are_present(tmp_path):
    results = run(tmp_path / "run", FED_PIPE)
    rows = results.table("particles")
    with simulate(FED_PIPE) as simulation:
        for time in np.unique(rows["time"]):
            simulation.run(time)
            assert simulation.ids.tolist() == rows["id"][rows["time"] == time].tolist()
            np.testing.assert_array_equal(simulation.positions, vectors(rows[rows["time"] == time]))


def test_particles_can_be_set_just_after_one_has_left():
    with simulate(FED_PIPE) as simulation:
        while 4 in simulation.ids:
            simulation.step()
        simulation.positions = simulation.positions + [0.002, 0, 0]
        simulation.velocities = [0.05, 0, 0]
        np.testing.assert_allclose(simulation.velocities, [[0.05, 0, 0]])
        simulation.step(20)
        assert simulation.ids.tolist() == [0, 1]
        assert 0.05 < simulation.velocities[0, 0] < 0.12


def test_a_run_is_restored_from_the_last_sound_checkpoint_of_its_folder(tmp_path):
    folder = run(tmp_path / "run", DRY_BED, *settings("output.checkpoint_every=0.1")).folder
    assert restore(folder).steps == 3000
    newest = folder / "checkpoint.pfc"
    newest.write_bytes(newest.read_bytes()[:-100])
    before = files(folder)
    with pytest.warns(pebbleflow.SolverWarning, match="damaged.*The one before it is taken"):
        assert restore(folder).steps == 2000
    assert files(folder) == before
    (folder / "checkpoint.previous.pfc").unlink()
    with pytest.raises(pebbleflow.InputError, match="damaged.*No other checkpoint"):
        restore(folder)
    with pytest.raises(pebbleflow.InputError, match="has no checkpoint.pfc"):
        restore(tmp_path)


def test_the_contacts_are_those_of_the_program_and_add_up_to_each_particles_force(tmp_path):
    shut = {"walls.1.until": 1, "contact.restitution": 0.1}
    simulation = simulate(HOPPER, {"time.end": 0.4, "output.contacts_every": 0.4} | shut)
    assert len(simulation.contacts()) == 0
    simulation.run()
    contacts, rows = simulation.contacts(), run(tmp_path / "run", simulation.case).table("contacts")
    between, sums = contacts.others >= 0, np.zeros((22, 3))
    assert between.any() and {"funnel", "gate"} <= set(contacts.walls)
    assert contacts.ids.tolist() == rows["id"].tolist()
    assert np.where(between, contacts.others, contacts.walls).tolist() == rows["other"].tolist()
    for found, prefix in (contacts.points, ""), (contacts.normals, "n"), (contacts.forces, "f"):
        np.testing.assert_array_equal(found, vectors(rows, prefix))
    np.testing.assert_array_equal(contacts.overlaps, rows["overlap"])
    np.add.at(sums, contacts.ids, contacts.forces)
    np.add.at(sums, contacts.others[between], -contacts.forces[between])
    np.testing.assert_allclose(sums[simulation.ids], simulation.contact_forces, atol=1e-9)
    centres = dict(zip(simulation.ids, simulation.positions, strict=True))
    ends = [centres[id] for id in contacts.ids] + contacts.branches
    np.testing.assert_allclose(ends[between], [centres[id] for id in contacts.others[between]])
    lifted, positions = contacts.ids[0], simulation.positions.copy()
    positions[simulation.ids == lifted] = [0.015, 0.015, 0.03]
    simulation.positions = positions
    assert lifted not in simulation.contacts().ids
