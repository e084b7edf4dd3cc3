"""Resolved flow around pebble-shaped particles. All quantities are SI."""

from ._errors import DeviceError, DivergedError, Error, InputError, SolverWarning
from ._library import version as __version__
from ._simulation import Simulation

__all__ = [
    "DeviceError",
    "DivergedError",
    "Error",
    "InputError",
    "Simulation",
    "SolverWarning",
    "__version__",
]
