"""Settling speed against flatness: discs of one volume sink through syrup, flat and on edge.

The flow creeps, so Oberbeck's drag of an oblate spheroid is the answer to compare with.
"""

import argparse
import math
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import pandas as pd
import pebbleflow

DIAMETER, DENSITY, GRAVITY = 0.002, 2650, 9.81  # of the sphere of equal volume, in quartz
FLUID_DENSITY, VISCOSITY = 1260, 1.0  # about glycerol
WEIGHT = (DENSITY - FLUID_DENSITY) * GRAVITY * math.pi * DIAMETER**3 / 6
STOKES_SPEED = WEIGHT / (3 * math.pi * VISCOSITY * DIAMETER)
POSES = {"[1, 0, 0, 0]": "flat", "[0.5, 0.5, 0.5, 0.5]": "on edge"}


def case(cells: int, width: float) -> dict[str, Any]:
    """One grain in a periodic cube, where a pressure gradient carries its weight."""
    return {
        "domain": {
            "size": [width] * 3,
            "dx": DIAMETER / cells,
            "boundaries": dict.fromkeys("xyz", "periodic"),
        },
        "fluid": {
            "density": FLUID_DENSITY,
            "dynamic_viscosity": VISCOSITY,
            "acceleration": [0, 0, WEIGHT / (FLUID_DENSITY * width**3)],
        },
        "gravity": [0, 0, -GRAVITY],
        # Ten times what viscosity takes to damp the box's longest wave.
        "time": {"end": 10 * (width / (2 * math.pi)) ** 2 * FLUID_DENSITY / VISCOSITY},
        "shapes": {"grain": {"diameter": DIAMETER}},
        "particles": [{"shape": "grain", "density": DENSITY, "position": [width / 2] * 3}],
        "output": {"fields_every": 0},
    }


def oberbeck(flatness: float, pose: str) -> float:
    """The speed of an oblate spheroid over that of the sphere of equal volume."""
    if flatness == 1:
        return 1
    e = math.sqrt(1 - flatness**2)
    if pose == "flat":
        drag = 4 / 3 * e**3 / (e * flatness - (1 - 2 * e**2) * math.asin(e))
    else:
        drag = 8 / 3 * e**3 / ((1 + 2 * e**2) * math.asin(e) - e * flatness)
    return math.pow(flatness, 1 / 3) / drag


def study(folder: Path, small: bool, threads: int) -> pd.DataFrame:
    cells, width = (8, 3 * DIAMETER) if small else (16, 4 * DIAMETER)
    flatnesses = [1, 0.6] if small else [1, 0.85, 0.7, 0.55, 0.4]
    vary = {"shapes.grain.flatness": flatnesses, "particles.0.orientation": ",".join(POSES)}
    runs = pebbleflow.sweep(case(cells, width), folder, vary, threads=threads, progress=True).table

    # Hasimoto: the periodic images slow any small body by this share of the sphere's speed.
    radius = DIAMETER / (2 * width)
    hindrance = 2.8373 * radius - 4 * math.pi / 3 * radius**3
    table = pd.DataFrame({"flatness": runs["shapes.grain.flatness"]})
    table["pose"] = runs["particles.0.orientation"].map(POSES)
    table["speed_in_box"] = runs["terminal_speed"]
    table["relative_speed"] = runs["terminal_speed"] / STOKES_SPEED + hindrance
    table["oberbeck"] = list(map(oberbeck, table["flatness"], table["pose"]))
    table["error"] = table["relative_speed"] / table["oberbeck"] - 1
    return table.sort_values("pose", kind="stable")


def plot(table: pd.DataFrame, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(layout="constrained")
    axes = figure.subplots()
    curve = [percent / 100 for percent in range(35, 101)]
    for pose, rows in table.groupby("pose"):
        (line,) = axes.plot(
            curve, [oberbeck(f, str(pose)) for f in curve], label=f"Oberbeck, {pose}"
        )
        axes.plot(rows["flatness"], rows["relative_speed"], "o", color=line.get_color(), label=pose)
    axes.set(xlabel="thickness / width", ylabel="speed / Stokes's speed of the equal sphere")
    axes.legend()
    figure.savefig(path)
    print("plot:", path)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--small", action="store_true", help="a coarse study that takes seconds")
    parser.add_argument("--threads", type=int, default=0, help="by default one a core")
    parser.add_argument("-o", "--output", type=Path, help="by default out/flatness[_small]")
    given = parser.parse_args()
    output = given.output or Path("out/flatness_small" if given.small else "out/flatness")
    result = study(output, given.small, given.threads)
    print(result.to_string(index=False, float_format="{:.4g}".format))
    result.to_csv(output / "flatness.csv", index=False)
    if find_spec("matplotlib"):
        plot(result, output / "flatness.png")
