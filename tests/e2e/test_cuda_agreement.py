"""The CUDA back end gives the CPU's results. The stand-in also checks each access for races."""

import json

import numpy as np
import pytest
from cuda_cases import FEATURES, dry, shrink, tolerance_of
from standin import assert_agree, compare_back_ends, needs_standin, on_standin, run_on_card
from support import ROOT, Results, run, write_case
from sweeps import CHANNEL

from validation.results import vectors

pytestmark = needs_standin


@pytest.mark.parametrize("name", FEATURES)
def test_feature_agrees(tmp_path, name):
    case = FEATURES[name]
    card = compare_back_ends(tmp_path, case, tolerance_of(case), SEED=len(name))
    if name.startswith(("dry", "collision", "landing")):
        rows = card.table("particles")
        assert np.any(rows["cfx"]), "the case has lost the contact that it is there for"
    if "apparatus" in name:
        assert len(card.table("exits")) and card.summary["particles_inserted"] > 1
    if name.startswith("travelling"):
        assert np.ptp(vectors(card.particle()), axis=0).max() > 0.002


@pytest.mark.parametrize("path", sorted(ROOT.glob("cases/*.json")), ids=lambda path: path.stem)
def test_shipped_case_agrees(tmp_path, path):
    case = shrink(json.loads(path.read_text()), path.parent)
    case["time"]["end"] /= 100
    case["output"] = {"particles_every": 0, "fields_every": 0}
    dt = run(tmp_path / "trial", case).summary["dt"]
    end = (12 if "fluid" in case else 200) * dt
    case["time"] |= {"dt": dt, "end": end}
    case["output"] = {"particles_every": end / 4, "fields_every": end}
    compare_back_ends(tmp_path, case, tolerance_of(case))


@pytest.mark.parametrize(
    "name", ["overlaps_at_a_mirror", "water_at_a_mirror", "dry_concave", "apparatus"]
)
def test_order_of_threads_changes_no_bit(tmp_path, name):
    first, second = (run_on_card(tmp_path / f"s{n}", FEATURES[name], SEED=n) for n in (101, 202))
    files = [*first.folder.glob("*.csv"), *first.folder.glob("*.vtk")]
    assert len(files) >= 3
    for path in files:
        assert path.read_bytes() == (second.folder / path.name).read_bytes(), path.name


@pytest.mark.parametrize(
    "name", ["collision", "fp16", "travelling_down", "dry_concave", "apparatus"]
)
def test_checkpoints_move_between_back_ends(tmp_path, name):
    case, moved = FEATURES[name], tmp_path / "moved"
    steps = round(case["time"]["end"] / case["time"]["dt"])

    def until(step):
        return "--resume", "--set", f"time.end={step * case['time']['dt']}"

    run(moved, case, *until(steps // 3 | 1))
    assert run_on_card(moved, case, *until(steps * 2 // 3)).summary["first_step"] == steps // 3 | 1
    resumed = run(moved, case, "--resume")
    assert resumed.summary["first_step"] == steps * 2 // 3
    assert_agree(resumed, run(tmp_path / "straight", case), tolerance_of(case))


@pytest.mark.parametrize(("name", "step"), [("collision", 13), ("apparatus", 3)])
def test_resuming_on_the_card_changes_no_bit(tmp_path, name, step):
    case = FEATURES[name]
    run_on_card(tmp_path / "parts", case, "--set", f"time.end={step / 1000}")
    resumed = run_on_card(tmp_path / "parts", case, "--resume")
    assert resumed.summary["first_step"] == step
    straight = run_on_card(tmp_path / "straight", case, SEED=5)
    assert_agree(resumed, straight, tolerance=0)


def test_runs_of_a_sweep_share_a_card(tmp_path):
    path = write_case(tmp_path / "case.json", FEATURES["dry_skins"])
    for backend in "cuda", "cpu":
        flags = "--vary", "contact.friction=0.1,0.3,0.5", "--jobs", 3, "--backend", backend
        process = on_standin("sweep", path, "-o", tmp_path / backend, *flags)
        assert process.returncode == 0, process.stderr
    runs = [summary.parent.name for summary in tmp_path.glob("cuda/*/summary.json")]
    assert len(runs) == 3
    for name in runs:
        card, cpu = (Results(tmp_path / backend / name, process) for backend in ("cuda", "cpu"))
        assert card.summary["backend"] == "cuda"
        assert_agree(card, cpu, 1e-6)


def test_a_study_of_convergence_on_a_card_has_the_limit_of_the_cpu(tmp_path):
    path = write_case(tmp_path / "case.json", CHANNEL)
    limits = []
    for backend in "cuda", "cpu":
        out = tmp_path / backend
        flags = "--quantity", "ux", "--time", 0.015, "--levels", 3, "--backend", backend
        process = on_standin("converge", path, "-o", out, *flags)
        assert process.returncode == 0, process.stderr
        runs = [Results(summary.parent, process) for summary in out.glob("*/summary.json")]
        assert [each.summary["backend"] for each in runs] == [backend] * 3
        assert on_standin("report", out).returncode == 0
        limits.append(json.loads((out / "converge.json").read_text())["value"])
    assert limits[0] == pytest.approx(limits[1], rel=1e-4)


def test_curand_and_random123_give_one_packing(tmp_path):
    case = dry(["pebble", "ball"], 25, steps=5)
    case["particles"][1]["seed"] = 2**32 - 1
    trace = tmp_path / "trace"
    card, cpu = run_on_card(tmp_path / "card", case, TRACE=trace), run(tmp_path / "cpu", case)
    assert "pf_cuda_draw_words" in trace.read_text()
    found, expected = card.table("particles")[:50], cpu.table("particles")[:50]
    assert len(set(expected["x"])) == 50
    assert np.array_equal(found, expected)
