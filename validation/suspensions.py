"""Many particles."""

import numpy as np

from validation.findings import Axes, Findings, below, beside, curve, near
from validation.lab import (
    PERIODIC,
    Lab,
    add_body,
    lattice_case,
    shear_cell,
    shipped,
    viscosity,
)
from validation.overlaps import deepest_overlap
from validation.results import vectors


def hindered_settling(lab: Lab) -> Findings:
    """Spheres 8 cells across settle in a periodic box, at Re 5 when alone"""
    side, diameter, tau, reynolds, ratio = 56, 8, 0.7, 5, 2.5
    nu, volume = viscosity(tau), np.pi / 6 * diameter**3
    alone = reynolds * nu / diameter
    # Schiller and Naumann's drag, and Richardson and Zaki's exponent for 1 < Re < 500.
    weight = 3 * np.pi * nu * diameter * alone * (1 + 0.15 * reynolds**0.687)
    exponent = 4.45 * reynolds**-0.1
    fractions, speeds = [], []
    for wanted in 0.1, 0.2, 0.3:
        count = round(wanted * side**3 / volume)
        fraction = count * volume / side**3
        case = lattice_case([side] * 3, tau, 2500, PERIODIC)
        add_body(case, {"diameter": diameter}, density=ratio, count=count, seed=1)
        case["gravity"] = [0, 0, -weight / (volume * (ratio - 1))]
        case["fluid"]["acceleration"] = [0, 0, count * weight / side**3]
        run = lab.run(f"solids{wanted}", case)
        sinking = run.table("particles")["vz"].reshape(-1, count).mean(axis=1)
        # As in a closed vessel, where the mixture as a whole stands still.
        mixture = run.table("fluid")["uz"] + fraction * sinking
        fractions.append(fraction)
        speeds.append((mixture - sinking)[-60:].mean() / alone)
        label = f"speed over a lone one's at {wanted:.0%}, Richardson-Zaki"
        yield beside(label, speeds[-1], (1 - fraction) ** exponent)
    axes = Axes("solid fraction", "settling speed over a lone sphere's")
    yield curve(axes, "spheres", fractions, speeds)
    yield curve(axes, "spheres", fractions, (1 - np.array(fractions)) ** exponent, True)


def suspension_viscosity(lab: Lab) -> Findings:
    """Neutral spheres 10 cells across between shearing walls, from the walls' force"""
    size, diameter, tau, rate = [60, 50, 70], 10, lab.stokes_tau, 4e-4
    volume = np.pi / 6 * diameter**3
    fractions, ratios = [], []
    for count in 8, 20:
        case = shear_cell(size, tau, 0.25 * size[2] ** 2 / viscosity(tau), rate)
        run = lab.run(f"n{count}", add_body(case, {"diameter": diameter}, count=count, seed=1))
        force = (run.face("z_min")["fx"] - run.face("z_max")["fx"])[-50:].mean() / 2
        fractions.append(count * volume / np.prod(size))
        ratios.append(force / (viscosity(tau) * rate * size[0] * size[1]))
        label = f"(viscosity ratio - 1) / solids at {fractions[-1]:.0%}, Einstein"
        yield beside(label, (ratios[-1] - 1) / fractions[-1], 2.5)
    axes = Axes("solid fraction", "viscosity over the fluid's")
    yield curve(axes, "spheres", fractions, ratios)
    yield curve(axes, "spheres", fractions, 1 + 2.5 * np.array(fractions), is_reference=True)


def missing_links(lab: Lab) -> Findings:
    """Two spheres land and rest, at dx = 2 mm, with the missing-link force on and off"""
    weight = (1120 - 960) * 9.81 * np.pi / 6 * 0.015**3
    for state, switch, judge in ("on", "true", below), ("off", "false", beside):
        run = lab.run(state, shipped("two_spheres_coarse"), f"contact.missing_link_force={switch}")
        rows = run.table("particles")
        time = rows["time"][::2]
        for quantity, prefix, unit in ("speed", "v", "m/s"), ("spin", "w", "1/s"):
            size = np.linalg.norm(vectors(rows, prefix), axis=1).reshape(-1, 2).max(axis=1)
            yield judge(f"{state}: last {quantity} over its peak", size[-1] / size.max(), 1e-3)
            yield curve(Axes("time (s)", f"larger {quantity} ({unit})"), state, time, size)
        yield beside(f"{state}: floor's force over the weight", rows["cfz"][-1] / weight, 1)


def resting_bed(lab: Lab) -> Findings:
    """A thousand pebbles settle and rest for 100,000 steps, at dx = 1 mm"""
    case = shipped("pebble_bed_coarse")
    case["time"] = {"end": 12.5, "dt": 1.25e-4}
    run = lab.run("bed", case, "output.particles_every=0.05")
    rows = run.table("particles").reshape(-1, 1000)
    speed = np.linalg.norm(vectors(rows, "v"), axis=-1)
    weight = 1500 * 9.81 * np.pi / 6 * (rows["diameter"][0] ** 3).sum()
    yield below("contact searches that failed", run.summary["contact_failures"], 0)
    yield below(
        "largest drift of mean density", np.abs(run.table("fluid")["mass_drift"]).max(), 1e-3
    )
    yield below("last mean speed over its peak", speed[-1].mean() / speed.mean(axis=1).max(), 1e-3)
    yield near("contact forces over the weight", rows["cfz"][-10:].sum() / 10 / weight, 1, 0.01)
    points, period = np.array(case["shapes"]["pebble"]["points"]), np.array([0.05, 0.05, 1])
    overlap = max(deepest_overlap(points, rows[frame], period) for frame in (10, 20, -1))
    yield below("deepest overlap in radii, at 0.5, 1 and 12.5 s", overlap, 0.02)
    axes = Axes("time (s)", "speed (m/s)", True)
    yield curve(axes, "mean", rows["time"][1:, 0], speed[1:].mean(axis=1))
    yield curve(axes, "fastest", rows["time"][1:, 0], speed[1:].max(axis=1))
