"""The runs of Zhang et al., as shipped and to their end."""

import numpy as np

from validation.findings import Axes, Findings, above, below, beside, curve
from validation.lab import Lab, shipped
from validation.results import vectors

SPEED = Axes("time (s)", "vertical velocity (m/s)")


def square(lab: Lab) -> Findings:
    """The square metaball of Zhang et al. at dx = 1 mm; Re from the equivalent radius"""
    radius = (3 * 1.648e-6 / (4 * np.pi)) ** (1 / 3)
    for oil, printed in ("thick", 0.57), ("thin", 8.74):
        case = shipped(f"square_{oil}_oil")
        rows = lab.run(oil, case).particle()
        reynolds = -rows["vz"].min() * radius / case["fluid"]["kinematic_viscosity"]
        yield beside(f"peak Re in the {oil} oil", reynolds, printed)
        yield curve(SPEED, f"{oil} oil", rows["time"], rows["vz"])


def two_spheres(lab: Lab) -> Findings:
    """Two spheres land and rest, at dx = 1 mm"""
    weight = (1120 - 960) * 9.81 * np.pi / 6 * 0.015**3
    rows = lab.run("pair", shipped("two_spheres")).table("particles").reshape(-1, 2)
    for quantity, prefix, unit in ("speed", "v", "m/s"), ("spin", "w", "1/s"):
        size = np.linalg.norm(vectors(rows, prefix), axis=-1).max(axis=1)
        yield below(f"last {quantity} over its peak", size[-1] / size.max(), 1e-3)
        yield curve(
            Axes("time (s)", f"larger {quantity} ({unit})"), "pair", rows["time"][:, 0], size
        )
    yield beside("floor's force over the weight", rows["cfz"][-1].mean() / weight, 1)


def drafting_pairs(lab: Lab) -> Findings:
    """Pairs of spheres and of square metaballs draft, kiss and tumble, at dx = 1 mm"""
    for shape in "spheres", "squares":
        run = lab.run(shape, shipped(f"dkt_{shape}"))
        lower, upper = run.particle(0), run.particle(1)
        diameter = lower["diameter"][0]
        gained = (lower["vz"] - upper["vz"]).max() / -lower["vz"].min()
        yield below(f"{shape}: contact searches that failed", run.summary["contact_failures"], 0)
        yield above(f"{shape}: speed that the upper gains, over the lower's peak", gained, 0.1)
        lead = (lower["z"] - upper["z"]).max() / diameter
        yield above(f"{shape}: its lead after the tumble, in diameters", lead, 0.1)
        for name, rows in ("lower", lower), ("upper", upper):
            yield curve(SPEED, f"{name} of the {shape}", rows["time"], rows["vz"])


def thirty_pebbles(lab: Lab) -> Findings:
    """Thirty pebbles settle in a periodic column, at dx = 1 mm"""
    run = lab.run("column", shipped("thirty_pebbles"))
    rows = run.table("particles").reshape(-1, 30)
    sinking = -rows["vz"].mean(axis=1)
    yield below("contact searches that failed", run.summary["contact_failures"], 0)
    yield below("stray of the density", run.summary["density_stray"], 0.05)
    yield below("last mean speed over its peak", sinking[-1] / sinking.max(), 0.02)
    yield curve(SPEED, "mean", rows["time"][:, 0], -sinking)
