"""What `converge` runs, and what it makes of it. The validation suite has the sphere array."""

import json
import resource
import signal
import subprocess
import time

import numpy as np
import pytest
from support import PROGRAM, run, write_case
from sweeps import CHANNEL, SETTLING, column, converge, sweep, sweep_words

from validation.results import Run

MEAN_SPEED = 0.3 * 0.004**2 / (12 * 1e-4)


def holds(study, exact, within):
    """Whether the stated error holds the exact value, and is under a share of it."""
    return abs(study["value"] - exact) <= study["error"] < within * abs(exact)


def test_a_channel_is_of_second_order_and_has_poiseuilles_limit(tmp_path):
    out = tmp_path / "out"
    process, study = converge(CHANNEL, out, "ux")
    assert [round(0.004 / level["dx"], 9) for level in study["levels"]] == [4, 6, 8, 12]
    assert np.allclose([float(tau) for tau in column(out, "tau")], 0.8, rtol=1e-12)
    assert study["converged"] and study["order"] == pytest.approx(2, abs=0.02)
    assert holds(study, MEAN_SPEED, 0.005) and study["value"] == pytest.approx(MEAN_SPEED, rel=1e-4)
    assert f"{study['value']:.7g} +- {study['error']:.3g} m/s" in process.stdout

    # Other quantities and fewer levels come from the same runs.
    process, study = converge(CHANNEL, out, "fx", "--wall", "z_min", "--levels", 3, "--resume")
    assert "0 to run" in process.stdout and study["verdict"] == "unchanged"
    assert holds(study, 1000 * 0.3 * 0.002**3, 1e-3)
    assert holds(converge(CHANNEL, out, "mean_flow_speed")[1], MEAN_SPEED, 0.005)
    assert abs(converge(CHANNEL, out, "uy")[1]["value"]) < 1e-9

    modes = np.arange(1, 40, 2)
    lag = np.sum(np.exp(-((modes * np.pi / 0.004) ** 2) * 1e-4 * 0.015) / modes**4) * 96 / np.pi**4
    assert holds(converge(CHANNEL, out, "ux", "--time", 0.015)[1], MEAN_SPEED * (1 - lag), 0.03)

    process, study = converge(CHANNEL, out, "ux", "--levels", 2, status=1)
    assert "not converged" in process.stdout and study["verdict"] == "too_few_levels"
    assert study["value"] is None and study["error"] is None
    sweep(out.with_suffix(".json"), out, "--vary", "time.end=0.01", "--overwrite")
    assert not (out / "converge.json").exists()


def test_a_flow_that_has_not_settled_has_that_in_its_error_or_no_limit(tmp_path):
    _, study = converge(CHANNEL, tmp_path / "nearly", "ux", "--set", "time.end=0.08")
    assert study["time_error"] > study["grid_error"] and holds(study, MEAN_SPEED, 0.03)
    process, study = converge(CHANNEL, tmp_path / "far", "ux", "--set", "time.end=0.03", status=1)
    assert study["verdict"] == "not_steady" and "Raise time.end" in process.stdout


def test_a_probe_and_a_wall_of_any_name_can_be_followed(tmp_path):
    """The channel is between a face and a slab."""
    names = ['=time, "a" ', "time"]
    slabs = [[[0, 0, 0.004], [0.002, 0.002, 0.005]], [[0, 0, 0.005], [0.002, 0.002, 0.006]]]
    case = CHANNEL | {
        "domain": CHANNEL["domain"] | {"size": [0.002, 0.002, 0.006]},
        "walls": [{"name": name, "box": box} for name, box in zip(names, slabs, strict=True)],
        "output": {"fields_every": 0, "probes": [[0, 0, 0.001], [0, 0, 0.002]]},
    }
    out = tmp_path / "out"
    assert holds(converge(case, out, "ux", "--probe", 1)[1], 1.5 * MEAN_SPEED, 0.05)
    assert holds(converge(case, out, "fx", "--wall", names[0])[1], 1000 * 0.3 * 0.002**3, 1e-3)
    assert converge(case, out, "cfx", "--wall", "time")[1]["value"] == 0


def test_every_grid_starts_from_the_packing_and_the_contacts_of_the_case(tmp_path):
    case = SETTLING | {
        "domain": {"size": [0.012] * 3, "dx": 0.001, "boundaries": {"x": "periodic"}},
        "time": {"end": 0.002, "dt": 0.001},
        "shapes": {"ball": {"diameter": 0.004, "flatness": 0.8}},
        "particles": [
            {"shape": "ball", "density": 1200, "position": [0.006] * 3},
            {"shape": "ball", "density": 1300, "count": 14, "scale": [0.9, 1.1]},
        ],
        "output": {"fields_every": 0},
    }
    out = tmp_path / "out"
    _, study = converge(case, out, "z", "--particle", 7, "--levels", 2, status=1)
    alone = run(tmp_path / "alone", case)
    start = alone.table("particles")[:15]
    contact = json.loads((alone.folder / "case.json").read_text())["contact"]
    for level in study["levels"]:
        level_run = Run(out / level["run"])
        rows = level_run.table("particles")[:15]
        for name in ["id", "x", "y", "z", "qw", "qx", "qy", "qz", "diameter"]:
            assert rows[name] == pytest.approx(start[name], rel=1e-12)
        assert json.loads((level_run.folder / "case.json").read_text())["contact"] == contact
        assert level["value"] == pytest.approx(level_run.particle(7)["z"][-1], rel=1e-12)


