#!/usr/bin/env python3
"""Times a sweep of 16 small runs against the sum of their stepping times alone.

Usage: benchmarks/sweep_overhead.py [PROGRAM] [--backend cpu|cuda] [--rounds N]
"""

import argparse
import json
import statistics
import subprocess
import tempfile
import time
from itertools import product
from pathlib import Path

CASE = {
    "domain": {"size": [0.048, 0.048, 0.096], "dx": 0.002},
    "fluid": {"density": 960, "kinematic_viscosity": 6e-5},
    "gravity": [0, 0, -9.81],
    "time": {"end": 0.5, "dt": 0.001},
    "shapes": {"pebble": {"diameter": 0.015}},
    "particles": [{"shape": "pebble", "density": 1120, "position": [0.024, 0.024, 0.08]}],
    "output": {"particles_every": 0.01, "fields_every": 0},
}
VARIED = {
    "particles.0.density": ["1050", "1100", "1150", "1200"],
    "shapes.pebble.elongation": ["0.7", "0.8", "0.9", "1"],
}


def call(words: list[str]) -> None:
    subprocess.run(words, check=True, stdout=subprocess.DEVNULL)


def stepping_alone(program: str, case: Path, flags: list[str]) -> float:
    """The sum of `wall_seconds`, which leaves out starting, checking and setting up."""
    total, folder = 0.0, case.with_name("alone")
    for values in product(*VARIED.values()):
        settings = [f"--set={path}={value}" for path, value in zip(VARIED, values, strict=True)]
        call([program, "run", str(case), "-o", str(folder), "--overwrite", *flags, *settings])
        total += json.loads((folder / "summary.json").read_text())["wall_seconds"]
    return total


def whole_sweep(program: str, case: Path, flags: list[str]) -> float:
    """From the start of the process to its end."""
    varied = [f"--vary={path}={','.join(values)}" for path, values in VARIED.items()]
    with tempfile.TemporaryDirectory(dir=case.parent) as folder:
        start = time.perf_counter()
        call([program, "sweep", str(case), "-o", folder, *flags, *varied])
        return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", default="build/pebbleflow")
    parser.add_argument("--backend", default="auto")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    setups = {"the whole machine": [], "one at a time, one thread": ["--threads=1"]}
    with tempfile.TemporaryDirectory() as scratch:
        case = Path(scratch) / "case.json"
        case.write_text(json.dumps(CASE))
        for name, threads in setups.items():
            flags = [f"--backend={options.backend}", *threads]
            jobs = ["--jobs=1"] if threads else []
            pairs = [
                (
                    stepping_alone(options.program, case, flags),
                    whole_sweep(options.program, case, flags + jobs),
                )
                for _ in range(options.rounds)
            ]
            ratios = [together / alone for alone, together in pairs]
            ratio = statistics.median(ratios)
            print(
                f"{name}: {ratio:.2f} ({min(ratios):.2f} to {max(ratios):.2f}) times "
                f"{statistics.median(alone for alone, _ in pairs):.1f} s of stepping"
            )


if __name__ == "__main__":
    main()
