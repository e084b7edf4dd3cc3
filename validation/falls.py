"""Grains in water that must not diverge, however coarse the grid is for them."""

import numpy as np

from validation.findings import Findings, above, below, beside
from validation.lab import Case, Lab, add_body
from validation.quartz import NU, QUARTZ, SIDES, dietrich_speed, sphere_speed, water_case
from validation.results import vectors

SIZES = (0.5, 4, 30)  # mm
TILTED = [0.96, 0.22, 0.16, 0.05]


def grains(lab: Lab) -> dict[str, tuple[Case, float]]:
    """Shapes, each with the shape factor that sets the length of its run."""
    shapes: dict[str, tuple[Case, float]] = {
        "sphere": ({"diameter": 1}, 1),
        "flat pebble": ({"diameter": 1, "elongation": 0.85, "flatness": 0.5}, 0.5),
    }
    for mesh in lab.scans()[:1]:
        lab.folder.mkdir(parents=True, exist_ok=True)
        fitted = (lab.folder / "scan.json").resolve()
        lab.command("fit", [str(lab.program), "fit", str(mesh), "-o", str(fitted)])
        shapes["scan"] = ({"file": str(fitted)}, 0.5)
    return shapes


def drop(shape: Case, size: float, cells: int, layers: float, height: float, end: float) -> Case:
    """A grain of `size` mm in a box 2.5 diameters wide. The rest is in diameters, and seconds."""
    diameter = size / 1000
    case = water_case(
        [cells * 5 // 2, cells * 5 // 2, round(layers * cells)], diameter / cells, end, SIDES
    )
    position = [1.26 * diameter, 1.28 * diameter, height * diameter]
    sized = shape | {"volume": np.pi / 6 * diameter**3}
    return add_body(case, sized, density=QUARTZ, position=position, orientation=TILTED)


def passing_time(size: float, corey: float) -> float:
    diameter = size / 1000
    return diameter / (sphere_speed(diameter) if corey == 1 else dietrich_speed(diameter, corey, 4))


def fall_far(lab: Lab, grids: list[tuple[int, float]]) -> Findings:
    for name, (shape, corey) in grains(lab).items():
        for cells, size in grids:
            diameter = size / 1000
            case = drop(shape, size, cells, 4.5, 2.25, 600 * passing_time(size, corey))
            case["domain"]["follow"] = 0
            with lab.simulation(case) as simulation:
                start, way = simulation.positions[0, 2], 0.0
                while way < 200 and simulation.steps < simulation.end_steps:
                    simulation.step(10 * cells)
                    way = (start - simulation.positions[0, 2]) / diameter
            yield above(f"{name}, {size:g} mm, {cells} cells", way, 200)


def long_falls(lab: Lab) -> Findings:
    """Diameters that quartz grains fall through water in a travelling box, without diverging"""
    yield from fall_far(lab, [(cells, size) for cells in (8, 12) for size in SIZES])


def fine_long_falls(lab: Lab) -> Findings:
    """The same falls, 20 cells across"""
    yield from fall_far(lab, [(20, size) for size in SIZES])


def landings(lab: Lab) -> Findings:
    """The same grains land on a floor: their last speed over their highest"""
    grids = [(cells, size) for cells in (8, 12, 20) for size in SIZES]
    for name, (shape, corey) in grains(lab).items():
        for cells, size in grids:
            case = drop(shape, size, cells, 3.5, 2.4, 30 * passing_time(size, corey))
            speeds = np.linalg.norm(
                vectors(lab.run(f"{name}-{size}-{cells}", case).particle(), "v"), axis=1
            )
            yield below(
                f"{name}, {size:g} mm, {cells} cells", speeds[-10:].mean() / speeds.max(), 0.02
            )


def light_spheres(lab: Lab) -> Findings:
    """Light spheres, 12 cells across, rise at about Re 1,000"""
    for density, diameter in ((500, 0.0043), (50, 0.0035)):
        result, _ = lab.settle(str(density), "sphere", diameter=diameter, density=density, cells=12)
        expected = sphere_speed(diameter, density) * diameter / NU
        yield beside(
            f"Re at {density} kg/m3, against a fixed sphere's drag", result["reynolds"], expected
        )
