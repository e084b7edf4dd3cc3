"""Beds that an inlet's flow carries."""

import numpy as np

from validation.findings import Findings, below, near
from validation.lab import Case, Lab, add_body
from validation.quartz import NU, QUARTZ, SIDES, WATER, G, water_case

COUNT, CELLS, DIAMETER = 50, [28, 28, 72], 0.002
AREA = CELLS[0] * CELLS[1] * (DIAMETER / 8) ** 2


def column(viscosity: float, speed: float, end: float) -> Case:
    ends = {"z_min": {"type": "inlet", "velocity": [0, 0, speed]}, "z_max": "outlet"}
    case = water_case(CELLS, DIAMETER / 8, end, SIDES | ends)
    case["fluid"]["kinematic_viscosity"] = viscosity
    width = case["domain"]["size"][0]
    region = [[0, 0, 0], [width, width, 0.011]]
    return add_body(case, {"diameter": DIAMETER}, density=QUARTZ, count=COUNT, region=region)


def fluidised_bed(lab: Lab) -> Findings:
    """Fifty quartz spheres of 2 mm, 8 cells across, are fluidised from an inlet"""
    weight = COUNT * (QUARTZ - WATER) * G * np.pi / 6 * DIAMETER**3
    for name, viscosity, speed, end in ("oil", 5e-5, 0.009, 0.8), ("water", NU, 0.05, 0.5):
        samples = []
        with lab.simulation(column(viscosity, speed, end)) as simulation:
            simulation.run(0.4 * end)
            while simulation.steps < simulation.end_steps:
                simulation.step(7)
                pressure, fluid = simulation.pressure_field(), ~simulation.solid_field()
                upwards = simulation.velocity_field()[..., 2]
                # The flow among the grains carries momentum too.
                stress = pressure + WATER * upwards**2
                drop = stress[..., 0][fluid[..., 0]].mean() - stress[..., -1].mean()
                resting = simulation.contact_forces[:, 2].sum()
                samples.append([drop, upwards[..., -3].mean(), resting])
        drop, flux, resting = np.mean(samples, axis=0)
        yield near(f"{name}: pressure drop (Pa), against the weight", drop, weight / AREA, 0.02)
        yield near(f"{name}: flux above the bed (m/s)", flux, speed, 0.01)
        yield below(f"{name}: share of the weight that rests on the inlet", resting / weight, 0.02)
