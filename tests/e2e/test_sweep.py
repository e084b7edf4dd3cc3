"""What a sweep runs, and what it reports."""

import json
import math

import numpy as np
import pytest
from scipy import stats
from support import run, write_case
from sweeps import CLOUD, SETTLING, column, rows_of, sweep

from validation.results import vectors


@pytest.fixture
def case(tmp_path):
    return write_case(tmp_path / "case.json", SETTLING)


def test_each_combination_is_the_run_that_set_would_give(case, tmp_path):
    out = tmp_path / "out"
    varied = ["--vary", "particles.0.density=1100,1300", "--vary", "gravity=[0,0,-5],[0, 0, -9]"]
    sweep(case, out, *varied, "--threads", 2)
    rows = rows_of(out)
    assert [(row["particles.0.density"], row["gravity"], row["status"]) for row in rows] == [
        (density, gravity, "completed")
        for density in ["1100", "1300"]
        for gravity in ["[0,0,-5]", "[0, 0, -9]"]
    ]
    settings = ["--set", "particles.0.density=1300", "--set", "gravity.2=-5"]
    alone = run(tmp_path / "alone", case, *settings)
    for name in ["particles.csv", "case.json"]:
        assert (out / rows[2]["run"] / name).read_bytes() == (alone.folder / name).read_bytes()
    speeds = np.linalg.norm(vectors(alone.particle(), "v"), axis=1)
    assert float(rows[2]["peak_speed"]) == pytest.approx(speeds.max(), rel=1e-12)
    assert float(rows[2]["terminal_speed"]) == pytest.approx(speeds[15:].mean(), rel=0.03)


@pytest.mark.parametrize("motion", ["free", "prescribed"])
def test_drag_in_a_periodic_array_is_that_of_theory(tmp_path, motion):
    """A cubic array at d / L = 0.5 has 2.842 times Stokes's drag (Sangani and Acrivos, 1982)."""
    solids = math.pi / 48
    lift = 0.1 * 9.81 * solids  # holds the mixture up
    array = {
        **SETTLING,
        "domain": {
            "size": [0.016] * 3,
            "dx": 0.001,
            "boundaries": dict.fromkeys("xyz", "periodic"),
        },
        "fluid": {**SETTLING["fluid"], "acceleration": [0, 0, lift]},
        "time": {"end": 3, "dt": 0.002},
        "shapes": {"ball": {"diameter": 0.008}},
        "particles": [{"shape": "ball", "density": 1100, "position": [0.008] * 3}],
        "output": {"fields_every": 0},
    }
    out = tmp_path / "out"
    sweep(write_case(tmp_path / "c.json", array), out, "--vary", f"particles.0.motion={motion}")
    (row,) = rows_of(out)
    # A held sphere's hydrodynamic force leaves out its share of the driving.
    expected = 2.842 * (1 if motion == "free" else 1 - solids)
    stokes = 24 / float(row["reynolds"])
    assert float(row["drag_coefficient"]) / stokes == pytest.approx(expected, rel=0.03)
    assert row["message"] == ""


def test_a_run_that_is_still_speeding_up_is_marked(case, tmp_path):
    process = sweep(case, tmp_path / "out", "--vary", "time.end=0.015")
    assert "not steady" in process.stdout
    assert "not steady" in column(tmp_path / "out", "message")[0]


