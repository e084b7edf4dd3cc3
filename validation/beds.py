"""Many grains in water."""

from typing import Any

import numpy as np

from validation.findings import Findings, above, below, near
from validation.lab import PERIODIC, Case, Lab, add_body
from validation.quartz import EXCESS, NU, QUARTZ, SIDES, WATER, G, water_case
from validation.results import Array, vectors


def array_drags(solids: float, reynolds: float) -> list[float]:
    """Drag over 3 pi mu d U, less the mean pressure gradient's share, by Beetstra et al. (2007),
    Tang et al. (2015) and Tenneti et al. (2011)."""
    p, e, re = solids, 1 - solids, reynolds
    creeping = 10 * p / e**2 + e**2 * (1 + 1.5 * p**0.5)
    inertial = 0.413 * re / (24 * e**2) * (1 / e + 3 * p * e + 8.4 * re**-0.343)
    tang = 0.11 * p * (1 + p) - 0.00456 / e**4 + (0.169 * e + 0.0644 / e**4) * re**-0.343
    tenneti = (1 + 0.15 * re**0.687 + 5.81 * p) / e**3 + 0.48 * p ** (1 / 3) / e**4
    return [
        creeping + inertial / (1 + 10 ** (3 * p) * re ** (-(1 + 4 * p) / 2)),
        creeping + re * tang,
        e * (tenneti + p**3 * re * (0.95 + 0.61 * p**3 / e**2)),
    ]


def shaken_array(count: int, side: float, seed: int) -> Array:
    """Centres of spheres of unit diameter, as the laws have them: a hard-sphere fluid, here by
    Monte Carlo moves from a lattice. A case's own random packing is more clustered."""
    random, across = np.random.default_rng(seed), int(np.ceil(count ** (1 / 3)))
    sites = np.indices([across] * 3).reshape(3, -1).T * side / across
    centres: Array = random.permutation(sites)[:count]
    for move in range(600 * count):
        trial = (centres[move % count] + random.uniform(-0.25, 0.25, 3)) % side
        apart = (np.delete(centres, move % count, 0) - trial + side / 2) % side - side / 2
        if np.square(apart).sum(axis=1).min() > 1:
            centres[move % count] = trial
    return centres


def random_array(lab: Lab) -> Findings:
    """A fixed random array of 54 spheres, 16 cells across, at 30% solids, within three laws"""
    count, diameter, cells = 54, 0.002, 72
    side = diameter * (count * np.pi / 6 / 0.3) ** (1 / 3)
    for seed, aim in enumerate((100, 300), start=1):
        speed, stokes = aim * NU / diameter, 3 * np.pi * WATER * NU * diameter
        # Each sphere holds back its share of what drives fluid and solids alike.
        drive = np.mean(array_drags(0.3, aim)) * stokes * speed * count / (0.7 * WATER * side**3)
        case = water_case([cells] * 3, side / cells, 4.5 * diameter / speed, PERIODIC)
        case["fluid"] |= {"acceleration": [drive, 0, 0], "initial_velocity": [1.6 * speed, 0, 0]}
        (sphere,) = add_body(case, {"diameter": diameter}, motion="prescribed")["particles"]
        centres = diameter * shaken_array(count, side / diameter, seed)
        case["particles"] = [sphere | {"position": centre} for centre in centres.tolist()]
        flow = lab.run(f"re{aim}", case).table("fluid")["ux"][-80:].mean()
        drag = drive * 0.7 * WATER * side**3 / (count * stokes * flow)
        laws = array_drags(0.3, flow * diameter / NU)
        low, high = 0.95 * min(laws), 1.05 * max(laws)
        yield near(f"Re, driven for {aim}", flow * diameter / NU, aim, 0.2)
        yield near(
            f"drag near Re {aim}, against the middle of their spread",
            drag,
            (low + high) / 2,
            round((high - low) / (high + low), 3),
        )


def deposit(lab: Lab) -> Findings:
    """Two hundred quartz pebbles of 2 mm, 8 cells across, settle into a bed"""
    case = water_case([48, 48, 96], 0.00025, 0.35, SIDES)
    add_body(
        case, {"diameter": 0.002, "elongation": 0.85, "flatness": 0.8}, density=QUARTZ, count=200
    )
    run = lab.run("bed", case)
    speeds = np.linalg.norm(vectors(run.table("particles"), "v"), axis=1).reshape(-1, 200).mean(1)
    floor = run.face("z_min")[-20:]
    weight = 200 * (QUARTZ - WATER) * G * np.pi / 6 * 0.002**3
    yield below("contact searches that failed", run.summary["contact_failures"], 0)
    yield below("last mean speed over its peak", speeds[-1] / speeds.max(), 0.02)
    yield near("contact force on the floor over the weight", -floor["cfz"].mean() / weight, 1, 0.03)


