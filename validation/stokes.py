"""Forces and torques in creeping flow."""

import numpy as np
from scipy.spatial.transform import Rotation

from validation.findings import Axes, Findings, above, below, curve, near
from validation.lab import (
    PERIODIC,
    Lab,
    add_body,
    lattice_case,
    shear_cell,
    viscosity,
)
from validation.results import Array, vectors

# Sangani and Acrivos, Int. J. Multiphase Flow 8, 343 (1982): their series at d/L = 0.5.
ARRAY_DRAG = 2.84202


def array_drag(lab: Lab, diameter: int, tau: float, offset: Array | float = 0) -> float:
    """K = F / (6 pi mu a U), with F the whole pressure drop and U the superficial velocity."""
    side, nu = 2 * diameter, viscosity(tau)
    speed = 0.05 * nu / diameter
    relaxation = side**3 / (3 * np.pi * nu * diameter * ARRAY_DRAG)
    case = lattice_case([side] * 3, tau, 5 * relaxation + 300, PERIODIC)
    position = (np.full(3, diameter) + offset).tolist()
    add_body(case, {"diameter": diameter}, position=position, motion="prescribed")
    case["fluid"]["acceleration"] = [speed / relaxation, 0, 0]
    flow = lab.run(f"d{diameter}_tau{tau}_{position[0]:.2f}", case).table("fluid")["ux"]
    # The flow nears its end exponentially, so three stretches of it give the limit.
    first, second, third = flow[-60:].reshape(3, -1).mean(axis=1)
    limit = third - (third - second) ** 2 / (third - 2 * second + first)
    return float(ARRAY_DRAG * speed / limit)


def sphere_array(lab: Lab) -> Findings:
    """Drag of a simple cubic array of spheres, d/L = 0.5 (Sangani and Acrivos 1982)"""
    taus = [0.8, 2] if lab.quick else [0.55, 0.6, 0.8, 1, 1.5, 2]
    drags = [array_drag(lab, 16, tau) for tau in taus]
    for tau, drag in zip(taus, drags, strict=True):
        yield near(f"K at 16 cells across, tau {tau}", drag, ARRAY_DRAG, 0.005)
    axes = Axes("tau", "K")
    yield curve(axes, "16 cells across", taus, drags)
    yield curve(axes, "16 cells across", taus, [ARRAY_DRAG] * len(taus), is_reference=True)
    if lab.quick:
        return
    # The error of one position on the lattice has no steady sign, so several are taken.
    offsets = np.random.default_rng(1).random((3, 3))
    diameters = [6, 8, 12, 16, 24]
    errors = [
        np.sqrt(np.mean([(array_drag(lab, d, 1, at) / ARRAY_DRAG - 1) ** 2 for at in offsets]))
        for d in diameters
    ]
    order = -np.polyfit(np.log(diameters), np.log(errors), 1)[0]
    yield above("order of the RMS error, 6 to 24 cells across", order, 1.8)
    yield curve(Axes("cells across", "RMS error of K", True), "tau 1", diameters, errors)


def shear_torque(lab: Lab) -> Findings:
    """A sphere between shearing walls, four diameters apart"""
    radius, rate, tau = 4 if lab.quick else 7, 1e-5, lab.stokes_tau
    side = 8 * radius
    for motion in "prescribed", "free":
        case = shear_cell([side] * 3, tau, 0.25 * side**2 / viscosity(tau), rate)
        add_body(case, {"diameter": 2 * radius}, position=[side / 2] * 3, motion=motion)
        rows = lab.run(motion, case).particle()
        if motion == "free":
            yield near("spin of a free one over the shear rate", rows["wy"][-1] / rate, 0.5, 0.02)
        else:
            torque = rows["ty"] / (4 * np.pi * viscosity(tau) * radius**3 * rate)
            yield near("torque on a fixed one over 4 pi mu a^3 G", torque[-1], 1, 0.03)
            yield curve(Axes("steps", "torque / 4 pi mu a^3 G"), "fixed", rows["time"], torque)


