"""A run that is stopped in any way and resumed has the same files as one that was left alone."""

import random
import signal
import time

import numpy as np
import pytest
from runs import (
    CHANNEL,
    DRY_BED,
    FED_PIPE,
    FLUID_ALONE,
    HOPPER,
    SAND_GRAIN,
    WET_BED,
    assert_same_results,
    settings,
    start,
    wait_for,
    with_analysis,
)
from support import run, write_case

from validation.results import vectors

DUMBBELL = {"points": [[0.002, 0, 0, 2.2e-6], [-0.002, 0, 0, 2.2e-6]]}
SWING = {"mean": [0.002, 0, 0], "amplitude": [0.01, 0.005, 0], "frequency": 3}
CASES = {
    "dry bed of hollow shapes": {**DRY_BED, "shapes": {**DRY_BED["shapes"], "pebble": DUMBBELL}},
    "dry bed": DRY_BED,
    "dry bed of materials": {
        **DRY_BED,
        "materials": {"gel": {"youngs_modulus": 5e5, "rolling_friction": 0.2}, "wax": {}},
        "particles": [
            DRY_BED["particles"][0] | {"material": "gel"},
            DRY_BED["particles"][1] | {"material": "wax"},
        ],
        "contact": {"model": "hertz", "youngs_modulus": 1e6, "restitution": 0.4}
        | {"pairs": [{"between": ["wax", "gel"], "friction": 0.6}]},
    },
    "wet bed": WET_BED,
    "changing values": {
        **WET_BED,
        "domain": {
            **WET_BED["domain"],
            "boundaries": {"x_min": {"type": "inlet", "velocity": SWING}, "x_max": "outlet"}
            | {"z_min": {"velocity": SWING}},
        },
        "fluid": {**WET_BED["fluid"], "acceleration": SWING},
        "gravity": {"table": [[0, 0, 0, 0], [0.1, 1, 0, -9.81]]},
        "particles": [
            WET_BED["particles"][0],
            WET_BED["particles"][1] | {"count": 1, "motion": "prescribed", "velocity": SWING},
        ],
    },
    "paper scheme": {**WET_BED, "scheme": "paper"},
    "16 bits": {**CHANNEL, "fluid": {**CHANNEL["fluid"], "storage": "fp16"}},
    "open channel": {**CHANNEL, "output": {**CHANNEL["output"], "slices_every": 0.2}},
    "bed in water": {**WET_BED, "fluid": {"density": 1000, "kinematic_viscosity": 1e-6}},
    "travelling box": {
        **SAND_GRAIN,
        "time": {"end": 0.06, "dt": 1e-4, "dem_dt": 5e-5},
        "contact": {"collision_time": 1e-3},
        "fluid": {**SAND_GRAIN["fluid"], "collision": "regularised"},
    },
    "fluid alone": FLUID_ALONE,
    "hopper": HOPPER,
    "stirred pipe with a feed": FED_PIPE,
    "stirred pipe in water": {**FED_PIPE, "fluid": {"density": 1000, "kinematic_viscosity": 1e-6}},
}


