"""Quartz in water at 20 C, and the published laws for its settling."""

import numpy as np

from validation.lab import Case

QUARTZ, WATER, NU, G = 2650, 998.2, 1.002e-3 / 998.2, 9.81
EXCESS = QUARTZ / WATER - 1
SIDES = {"x": "periodic", "y": "periodic"}


def sphere_drag(reynolds: float) -> float:
    """Brown and Lawler, J. Environ. Eng. 129, 222 (2003)."""
    return float(24 / reynolds * (1 + 0.15 * reynolds**0.681) + 0.407 / (1 + 8710 / reynolds))


def sphere_speed(diameter: float, density: float = QUARTZ) -> float:
    speed, pull = 0.1, abs(density / WATER - 1) * G
    for _ in range(100):
        speed = float(np.sqrt(4 * pull * diameter / (3 * sphere_drag(speed * diameter / NU))))
    return speed


def dietrich_speed(diameter: float, corey: float, roundness: float) -> float:
    """Dietrich, Water Resour. Res. 18, 1615 (1982). Roundness is Powers's, from 1 to 6."""
    x = np.log10(EXCESS * G * diameter**3 / NU**2)
    size = np.polyval([0.00056, -0.00575, -0.09815, 1.92944, -3.76715], x)
    bend, flat = np.tanh(x - 4.6), 1 - corey
    shape = np.log10(1 - flat / 0.85) - flat**2.3 * bend + 0.3 * (0.5 - corey) * flat**2 * (x - 4.6)
    edges = (0.65 - corey / 2.83 * bend) ** (1 + (3.5 - roundness) / 2.5)
    return float(np.cbrt(edges * 10 ** (size + shape) * EXCESS * G * NU))


def water_case(cells: list[int], dx: float, end: float, boundaries: Case) -> Case:
    return {
        "format": 1,
        "domain": {"size": [count * dx for count in cells], "dx": dx, "boundaries": boundaries},
        "fluid": {"density": WATER, "kinematic_viscosity": NU},
        "gravity": [0, 0, -G],
        "time": {"end": end},
    }
