"""Time means and layer profiles, against exact flows and balances of momentum."""

import math

import numpy as np

from validation.findings import Axes, Findings, below, curve, near
from validation.lab import Case, Lab, add_body, lattice_case, shear_cell, shipped, viscosity
from validation.results import Array, Run, vectors
from validation.unsteady import DX, SIDEWAYS, VISCOSITY, box, swinging

PEBBLE = {"diameter": 1, "elongation": 0.75, "flatness": 0.7, "seed": 3}


def averaged(case: Case, start: float, **more: object) -> Case:
    case["output"] = case.get("output", {}) | {"average_from": start, "profile": "z", **more}
    return case


def mean_channel(lab: Lab) -> Findings:
    """The means of a channel 24 cells wide: steady, and with a driving that swings"""
    width, tau, peak = 24, 0.8, 0.02
    case = lattice_case([16, 4, width], tau, 12000, SIDEWAYS)
    case["fluid"]["acceleration"] = [8 * viscosity(tau) * peak / width**2, 0, 0]
    rows = lab.run("steady", averaged(case, 8000)).table("profile")
    across = rows["position"] / width
    error = np.abs(rows["ux"] / peak - 4 * across * (1 - across)).max()
    yield below("steady: error of the parabola, over its peak", error, 1e-3)
    yield below(
        "steady: Reynolds stress over peak squared",
        np.abs(rows["reynolds_xx"]).max() / peak**2,
        1e-5,
    )
    at_wall = 4 * viscosity(tau) * peak / width
    error = np.abs(rows["total_stress_xz"] / at_wall - (1 - 2 * across)).max()
    yield below("steady: error of the shear stress, over the wall's", error, 1e-3)

    half, speed = width / 2 * DX, 0.02
    rate = VISCOSITY * (3 / half) ** 2
    case = box([1, 1, width], SIDEWAYS, rate, 6)
    case["fluid"]["acceleration"] = swinging(speed * rate, rate)
    rows = lab.run("swinging", averaged(case, 4 * 2 * math.pi / rate)).table("profile")
    wave = np.sqrt(1j * rate / VISCOSITY)
    exact = (
        0.5
        * np.abs(speed * (1 - np.cosh(wave * (rows["position"] - half)) / np.cosh(wave * half)))
        ** 2
    )
    error = np.abs(rows["reynolds_xx"] - exact).max() / exact.max()
    yield below("swinging: error of the Reynolds stress, over its peak", error, 0.01)
    axes = Axes("z (m)", "Reynolds stress xx (m2/s2)")
    yield curve(axes, "swinging", rows["position"], rows["reynolds_xx"])
    yield curve(axes, "swinging", rows["position"], exact, True)


def solid_volume(run: Run) -> float:
    rows = run.table("particles")
    return float(np.pi / 6 * (rows["diameter"][rows["time"] == 0] ** 3).sum())


def wall_stress(run: Run, start: float, area: float) -> float:
    """Of both walls, from the rows after `start`."""
    low, high = run.face("z_min"), run.face("z_max")
    force = (low["fx"] + low["cfx"] - high["fx"] - high["cfx"]) / 2
    return float(force[low["time"] > start].mean() / area)


def sheared_layers(lab: Lab, label: str, case: Case, start: float) -> Findings:
    size = case["domain"]["size"]
    run = lab.run(label.replace(" ", "_").replace(",", ""), averaged(case, start))
    rows, wall = run.table("profile"), wall_stress(run, start, size[0] * size[1])
    error = np.abs(rows["total_stress_xz"] / wall - 1).max()
    yield below(f"{label}: worst layer's stress against the walls'", error, 0.03)
    volume = rows["solid_fraction"].mean() * np.prod(size)
    yield near(f"{label}: integral of the solid fraction", volume, solid_volume(run), 0.005)
    axes = Axes("z over the gap", f"{label}: shear stress over the walls'")
    for part in "fluid", "contact", "kinetic", "total":
        yield curve(axes, part, rows["position"] / size[2], rows[f"{part}_stress_xz"] / wall)


def suspension(
    size: list[int],
    shape: Case,
    solids: float,
    tau: float,
    speed: float,
    steps: int,
    density: float = 1,
) -> Case:
    case = shear_cell(size, tau, steps, 2 * speed / size[2])
    count = round(solids * np.prod(size) / (np.pi / 6 * shape["diameter"] ** 3))
    case["output"]["particles_every"] = 7
    return add_body(case, shape, count=count, seed=1, density=density)