@pytest.mark.parametrize("name", CASES)
def test_a_run_extended_at_odd_and_even_steps_is_the_straight_run(tmp_path, name):
    case = with_analysis(CASES[name], len(name))
    straight = run(tmp_path / "straight", case)
    steps, dt = straight.summary["steps"], case["time"]["dt"]
    # After one step, on a review of the flow, on an output time, and twice late among the contacts.
    stops = [1, 256, steps * 2 // 3, steps * 3 // 4 | 1, steps - 7]
    for before, stop in zip([0, *stops], stops, strict=False):
        part = run(tmp_path / "parts", case, "--resume", *settings(f"time.end={stop * dt}"))
        assert (part.summary["first_step"], part.summary["steps"]) == (before, stop)
    resumed = run(tmp_path / "parts", case, "--resume", "--threads", 2)
    assert_same_results(resumed.folder, straight.folder)
    assert resumed.summary["warnings"] == straight.summary["warnings"]
    if "bed" in name and "water" not in name:
        assert np.all(np.diff(resumed.particle()["time"]) > 0)
        late = resumed.table("particles")[-8:]
        assert np.count_nonzero(np.linalg.norm(vectors(late, "cf"), axis=1)) >= 2


def test_extending_keeps_the_steps_that_the_solver_chose(tmp_path):
    case = {**DRY_BED, "time": {"end": 0.001}}
    short = run(tmp_path / "run", case).summary
    assert run(tmp_path / "fresh", case, *settings("time.end=0.01")).summary["dt"] != short["dt"]
    longer = run(tmp_path / "run", case, "--resume", *settings("time.end=0.01"))
    assert (longer.summary["dt"], longer.summary["first_step"]) == (short["dt"], short["steps"])
    repeated = run(tmp_path / "repeated", longer.folder / "case.json")
    assert_same_results(longer.folder, repeated.folder)


def test_the_output_intervals_may_change(tmp_path):
    run(tmp_path / "run", CHANNEL, *settings("time.end=0.1"))
    quiet = settings("time.end=0.2", "output.particles_every=0", "output.fields_every=0")
    run(tmp_path / "run", CHANNEL, "--resume", *quiet)
    resumed = run(tmp_path / "run", CHANNEL, "--resume", *settings("output.particles_every=0.05"))
    times = [*np.linspace(0, 0.1, 11), 0.2, 0.25, 0.3]
    np.testing.assert_allclose(resumed.table("fluid")["time"], times, atol=1e-12)
    assert resumed.particle()[-1] == run(tmp_path / "straight", CHANNEL).particle()[-1]


def test_a_checkpoint_moves_between_instruction_sets(tmp_path):
    straight = run(tmp_path / "straight", CHANNEL)
    run(tmp_path / "moved", CHANNEL, "--simd", "portable", *settings("time.end=0.1505"))
    moved = run(tmp_path / "moved", CHANNEL, "--resume")
    assert moved.summary["first_step"] == 301
    for prefix, within in ("", 1e-7), ("v", 1e-5):
        found, expected = (vectors(each.particle(1), prefix) for each in (moved, straight))
        np.testing.assert_allclose(found, expected, rtol=0, atol=within)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_leaves_a_checkpoint(tmp_path, number):
    endless = {**CHANNEL, "time": {**CHANNEL["time"], "end": 1e4}}
    endless["output"] = {**CHANNEL["output"], "checkpoint_every": 0}
    path, folder = write_case(tmp_path / "case.json", endless), tmp_path / "stopped"
    with start(path, folder, preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as process:
        wait_for(folder / "fluid_000001.vtk", process)
        # As when Ctrl-C has already stopped the `tee` that read the log.
        process.stdout.close()
        process.send_signal(number)
        assert process.wait() == 128 + number
    rest = run(folder, path, "--resume", *settings("time.end=1e-3"), status=2)
    assert "has already reached" in rest.process.stderr
    assert rest.summary["status"] == "interrupted"
    stopped = rest.summary["steps"]
    end = settings(f"time.end={(stopped + 150) * 5e-4}", "output.checkpoint_every=null")
    assert run(folder, path, "--resume", *end).summary["first_step"] == stopped
    assert_same_results(folder, run(tmp_path / "straight", path, *end).folder)


@pytest.mark.parametrize("whole", [WET_BED, FED_PIPE], ids=["bed", "stirred pipe with a feed"])
@pytest.mark.parametrize("kills", [6, pytest.param(50, marks=pytest.mark.slow)])
def test_kills_at_random_moments_resume_to_the_same_bytes(tmp_path, kills, whole):
    # So much output that most kills land within a write.
    output = {"particles_every": 0.001, "fields_every": 0.01, "checkpoint_every": 0.0075}
    case = {**whole, "time": {**whole["time"], "end": 0.08}, "output": output}
    case = with_analysis(case, 2)
    path = write_case(tmp_path / "case.json", case)
    began = time.monotonic()
    straight = run(tmp_path / "straight", path)
    duration = time.monotonic() - began
    chance, landed, first_steps = random.Random(1), 0, set()
    for attempt in range(10 * kills):
        folder = tmp_path / f"killed{attempt}"
        # Every other run is killed once more, while it resumes.
        for flags in [[], ["--resume"]][: 1 + attempt % 2]:
            with start(path, folder, *flags) as process:
                time.sleep(chance.uniform(0, duration / (2 if flags else 1)))
                process.kill()
            landed += not flags and process.returncode == -signal.SIGKILL
        first_steps.add(run(folder, path, "--resume").summary["first_step"])
        assert_same_results(folder, straight.folder)
        if landed >= kills and len(first_steps) > 2:
            return
    pytest.fail(f"only {landed} kills landed, with resumptions at {first_steps}")