def jeffery(lab: Lab) -> Findings:
    """A two-point metaball tumbles in shear like a spheroid of its extents (Jeffery 1922)"""
    half_span, waist, rate = 2.8, 5.5, 7e-4
    weight = (waist**2 + half_span**2) / 2
    tip = np.sqrt(half_span**2 + weight + np.sqrt(weight**2 + 4 * weight * half_span**2))
    aspect = tip / waist
    period = 2 * np.pi * (aspect + 1 / aspect)
    case = shear_cell([56, 40, 64], lab.stokes_tau, 0.66 * period / rate, rate)
    points = [[side * half_span, 0, 0, weight] for side in (-1, 1)]
    add_body(case, {"points": points}, position=[28, 20, 32])
    rows = lab.run("orbit", case).particle()
    angle, strain = np.unwrap(2 * np.arctan2(rows["qy"], rows["qw"])), rate * rows["time"]
    start, end = np.interp([0.3, 0.3 + np.pi], angle, strain)
    yield near(f"period times shear rate, aspect {aspect:.3f}", 2 * (end - start), period, 0.05)
    axes = Axes("shear rate x time", "spin over shear rate")
    exact = (aspect**2 * np.sin(angle) ** 2 + np.cos(angle) ** 2) / (aspect**2 + 1)
    yield curve(axes, "orbit", strain, rows["wy"] / rate)
    yield curve(axes, "orbit", strain[::3], exact[::3], is_reference=True)


PEBBLE = [[3.6, 0.5, 0, 22], [-2.5, 2.0, 0.8, 15], [-1.2, -2.6, -0.5, 11], [0.5, 0.3, 2.7, 8]]


def resistance_matrix(lab: Lab, name: str, turn: Rotation) -> Array:
    """Force and torque per unit velocity and spin, at the centre of a closed cube."""
    side, tau, small = 56, lab.stokes_tau, 1e-5
    columns = []
    for number, motion in enumerate(small * np.diag([1, 1, 1, 0.1, 0.1, 0.1])):
        case = lattice_case([side] * 3, tau, 0.09 * side**2 / viscosity(tau))
        add_body(case, {"points": PEBBLE}, position=[side / 2] * 3, motion="prescribed")
        case["particles"][0] |= {
            "orientation": np.roll(turn.as_quat(), 1).tolist(),
            "velocity": motion[:3].tolist(),
            "angular_velocity": motion[3:].tolist(),
        }
        rows = lab.run(f"{name}{number}", case).particle()[-10:]
        load = np.hstack([vectors(rows, "f"), vectors(rows, "t")]).mean(axis=0)
        columns.append(-load / motion.sum())
    return np.array(columns).T


def resistance(lab: Lab) -> Findings:
    """The 6 x 6 resistance matrix R of an irregular pebble; entries over sqrt(Rii Rjj)"""
    turn = Rotation.from_rotvec([0.5, -0.7, 0.9])
    plain = resistance_matrix(lab, "plain", Rotation.identity())
    turned = resistance_matrix(lab, "turned", turn)
    both = np.kron(np.eye(2), turn.as_matrix())
    expected = both @ plain @ both.T
    scale = np.sqrt(np.outer(np.diag(turned), np.diag(turned)))
    skew = max(np.abs((matrix - matrix.T) / scale).max() for matrix in (plain, turned))
    yield below("largest asymmetry", skew, 0.01)
    yield below("largest gap to the turned matrix", np.abs((turned - expected) / scale).max(), 0.02)
    yield above("largest change on turning", np.abs((turned - plain) / scale).max(), 0.04)
    axes = Axes("entry, row by row", "R of the turned pebble")
    yield curve(axes, "R", np.arange(36), (turned / scale).ravel())
    yield curve(axes, "R", np.arange(36), (expected / scale).ravel(), is_reference=True)
