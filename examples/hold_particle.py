"""A free sphere is held in a stream by feedback, as in a magnetic balance or an optical trap.

Once it is still, the controller's force measures the drag. That is set against the force on a fixed
sphere, and against the drag law of Schiller and Naumann for an unbounded stream.
"""

import argparse
import math
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
import pebbleflow
from numpy.typing import NDArray

DIAMETER, DENSITY = 0.002, 2650  # quartz
FLUID_DENSITY, VISCOSITY = 998, 1e-6  # water
STEPS_A_READING = 4  # each reading waits for a GPU, so do not take one in every step

Table = NDArray[np.float64]


def case(speed: float, cells: int, width: float, motion: str) -> dict[str, Any]:
    """The sphere stands half the box's width behind the inlet."""
    inlet = {"type": "inlet", "velocity": [speed, 0, 0]}
    return {
        "domain": {
            "size": [1.5 * width, width, width],
            "dx": DIAMETER / cells,
            "boundaries": {"x_min": inlet, "x_max": "outlet", "y": "slip", "z": "slip"},
        },
        "fluid": {"density": FLUID_DENSITY, "kinematic_viscosity": VISCOSITY},
        # The solver cannot know what the controller will do, so both runs state one step.
        "time": {"end": 20 * DIAMETER / speed, "dt": 0.06 * DIAMETER / cells / speed},
        "shapes": {"ball": {"diameter": DIAMETER}},
        "particles": [
            {"shape": "ball", "density": DENSITY, "position": [width / 2] * 3, "motion": motion}
        ],
    }


def hold(simulation: pebbleflow.Simulation, rate: float) -> Table:
    """Rows of the time, how far downstream the sphere is, and the force against the stream.

    The gains give a free mass three poles at -rate. The integral ends up carrying all the drag.
    """
    mass = simulation.masses[0] * (1 + 0.5 * FLUID_DENSITY / DENSITY)
    target, integral, rows = simulation.positions[0], np.zeros(3), []
    while simulation.steps < simulation.end_steps:
        offset, velocity = simulation.positions[0] - target, simulation.velocities[0]
        integral += offset * STEPS_A_READING * simulation.dt
        force = -mass * (3 * rate * velocity + 3 * rate**2 * offset + rate**3 * integral)
        simulation.applied_forces = force
        rows.append([simulation.time, offset[0], -force[0]])
        simulation.step(STEPS_A_READING)
    return np.array(rows)


def schiller_naumann(reynolds: float) -> float:
    return 24 / reynolds * (1 + 0.15 * math.pow(reynolds, 0.687))


def measure(reynolds: float, small: bool, threads: int) -> tuple[list[float], Table]:
    """A row of the result, and the history in diameters and drag coefficients."""
    cells, width = (7, 4 * DIAMETER) if small else (12, 8 * DIAMETER)
    speed = reynolds * VISCOSITY / DIAMETER
    unit = 0.5 * FLUID_DENSITY * speed**2 * math.pi / 4 * DIAMETER**2
    with pebbleflow.Simulation(case(speed, cells, width, "free"), threads=threads) as free:
        history = hold(free, 2 * speed / DIAMETER) / [DIAMETER / speed, DIAMETER, unit]
    with pebbleflow.Simulation(case(speed, cells, width, "prescribed"), threads=threads) as fixed:
        fixed.run()
        drag = fixed.forces[0, 0] / unit
    _, offset, held = history[-1]
    return [reynolds, held, drag, schiller_naumann(reynolds), offset], history


def plot(histories: dict[float, Table], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(layout="constrained")
    above, below = figure.subplots(2, sharex=True)
    for reynolds, history in histories.items():
        (line,) = above.plot(history[:, 0], history[:, 1], label=f"Re {reynolds:g}")
        below.plot(history[:, 0], history[:, 2], color=line.get_color())
        below.axhline(schiller_naumann(reynolds), color=line.get_color(), linestyle=":")
    above.set(ylabel="offset / diameter")
    above.legend()
    below.set(xlabel="time x speed / diameter", ylabel="force as a drag coefficient\n(dotted: law)")
    figure.savefig(path)
    print("plot:", path)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--small", action="store_true", help="a coarse study that takes seconds")
    parser.add_argument("--threads", type=int, default=0, help="by default one a core")
    parser.add_argument("-o", "--output", type=Path, help="by default out/hold_particle[_small]")
    given = parser.parse_args()
    output = given.output or Path("out/hold_particle" + "_small" * given.small)
    output.mkdir(parents=True, exist_ok=True)
    columns, results, histories = ["reynolds", "held", "fixed", "law", "offset"], [], {}
    print("Drag coefficients, and the last offset in diameters:")
    print(*(f"{name:>10}" for name in columns))
    for number in [20.0] if given.small else [10.0, 20.0, 50.0]:
        result, histories[number] = measure(number, given.small, given.threads)
        results.append(result)
        print(*(f"{value:10.4g}" for value in result), flush=True)
    np.savetxt(output / "drag.csv", results, "%.8g", ",", header=",".join(columns), comments="")
    if find_spec("matplotlib"):
        plot(histories, output / "hold_particle.png")
