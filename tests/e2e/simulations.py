"""What the tests of the Python package share."""

import numpy as np
import pebbleflow
from runs import OIL, SHAPES

PERIODIC = dict.fromkeys("xyz", "periodic")


def simulate(case, changes=None, **keywords):
    return pebbleflow.Simulation(case, changes, backend="cpu", threads=1, **keywords)


def restore(path):
    return pebbleflow.Simulation.restore(path, backend="cpu", threads=1)


def one_ball(**keys):
    return {
        "domain": {"size": [0.024] * 3, "dx": 0.001, "boundaries": PERIODIC},
        "fluid": OIL,
        "time": {"end": 0.05, "dt": 5e-4},
        "shapes": SHAPES,
        "particles": [{"shape": "ball", "density": 2000, "position": [0.0121] * 3, **keys}],
    }


def saved(simulation, path):
    simulation.save(path)
    return path.read_bytes()


def assert_restores(simulation, folder, steps):
    """A restored copy goes on to the same bytes. The simulation takes those steps too."""
    simulation.save(folder / "middle.pfc")
    copy = restore(folder / "middle.pfc")
    for each in simulation, copy:
        each.step(steps)
    assert saved(copy, folder / "copy.pfc") == saved(simulation, folder / "straight.pfc")


def assert_alike(found, expected, share):
    """Their particles and flows, to a share of the largest value of each quantity."""
    assert found.ids.tolist() == expected.ids.tolist()
    pairs = [(found.velocity_field(), expected.velocity_field())] if found.dx else []
    if found.particle_count:
        pairs += [(found.positions, expected.positions), (found.velocities, expected.velocities)]
    for values, wanted in pairs:
        np.testing.assert_allclose(values, wanted, rtol=0, atol=share * np.abs(wanted).max())
