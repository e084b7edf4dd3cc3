"""Wakes and impacts."""

import numpy as np

from validation.findings import Axes, Findings, below, beside, curve, near
from validation.lab import Case, Lab, add_body, lattice_case
from validation.results import Array, vectors

# Johnson and Patel, J. Fluid Mech. 378, 19 (1999): the drag coefficient by Reynolds number.
SPHERE_DRAG = {25: 2.366, 50: 1.581, 100: 1.102}


def sphere_drag(lab: Lab) -> Findings:
    """A fixed sphere 14 cells across in a stream (Johnson and Patel 1999)"""
    diameter, speed = 14, 0.08
    drags = []
    for reynolds, published in SPHERE_DRAG.items():
        # The flow is steady and symmetric, so a quarter of it is enough.
        faces = {
            "x": "slip",
            "y": "slip",
            "z_min": {"type": "inlet", "velocity": [0, 0, speed]},
            "z_max": "outlet",
        }
        tau = 0.5 + 3 * speed * diameter / reynolds
        case = lattice_case([64, 64, 13 * diameter], tau, 22 * diameter / speed, faces)
        case["fluid"]["initial_velocity"] = [0, 0, speed]
        add_body(case, {"diameter": diameter}, position=[0, 0, 5 * diameter], motion="prescribed")
        force = 4 * lab.run(f"re{reynolds}", case).particle()["fz"][-33:].mean()
        drags.append(force / (np.pi / 8 * (speed * diameter) ** 2))
        yield near(f"drag coefficient at Re {reynolds}", drags[-1], published, 0.05)
    axes = Axes("Re", "drag coefficient", True)
    yield curve(axes, "sphere", list(SPHERE_DRAG), drags)
    yield curve(axes, "sphere", list(SPHERE_DRAG), list(SPHERE_DRAG.values()), is_reference=True)


def drafting(lab: Lab) -> Findings:
    """Two spheres 13 cells across draft and kiss (Apte et al. 2009, a simulation)"""
    diameter = 1 / 600
    case: Case = {
        "format": 1,
        "domain": {"size": [0.01, 0.01, 0.04], "dx": 0.01 / 80},
        "fluid": {"density": 1000, "kinematic_viscosity": 1e-6},
        "gravity": [0, 0, -9.8],
        "time": {"end": 0.4},
        "shapes": {"ball": {"diameter": diameter}},
        "particles": [
            {"shape": "ball", "density": 1140, "position": position}
            for position in ([0.00503333, 0.005, 0.035], [0.005, 0.005, 0.0316])
        ],
        "output": {"particles_every": 0.002},
    }
    run = lab.run("pair", case)
    spheres = {"upper": run.particle(0), "lower": run.particle(1)}
    apart = np.linalg.norm(vectors(spheres["upper"]) - vectors(spheres["lower"]), axis=1)
    close = spheres["upper"]["time"][apart < 1.05 * diameter]
    yield beside("time of the kiss (s)", close[0] if len(close) else np.nan, 0.32)
    axes = Axes("time (s)", "vertical velocity (m/s)")
    for name, rows in spheres.items():
        yield curve(axes, name, rows["time"], rows["vz"])
        if (points := lab.digitised("apte2009_dkt_velocity.csv", name)) is not None:
            time, speed = points[:, points[0] < 0.31]
            misfit = np.interp(time, rows["time"], rows["vz"]) - speed
            share = np.sqrt(np.mean(misfit**2)) / np.abs(speed).max()
            yield below(f"RMS misfit of the {name} speed over its peak", share, 0.05)
            yield curve(axes, name, time, speed, is_reference=True)


STEEL, OIL, BALL = 7800, 965, 0.006


def drop(lab: Lab, name: str, mu: float, speed: float, cells: int) -> tuple[float, Array, Array]:
    """A steel ball lands: its Stokes number, and time and gap from the impact on."""
    case: Case = {
        "format": 1,
        "domain": {
            "size": [6 * BALL, 6 * BALL, 9 * BALL],
            "dx": BALL / cells,
            "boundaries": {"x": "periodic", "y": "periodic"},
        },
        "fluid": {"density": OIL, "dynamic_viscosity": mu},
        "gravity": [0, 0, -9.81],
        "time": {"end": round(7 * BALL / speed + 0.05, 3)},
        "contact": {"restitution": 0.97},
        "output": {"particles_every": 0.00025},
    }
    position = [3 * BALL, 3 * BALL, 7.5 * BALL]
    add_body(case, {"diameter": BALL}, density=STEEL, position=position, velocity=[0, 0, -speed])
    rows = lab.run(name, case).particle()
    gap = rows["z"] - BALL / 2
    landed = (rows["vz"] > -0.02 * speed) & (gap < 0.1 * BALL)
    impact = int(np.argmax(landed))
    stokes = STEEL * BALL * -rows["vz"][np.argmax(gap < BALL)] / (9 * mu)
    return stokes, rows["time"][impact:] - rows["time"][impact], gap[impact:]


def wet_bounce(lab: Lab) -> Findings:
    """A steel ball bounces in oil (Gondret et al. 2002)"""
    axes = Axes("time after impact (s)", "gap (m)")
    stokes, time, gap = drop(lab, "st27", 0.1, 0.54, 18)
    yield beside("Stokes number of the measured bounce", stokes, 27)
    yield near("its height at 18 cells across (m)", gap.max(), 0.00197, 0.25)
    yield curve(axes, "St 27", time, gap)
    if (points := lab.digitised("gondret2002_bounce_St27.csv")) is not None:
        yield curve(axes, "St 27", points[0], points[1], is_reference=True)
    stokes, time, gap = drop(lab, "st9", 0.195, 0.37, 12)
    yield below("Stokes number of a slower impact", stokes, 10)
    yield below("its height over the diameter", gap.max() / BALL, 0.01)
    yield curve(axes, "St 9", time, gap)