def test_a_dry_run_is_refined_in_time(tmp_path):
    """An elastic ball leaves the floor as fast as it came, half a period of its spring later."""
    case = {
        "domain": {"size": [0.1, 0.1, 0.1]},
        "time": {"end": 0.02},
        "shapes": {"ball": {"diameter": 0.01}},
        "particles": [
            {
                "shape": "ball",
                "density": 2000,
                "position": [0.05, 0.05, 0.00603],
                "velocity": [0, 0, -0.1],
            }
        ],
        "contact": {"restitution": 1, "collision_time": 0.001},
        "output": {"fields_every": 0},
    }
    process, study = converge(case, tmp_path / "out", "final_z")
    steps = [level["dt"] for level in study["levels"]]
    assert "no grid" in process.stdout and steps[0] == pytest.approx(8 * steps[3])
    assert holds(study, 0.005 + 0.1 * (0.02 - 0.0103 - 0.001), 1e-3)


FEED = SETTLING | {"particles": [{"shape": "ball", "density": 1200, "count": 2, "rate": 10}]}


@pytest.mark.parametrize(
    ("case", "words", "cause"),
    [
        (CHANNEL, "max_sped", 'Did you mean "max_speed"'),
        (CHANNEL, "cells", "describes a run"),
        (CHANNEL, "vz", "no particles"),
        (CHANNEL, "fx", "--wall, one of z_min, z_max"),
        (CHANNEL, "fx --wall x_min", "no rows for --wall"),
        (CHANNEL, "vz --wall z_min", "walls.csv has no such result"),
        (CHANNEL, "pressure", "no probes"),
        (CHANNEL, "transport_rate", "output.profile"),
        (CHANNEL, "ux --time 0.31", "time.end"),
        (CHANNEL, "ux --time 0.1", "no row at"),
        (CHANNEL, "ux --set output.particles_every=0", "no tables"),
        (CHANNEL, "ux --set output.particles_every=0.1", "too few rows"),
        (CHANNEL, "ux --ratio 1", "--ratio"),
        (CHANNEL, "ux --resume --overwrite", "only one"),
        (
            CHANNEL,
            "ux --levels 3 --ratio 4 --set domain.dx=2e-5 --set time.dt=4e-7",
            "fewer --levels",
        ),
        (SETTLING, "vz --particle 1", "number 0"),
        (SETTLING, "lift_force", "prescribed"),
        (SETTLING, "drag_force --set gravity.2=0", "sink"),
        (SETTLING, "fz --set fluid=null", "needs a fluid"),
        (FEED, "terminal_speed", "come nor go"),
    ],
)
def test_what_cannot_be_studied_is_refused_before_anything_runs(tmp_path, case, words, cause):
    assert cause in converge(case, tmp_path / "out", *words.split(), status=2)[0].stderr
    assert not (tmp_path / "out").exists()


def test_a_grid_that_does_not_fit_the_memory_stops_it_before_anything_runs(tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))

    flags = ["--ratio", 4, "--levels", 3]
    process, _ = converge(SETTLING, tmp_path / "out", "vz", *flags, status=1, preexec_fn=limit)
    assert "MiB of memory" in process.stderr and "fewer --levels" in process.stderr
    assert not (tmp_path / "out").exists()


def test_a_level_that_fails_leaves_no_limit_until_it_has_run(tmp_path):
    out = tmp_path / "out"
    out.mkdir()
    (out / "run_0002").write_text("a file in the way")
    _, study = converge(CHANNEL, out, "ux", status=1)
    assert study["verdict"] == "unfinished" and study["levels"][2]["status"] == "failed"
    (out / "run_0002").unlink()
    assert converge(CHANNEL, out, "ux")[1]["converged"]
    changed = converge(CHANNEL, out, "ux", "--set", "fluid.density=900", status=2)
    assert "different case" in changed[0].stderr and changed[1]["converged"]


def test_a_stopped_study_goes_on_to_the_same_result(tmp_path):
    out = tmp_path / "out"
    case = CHANNEL | {"time": {"end": 2, "dt": 0.001}}
    flags = ["--quantity", "ux", "--set", "output.checkpoint_every=0.25"]
    words = sweep_words(write_case(out.with_suffix(".json"), case), out, *flags)[1:]
    with subprocess.Popen([PROGRAM, "converge", *words]) as process:
        while not (out / "run_0003" / "checkpoint.pfc").exists() and process.poll() is None:
            time.sleep(0.001)
        process.send_signal(signal.SIGTERM)
    assert process.returncode == 128 + signal.SIGTERM
    process, resumed = converge(case, out, *flags[1:])
    assert "resumed" in process.stdout
    assert resumed == converge(case, tmp_path / "straight", *flags[1:], "--threads", 2)[1]
