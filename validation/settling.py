"""One particle falls."""

import numpy as np

from validation.findings import Axes, Findings, below, curve, near
from validation.lab import Case, Lab, RunError, shipped
from validation.results import Array

# ten Cate et al., Phys. Fluids 14, 4012 (2002), tables I and II: the case, its label there, Re and
# the peak speed in m/s. Then a time in s by which the peak has passed.
TEN_CATE = [
    ("ten_cate_re1_5", "E1", 1.5, 0.035986, 2.2),
    ("ten_cate_re4", "E2", 4.1, 0.05718, 1.6),
    ("ten_cate_re12", "E3", 11.6, 0.087269, 1.25),
    ("ten_cate_re32", "E4", 31.9, 0.12224, 1.05),
]
DIAMETER = 0.015
SPEED = Axes("time (s)", "vertical velocity (m/s)")
GAP = Axes("time (s)", "gap to the floor (m)")


def peak_speed(rows: Array) -> float:
    return float(-rows["vz"].min())


def ten_cate(lab: Lab) -> Findings:
    """A sphere settles in four oils at dx = 1 mm (ten Cate et al. 2002)"""
    for name, label, reynolds, measured, peak_time in TEN_CATE:
        rows = lab.run(name, shipped(name), f"time.end={peak_time}").particle()
        tolerance = 0.05 if reynolds < 2 else 0.02
        yield near(f"peak speed at Re {reynolds} (m/s)", peak_speed(rows), measured, tolerance)
        yield curve(SPEED, f"Re {reynolds}", rows["time"], rows["vz"])
        if (points := lab.digitised("tencate2002_velocity_musubi.csv", label)) is not None:
            yield curve(SPEED, f"Re {reynolds}", points[0], points[1], is_reference=True)


def ten_cate_coarse(lab: Lab) -> Findings:
    """The same at dx = 2 mm, 7.5 cells across, down to the floor"""
    for name, label, reynolds, measured, peak_time in TEN_CATE[2 * lab.quick :]:
        shorter = [f"time.end={peak_time}"] if lab.quick else []
        rows = lab.run(name, shipped(name), "domain.dx=0.002", *shorter).particle()
        tolerance = 0.05 if reynolds < 2 else 0.015
        yield near(f"peak speed at Re {reynolds} (m/s)", peak_speed(rows), measured, tolerance)
        yield curve(SPEED, f"Re {reynolds}", rows["time"], rows["vz"])
        yield curve(GAP, f"Re {reynolds}", rows["time"], rows["z"] - DIAMETER / 2)
        for axes, kind in (SPEED, "velocity"), (GAP, "gap"):
            if (points := lab.digitised(f"tencate2002_{kind}_musubi.csv", label)) is not None:
                yield curve(axes, f"Re {reynolds}", points[0], points[1], is_reference=True)


def narrow_tank(width: float, height: float, dx: float, end: float) -> Case:
    """The sphere and the thinnest oil of ten Cate, in a smaller tank."""
    case = shipped("ten_cate_re32")
    case["domain"] = {"size": [width, width, height], "dx": dx}
    case["particles"][0]["position"] = [width / 2, width / 2, height - DIAMETER]
    case["time"] = {"end": end}
    return case


def moving_frame(lab: Lab) -> Findings:
    """A fall down a duct at Re 25, seen from frames that move along it"""
    speeds = {}
    for frame in 0, 0.05, -0.05:
        case = narrow_tank(0.045, 0.09, 0.0015, 0.6)
        wall = {"type": "wall", "velocity": [0, 0, frame]}
        case["domain"]["boundaries"] = {"x": wall, "y": wall, "z": "periodic"}
        case["fluid"]["initial_velocity"] = case["particles"][0]["velocity"] = [0, 0, frame]
        case["time"]["dt"] = 6.25e-4
        rows = lab.run(f"frame{frame:+}", case).particle()
        speeds[frame] = (frame - rows["vz"][-10:]).mean()
        yield curve(SPEED, f"frame at {frame} m/s", rows["time"], rows["vz"] - frame)
        if frame:
            yield near(f"speed, all moving at {frame:+} m/s", speeds[frame], speeds[0], 0.01)


def force_noise(lab: Lab) -> Findings:
    """Force noise on a sphere 15 cells across at Re 32: RMS second difference over sqrt 6"""
    weight = (1120 - 960) * 9.81 * np.pi / 6 * DIAMETER**3
    for dt in [5e-4] if lab.quick else [5e-4, 2e-4]:
        case = narrow_tank(0.04, 0.064, 0.001, 0.4) if lab.quick else shipped("ten_cate_re32")
        case["time"] = {"end": min(case["time"]["end"], 0.6), "dt": dt}
        rows = lab.run(f"dt{dt}", case, f"output.particles_every={dt}").particle()
        late = rows["fz"][len(rows) // 2 :] / weight
        noise = np.sqrt(np.mean(np.diff(late, 2) ** 2) / 6)
        yield below(f"noise over submerged weight, dt = {dt} s", noise, 0.02)
        axes = Axes("time (s)", "force over submerged weight")
        yield curve(axes, f"dt = {dt} s", rows["time"], rows["fz"] / weight)


def density_ratios(lab: Lab) -> Findings:
    """Spheres of equal submerged weight but other densities, which must reach one speed"""
    axes = Axes("time (s)", "speed along the net weight (m/s)")
    speeds = {}
    for ratio in [2, 0.01, 1000] if lab.quick else [2, 0.01, 0.1, 0.5, 0.99, 1.01, 10, 100, 1000]:
        case = narrow_tank(0.03, 0.045, 0.001875, 0.5 + 0.1 * ratio)
        case["domain"]["boundaries"] = {"z": "periodic"}
        case["fluid"]["dynamic_viscosity"] = 0.373
        case["particles"][0]["density"] = 960 * ratio
        case["gravity"] = [0, 0, -3 / (ratio - 1)]
        case["time"]["dt"] = 0.002
        case["output"]["particles_every"] = case["time"]["end"] / 100
        try:
            rows = lab.run(f"ratio{ratio}", case).particle()
            speeds[ratio] = -rows["vz"][-20:].mean()
            yield curve(axes, f"ratio {ratio}", rows["time"], -rows["vz"])
        except RunError:
            speeds[ratio] = np.nan
        if ratio != 2:
            yield near(f"speed at ratio {ratio}, against 2 (m/s)", speeds[ratio], speeds[2], 0.02)
