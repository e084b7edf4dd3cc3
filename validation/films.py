"""A sphere beside a wall in creeping flow, down to gaps that no node lies in."""

import numpy as np

from validation.findings import Axes, Findings, below, beside, curve, near
from validation.lab import Lab, add_body, lattice_case, viscosity
from validation.results import Array

# The gap in radii; force and torque of sliding; force and torque of spin. Summed from the series of
# O'Neill, Mathematika 11, 67 (1964), and Dean and O'Neill, Mathematika 10, 13 (1963). The last row
# is from their limits at contact.
SLIDING = np.array(
    [
        [1, 1.3828, 0.0050, 0.0067, 1.0418],
        [0.5, 1.5957, 0.0166, 0.0221, 1.1105],
        [0.2, 1.9527, 0.0496, 0.0662, 1.2766],
        [0.1, 2.2643, 0.0888, 0.1184, 1.4549],
        [0.05, 2.5990, 0.1379, 0.1839, 1.6675],
        [0.02, 3.0626, 0.2138, 0.2851, 1.9842],
        [0.01, 3.4225, 0.2765, 0.3687, 2.2408],
        [0.005, 3.7867, 0.3420, 0.4559, 2.5059],
        [0.002, 4.2688, 0.4286, 0.5713, 2.8567],
    ]
)
COEFFICIENTS = ("force of sliding", "torque of sliding", "force of spin", "torque of spin")


def brenner_drag(gap: Array) -> Array:
    """F / (6 pi mu a U) at a gap in radii: Brenner, Chem. Eng. Sci. 16, 242 (1961)."""
    alpha, n = np.arccosh(1 + gap), np.arange(1, 120)[:, None]
    m = 2 * n + 1
    ratio = (2 * np.sinh(m * alpha) + m * np.sinh(2 * alpha)) / (
        4 * np.sinh(m * alpha / 2) ** 2 - (m * np.sinh(alpha)) ** 2
    )
    terms = n * (n + 1) / ((2 * n - 1) * (2 * n + 3)) * (ratio - 1)
    drag: Array = 4 / 3 * np.sinh(alpha) * terms.sum(axis=0)
    return drag


def wall_approach(lab: Lab) -> Findings:
    """A sphere 15 cells across nears a wall at a steady speed (Brenner 1961)"""
    radius, tau = 7.5, lab.stokes_tau
    speed = 0.006 * viscosity(tau)
    case = lattice_case([96, 96, 64], tau, 1.195 * radius / speed)
    case["time"]["end"] = round(1.195 * radius / speed)
    add_body(case, {"diameter": 2 * radius}, position=[48.2, 48.3, 2.2 * radius])
    case["particles"][0] |= {"motion": "prescribed", "velocity": [0, 0, -speed]}
    rows = lab.run("approach", case, "output.particles_every=1").particle()[::-1]
    gap = rows["z"] / radius - 1
    drag = rows["fz"] / (6 * np.pi * viscosity(tau) * radius * speed)
    for at in 1, 0.5, 0.2, 0.1, 0.05, 0.025, 0.01:
        found, exact = np.interp(at, gap, drag), brenner_drag(np.array([at]))[0]
        yield near(f"drag over Stokes's at a gap of {at} a", found, exact, 0.1)
    inside = (gap >= 0.01) & (gap <= 1)
    errors = drag[inside] / brenner_drag(gap[inside]) - 1
    yield below("worst error of any step between", np.abs(errors).max(), 0.1)
    axes = Axes("gap / radius", "drag / 6 pi mu a U", True)
    marks = np.geomspace(0.01, 1, 15)
    yield curve(axes, "sphere", gap[inside], drag[inside])
    yield curve(axes, "sphere", marks, brenner_drag(marks), is_reference=True)


def sliding_coefficients(lab: Lab, radius: float, size: list[int], gaps: Array) -> Array:
    """Means over a slide of 1.5 cells, askew to the lattice. The sphere spins about that direction
    meanwhile, as the loads of the two motions are at right angles."""
    nu, speed = viscosity(lab.stokes_tau), 0.008 * viscosity(lab.stokes_tau)
    along, across = np.array([0.8, 0.6, 0]), np.array([-0.6, 0.8, 0])
    place = np.array(size) / 2
    case = lattice_case(size, lab.stokes_tau, 1e6, {"x": "periodic", "y": "periodic"})
    add_body(case, {"diameter": 2 * radius}, position=place.tolist(), motion="prescribed")
    found = []
    with lab.simulation(case) as simulation:
        simulation.velocities = [speed * along]
        simulation.angular_velocities = [speed / radius * along]
        for gap, move in zip(gaps, -np.diff(gaps, prepend=2), strict=True):
            steps = round(np.clip(move, 0.05, 0.5) * 20 * radius**2 / nu)
            place[2] = radius * (1 + gap)
            simulation.positions = [place - steps * speed * along]
            simulation.step(steps)
            loads = []
            for _ in range(round(1.5 / speed)):
                simulation.step()
                loads.append([simulation.forces[0] / 6, simulation.torques[0] / (8 * radius)])
            force, torque = np.mean(loads, axis=0) / (np.pi * nu * radius * speed)
            found.append([-force @ along, torque @ across, -force @ across, -torque @ along])
    return np.array(found)


def wall_sliding(lab: Lab) -> Findings:
    """A sphere 15 cells across slides and spins beside a wall (Dean and O'Neill 1963, 1964)"""
    gaps, exact = SLIDING[:, 0], SLIDING[:, 1:]
    found = sliding_coefficients(lab, 7.5, [104, 104, 52], gaps)
    excess = np.abs(found - exact) / np.maximum(0.1 * exact, 0.03)
    axes = Axes("gap / radius", "coefficient", True)
    for column, name in enumerate(COEFFICIENTS):
        yield below(f"{name}: worst error over 10% or 0.03", excess[:, column].max(), 1)
        yield beside(f"{name} at a gap of {gaps[-1]} a", found[-1, column], exact[-1, column])
        yield curve(axes, name, gaps, found[:, column])
        yield curve(axes, name, gaps, exact[:, column], is_reference=True)
