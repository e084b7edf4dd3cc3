"""How the CUDA back end uses the runtime, and what it says when the runtime refuses."""

import json
import re
from collections import Counter

import numpy as np
import pytest
from cuda_cases import FEATURES, PERIODIC, dry, grain, wet
from standin import needs_standin, on_standin, run_on_card
from support import ROOT, Results, run, write_case

from validation.lab import shipped

pytestmark = needs_standin

TINY = FEATURES["cavity"]
NO_OUTPUT = {"particles_every": 0, "fields_every": 0}
STATUS_BYTES = 168


def count_rebuilds_of_quiet_run(tmp_path, case):
    """Checks the calls from when both parities are recorded to the last step."""
    trace = tmp_path / "trace"
    summary = run_on_card(tmp_path / "run", case | {"output": NO_OUTPUT}, TRACE=trace).summary
    lines = [tuple(line.split()) for line in trace.read_text().splitlines()]
    launches = [i for i, line in enumerate(lines) if line[0] == "cudaGraphLaunch"]
    calls = [line for line in lines[launches[1] : launches[-1] + 1] if line[0] != "cudaSetDevice"]
    steps = summary["steps"]
    counts = Counter(call[0] for call in calls)
    rebuilds = calls.count(("cudaLaunchKernel", "pf_cuda_key_particles"))
    allowed = {"cudaGraphLaunch", "cudaLaunchKernel", "cudaMemcpyAsync", "cudaStreamSynchronize"}
    # A rebuild sorts and scans. It records the step anew if the pairs outgrow their room.
    for name in set(counts) - allowed:
        assert re.match("thrust|cudaGraph|cudaStream.*Capture", name)
        assert counts[name] <= 3 * rebuilds
    assert all(int(call[1]) <= STATUS_BYTES for call in calls if call[0] == "cudaMemcpyAsync")
    assert steps - 1 <= counts["cudaGraphLaunch"] <= 2 * steps
    # The host looks at the device wherever a run of graph launches ends.
    looks = sum(a[0] == "cudaGraphLaunch" != b[0] for a, b in zip(calls, calls[1:], strict=False))
    for_progress = 6 + 20 * summary["wall_seconds"]
    reviews = calls.count(("cudaLaunchKernel", "pf_cuda_review_flow"))
    assert reviews <= 5 + steps / (8 if case["particles"] else 128)
    assert looks <= max(reviews, steps / 128) + 3 * rebuilds + for_progress
    assert counts["cudaMemcpyAsync"] <= looks + reviews + 4 * rebuilds
    assert counts["cudaStreamSynchronize"] <= counts["cudaMemcpyAsync"] + rebuilds
    return rebuilds


def test_fluid_steps_stay_on_the_device(tmp_path):
    assert count_rebuilds_of_quiet_run(tmp_path, wet([6, 5, 7], {}, steps=1000)) == 0


def test_samples_are_summed_on_the_device_without_a_wait(tmp_path):
    def calls(name, output):
        case = FEATURES["periodic_corner"] | {
            "output": NO_OUTPUT | {"checkpoint_every": 0} | output
        }
        run_on_card(tmp_path / name, case, "--set", "time.end=0.04", TRACE=tmp_path / "trace")
        lines = (tmp_path / "trace").read_text().splitlines()
        last = max(i for i, line in enumerate(lines) if line.startswith("cudaGraphLaunch"))
        return lines[:last]

    assert not [
        line for line in calls("off", {}) if re.search("pf_cuda_sample|_t(il|alli)es", line)
    ]
    lines = calls("on", {"average_from": 0.01, "profile": "z"})
    assert lines.count("cudaLaunchKernel pf_cuda_sample_grains") == 3
    first = lines.index("cudaLaunchKernel pf_cuda_sample_cells")
    step = lines[first : lines.index("cudaLaunchKernel pf_cuda_end_step", first)]
    assert {line.split()[0] for line in step} <= {"cudaLaunchKernel", "cudaSetDevice"}
    copies = [int(line.split()[1]) for line in lines[first:] if line.startswith("cudaMemcpyAsync")]
    assert max(copies) <= STATUS_BYTES


def test_a_lone_particle_stays_on_the_device_and_keeps_its_list(tmp_path):
    drifting = grain("pebble", [0.3, 8.8, 0.4], [-0.01, 0.01, -0.015])
    case = wet([9, 9, 9], PERIODIC, [drifting], 135, {"initial_velocity": drifting["velocity"]})
    assert count_rebuilds_of_quiet_run(tmp_path, case) == 0


def test_rebuilds_allocate_nothing(tmp_path):
    assert 3 < count_rebuilds_of_quiet_run(tmp_path, dry(["ball", "ball"], 2, steps=1000)) < 150