GRAIN, BED_CELLS = 0.0015, [48, 32, 52]
BED_SHAPE = {"diameter": GRAIN, "elongation": 0.8, "flatness": 0.8}


def critical_shields(diameter: float) -> float:
    """Soulsby and Whitehouse (1997)."""
    size = diameter * np.cbrt(EXCESS * G / NU**2)
    return float(0.3 / (1 + 1.2 * size) + 0.055 * (1 - np.exp(-0.02 * size)))


def poured_bed(lab: Lab) -> Case:
    """Grains at rest, poured without the fluid on a layer of fixed ones."""
    case = water_case(BED_CELLS, GRAIN / 8, 0.5, SIDES | {"z_max": "slip"})
    length, width, height = case["domain"]["size"]
    grains = {"shape": "body", "density": QUARTZ, "scale": [0.85, 1.15]}
    dry = {key: value for key, value in case.items() if key != "fluid"}
    dry |= {"shapes": {"body": BED_SHAPE}, "contact": {"restitution": 0.2, "friction": 0.5}}
    dry["particles"] = [grains | {"count": 56, "region": [[0, 0, 0], [length, width, height]]}]
    with lab.simulation(dry) as poured:
        poured.run()
        states = zip(poured.positions, poured.orientations, poured.diameters, strict=True)
        case["particles"] = [
            grains
            | {
                "position": place.tolist(),
                "orientation": turn.tolist(),
                "scale": 0.998 * size / GRAIN,
            }
            | {"motion": "prescribed" if place[2] < 0.7 * GRAIN else "free"}
            for place, turn, size in states
        ]
    return case | {"shapes": dry["shapes"], "contact": {"friction": 0.5}}


def watch_bed(simulation: Any, duration: float) -> tuple[float, Array]:
    """The mean stress of the flow on the grains, and how far each has moved."""
    moved, pushes = 0.0, []
    for _ in range(round(duration / simulation.dt / 7)):
        simulation.step(7)
        pushes.append(simulation.forces[:, 0].sum())
        moved += 7 * simulation.dt * simulation.velocities[:, 0]
    return np.mean(pushes) / (BED_CELLS[0] * BED_CELLS[1] * simulation.dx**2), np.asarray(moved)


def shields(lab: Lab) -> Findings:
    """A bed of 1.5 mm quartz, 8 cells across, under a current (Soulsby and Whitehouse 1997)"""
    case, critical = poured_bed(lab), critical_shields(GRAIN) * (QUARTZ - WATER) * G * GRAIN
    top = np.percentile([grain["position"][2] for grain in case["particles"]], 85) + 0.2 * GRAIN
    heights = (np.arange(BED_CELLS[2]) + 0.5) * GRAIN / 8 - top
    # The weak current ends about a fifth short of its aim.
    for share in (0.7, 3):
        friction_speed = np.sqrt(share * critical / WATER)
        profile = friction_speed / 0.41 * np.log1p(30 * np.maximum(heights, 0) / GRAIN)
        drive, turnover = friction_speed**2 / heights[-1], GRAIN / friction_speed
        case["fluid"] |= {"acceleration": [drive, 0, 0], "initial_velocity": [profile[-1], 0, 0]}
        case["time"]["end"] = 9.2 * turnover
        with lab.simulation(case) as simulation:
            flow = np.zeros((*BED_CELLS, 3))
            flow[..., 0] = profile
            simulation.set_velocity_field(flow)
            # A current takes hundreds of turnovers to find its own speed, so it is led there.
            # Only the last four stretches count.
            stresses, moves = [], []
            for _ in range(7):
                watch_bed(simulation, 0.3 * turnover)
                stress, move = watch_bed(simulation, turnover)
                gain = np.clip((share * critical / stress) ** 0.4, 0.8, 1.2)
                simulation.set_velocity_field(gain * simulation.velocity_field())
                stresses.append(stress)
                moves.append(move)
        stress, moved = float(np.mean(stresses[3:])), np.sum(moves[3:], axis=0)
        if share < 1:
            yield above("weak current: stress over the critical one", stress / critical, 0.5)
            yield below("furthest that a grain moves in it, in diameters", moved.max() / GRAIN, 0.1)
        else:
            yield near("strong current: stress over the critical one", stress / critical, 3, 0.1)
            yield above("furthest that a grain rolls in it, in diameters", moved.max() / GRAIN, 2)
