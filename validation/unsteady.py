"""Flows that oscillate, with exact answers. Each takes the solver's own step."""

import math

import numpy as np

from validation.findings import Axes, Findings, below, curve, near
from validation.lab import PERIODIC, Case, Lab
from validation.results import Array

DX, DENSITY, VISCOSITY = 1e-3, 1000, 1e-4
SIDEWAYS = {"x": "periodic", "y": "periodic"}


def swinging(amplitude: float, rate: float) -> Case:
    """Along x, as the sine of `rate` t."""
    return {"amplitude": [amplitude, 0, 0], "frequency": rate / (2 * math.pi)}


def box(cells: list[int], boundaries: Case, rate: float, periods: int) -> Case:
    period = 2 * math.pi / rate
    return {
        "domain": {"size": [n * DX for n in cells], "dx": DX, "boundaries": boundaries},
        "fluid": {"density": DENSITY, "kinematic_viscosity": VISCOSITY},
        "time": {"end": periods * period},
        "output": {"particles_every": period / 40},
    }


def response(
    label: str, times: Array, values: Array, rate: float, exact: complex, tolerance: float = 0.01
) -> Findings:
    """Fits the last two periods, with a drift, to the imaginary part of a exp(i rate t)."""
    late = times > times[-1] - 4 * math.pi / rate
    times, values = times[late], values[late]
    basis = np.stack([np.sin(rate * times), np.cos(rate * times), times, times**0], axis=-1)
    found = complex(*np.linalg.lstsq(basis, values, rcond=None)[0][:2])
    yield near(f"{label}: amplitude", abs(found), abs(exact), tolerance)
    yield below(
        f"{label}: error of phase (degrees)",
        abs(float(np.angle(found / exact, deg=True))),
        100 * tolerance,
    )
    axes, turns = Axes("periods", "over the exact amplitude"), rate * times / (2 * math.pi)
    yield curve(axes, label, turns - turns[0], values / abs(exact))
    yield curve(
        axes, label, turns - turns[0], (exact * np.exp(1j * rate * times)).imag / abs(exact), True
    )


def stokes_layer(lab: Lab) -> Findings:
    """A wall swings in its plane, under a layer 8 cells thick (Stokes 1851)"""
    depth, speed = 8 * DX, 0.02
    rate = 2 * VISCOSITY / depth**2
    floor = {"z_min": {"velocity": swinging(speed, rate)}}
    run = lab.run("layer", box([1, 1, 48], SIDEWAYS | floor, rate, 8))
    wave, wall, fluid = (1 + 1j) / depth, run.face("z_min"), run.table("fluid")
    stress = -DENSITY * VISCOSITY * speed * wave / np.tanh(48 * DX * wave)
    # A force is that of the step before its row.
    times = wall["time"] - run.summary["dt"] / 2
    yield from response("stress (Pa)", times, wall["fx"] / DX**2, rate, stress)
    mean = speed * np.tanh(24 * DX * wave) / (48 * DX * wave)
    yield from response("mean velocity (m/s)", fluid["time"], fluid["ux"], rate, mean)


def oscillating_channel(lab: Lab) -> Findings:
    """The mean velocity (m/s) in a channel 24 cells wide, whose driving swings (Womersley 1955)"""
    half, speed = 12 * DX, 0.02
    for number in 1, 3, 8:
        rate = VISCOSITY * (number / half) ** 2
        case = box([1, 1, 24], SIDEWAYS, rate, 3 + number)
        case["fluid"]["acceleration"] = swinging(speed * rate, rate)
        rows, wave = lab.run(f"Wo {number}", case).table("fluid"), 1j**0.5 * number
        exact = speed / 1j * (1 - np.tanh(wave) / wave)
        yield from response(f"Wo {number}", rows["time"], rows["ux"], rate, exact)


def oscillating_sphere(lab: Lab) -> Findings:
    """The force (N) on a sphere 10 cells across that swings to and fro (Stokes 1851)"""
    radius, speed = 5 * DX, 0.004
    rate = 2 * VISCOSITY / (0.8 * radius) ** 2
    case = box([48] * 3, PERIODIC, rate, 3)
    case["shapes"] = {"ball": {"diameter": 2 * radius}}
    ball = {"shape": "ball", "density": DENSITY, "position": [24.2 * DX, 23.9 * DX, 24.3 * DX]}
    case["particles"] = [ball | {"motion": "prescribed", "velocity": swinging(speed, rate)}]
    run = lab.run("sphere", case)
    rows, wave = run.particle(), (1j * rate / VISCOSITY) ** 0.5 * radius
    exact = -6 * math.pi * DENSITY * VISCOSITY * radius * speed * (1 + wave + wave**2 / 9)
    yield from response(
        "force", rows["time"] - run.summary["dt"] / 2, rows["fx"], rate, exact, 0.03
    )