def traced_calls(tmp_path, case):
    run_on_card(tmp_path / "run", case, TRACE=tmp_path / "trace")
    return [line.split() for line in (tmp_path / "trace").read_text().splitlines()]


def recorded_steps(calls):
    """The kernels of each step that was recorded as a graph."""
    names = [call[0] for call in calls]
    begins = [i for i, name in enumerate(names) if name == "cudaStreamBeginCapture"]
    steps = [calls[i : names.index("cudaStreamEndCapture", i)] for i in begins]
    return [[c[1] for c in step if c[0] == "cudaLaunchKernel"] for step in steps]


def test_one_particle_takes_six_launches_a_step_even_as_it_lands(tmp_path):
    case = wet([9, 9, 9], {}, [grain("pebble", [4.5, 4.5, 2.9], [0, 0, -0.05])], 4)
    case["time"]["dem_dt"] = case["time"]["dt"] / 20
    assert [len(step) for step in recorded_steps(traced_calls(tmp_path, case))] == [6, 6]


def test_the_shipped_bed_takes_at_most_thirty_launches_a_step(tmp_path):
    planned = run(tmp_path / "plan", ROOT / "cases/pebble_bed.json", "--set", "time.end=1e-9")
    steps = json.loads((planned.folder / "case.json").read_text())["time"]
    case = shipped("pebble_bed") | {"time": steps | {"end": 2 * steps["dt"]}, "output": NO_OUTPUT}
    case["domain"] |= {"size": [0.032, 0.032, 0.032], "dx": 0.0016}
    case["particles"][0] |= {"count": 60, "region": [[0, 0, 0], [0.032] * 3]}
    for step in recorded_steps(traced_calls(tmp_path, case)):
        assert step.count("pf_cuda_press_contacts") == round(steps["dt"] / steps["dem_dt"]) > 1
        assert len(step) <= 30


def test_sub_steps_are_launched_only_from_the_first_contact_on(tmp_path):
    case = dry(["ball"], 1, steps=600)
    size = case["domain"]["size"] = [0.08, 0.08, 0.02]
    case["gravity"] = [0, 0, 0]
    places = [
        [(i + 0.5) * size[0] / 6, (j + 0.5) * size[1] / 6, 0.004] for i, j in np.ndindex(6, 6)
    ]
    ball = {"shape": "ball", "density": 2500, "velocity": [0, 0, -0.5]}
    case["particles"] = [ball | {"position": place} for place in places]
    steps = recorded_steps(traced_calls(tmp_path, case))
    assert ["pf_cuda_press_contacts" in step for step in steps[:4]] == [False, False, True, True]
    assert Results(tmp_path / "run", None).particle()["vz"][-1] > 0


def test_a_row_of_output_takes_one_wait(tmp_path):
    case = wet([9, 9, 9], {}, [grain("pebble", [4.5, 4.5, 4.5], [0, 0, -0.01])], 6)
    case["output"] = NO_OUTPUT | {"particles_every": 2 * case["time"]["dt"], "checkpoint_every": 0}
    calls = traced_calls(tmp_path, case)
    rows = [i for i, call in enumerate(calls) if call[-1] == "pf_cuda_sum_surfaces"]
    assert len(rows) == 4
    names = [call[0] for call in calls]
    for row in rows[1:3]:
        last_step = max(i for i in range(row) if names[i] == "cudaGraphLaunch")
        # The other wait is for the status that ends every batch of steps.
        assert names[last_step:row].count("cudaStreamSynchronize") == 1
        assert names[row : names.index("cudaGraphLaunch", row)].count("cudaStreamSynchronize") == 1


