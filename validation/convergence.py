"""Whether the errors that `pebbleflow converge` states hold the exact answers."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from validation.findings import Axes, Findings, above, below, curve
from validation.lab import PERIODIC, Case, Lab, add_body
from validation.results import Array
from validation.stokes import ARRAY_DRAG

# Sangani and Acrivos's series for K, by d/L.
ARRAY_DRAGS = {0.4: 2.15180, 0.5: ARRAY_DRAG, 0.6: 3.97378, 0.7: 6.00423}


def driven_array(diameter: float, cells: int, position: Array) -> tuple[Case, dict[str, float]]:
    """A held sphere in a periodic cube of side 1, and the exact values of three results."""
    speed, resistance = 0.02, 3 * np.pi * diameter * ARRAY_DRAGS[diameter]
    case = {
        "domain": {"size": [1, 1, 1], "dx": 1 / cells, "boundaries": PERIODIC},
        "fluid": {
            "density": 1,
            "kinematic_viscosity": 1,
            "acceleration": [speed * resistance, 0, 0],
        },
        "time": {"end": 6 / resistance + 0.15},
    }
    add_body(case, {"diameter": diameter}, position=position.tolist(), motion="prescribed")
    force = speed * resistance * (1 - np.pi / 6 * diameter**3)
    coefficient = force / (speed**2 * np.pi / 8 * diameter**2)
    return case, {"ux": speed, "drag_force": force, "drag_coefficient": coefficient}


def arrays(lab: Lab) -> Iterator[tuple[Case, dict[str, float]]]:
    """In the middle of the box, where the lattice's errors add up, and at random places."""
    places = np.random.default_rng(2)
    starts = [(0.5, 16), (0.7, 12)] if lab.quick else product(ARRAY_DRAGS, [13, 16, 20])
    for diameter, cells in starts:
        yield driven_array(diameter, cells, np.full(3, 0.5))
        yield driven_array(diameter, cells, places.random(3))


def array_limits(lab: Lab) -> Findings:
    """`converge` on simple cubic arrays: its stated errors against Sangani and Acrivos's drag"""
    counts = [3] if lab.quick else [3, 4]
    found: dict[int, list[tuple[float, float]]] = {levels: [] for levels in counts}
    for number, (case, exact) in enumerate(arrays(lab)):
        for turn, (levels, quantity) in enumerate(product(counts, exact)):
            study = lab.converge(f"array{number}", case, quantity, levels, anew=turn == 0)
            value, error = (
                study[key] if study["converged"] else np.nan for key in ("value", "error")
            )
            found[levels].append((abs(value / exact[quantity] - 1), error / exact[quantity]))
    for levels, pairs in found.items():
        true, stated = np.array(pairs).T
        given = np.isfinite(true)
        true, stated = true[given], stated[given]
        title = f"{levels} levels"
        yield above(f"{title}: share of {len(pairs)} results that get a limit", given.mean(), 0.75)
        # Roache's factors of safety are meant to hold in 19 cases of 20.
        yield above(f"{title}: share of those within their error", np.mean(true <= stated), 0.95)
        yield below(f"{title}: median stated error", np.median(stated), 0.1)
        yield below(f"{title}: median true error", np.median(true), 0.01)
        axes = Axes("results, sorted", "true error over the stated one")
        yield curve(axes, title, np.arange(len(true)), np.sort(true / stated))
