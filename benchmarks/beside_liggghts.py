"""The time that spheres take to settle into a bed, beside LIGGGHTS on one core.

LIGGGHTS is Debian's package `liggghts`; without it, only pebbleflow's own ratios are printed.
Both get the same particles, contact law and step. Keep the machine otherwise idle.
"""

import argparse
import csv
import json
import math
import random
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
RADIUS, DENSITY, DT, FRICTION = 1e-3, 2500, 2e-5, 0.5
MASS = DENSITY * 4 / 3 * math.pi * RADIUS**3
STIFFNESS = MASS / 2 * (math.pi / (32 * DT)) ** 2  # A collision lasts 32 steps.
DAMPING = 0.5 * math.sqrt(STIFFNESS * MASS / 2)
# The pebbles are convex, and reach 1.1 radii from their centres.
SPACING, JITTER = 2.3 * RADIUS, 0.04 * RADIUS
SHAPES = {
    "spheres": {"diameter": 2 * RADIUS},
    "pebbles": {
        "volume": MASS / DENSITY,
        "points": [[0.3, 0.2, 0, 0.3], [-0.3, 0.1, 0, 0.3], [0, -0.3, 0, 0.2], [0, 0, 0.2, 0.2]],
    },
}
SCRIPT = """atom_style granular
atom_modify map array sort 1000 0
boundary f f f
newton off
communicate single vel yes
units si
read_data bed.data
neighbor {skin} bin
neigh_modify delay 0
hard_particles yes
fix m1 all property/global kn peratomtypepair 1 {kn}
fix m2 all property/global kt peratomtypepair 1 {kt}
fix m3 all property/global gamman_abs peratomtypepair 1 {damping}
fix m4 all property/global gammat_abs peratomtypepair 1 0
fix m5 all property/global coefficientFriction peratomtypepair 1 {friction}
pair_style gran {law}
pair_coeff * *
timestep {dt}
fix gravity all gravity 9.81 vector 0 0 -1
{walls}
fix move all nve/sphere
run {steps}
variable height equal xcm(all,z)
print "height ${{height}}"
"""
Point = tuple[float, float, float]
Outcome = tuple[float, float]  # Seconds, and the mean height in metres.


def loose_stack(side: int) -> list[Point]:
    jitter = random.Random(1).uniform

    def near(index: int) -> float:
        return (index + 0.5) * SPACING + jitter(-JITTER, JITTER)

    return [
        (near(x), near(y), near(z)) for z in range(side) for y in range(side) for x in range(side)
    ]


def timed(words: list[str], folder: Path) -> tuple[float, str]:
    start = time.perf_counter()
    printed = subprocess.run(words, cwd=folder, capture_output=True, text=True, check=True).stdout
    return time.perf_counter() - start, printed


def run_ours(options: argparse.Namespace, folder: Path, shape: str, threads: int) -> Outcome:
    rows = "".join(f"{x},{y},{z}\n" for x, y, z in loose_stack(options.side))
    (folder / "bed.csv").write_text("x,y,z\n" + rows)
    end = options.steps * DT
    case = {
        "domain": {"size": [options.side * SPACING] * 3},
        "gravity": [0, 0, -9.81],
        "time": {"end": end, "dt": DT},
        "contact": {"normal_stiffness": STIFFNESS, "normal_damping": DAMPING, "friction": FRICTION},
        "shapes": {"grain": SHAPES[shape]},
        "particles": [{"shape": "grain", "density": DENSITY, "file": "bed.csv"}],
        "output": {"particles_every": end, "fields_every": 0, "checkpoint_every": 0},
    }
    (folder / "bed.json").write_text(json.dumps(case))
    words = [str(options.program.resolve()), "run", "bed.json", "-o", "bed", "--overwrite"]
    seconds, _ = timed([*words, "--backend", "cpu", "--threads", str(threads)], folder)
    with (folder / "bed" / "particles.csv").open() as table:
        heights = [float(row["z"]) for row in csv.DictReader(table) if float(row["time"])]
    return seconds, statistics.fmean(heights)


def run_liggghts(options: argparse.Namespace, folder: Path) -> Outcome:
    points, side = loose_stack(options.side), options.side * SPACING
    lines = ["bed", "", f"{len(points)} atoms", "1 atom types"]
    lines += [f"0 {side} {axis}lo {axis}hi" for axis in "xyz"] + ["", "Atoms", ""]
    lines += [f"{i} 1 {2 * RADIUS} {DENSITY} {x} {y} {z}" for i, (x, y, z) in enumerate(points, 1)]
    (folder / "bed.data").write_text("\n".join(lines) + "\n")
    law = "model hooke/stiffness tangential history"
    settings = "absolute_damping on limitForce on"
    planes = [("x", 0), ("x", side), ("y", 0), ("y", side), ("z", 0), ("z", side)]
    walls = "\n".join(
        f"fix wall{i} all wall/gran {law} primitive type 1 {axis}plane {place} {settings}"
        for i, (axis, place) in enumerate(planes)
    )
    contact = {"kn": STIFFNESS, "kt": 2 / 7 * STIFFNESS, "damping": DAMPING, "friction": FRICTION}
    (folder / "bed.in").write_text(
        SCRIPT.format(
            skin=options.skin * RADIUS,
            law=f"{law} {settings}",
            dt=DT,
            walls=walls,
            steps=options.steps,
            **contact,
        )
    )
    seconds, printed = timed(["liggghts", "-in", "bed.in", "-log", "none"], folder)
    (height,) = (line.split()[1] for line in printed.splitlines() if line.startswith("height "))
    return seconds, float(height)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "pebbleflow")
    parser.add_argument("--side", type=int, default=27, help="of the cubic stack, in particles")
    parser.add_argument("--steps", type=int, default=8000)
    parser.add_argument("--skin", type=float, default=0.5, help="of LIGGGHTS's list, in radii")
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    runners: dict[str, Callable[[Path], Outcome]] = {
        "spheres": lambda folder: run_ours(options, folder, "spheres", 1),
        "spheres on two cores": lambda folder: run_ours(options, folder, "spheres", 2),
        "four-point pebbles": lambda folder: run_ours(options, folder, "pebbles", 1),
    }
    if shutil.which("liggghts"):
        runners["LIGGGHTS"] = lambda folder: run_liggghts(options, folder)
    with tempfile.TemporaryDirectory() as scratch:
        rounds = [
            {name: runner(Path(scratch)) for name, runner in runners.items()}
            for _ in range(options.rounds)
        ]
    for name in runners:
        ratios = sorted(each[name][0] / each["spheres"][0] for each in rounds)
        print(
            f"{name}: {statistics.median(each[name][0] for each in rounds):.1f} s, "
            f"{statistics.median(ratios):.2f} times the spheres' time "
            f"({ratios[0]:.2f} to {ratios[-1]:.2f}), mean height {1e3 * rounds[0][name][1]:.2f} mm"
        )


if __name__ == "__main__":
    main()
