"""Wakes and eddies that the grid only just holds, or does not."""

import numpy as np

from validation.findings import Axes, Findings, beside, curve, near
from validation.lab import PERIODIC, Case, Lab, add_body
from validation.quartz import NU, SIDES, WATER, water_case
from validation.results import Array

DIAMETER = 0.002


def fixed_sphere(
    cells: list[int], across: int, reynolds: float, passes: float
) -> tuple[Case, float]:
    """A prescribed sphere in still water, 3.5 diameters above the floor, and the speed for it."""
    speed, dx = reynolds * NU / DIAMETER, DIAMETER / across
    case = water_case(cells, dx, passes * DIAMETER / speed, dict(SIDES))
    # Rows that keep in step with the lattice would all see one phase of its noise.
    case["output"] = {"particles_every": DIAMETER / speed / 9.137}
    position = [(cells[0] / 2 + 0.2) * dx, (cells[1] / 2 + 0.4) * dx, 3.5 * DIAMETER]
    return add_body(case, {"diameter": DIAMETER}, position=position, motion="prescribed"), speed


def blow_over(case: Case, speed: float) -> None:
    inlet = {"type": "inlet", "velocity": [0, 0, speed]}
    case["domain"]["boundaries"] |= {"z_min": inlet, "z_max": "outlet"}
    case["fluid"]["initial_velocity"] = [0, 0, speed]


def coefficient(force: Array, speed: float) -> Array:
    result: Array = force / (np.pi / 8 * WATER * (speed * DIAMETER) ** 2)
    return result


def strongest_frequency(time: Array, signal: Array) -> float:
    """Of those that repeat at least three times in the record, and so are no drift."""
    swing = (signal - np.polyval(np.polyfit(time, signal, 3), time)) * np.hanning(len(time))
    frequencies = np.linspace(0.09, 0.4, 2000)
    power = np.abs(np.exp(-2j * np.pi * np.outer(frequencies, time)) @ swing)
    return float(frequencies[np.argmax(power)])


def shedding(lab: Lab) -> Findings:
    """A fixed sphere 20 cells across at Re 300 (Johnson and Patel 1999)"""
    # The wake keeps one plane of symmetry, so half of it is enough. Left alone it would take
    # a hundred diameters to tip and shed, so the sphere spins for the first few.
    case, speed = fixed_sphere([104, 52, 170], 20, 300, 46)
    blow_over(case, speed)
    case["domain"]["boundaries"]["y"] = "slip"
    case["particles"][0]["position"][1] = 0
    case["particles"][0]["angular_velocity"] = [0, 0.4 * speed / DIAMETER, 0]
    time, forces = np.arange(7.25, 46, 0.25), []
    with lab.simulation(case) as simulation:
        simulation.run(7 * DIAMETER / speed)
        simulation.angular_velocities = [0, 0, 0]
        for moment in time:
            simulation.run(moment * DIAMETER / speed)
            forces.append(2 * simulation.forces[0])
    lift, _, drag = coefficient(np.array(forces), speed).T
    late = time > 15
    # The box, 5.2 diameters wide, speeds the stream up as it does for `pebbleflow settle`.
    in_box = drag[time > 25].mean()
    faster = 1 + in_box * np.pi / 16 / 5.2**2 + 2.1 / 5.2**3
    yield beside("drag coefficient in the box", in_box, 0.656)
    yield near("drag coefficient, allowing for the box", in_box / faster**2, 0.656, 0.05)
    yield near("Strouhal number", strongest_frequency(time[late], lift[late]), 0.137, 0.08)
    yield beside(
        "swing of the lift in the last period, against the first",
        np.ptp(lift[time > 38]),
        np.ptp(lift[(time > 15) & (time < 23)]),
    )
    axes = Axes("time U/d", "force coefficient")
    yield curve(axes, "drag", time, drag)
    yield curve(axes, "lift", time, np.abs(lift))


def held_and_towed(lab: Lab) -> Findings:
    """A sphere 16 cells across at Re 500, held in a stream or towed through still water"""
    drags = {}
    for name in ("held", "towed"):
        case, speed = fixed_sphere([64, 64, 128], 16, 500, 30)
        if name == "held":
            blow_over(case, speed)
        else:
            case["domain"]["follow"] = 0
            case["particles"][0]["velocity"] = [0, 0, -speed]
        rows = lab.run(name, case).particle()
        drags[name] = coefficient(rows["fz"][len(rows) * 2 // 5 :], speed).mean()
    yield near("drag coefficient when towed, against held", drags["towed"], drags["held"], 0.05)


# The 512^3 spectral simulation of Wang et al., Int. J. Numer. Meth. Fluids 72, 811 (2013).
VORTEX_ENERGY = {5: 0.1184, 9: 0.0864, 12: 0.0544}


def taylor_green(lab: Lab) -> Findings:
    """The Taylor-Green vortex at Re 1,600 on 128^3 cells (Wang et al. 2013)"""
    cells, length = 128, 0.01
    speed = 1600 * NU / length
    case = water_case([cells] * 3, 2 * np.pi * length / cells, 12 * length / speed, PERIODIC)
    # This tells the solver the speed to choose its step and collision for.
    case["fluid"]["initial_velocity"] = [speed, 0, 0]
    x, y, z = np.meshgrid(*[(np.arange(cells) + 0.5) * 2 * np.pi / cells] * 3, indexing="ij")
    flow = [np.sin(x) * np.cos(y) * np.cos(z), -np.cos(x) * np.sin(y) * np.cos(z), 0 * z]
    energies = []
    with lab.simulation(case) as simulation:
        simulation.set_velocity_field(speed * np.stack(flow, axis=-1))
        for time in range(13):
            simulation.run(time * length / speed)
            energies.append(1.5 * np.square(simulation.velocity_field() / speed).mean(dtype=float))
    for time, published in VORTEX_ENERGY.items():
        yield near(f"kinetic energy at t = {time}", energies[time], published, 0.05)
    axes = Axes("time V/L", "kinetic energy / V^2")
    yield curve(axes, "vortex", range(13), energies)
    yield curve(axes, "vortex", list(VORTEX_ENERGY), list(VORTEX_ENERGY.values()), True)
