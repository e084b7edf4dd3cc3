"""What a sample in every tenth step adds to a run, beside the same case without means.

Usage, from the project's root: python -m benchmarks.average_cost [--backend cpu] [--threads N]
It needs the Python package.
"""

import argparse
import math
import statistics
import warnings

import pebbleflow

from benchmarks.wall_cost import DRY_BED, seconds
from validation.lab import Case, shipped

ROUNDS = 21


def channel(size: list[int], viscosity: float, **fluid: str) -> Case:
    return {
        "domain": {"size": size, "dx": 1, "boundaries": {"x": "periodic", "y": "periodic"}},
        "fluid": {"density": 1, "kinematic_viscosity": viscosity, "acceleration": [1e-7, 0, 0]}
        | {"initial_velocity": [0.02, 0, 0], **fluid},
        "time": {"end": 1e6, "dt": 1},
    }


def cases() -> dict[str, tuple[Case, int]]:
    """Each with the steps that it takes before it is timed."""
    fluid = channel([128] * 3, 0.05)
    grains = {"shapes": {"ball": {"diameter": 10}}}
    balls = {"shape": "ball", "density": 2.65, "count": 1200}
    water = channel([128] * 3, 0.001, collision="regularised")
    return {
        "fluid alone, 128^3": (fluid, 40),
        "fluid alone, 64^3": (channel([64] * 3, 0.05), 40),
        "a grain in it": (fluid | grains | {"particles": [balls | {"count": 1}]}, 40),
        "sand in water at 30%": (water | grains | {"particles": [balls]}, 40),
        "sheared_suspension": (shipped("sheared_suspension") | {"output": {}}, 400),
        "river_bed": (shipped("river_bed") | {"output": {}}, 1000),
        "a dry bed of spheres": (DRY_BED, 3000),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--backend", default="auto")
    parser.add_argument("--threads", type=int, default=0)
    parser.add_argument("--only", default="", help="a part of a case's name")
    options = vars(parser.parse_args())
    wanted = options.pop("only")
    warnings.simplefilter("ignore", pebbleflow.SolverWarning)
    for name, (case, warm_up) in cases().items():
        if wanted not in name:
            continue
        plain = pebbleflow.Simulation(case, **options)
        means: Case = {"output.average_from": 0, "output.average_every": 10 * plain.dt}
        kinds: dict[str, Case] = {"means": means} if "fluid" in case else {}
        kinds["with a profile"] = means | {"output.profile": "z"}
        if "fluid" not in case:
            kinds["every hundredth step"] = {"output.average_from": 0, "output.profile": "z"}
        runs = [plain, *(pebbleflow.Simulation(case, each, **options) for each in kinds.values())]
        for simulation in runs:
            simulation.step(warm_up)
        # Long enough that the run before has left the cache.
        steps = 200 if "fluid" not in case else 10 * (2 + 4_000_000 // math.prod(plain.cells))
        rounds = [[seconds(simulation, steps) for simulation in runs] for _ in range(ROUNDS)]
        for column, kind in enumerate(kinds, 1):
            low, middle, high = statistics.quantiles(each[column] / each[0] for each in rounds)
            print(f"{name}, {kind}: {middle:.3f} times ({low:.2f} to {high:.2f})", flush=True)


if __name__ == "__main__":
    main()
