"""Terminal speeds in water, as `pebbleflow settle` finds them."""

import numpy as np

from validation.findings import Axes, Findings, below, curve, near
from validation.lab import Case, Lab, add_body
from validation.quartz import NU, QUARTZ, SIDES, dietrich_speed, sphere_drag, sphere_speed
from validation.quartz import water_case as water
from validation.results import Array

# Mordant and Pinton, Eur. Phys. J. B 18, 343 (2000): glass beads in water at 25 C.
BEADS = {"1": (0.0005, 0.0741), "2": (0.0015, 0.218)}
WARM_WATER, WARM_NU, GLASS = 997, 8.9e-7, 2.56
DRAG_AXES = Axes("Re", "drag coefficient", True)


def quartz_spheres(lab: Lab, drops: list[tuple[float, int, float]]) -> Findings:
    """Each drop is a diameter in mm, the cells across it and the tolerance."""
    found: dict[int, list[Case]] = {}
    worst = 0.0
    for size, cells, tolerance in drops:
        result, _ = lab.settle(f"{size}mm-{cells}", "sphere", diameter=size / 1000, cells=cells)
        expected = sphere_speed(size / 1000)
        label = f"{size:g} mm, Re {float(f'{expected * size / 1000 / NU:.3g}'):g}, {cells} cells"
        yield near(f"{label} (m/s)", result["speed"], expected, tolerance)
        worst = max(worst, abs(result["speed"] - expected) / result["speed_error"])
        found.setdefault(cells, []).append(result)
    yield below("largest error over the stated one", worst, 1)
    for cells, results in found.items():
        points = [[result[key] for result in results] for key in ("reynolds", "drag_coefficient")]
        yield curve(DRAG_AXES, f"{cells} cells", points[0], points[1])
    reynolds = np.geomspace(30, 4e4, 30)
    yield curve(DRAG_AXES, "standard", reynolds, list(map(sphere_drag, reynolds)), True)


def released_bead(viscosity: float, end: float) -> tuple[Array, Array]:
    """Time and speed of a glass bead in units of its diameter and gravity, from the standard drag,
    added mass, and the history force of Mei and Adrian, J. Fluid Mech. 237, 323 (1992)."""
    time = np.linspace(0, end, 2000)
    step, speed, gain = time[1], np.zeros_like(time), np.zeros_like(time)
    latest = 18 * np.sqrt(viscosity * step / np.pi)
    for now in range(1, len(time)):
        last = max(speed[now - 1], 1e-3)
        reynolds, age = last / viscosity, time[now] - time[1:now] + step / 2
        wake = np.pi * last**3 * age**2 / (viscosity * (0.75 + 0.105 * reynolds) ** 3)
        kernel = ((4 * np.pi * viscosity * age) ** 0.25 + wake**0.5) ** -2
        history = 18 * viscosity * step * kernel @ gain[1:now]
        drag = 0.75 * sphere_drag(reynolds) * last**2
        gain[now] = (GLASS - 1 - drag - history) / (GLASS + 0.5 + latest)
        speed[now] = speed[now - 1] + step * gain[now]
    return time, speed


def sand_spheres(lab: Lab) -> Findings:
    """Spheres of sand size, 16 cells across (Mordant and Pinton 2000; Brown and Lawler 2003)"""
    axes = Axes("time / sqrt(d/g)", "speed / sqrt(g d)")
    for name, (diameter, measured) in BEADS.items():
        materials = {"density": GLASS * WARM_WATER, "fluid": f"{WARM_WATER},{WARM_WATER * WARM_NU}"}
        result, run = lab.settle(f"bead{name}", "sphere", diameter=diameter, cells=16, **materials)
        label = f"{1000 * diameter:g} mm bead"
        yield near(
            f"{label}, Re {measured * diameter / WARM_NU:.0f} (m/s)",
            result["speed"],
            measured,
            0.04,
        )
        rows, unit = run.particle(), np.sqrt(diameter / 9.81)
        # The counterflow of the box grows with the drag.
        share, gain = -rows["vz"] / result["speed_in_box"], result["speed"] - result["speed_in_box"]
        speed = (gain * share**2 - rows["vz"]) * unit / diameter
        yield curve(axes, label, rows["time"] / unit, speed)
        model = released_bead(WARM_NU * unit / diameter**2, rows["time"][-1] / unit)
        misfit = speed - np.interp(rows["time"] / unit, *model)
        share = np.sqrt(np.mean(misfit**2)) / model[1][-1]
        yield below(f"{label}: RMS misfit to the equation of motion", share, 0.04)
        if (points := lab.digitised("mordant_pinton2000_velocity.csv", name)) is not None:
            # The first points of the measured curves lie above free fall.
            time, seen = points[:, (points[0] > 2) & (points[0] < rows["time"][-1] / unit)]
            misfit = np.interp(time, rows["time"] / unit, speed) - seen
            yield below(
                f"{label}: RMS misfit of its curve",
                misfit.dot(misfit) ** 0.5 / len(time) ** 0.5 / seen.max(),
                0.04,
            )
            yield curve(axes, label, time, seen, is_reference=True)
    yield from quartz_spheres(lab, [(1, 16, 0.04)])


def gravel_spheres(lab: Lab) -> Findings:
    """Quartz spheres of gravel size, 20 cells across (Brown and Lawler 2003)"""
    yield from quartz_spheres(lab, [(size, 20, 0.1) for size in (2, 10)])


def coarse_spheres(lab: Lab) -> Findings:
    """Quartz spheres on coarser grids (Brown and Lawler 2003)"""
    sizes = (0.7, 1.4, 2, 4, 10, 30)
    yield from quartz_spheres(lab, [(size, cells, 0.2) for cells in (8, 12) for size in sizes])


def scanned_grains(lab: Lab) -> Findings:
    """Scanned grains of quartz, against Dietrich's law (1982) at a roundness of 3.5"""
    for mesh in lab.scans():
        for size in (2, 10):
            result, _ = lab.settle(f"{mesh.stem}-{size}mm", mesh, diameter=size / 1000)
            corey = result["shape_factor"]
            label = f"{mesh.stem}, shape factor {corey:.2f}, {size} mm (m/s)"
            yield near(label, result["speed"], dietrich_speed(size / 1000, corey, 3.5), 0.2)


def collision_switch(lab: Lab) -> Findings:
    """Quartz spheres at the Reynolds number of a cell where `auto` changes collision"""
    for cells, diameter in ((8, 0.00061), (12, 0.00075), (16, 0.000875)):
        dx, speeds = diameter / cells, {}
        case = water(
            [4 * cells, 4 * cells, 7 * cells], dx, 24 * diameter / sphere_speed(diameter), SIDES
        )
        case["domain"]["follow"] = 0
        position = [(2 * cells + 0.2) * dx, (2 * cells + 0.4) * dx, 3.3 * diameter]
        add_body(case, {"diameter": diameter}, density=QUARTZ, position=position)
        for collision in ("trt", "regularised"):
            run = lab.run(f"{cells}-{collision}", case, f"fluid.collision={collision}")
            speeds[collision] = -run.particle()["vz"][-50:].mean()
        yield near(
            f"regularised against TRT, {cells} cells (m/s)",
            speeds["regularised"],
            speeds["trt"],
            0.02,
        )
