"""What field output adds to a run's time, and the run's peak memory, on this machine.

It alternates runs of a settling sphere with and without snapshots. Keep the machine otherwise idle.
"""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
EVERY, DT, DX = 500, 4e-4, 1e-3


def run(options: argparse.Namespace, flags: list[str], fields: bool) -> tuple[float, float]:
    """The seconds of the stepping loop, and the peak bytes of main memory a cell."""
    side, steps = options.side * DX, EVERY * options.intervals
    case = {
        "domain": {"size": [side] * 3, "dx": DX},
        "fluid": {"density": 960, "dynamic_viscosity": 0.058},
        "gravity": [0, 0, -9.81],
        "time": {"end": steps * DT, "dt": DT},
        "shapes": {"ball": {"diameter": 0.015}},
        "particles": [
            {"shape": "ball", "density": 1120, "position": [side / 2, side / 2, 0.8 * side]}
        ],
        "output": {"particles_every": EVERY * DT, "fields_every": EVERY * DT * fields},
    }
    with tempfile.TemporaryDirectory(dir=options.folder) as scratch:
        path, results = Path(scratch, "sphere.json"), Path(scratch, "results")
        path.write_text(json.dumps(case))
        words = [options.program, "run", path, "-o", results, *flags]
        with subprocess.Popen(words, stdout=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
        if status:
            raise SystemExit("the run failed")
        summary = json.loads((results / "summary.json").read_text())
    return summary["wall_seconds"], usage.ru_maxrss * 1024 / summary["cells"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other flags go to the runs.")
    parser.add_argument("--program", default=ROOT / "build" / "pebbleflow")
    parser.add_argument("--folder", default=".", help="on the disk to write to")
    parser.add_argument("--side", type=int, default=160, help="of the cubic box, in cells")
    parser.add_argument("--intervals", type=int, default=1, help=f"of {EVERY} steps, in a run")
    parser.add_argument("--rounds", type=int, default=5)
    options, flags = parser.parse_known_args()
    costs, peak = [], 0.0
    for _ in range(options.rounds):
        without, _ = run(options, flags, fields=False)
        seconds, memory = run(options, flags, fields=True)
        # A run has one snapshot more than it has intervals.
        costs.append((seconds / without - 1) * options.intervals / (options.intervals + 1))
        peak = max(peak, memory)
    print(
        f"{options.side}^3 cells, a snapshot every {EVERY} steps: "
        f"{statistics.median(costs):+.1%} time ({min(costs):+.1%} to {max(costs):+.1%})\n"
        f"peak main memory, with snapshots and a checkpoint: {peak:.1f} bytes a cell"
    )


if __name__ == "__main__":
    main()
