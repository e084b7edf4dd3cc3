"""Settings that invite a blow-up are warned of or refused, and one that happens is explained."""

import re

import numpy as np
import pytest
from runs import DRY_BED, settings
from support import command, run, write_case
from vtk_files import point_array, read_series

STIRRER = [0.037, 0.012, 0.027]
STIRRED = {
    "domain": {"size": [0.05, 0.032, 0.04], "dx": 0.001},
    "fluid": {"density": 1000, "kinematic_viscosity": 1e-8, "collision": "trt"},
    "time": {"end": 5, "dt": 1e-3},
    "shapes": {"ball": {"diameter": 0.008}},
    "particles": [
        {
            "shape": "ball",
            "density": 1000,
            "position": STIRRER,
            "angular_velocity": [0, 0, 25],
            "motion": "prescribed",
        }
    ],
    "output": {"particles_every": 0, "fields_every": 0},
}


def blow_up(folder, *changes):
    results = run(folder, STIRRED, *settings(*changes), status=1)
    assert results.summary["status"] == "diverged"
    assert results.summary["message"] in results.process.stderr
    return results


@pytest.mark.parametrize("change", ["particles.0.angular_velocity.2=12", "scheme=paper"])
def test_a_blow_up_in_the_interior_is_placed_without_any_output(tmp_path, change):
    summary = blow_up(tmp_path / "run", change).summary
    assert f"by step {summary['steps']} " in summary["message"]
    place = re.search(r"blew up near \((.*?)\) m", summary["message"])[1].split(",")
    assert np.linalg.norm(np.array(place, float) - STIRRER) < 0.01
    assert re.search("fluid.collision = regularised|not for the default one", summary["message"])
    # Rows at every step look at the whole flow each time, and so find the very step.
    exact = blow_up(tmp_path / "watched", change, "output.particles_every=1e-3").summary["steps"]
    assert exact <= summary["steps"] <= exact + 128


def test_the_remedy_for_a_blow_up_works(tmp_path):
    cured = run(tmp_path / "run", STIRRED, *settings("fluid.collision=regularised", "time.end=1.5"))
    assert blow_up(tmp_path / "trt").summary["time"] < 0.5
    assert cured.process.stderr.count("warning") == 0


def test_what_was_written_before_a_blow_up_is_sound(tmp_path):
    every = [f"output.{kind}_every=0.01" for kind in ("particles", "fields", "checkpoint")]
    results = blow_up(tmp_path / "run", *every)
    snapshots = read_series(results.folder, "fluid")
    assert len(snapshots) > 1 and results.summary["time"] - max(snapshots) < 0.0101
    assert all(np.abs(point_array(flow, "velocity")).max() < 0.6 for flow in snapshots.values())
    for name in "particles", "fluid":
        assert np.isfinite(results.table(name).tolist()).all()
        assert results.table(name)["time"].tolist() == list(snapshots)
    again = run(results.folder, STIRRED, "--resume", *settings(*every), status=1).summary
    assert again["message"] == results.summary["message"] and again["first_step"] > 0


def test_a_dry_run_that_blows_up_names_the_particle(tmp_path):
    case = {**DRY_BED, "contact": {"normal_stiffness": 1e7}}
    message = run(tmp_path / "run", case, status=1).process.stderr
    assert "time.dt is too coarse" in message
    assert re.search(
        r"diverged by step \d+ .*particle \d+ .* at \(.*\) m\. (Lower|Shorten)", message
    )


def lid(speed, viscosity):
    return {
        "domain": {
            "size": [0.008, 0.008, 0.008],
            "dx": 0.001,
            "boundaries": {"z_max": {"type": "wall", "velocity": [speed, 0, 0]}},
        },
        "fluid": {"density": 1000, "kinematic_viscosity": viscosity, "collision": "trt"},
        "time": {"end": 0.02, "dt": 1e-3},
    }


@pytest.mark.parametrize(
    ("case", "status", "words"),
    [(lid(0.03, 1e-6), 0, "warning: tau is 0.503"), (lid(0.95, 1e-4), 2, "error: time.dt")],
)
def test_doubtful_steps_get_a_suggestion_that_works(tmp_path, case, status, words):
    message = run(tmp_path / "run", case, status=status).process.stderr
    assert words in message
    assert (tmp_path / "run").exists() == (status == 0)
    checked = command("check", write_case(tmp_path / "case.json", case))
    assert (checked.returncode, checked.stderr) == (status, message)
    dx, dt = re.search(r"domain.dx = (\S+) with time.dt = (\S+)", message).groups()
    advised = run(tmp_path / "advised", case, *settings(f"domain.dx={dx}", f"time.dt={dt}"))
    assert advised.process.stderr == ""
