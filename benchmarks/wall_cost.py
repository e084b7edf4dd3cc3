"""What walls and feeds add to a step, each beside the same case without them.

Usage, from the project's root: python -m benchmarks.wall_cost [--backend cpu] [--threads N]
It needs the Python package.
"""

import argparse
import statistics
import tempfile
import time
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pebbleflow

from validation import meshes
from validation.lab import Case

SIDE, ROUNDS = 128, 21
MIDDLE = SIDE / 2
DRY_BED: Case = {
    "domain": {"size": [26, 26, 30]},
    "gravity": [0, 0, -10],
    "time": {"end": 1e3, "dt": 1e-3},
    "contact": {"restitution": 0.3, "collision_time": 0.02},
    "shapes": {"ball": {"diameter": 1}},
    "particles": [{"shape": "ball", "density": 1000, "count": 8000}],
}


def paddle(path: Path, cuts: int) -> Case:
    """A shaft, and two blades that sweep half the box's width."""
    shaft = meshes.cylinder([0, 0, 30], [0, 0, SIDE], 3, 6 * cuts * cuts)
    blades = meshes.block([-32, -1.5, 28], [32, 1.5, 44], cuts)
    mesh = meshes.write_stl(path, np.concatenate([shaft, blades]))
    axis = [MIDDLE, MIDDLE, 0]
    return {"mesh": mesh, "position": axis, "centre": axis, "angular_velocity": [0, 0, 0.002]}


def pipe(axis: int, side: float = SIDE) -> Case:
    start, end = (side / 2 + np.eye(3)[axis] * side / 2 * way for way in (-1, 1))
    tube = {"from": start.tolist(), "to": end.tolist(), "radius": 0.49 * side}
    return {"cylinder": tube, "inside": True}


def funnel(path: Path, sides: int) -> Case:
    """It has twice the square of `sides` triangles."""
    heights = np.linspace(0, 30, sides + 1)
    profile = np.stack([heights, 7 + heights / 5], axis=1)
    mesh = meshes.write_stl(path, meshes.revolved([13, 13, 0], [0, 0, 1], profile, sides))
    return {"mesh": mesh, "inside": True}


def comparisons(folder: Path) -> dict[str, tuple[Case, Case]]:
    fluid = {
        "domain": {"size": [SIDE] * 3, "dx": 1},
        "fluid": {"density": 1, "kinematic_viscosity": 0.05, "initial_velocity": [0.01, 0, 0.01]},
        "time": {"end": 1e5, "dt": 1},
    }
    balls = DRY_BED["particles"][0]
    bed = DRY_BED | {"particles": [balls | {"region": [[2, 2, 0], [24, 24, 30]]}]}
    ball = {"sphere": {"centre": [MIDDLE] * 3, "radius": SIDE / 4}}
    coarse, fine = (fluid | {"walls": [paddle(folder / f"{n}.stl", n)]} for n in (12, 38))
    vessel = {"box": [[1, 1, 0], [25, 25, 30]], "inside": True}
    narrowed = bed | {"domain": {"size": [24, 24, 30]}}
    narrowed["particles"] = [balls | {"region": [[1, 1, 0], [23, 23, 30]]}]
    poured = bed | {"particles": [balls | {"count": 4000}]}
    rough, smooth = (poured | {"walls": [funnel(folder / f"f{n}.stl", n)]} for n in (50, 158))
    feed: Case = {"count": 1000, "region": [[1, 1, 28], [25, 25, 29]], "rate": 1000 / 64}
    # Falling ones would call for new neighbour lists, which is not the feed's own cost.
    feed["motion"] = "prescribed"
    grains = fluid | {"shapes": {"ball": {"diameter": 10}}}
    few = balls | {"density": 1, "count": 100}
    return {
        "a pipe along x": (fluid | {"walls": [pipe(0)]}, fluid),
        "a pipe along z": (fluid | {"walls": [pipe(2)]}, fluid),
        "a ball of half the box's width": (fluid | {"walls": [ball]}, fluid),
        "a turning paddle": (coarse, fluid),
        "its 52,000 triangles, beside 5,200": (fine, coarse),
        "a dry bed in a vessel, beside faces": (bed | {"walls": [vessel]}, narrowed),
        "a dry bed in a funnel of 50,000 triangles, beside 5,000": (smooth, rough),
        "a dry bed that is fed every 64 steps": (
            bed | {"particles": [balls, balls | feed]},
            bed | {"particles": [balls]},
        ),
        "a hundred grains in a fluid, and one more every 32 steps": (
            grains | {"particles": [few, few | {"rate": 1 / 32, "seed": 9}]},
            grains | {"particles": [few]},
        ),
    }


def seconds(simulation: Any, steps: int) -> float:
    start = time.perf_counter()
    simulation.step(steps)
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--backend", default="auto")
    parser.add_argument("--threads", type=int, default=0)
    options = vars(parser.parse_args())
    warnings.simplefilter("ignore", pebbleflow.SolverWarning)
    with tempfile.TemporaryDirectory() as folder:
        for name, cases in comparisons(Path(folder)).items():
            pair = [pebbleflow.Simulation(case, **options) for case in cases]
            warm_up, steps = (32, 32) if "fluid" in cases[0] else (3000, 500)
            for simulation in pair:
                simulation.step(warm_up)
            ratios = [seconds(pair[0], steps) / seconds(pair[1], steps) for _ in range(ROUNDS)]
            median = statistics.median(ratios)
            print(
                f"{name}: {median:.2f} times ({min(ratios):.2f} to {max(ratios):.2f})", flush=True
            )


if __name__ == "__main__":
    main()
