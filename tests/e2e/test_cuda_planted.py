"""Planted faults: the stand-in catches those in code, and the self-test those of a card."""

import re

import pytest
from standin import STANDIN, needs_standin, on_standin
from support import ROOT, command

pytestmark = needs_standin

CAUGHT = 70
PLANTS = {
    "lost_update": (CAUGHT, "race in total"),
    "shift_in_place": (CAUGHT, "race in shift"),
    "depends_on_order": (1, "wrong result"),
    "missing_wait": (1, "wrong result"),
    "host_read": (CAUGHT, "host code touched device memory"),
    "host_pointer": (CAUGHT, "fill wrote host memory"),
    "overrun": (CAUGHT, "fill wrote outside every allocation"),
    "uncleared": (1, "wrong result"),
    "block_too_large": (1, "CUDA error 9."),
    "wait_in_capture": (1, "CUDA error 901."),
    "allocation_in_capture": (1, "CUDA error 900."),
    "stale_graph": (CAUGHT, "fill wrote outside every allocation"),
    "missing_barrier": (CAUGHT, "race in pass_on"),
    "shuffle_as_barrier": (CAUGHT, "race in pass_on_after_shuffle"),
    "early_overwrite": (CAUGHT, "race in overwrite_what_all_read"),
    "uncleared_board": (1, "wrong result"),
    "board_overrun": (CAUGHT, "wrote beyond its shared memory"),
    "narrow_mask": (CAUGHT, "mask lacks a lane"),
    "lane_leaves": (CAUGHT, "wait at a shuffle for others that never come"),
    "thread_leaves": (CAUGHT, "wait at a barrier for others that never come"),
    "teams": (CAUGHT, "race in team_up"),
}
KERNELS = re.findall(r"X\((\w+), \d+\)", (ROOT / "kernels/backend/kernel_list.h").read_text())
KERNELS.append("collide_stream")
IN_CI = ["collide_stream", "return_and_cover", "press_contacts"]


@pytest.mark.parametrize("name", PLANTS)
def test_standin_catches(name):
    program = STANDIN.with_name("standin-planted")
    sound, planted = (on_standin(*w, program=program) for w in ([name], [name, "planted"]))
    assert sound.returncode == 0, sound.stderr
    assert planted.returncode == PLANTS[name][0]
    assert PLANTS[name][1] in planted.stderr


def test_selftest_passes_and_covers_every_kernel():
    process = on_standin("selftest", "--quick", "--threads", 1)
    assert process.returncode == 0, process.stdout + process.stderr
    for kernel in [*KERNELS, "sort", "scan", "random"]:
        share = re.search(rf"^{kernel} +[1-9]\d* +(\S+) +ok$", process.stdout, re.MULTILINE)[1]
        # A card rounds in its own way, so the stand-in must pass with room to spare.
        assert float(share) < 0.3, kernel
    assert len(re.findall(r" yes +ok$", process.stdout, re.MULTILINE)) >= 5


@pytest.mark.parametrize(
    "kernel", [pytest.param(k, marks=[] if k in IN_CI else pytest.mark.slow) for k in KERNELS]
)
def test_selftest_blames_the_broken_kernel_alone(kernel):
    process = on_standin("selftest", "--quick", "--threads", 1, BREAK=f"pf_cuda_{kernel}")
    assert process.returncode == 1
    assert re.findall(r"^(\w+) +\d+ +FAILED in", process.stdout, re.MULTILINE) == [kernel]
    assert "the GPU failed 1 check. Use --backend cpu" in process.stderr


def test_selftest_of_a_build_without_a_card_fails():
    process = command("selftest", env={"CUDA_VISIBLE_DEVICES": ""})
    assert process.returncode == 1
    assert "cannot use the GPU" in process.stderr
