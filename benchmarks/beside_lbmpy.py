"""Times the fluid step beside lbmpy's at its best, in turns: 256^3, D3Q15, FP32, in place.

It needs `pip install lbmpy`, a C++ compiler and an idle machine. lbmpy's kernel is timed without
any boundary handling, which pebbleflow's periodic step includes. Both are timed with AVX2, and with
AVX-512 where the processor has it.
"""

import argparse
import importlib
import os
import re
import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

SIDE = 256


def padded_populations() -> Any:
    """x, y, z and direction, with a ghost layer. Rows are aligned, and arrays are staggered."""
    row, rows, line = SIDE + 16, SIDE + 2, 16
    pitch = row * rows * rows // 1024 * 1024 + 1024 + 17 * line
    # NumPy asks for huge pages for an array this large.
    memory = np.full(15 * pitch + 2 * line, 1e-4, np.float32)
    first = -(memory.ctypes.data // 4 + 1) % line
    strides = [4, 4 * row, 4 * row * rows, 4 * pitch]
    return np.lib.stride_tricks.as_strided(memory[first:], (rows, rows, rows, 15), strides)


def lbmpy_steps(
    populations: Any, method: str, threads: int, instructions: str
) -> list[Callable[..., None]]:
    """The kernels of the even and the odd step."""
    lbmpy, pystencils = map(importlib.import_module, ("lbmpy", "pystencils"))
    field = pystencils.Field.create_from_numpy_array("f", populations, index_dimensions=1)
    target = pystencils.Target.X86_AVX512 if instructions == "avx512" else pystencils.Target.X86_AVX
    config = pystencils.CreateKernelConfig(target=target, default_dtype="float32", ghost_layers=1)
    # Left to itself the compiler takes the 32 registers of AVX-512 for vectors of any width.
    jit = importlib.import_module("pystencils.jit.cpu")
    narrow = ["-mno-avx512f"] if instructions == "avx2" else []
    config.jit = jit.CpuJit(jit.GccInfo(extra_cxxflags=narrow))
    config.cpu.openmp.enable, config.cpu.openmp.num_threads = True, threads
    config.cpu.vectorize.enable = config.cpu.vectorize.assume_inner_stride_one = True
    kernels = []
    parities = importlib.import_module("lbmpy.advanced_streaming").Timestep
    for timestep in parities.EVEN, parities.ODD:
        model = lbmpy.LBMConfig(
            stencil=lbmpy.LBStencil(lbmpy.Stencil.D3Q15),
            method=lbmpy.Method[method],
            relaxation_rate=1.6,
            streaming_pattern="esopull",
            timestep=timestep,
        )
        tuning = lbmpy.LBMOptimisation(symbolic_field=field, cse_global=True)
        rule = lbmpy.create_lb_update_rule(lbm_config=model, lbm_optimisation=tuning)
        kernels.append(pystencils.create_kernel(rule, config).compile())
    return kernels


def lbmpy_rate(kernels: list[Callable[..., None]], populations: Any) -> float:
    """MLUPS of the best of four steps, the statistic that `pebbleflow bench` takes."""
    seconds = []
    for kernel in 2 * kernels:
        start = time.perf_counter()
        kernel(f=populations)
        seconds.append(time.perf_counter() - start)
    return SIDE**3 / min(seconds) / 1e6


def own_rates(program: Path, threads: int, instructions: str) -> tuple[float, float]:
    """MLUPS of the fluid step, and of the memory limit."""
    flags = f"bench --scene fluid --rounds 1 --backend cpu --threads {threads}".split()
    command = [str(program), *flags, "--simd", instructions]
    text = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    ((rate, limit),) = re.findall(r"(\d+) MLUPS of (\d+)", text)
    return float(rate), float(limit)


def print_ratio(title: str, rates: list[float], others: list[float]) -> None:
    ratios = [rate / other for rate, other in zip(rates, others, strict=True)]
    print(f"{title}: {statistics.median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=Path("build/pebbleflow"))
    parser.add_argument("--threads", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    populations = padded_populations()
    sets = ["avx2", "avx512"] if "avx512f" in Path("/proc/cpuinfo").read_text() else ["avx2"]
    peers = {
        name: [lbmpy_steps(populations, rule, arguments.threads, name) for rule in ("SRT", "TRT")]
        for name in sets
    }
    ours: dict[str, list[float]] = {name: [] for name in sets}
    theirs: dict[str, list[float]] = {name: [] for name in sets}
    for _ in range(arguments.rounds):
        for name in sets:
            rate, limit = own_rates(arguments.program, arguments.threads, name)
            peer = max(lbmpy_rate(kernels, populations) for kernels in peers[name])
            ours[name].append(rate)
            theirs[name].append(peer)
            print(f"MLUPS with {name}: pebbleflow {rate:.0f}, lbmpy {peer:.0f}, limit {limit:.0f}")
    for name in sets:
        print_ratio(f"pebbleflow over lbmpy with {name}", ours[name], theirs[name])
    if "avx512" in sets:
        print_ratio("pebbleflow with avx2 over avx512", ours["avx2"], ours["avx512"])


if __name__ == "__main__":
    main()