def test_generated_pebbles_can_be_varied_in_step(case, tmp_path):
    out = tmp_path / "out"
    varied = ["elongation=1,0.8,0.9", "flatness=1,1,0.9", "seed=0,0,2"]
    flags = [word for text in varied for word in ["--vary", f"shapes.ball.{text}"]]
    sweep(case, out, "--zip", *flags)
    shape = json.loads((out / "run_0002" / "case.json").read_text())["shapes"]["ball"]
    assert (shape["elongation"], shape["flatness"], shape["seed"]) == (0.9, 0.9, 2)
    sphere, broadside, _ = map(float, column(out, "terminal_speed"))
    assert 0.7 * sphere < broadside < sphere
    alone = run(tmp_path / "alone", out / "run_0002" / "case.json")
    table = (out / "run_0002" / "particles.csv").read_bytes()
    assert table == (alone.folder / "particles.csv").read_bytes()


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--vary", "particles.0.density=1100,1200,-5"], "run_0002 (particles.0.density=-5)"),
        (["--vary", "fluid.densty=1000"], 'Did you mean "density"'),
        (["--vary", "domain.dx=0.001,0.003"], "run_0001"),
        (["--vary", "particles.0.position.2=0.02,0.001"], "run_0001"),
        (["--vary", "time.end=0.1,1e-1"], "twice"),
        (["--vary", "time.end=1:2:3"], "A..B:n=COUNT"),
        (["--vary", "time.end=1", "--vary", "time.end=2"], "twice"),
        (["--vary", "time.end=1..1000", "--vary", "gravity.0=1..1000"], "1000000 runs"),
        (["--zip", "--vary", "time.end=1,2", "--vary", "gravity.0=1"], "one length"),
        (["--vary", "time.end=1", "--shard", "3/2"], "--shard"),
        ([], "--vary"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(case, tmp_path, flags, cause):
    assert cause in sweep(case, tmp_path / "out", *flags, status=2).stderr
    assert not (tmp_path / "out").exists()


def test_a_dry_run_lists_the_runs_and_writes_nothing(case, tmp_path):
    process = sweep(case, tmp_path / "out", "--vary", "gravity.2=-9..-1:step=4", "--dry-run")
    assert [line.split()[-1] for line in process.stdout.splitlines()[2:]] == [
        f"gravity.2={value}" for value in [-9, -5, -1]
    ]
    assert not (tmp_path / "out").exists()


def test_it_goes_on_past_failures_and_retries_only_those_that_could_succeed(case, tmp_path):
    out = tmp_path / "out"
    out.mkdir()
    (out / "run_0001").write_text("a file in the way")
    flags = ["--set", "scheme=paper", "--set", "gravity.2=-1"]
    flags += ["--vary", "particles.0.density=20,1200,1300"]
    process = sweep(case, out, *flags, status=1)
    diverged, failed, completed = rows_of(out)
    assert [row["status"] for row in rows_of(out)] == ["diverged", "failed", "completed"]
    assert "step" in diverged["message"] and diverged["peak_speed"] == ""
    assert "a file has that name" in failed["message"] and "run_0001" in process.stderr
    (out / "run_0001").unlink()
    assert "2 already finished, 1 to run" in sweep(case, out, *flags, status=1).stdout
    assert column(out, "status") == ["diverged", "completed", "completed"]
    assert rows_of(out)[::2] == [diverged, completed]


def test_text_stays_text_in_the_table(case, tmp_path):
    texts = ["=1+1", "@SUM(A1)", "-2+3", 'say "a, b"', "Kies ü\nzwei"]
    values = ",".join([*texts[:3], *map(json.dumps, texts[3:]), "-2.5"])
    out = tmp_path / "out"
    sweep(case, out, "--set", "time.end=0.002", "--vary", f"description={values}")
    shown = ["'=1+1", "'@SUM(A1)", "'-2+3", *texts[3:], "-2.5"]
    assert column(out, "description") == shown
    for i, text in enumerate(texts):
        assert json.loads((out / f"run_{i:04}" / "case.json").read_text())["description"] == text


def test_seeds_give_means_with_errors_that_say_what_is_missing(tmp_path):
    out = tmp_path / "out"
    out.mkdir()
    (out / "run_0002").write_text("a file in the way")
    flags = ["--vary", "particles.0.seed=1..4", "--vary", "description==1+1,-2.5"]
    process = sweep(write_case(tmp_path / "case.json", CLOUD), out, *flags, status=1)
    assert "sweep_means.csv" in process.stdout
    heights = column(out, "final_z")
    first, second = (row for row in rows_of(out, "sweep_means.csv") if row["quantity"] == "final_z")
    assert [first["description"], second["description"]] == ["'=1+1", "-2.5"]
    assert [(row["count"], row["runs"], row["failed"]) for row in (first, second)] == [
        ("3", "4", "1"),
        ("4", "4", "0"),
    ]
    for row, texts in (first, heights[::2]), (second, heights[1::2]):
        samples = [float(text) for text in texts if text]
        error = stats.sem(samples)
        expected = [np.mean(samples), error, stats.t.ppf(0.975, len(samples) - 1) * error]
        names = ["mean", "standard_error", "confidence_95"]
        assert [float(row[name]) for name in names] == pytest.approx(expected, rel=1e-8)
        assert error > 0
    (out / "run_0002").unlink()
    sweep(tmp_path / "case.json", out, "--vary", "gravity.2=-1", "--overwrite")
    assert not (out / "sweep_means.csv").exists()