def sheared_stress(lab: Lab) -> Findings:
    """The shear stress in each layer of a suspension between moving walls"""
    if lab.quick:
        case = suspension([24, 16, 24], PEBBLE | {"diameter": 7}, 0.25, 0.8, 0.04, 9000)
        yield from sheared_layers(lab, "pebbles at 25%", case, 1000)
        return
    case = shipped("sheared_suspension")
    case["output"]["particles_every"] = 0.0005
    yield from sheared_layers(lab, "the shipped case", case, 0.3)
    case = suspension([40, 32, 40], {"diameter": 8}, 0.45, 0.8, 0.03, 16000)
    yield from sheared_layers(lab, "spheres at 45%", case, 4000)
    case = suspension([40, 32, 40], PEBBLE | {"diameter": 8}, 0.3, 0.56, 0.05, 90000, 2.5)
    yield from sheared_layers(lab, "heavy pebbles at 30%", case, 10000)


def sheared_water(lab: Lab) -> Findings:
    """The same under the wall model, at a Reynolds number of 190 on a grain"""
    case = suspension([40, 32, 40], {"diameter": 8}, 0.25, 0.503, 0.06, 120000, 2.65)
    case["fluid"]["collision"] = "regularised"
    yield from sheared_layers(lab, "quartz at 25%", case, 40000)


def contact_loads(rows: Array, count: int) -> Array:
    """On each particle, from rows of contacts.csv."""
    loads, forces = np.zeros((count, 3)), vectors(rows, "f")
    np.add.at(loads, rows["id"], forces)
    between = np.char.isdigit(rows["other"])
    np.subtract.at(loads, rows["other"][between].astype(int), forces[between])
    return loads


def resting_layers(lab: Lab, label: str, case: Case, excess_density: float) -> Findings:
    end, size = case["time"]["end"], case["domain"]["size"]
    run = lab.run(label, averaged(case, 0.95 * end, contacts_every=end))
    contacts, grains, rows = run.contacts(), run.table("particles"), run.table("profile")
    grains = grains[grains["time"] == grains["time"][-1]]
    weights = excess_density * 9.81 * np.pi / 6 * grains["diameter"] ** 3
    unbalanced = contact_loads(contacts, len(grains)) - np.outer(weights, [0, 0, 1])
    error = (np.linalg.norm(unbalanced, axis=1) / weights).max()
    yield below(f"{label}: worst grain's contacts against its weight", error, 0.005)
    floor = contacts["fz"][contacts["other"] == "z_min"].sum()
    yield near(f"{label}: the floor's contacts (N)", floor, weights.sum(), 0.005)
    layers = excess_density * 9.81 * rows["solid_fraction"] * size[2] / len(rows)
    above = np.cumsum(layers[::-1])[::-1] - layers / 2
    error = np.abs(rows["contact_stress_zz"] + above).max() / layers.sum()
    yield below(f"{label}: worst layer's stress against the weight above", error, 0.005)
    volume = rows["solid_fraction"].mean() * np.prod(size)
    yield near(f"{label}: integral of the solid fraction", volume, solid_volume(run), 0.005)
    axes = Axes("z (m)", f"{label}: vertical stress (Pa)")
    yield curve(axes, label, rows["position"], -rows["contact_stress_zz"])
    yield curve(axes, label, rows["position"], above, True)


def resting_stress(lab: Lab) -> Findings:
    """What the contacts carry in a bed of pebbles 4 mm across that has come to rest"""
    side, count = (0.012, 24) if lab.quick else (0.024, 200)
    case: Case = {
        "domain": {"size": [side, side, 0.016 if lab.quick else 0.032], "boundaries": SIDEWAYS},
        "gravity": [0, 0, -9.81],
        "time": {"end": 1.5},
        "shapes": {"pebble": PEBBLE | {"diameter": 0.004}},
        "particles": [{"shape": "pebble", "density": 2650, "count": count, "scale": [0.8, 1.1]}],
        "contact": {"friction": 0.5, "restitution": 0.3, "rolling_friction": 0.05},
    }
    yield from resting_layers(lab, "dry", case, 2650)
    if lab.quick:
        return
    case["domain"] |= {"size": [0.016, 0.016, 0.024], "dx": 0.0005}
    case["particles"][0]["count"] = 70
    case["fluid"] = {"density": 1000, "kinematic_viscosity": 2e-5}
    yield from resting_layers(lab, "wet", case, 1650)
