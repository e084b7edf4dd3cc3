"""Dry contacts of real materials, against the closed forms of Hertz and of rigid bodies."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import brentq
from scipy.special import ellipe, ellipk

from validation.findings import Axes, Findings, below, curve, near
from validation.lab import Case, Lab
from validation.results import Array, Run, vectors


@dataclass(frozen=True)
class Ball:
    name: str
    modulus: float
    poisson: float
    density: float
    radius: float

    @property
    def mass(self) -> float:
        return self.density * 4 / 3 * math.pi * self.radius**3

    @property
    def plane_modulus(self) -> float:
        return self.modulus / (1 - self.poisson**2)

    def impact(self, speed: float, share: float = 1) -> tuple[float, float, float]:
        """Hertz's deepest overlap, force and duration: on a rigid plane, or with a `share` of a
        half against its twin."""
        stiffness = 4 / 3 * share * self.plane_modulus * math.sqrt(share * self.radius)
        overlap = (1.25 * share * self.mass * speed**2 / stiffness) ** 0.4
        return overlap, stiffness * overlap**1.5, 2.94328 * overlap / speed

    def case(self, particles: list[Case], speed: float, **contact: float) -> Case:
        """Positions are in radii. The run lasts for a few impacts at this speed."""
        end = 4 * self.impact(speed)[2]
        for each in particles:
            each["position"] = [x * self.radius for x in each["position"]]
        elastic = {"youngs_modulus": self.modulus, "poisson_ratio": self.poisson}
        return {
            "domain": {"size": [40 * self.radius, 100 * self.radius, 40 * self.radius]},
            "time": {"end": end},
            "shapes": {"ball": {"diameter": 2 * self.radius}},
            "materials": {self.name: elastic | contact},
            "contact": {"model": "hertz"},
            "particles": [
                {"shape": "ball", "density": self.density, "material": self.name, **each}
                for each in particles
            ],
            "output": {"particles_every": end / 2000},
        }


GLASS = Ball("glass", 4.8e10, 0.2, 2800, 0.01)
LIMESTONE = Ball("limestone", 2e10, 0.25, 2500, 0.01)
ALUMINIUM = Ball("aluminium alloy", 7e10, 0.3, 2699, 0.1)
MAGNESIUM = Ball("magnesium alloy", 4e10, 0.35, 1800, 0.1)
OXIDE = Ball("aluminium oxide", 3.8e11, 0.23, 4000, 0.0025)
IRON = Ball("cast iron", 1e11, 0.25, 7000, 0.0025)
SMALL_ALLOY = Ball("aluminium alloy", 7e10, 0.33, 2700, 0.0025)
STEEL = Ball("steel", 2.08e11, 0.3, 7850, 1e-5)
ALLOY = Ball("aluminium alloy", 7e10, 0.33, 2700, 0.1)

CLEAR = 1 + 1e-5  # The height in radii from which a ball is thrown at the floor.


def last(run: Run) -> Array:
    rows = run.table("particles")
    final: Array = rows[rows["time"] == rows["time"].max()]
    return final


def worst(results: Array, expected: Any) -> float:
    return float(np.abs(results / expected - 1).max())


def elastic_rows(label: str, rows: Array, overlaps: Array, expected: tuple[float, ...]) -> Findings:
    times, deepest = rows["time"], overlaps.argmax()
    start = np.interp(0, overlaps[:deepest], times[:deepest])
    end = np.interp(0, -overlaps[deepest:], times[deepest:])
    force = np.linalg.norm(vectors(rows, "cf"), axis=-1)
    results = overlaps.max(), force.max(), end - start
    names = "deepest overlap (m)", "peak force (N)", "duration (s)"
    for name, result, value in zip(names, results, expected, strict=True):
        yield near(f"{label}: {name}", result, value, 0.01)
    yield curve(
        Axes("time over Hertz's", "force over Hertz's"),
        label,
        times / expected[2],
        force / expected[1],
    )


def normal_impacts(lab: Lab) -> Findings:
    for ball in GLASS, LIMESTONE:
        pair: list[Case] = [
            {"position": [20 + side * CLEAR, 20, 20], "velocity": [-10 * side, 0, 0]}
            for side in (-1, 1)
        ]
        run = lab.run(f"1 {ball.name}", ball.case(pair, 20, friction=0.35, restitution=1))
        overlaps = 2 * ball.radius - (run.particle(1)["x"] - run.particle(0)["x"])
        yield from elastic_rows(f"1, {ball.name}", run.particle(), overlaps, ball.impact(20, 0.5))
    for ball in ALUMINIUM, MAGNESIUM:
        thrown: list[Case] = [{"position": [20, 20, CLEAR], "velocity": [0, 0, -0.2]}]
        rows = lab.run(f"2 {ball.name}", ball.case(thrown, 0.2, restitution=1)).particle()
        yield from elastic_rows(f"2, {ball.name}", rows, ball.radius - rows["z"], ball.impact(0.2))
    for ball in OXIDE, IRON:
        errors = []
        for restitution in 0.2, 0.4, 0.6, 0.8, 1:
            thrown = [
                {"position": [20, 5 + 3 * i, 1 + 1e-4 * (1 + i)], "velocity": [0, 0, -3.9]}
                for i in range(8)
            ]
            run = lab.run(f"3 {ball.name}", ball.case(thrown, 3.9, restitution=restitution))
            errors.append(worst(last(run)["vz"], 3.9 * restitution))
        yield below(f"3, {ball.name}: worst error of e from 0.2 to 1", max(errors), 0.01)


def sliding_row(label: str, end: Array, start: Array, impulses: Any, radius: float) -> Findings:
    """Balls that slide throughout lose `impulses` of speed along x. `start` holds vx and wy."""
    error = max(
        worst(start[0] - end["vx"], impulses),
        worst((end["wy"] - start[1]) * radius, 2.5 * impulses),
    )
    yield below(f"{label}: worst error of the change of speed and spin", error, 0.01)


def thrown_at_floor(down: Array, along: Array, spin: Array) -> list[Case]:
    return [
        {"position": [5, 5 + 3 * i, CLEAR], "velocity": [x, 0, -z], "angular_velocity": [0, w, 0]}
        for i, (z, x, w) in enumerate(np.broadcast(down, along, spin))
    ]


def oblique_impacts(lab: Lab) -> Findings:
    angles = np.radians(np.arange(35, 90, 10))
    none = np.zeros(len(angles))
    slips = np.array([2.5, 3, 4, 6, 9, 12])
    tests = [
        *(
            (4, ball, 0.092, 0.98, 3.9 * np.cos(angles), 3.9 * np.sin(angles), none)
            for ball in (OXIDE, SMALL_ALLOY)
        ),
        (5, STEEL, 0.3, 1, 5 + none, 5 * slips, none),
        (6, ALLOY, 0.4, 0.5, 0.2 + none, none, -0.2 * slips / ALLOY.radius),
    ]
    for number, ball, friction, restitution, down, along, spin in tests:
        thrown = thrown_at_floor(down, along, spin)
        case = ball.case(thrown, down.min(), friction=friction, restitution=restitution)
        end, impulses = (
            last(lab.run(f"{number} {ball.name}", case)),
            friction * (1 + restitution) * down,
        )
        yield from sliding_row(
            f"{number}, {ball.name}", end, np.array([along, spin]), impulses, ball.radius
        )


def spinning_pairs(lab: Lab) -> Findings:
    geared: list[Case] = [
        {"position": [20, 20, 20 + side * CLEAR], "velocity": [0, 0, -0.2 * side]}
        | {"angular_velocity": [0, 10 * side, 0]}
        for side in (-1, 1)
    ]
    end = last(lab.run("7", ALLOY.case(geared, 0.4, friction=0.4, restitution=0.5)))
    yield below("7: sideways speed over the closing one", np.abs(end["vx"]).max() / 0.4, 0.01)
    yield near("7: spin (rad/s)", end["wy"][1], 10, 0.01)
    spins = -0.2 * np.array([2.5, 4, 9]) / ALLOY.radius
    particles: list[Case] = []
    for i, spin in enumerate(spins):
        particles += [
            {"position": [20, 10 + 20 * i, 15 + CLEAR], "velocity": [0, 0, -0.2]}
            | {"angular_velocity": [0, spin, 0]},
            {"position": [20, 10 + 20 * i, 10], "scale": 5}
            | {"density": 1000 * ALLOY.density, "material": "anvil"},
        ]
    case = ALLOY.case(particles, 0.2, friction=0.4, restitution=0.5)
    case["materials"]["anvil"] = case["materials"][ALLOY.name] | {"youngs_modulus": 7e13}
    end = last(lab.run("8", case))[::2]
    yield from sliding_row("8", end, np.array([0 * spins, spins]), 0.4 * 1.5 * 0.2, ALLOY.radius)


def chung_ooi(lab: Lab) -> Findings:
    """The eight impacts of Chung and Ooi (2011), where they have a closed form"""
    yield from normal_impacts(lab)
    yield from oblique_impacts(lab)
    yield from spinning_pairs(lab)


def elliptical_stiffness(modulus: float, wide: float, narrow: float) -> float:
    """Force over overlap^1.5, for a gap with these principal radii."""

    def ratio_of(aspect: float) -> float:
        first, second = ellipk(1 - aspect**-2), ellipe(1 - aspect**-2)
        return float((aspect**2 * second - first) / (first - second))

    aspect = brentq(lambda each: ratio_of(each) - wide / narrow, 1.001, 1000)
    first, second = ellipk(1 - aspect**-2), ellipe(1 - aspect**-2)
    width = math.sqrt(2 * second / first / (1 / wide + 1 / narrow))
    return float(2 * math.pi / 3 * modulus * aspect * width / first)


def elliptical_contact(lab: Lab) -> Findings:
    """A glass egg falls on its side onto a rigid plane (Hertz 1882)"""
    waist = GLASS.radius
    for ratio in 2, 5, 20:
        # Two control points at +-c have the radii `waist` and waist / (1 - 4 c^2 / D), where
        # D = c^2 + waist^2 = 2 K.
        share = (1 - 1 / ratio) / 4
        half, weight = waist * math.sqrt(share / (1 - share)), waist**2 / (1 - share) / 2
        case = GLASS.case(
            [{"position": [20, 20, CLEAR], "velocity": [0, 0, -0.5]}], 0.5, restitution=1
        )
        case["shapes"]["ball"] = {"points": [[half, 0, 0, weight], [-half, 0, 0, weight]]}
        rows = lab.run(f"ratio {ratio}", case).particle()
        deepest = rows[rows["z"].argmin()]
        axes = Axes("overlap (m)", "force (N)")
        yield curve(axes, f"{ratio} to 1", np.maximum(waist - rows["z"], 0), rows["cfz"])
        yield near(
            f"force over overlap^1.5, radii {ratio} to 1",
            deepest["cfz"] / (waist - deepest["z"]) ** 1.5,
            elliptical_stiffness(GLASS.plane_modulus, ratio * waist, waist),
            0.02,
        )


def rolling(lab: Lab) -> Findings:
    """A ball on a slope, and one that spins on a floor, with a rolling friction of 0.1"""
    ball, resistance, gravity = Ball("rubber", 1e8, 0.3, 1200, 0.005), 0.1, 9.81
    for model in "linear", "hertz":
        for slope in 0.08, 0.13, 0.3, 0:
            start: list[Case] = [
                {"position": [3, 20, 1], "angular_velocity": [0, 0, 0 if slope else 40]}
            ]
            case = ball.case(start, 1, friction=0.6, restitution=0.3, rolling_friction=resistance)
            normal = gravity / math.hypot(1, slope)
            case |= {"gravity": [slope * normal, 0, -normal], "contact": {"model": model}}
            case |= {"time": {"end": 0.3}, "output": {"particles_every": 0.03}}
            rows = lab.run(f"{model} {slope}", case).particle()
            yield curve(
                Axes("time (s)", "speed (m/s)"), f"{model}, {slope}", rows["time"], rows["vx"]
            )
            if not slope:
                braking = (rows["wz"][1] - rows["wz"][2]) / (rows["time"][2] - rows["time"][1])
                expected = 2.5 * resistance * gravity / ball.radius
                yield near(f"{model}: braking of the spin (rad/s2)", braking, expected, 0.01)
                yield below(f"{model}: last spin over the first", abs(rows["wz"][-1]) / 40, 1e-6)
            elif slope < resistance:
                creep = abs(rows["x"][-1] - rows["x"][5]) / ball.radius
                yield below(f"{model}: creep in radii, on a slope of {slope}", creep, 1e-6)
            else:
                gain = np.polyfit(rows["time"][3:], rows["vx"][3:], 1)[0]
                expected = 5 / 7 * (slope - resistance) * normal
                yield near(
                    f"{model}: acceleration on a slope of {slope} (m/s2)", gain, expected, 0.01
                )