REFUSALS = {
    "no_driver": ({"DRIVER": 0}, "no NVIDIA driver is installed", "install one"),
    "old_driver": ({"DRIVER": 11080}, "supports CUDA 11.8, but this build", "update the driver"),
    "no_card": ({"CARDS": ""}, "sees no card", "CUDA_VISIBLE_DEVICES"),
    "old_card": ({"CARDS": 61}, "no code for card 0", "ARCHITECTURES=61 and a CUDA 12 toolkit"),
    "old_first_card": ({"CARDS": "61 89"}, "(sm_61)", "pick another card with --device"),
    "new_ptx": ({"FAIL": "cudaFuncGetAttributes 1 222"}, "cannot compile", "ARCHITECTURES=89"),
    "busy_card": ({"FAIL": "cudaSetDevice 1 46"}, "cannot be used", "another program"),
    "forked": ({"FAIL": "cudaGetDeviceCount 1 3"}, "forked", "spawn"),
    "stale_module": ({"FAIL": "cudaGetDeviceCount 1 803"}, "CUDA did not start", "reboot"),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_refusal_names_cause_and_remedy(tmp_path, name):
    settings, cause, remedy = REFUSALS[name]
    forced = run_on_card(tmp_path / "forced", TINY, status=1, **settings)
    assert not forced.folder.exists()
    automatic = run_on_card(tmp_path / "auto", TINY, "--backend", "auto", **settings)
    assert automatic.summary["backend"] == "cpu"
    selftest = on_standin("selftest", **settings)
    assert selftest.returncode == 1
    for text in forced.process.stderr, automatic.process.stdout, selftest.stderr:
        assert cause in text
        assert remedy in text


def test_auto_takes_a_card_and_says_so(tmp_path):
    results = run_on_card(tmp_path / "run", TINY, "--backend", "auto")
    assert results.summary["backend"] == "cuda"
    assert "card 0, Stand-in 89, sm_89" in results.process.stdout


def test_device_picks_a_card(tmp_path):
    trace = tmp_path / "trace"
    case = FEATURES["dry_skins"]
    results = run_on_card(tmp_path / "run", case, "--device", 1, CARDS="61 120", TRACE=trace)
    assert "card 1, Stand-in 120, sm_120" in results.process.stdout
    assert "cudaSetDevice 0" not in trace.read_text()
    missing = run_on_card(tmp_path / "none", TINY, "--device", 2, status=1, CARDS="61 120")
    assert "there is no card 2; --device takes 0 to 1" in missing.process.stderr


def test_case_too_large_for_the_card(tmp_path):
    case = wet([200, 200, 200], {})
    message = run_on_card(tmp_path / "run", case, status=1, MIB=256).process.stderr
    assert "has 192 MiB free" in message
    assert "Raise domain.dx" in message
    assert "--backend cpu" in message


def test_check_says_whether_the_case_fits(tmp_path):
    path = write_case(tmp_path / "case.json", wet([40, 30, 30], {}, steps=4))
    assert "fits       yes: 16.0 MiB free on the card" in on_standin("check", path, MIB=80).stdout
    refused = on_standin("check", path, MIB=65)
    assert refused.returncode == 1
    assert "fits       no: 1.0 MiB free on the card" in refused.stdout


def test_memory_that_runs_out_at_any_allocation(tmp_path):
    case, trace = dry(["ball", "ball"], 20, steps=5), tmp_path / "trace"
    run_on_card(tmp_path / "whole", case, TRACE=trace)
    refusals = 0
    for call in range(1, trace.read_text().count("cudaMalloc ") + 1):
        flags = "run", tmp_path / "whole.json", "-o", tmp_path / f"run{call}", "--backend", "cuda"
        process = on_standin(*flags, FAIL=f"cudaMalloc {call} 2")
        # Thrust's scratch block may fail to grow, which costs only time.
        assert process.returncode in (0, 1), process.stderr
        assert process.returncode == 0 or "memory" in process.stderr or "Close" in process.stderr
        refusals += process.returncode
    assert refusals > 15


LATE_ERRORS = [
    "cudaMemsetAsync 3",
    "cudaMemGetInfo 1",
    "cudaMemcpyAsync 12",
    "cudaLaunchKernel 4",
    "thrust 2",
    "thrust 5",
    "cudaStreamBeginCapture 2",
    "cudaStreamEndCapture 1",
    "cudaGraphInstantiateWithFlags 1",
    "cudaGraphLaunch 40",
    "cudaStreamSynchronize 60",
]


@pytest.mark.parametrize("call", LATE_ERRORS)
def test_fault_of_a_kernel_is_reported_wherever_it_surfaces(tmp_path, call):
    results = run_on_card(tmp_path / "run", FEATURES["dry_skins"], status=1, FAIL=f"{call} 700")
    assert "the GPU failed at or before" in results.process.stderr
    assert "CUDA error 700. Run `pebbleflow selftest`" in results.process.stderr


def test_divergence_on_the_card_gives_step_place_and_remedy(tmp_path):
    case = wet([7, 6, 8], PERIODIC, steps=400, fluid={"acceleration": [0, 0, 0.01]})
    case["fluid"] |= {"kinematic_viscosity": 1e-9}
    case["fluid"]["initial_velocity_gradient"] = [[0, 30, 0], [0, 0, 30], [30, 0, 0]]
    results = run_on_card(tmp_path / "run", case | {"scheme": "paper"}, status=1)
    assert results.summary["status"] == "diverged"
    assert re.search(
        r"by step \d+ .* blew up .* cell \(.* too coarse for the paper", results.process.stderr
    )
