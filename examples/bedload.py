"""A bed's transport rate against the Shields number: a lid drags oil over glass beads.

The flow is laminar and has the same stress at every height, so the force on the lid measures it.
"""

import argparse
import itertools
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pebbleflow

DIAMETER, DENSITY, GRAVITY = 0.002, 2500, 9.81
FLUID_DENSITY, VISCOSITY = 1000, 0.15
WEIGHT = (DENSITY - FLUID_DENSITY) * GRAVITY * DIAMETER  # Pa: the stress at a Shields number of 1
SECONDS = VISCOSITY / WEIGHT  # the viscous unit of time


class Size(NamedTuple):
    box: tuple[int, int, int]  # in diameters
    cells: int  # across a bead
    layers: int  # of loose beads
    duration: float  # in viscous units; its first half is left out of the means
    aims: tuple[float, ...]  # Shields numbers, roughly


SMALL = Size((3, 3, 4), 6, 1, 60, (0.03, 0.3, 0.6))
USUAL = Size((6, 4, 6), 8, 2, 300, (0.04, 0.08, 0.15, 0.25, 0.4, 0.6))


def pour(size: Size, folder: Path, threads: int) -> dict[str, Any]:
    """Rains beads onto a rough floor, without fluid. Returns a case with the bed that they make."""
    length, width, height = (side * DIAMETER for side in size.box)
    bead = {"shape": "bead", "density": DENSITY}
    sites = list(itertools.product(range(size.box[0]), range(size.box[1])))
    heights = np.random.default_rng(1).uniform(0.5, 1, len(sites))
    floor = [
        bead | {"motion": "prescribed", "position": DIAMETER * np.array([x + y % 2 / 2, y, z])}
        for (x, y), z in zip(sites, heights, strict=True)
    ]
    sky = [[0, 0, 2 * DIAMETER], [length, width, 2 * height]]
    case: dict[str, Any] = {
        "domain": {"size": [length, width, height], "boundaries": dict.fromkeys("xy", "periodic")},
        "gravity": [0, 0, -GRAVITY],
        "shapes": {"bead": {"diameter": DIAMETER}},
        "particles": [*floor, bead | {"count": size.layers * len(sites), "region": sky}],
        "contact": {"friction": 0.4},
        "output": {"fields_every": 0},
    }
    dry = {"domain.size.2": 3 * height, "time.end": 0.4}
    dry |= {"contact.restitution": 0.3, "contact.collision_time": 2e-4}
    rows = pebbleflow.run(case, folder, dry, overwrite=True, threads=threads).particles
    loose = rows[(rows["time"] == rows["time"].max()) & (rows["id"] >= len(floor))]
    beads = [bead | {"position": place} for place in loose[["x", "y", "z"]].to_numpy()]
    return case | {"particles": floor + beads}


def shear(size: Size, folder: Path, threads: int) -> pebbleflow.Sweep:
    gap = (size.box[2] - 1 - 0.9 * size.layers) * DIAMETER
    lids = [{"velocity": [round(aim / SECONDS * gap, 4), 0, 0]} for aim in size.aims]
    wet = {
        "domain.dx": DIAMETER / size.cells,
        "fluid": {"density": FLUID_DENSITY, "dynamic_viscosity": VISCOSITY},
        "time.end": size.duration * SECONDS,
        "output.average_from": size.duration * SECONDS / 2,
        "output.profile": "z",
    }
    bed, vary = pour(size, folder / "bed", threads), {"domain.boundaries.z_max": lids}
    return pebbleflow.sweep(bed, folder, vary, wet, threads=threads, progress=True)


def measure(run: pebbleflow.Run) -> dict[str, float]:
    assert run.summary
    length, width, _ = run.case["domain"]["size"]
    averaged = run.walls[run.walls["time"] >= run.case["output"]["average_from"]]
    stress = -averaged[averaged["face"] == "z_max"]["fx"].mean() / (length * width)
    rate = run.summary["transport_rate"][0]  # m2/s: volume of beads, a second and a metre of width
    return {
        "shields": stress / WEIGHT,
        "transport_rate": rate,
        "scaled_rate": rate * SECONDS / DIAMETER**2,
        "fastest_layer": run.profile["vx"].max(),  # m/s
    }


def plot(table: pd.DataFrame, study: pebbleflow.Sweep, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure((10, 4), layout="constrained")
    rates, layers = figure.subplots(1, 2)
    rates.plot(table["shields"], table["scaled_rate"], "o-")
    rates.set(xlabel="Shields number", ylabel=r"transport rate / $(\Delta\rho\, g d^3 / \mu)$")
    for shields, run in zip(table["shields"], study.runs.values(), strict=True):
        flux = run.profile["solid_fraction"] * run.profile["vx"].fillna(0)
        layers.plot(flux, run.profile["position"] / DIAMETER, label=f"{shields:.2f}")
    layers.set(xlabel="flux of beads, m/s", ylabel="height / diameter")
    layers.legend(title="Shields number")
    figure.savefig(path)
    print("plot:", path)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--small", action="store_true", help="a coarse study that takes seconds")
    parser.add_argument("--threads", type=int, default=0, help="by default one a core")
    parser.add_argument("-o", "--output", type=Path, help="by default out/bedload[_small]")
    given = parser.parse_args()
    output = given.output or Path("out/bedload_small" if given.small else "out/bedload")
    study = shear(SMALL if given.small else USUAL, output, given.threads)
    result = pd.DataFrame(map(measure, study.runs.values()))
    print(result.to_string(index=False, float_format="{:.3g}".format))
    result.to_csv(output / "bedload.csv", index=False)
    if find_spec("matplotlib"):
        plot(result, study, output / "bedload.png")
