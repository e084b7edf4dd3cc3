"""Flows between walls, with exact answers."""

from pathlib import Path

import numpy as np

from validation.findings import Axes, Findings, below, curve, near
from validation.lab import Case, Lab, add_body, lattice_case, viscosity
from validation.results import Array

HEIGHT = 16
PROFILE = Axes("z / H", "u / largest u")


def profile_in(snapshot: Path) -> Array:
    """u along z, in a box that is one cell wide."""
    data = snapshot.read_bytes()
    start = data.index(b"\n", data.index(b"VECTORS velocity")) + 1
    return np.frombuffer(data, ">f4", 3 * HEIGHT, start)[::3]


def steady_profile(lab: Lab, name: str, case: Case) -> Array:
    """16-bit storage rounds at random, so there the run goes on and its profiles are averaged."""
    samples, settled = 16 if lab.variant == "fp16" else 1, case["time"]["end"]
    run = lab.run(name, case, f"time.end={samples * settled}", f"output.fields_every={settled}")
    snapshots = sorted(run.folder.glob("fluid_*.vtk"))[-samples:]
    return np.asarray(np.mean([profile_in(snapshot) for snapshot in snapshots], axis=0))


def laminar_profiles(lab: Lab, taus: list[float], limit: float, collision: str) -> Findings:
    z = (np.arange(HEIGHT) + 0.5) / HEIGHT
    speed = 0.05
    for tau in taus:
        for name, exact in ("Couette", z), ("Poiseuille", 4 * z * (1 - z)):
            steps = 1.5 * HEIGHT**2 / viscosity(tau) + 200
            case = lattice_case([1, 1, HEIGHT], tau, steps, {"x": "periodic", "y": "periodic"})
            if name == "Couette":
                case["domain"]["boundaries"]["z_max"] = {"type": "wall", "velocity": [speed, 0, 0]}
            else:
                case["fluid"]["acceleration"] = [8 * viscosity(tau) * speed / HEIGHT**2, 0, 0]
            case["fluid"]["collision"] = collision
            profile = steady_profile(lab, f"{name}{tau}", case) / speed
            yield below(f"{name}, tau {tau}", np.abs(profile - exact).max(), limit)
            if tau == 2:
                yield curve(PROFILE, name, z, profile)
                yield curve(PROFILE, name, z, exact, is_reference=True)


def channel(lab: Lab) -> Findings:
    """Couette and Poiseuille flow, 16 cells wide: the worst node's error over the top speed"""
    yield from laminar_profiles(lab, [0.55, 1, 2], 1e-3, "auto")


def regularised_channel(lab: Lab) -> Findings:
    """Couette and Poiseuille flow, 16 cells wide, with the regularised collision forced on"""
    yield from laminar_profiles(lab, [0.502, 0.55, 1, 2], 5e-3, "regularised")


def duct_balance(lab: Lab) -> Findings:
    """A heavy sphere in a driven duct, with gravity along it"""
    size, diameter, driving, gravity, ratio = [24, 24, 32], 8, 2e-5, -4e-4, 2.5
    case = lattice_case(size, 1, 4000, {"z": "periodic"})
    add_body(case, {"diameter": diameter}, density=ratio, position=[12, 12, 16])
    case["fluid"]["acceleration"], case["gravity"] = [0, 0, driving], [0, 0, gravity]
    run = lab.run("duct", case, "output.particles_every=6")
    drag = np.sum([run.face(face)["fz"] for face in ("x_min", "x_max", "y_min", "y_max")], axis=0)
    applied = driving * np.prod(size) + (ratio - 1) * gravity * np.pi / 6 * diameter**3
    yield near("wall drag against all applied force", np.mean(drag[-400:]), applied, 0.01)
    axes = Axes("steps", "wall drag over applied force")
    yield curve(axes, "duct", run.face("x_min")["time"], drag / applied)
