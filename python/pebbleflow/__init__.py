"""Resolved flow around pebble-shaped particles. All quantities are SI."""

from importlib import import_module
from typing import TYPE_CHECKING

from ._commands import converge, fit, report, run, settle, sweep
from ._errors import DeviceError, DivergedError, Error, InputError, NotConvergedError, SolverWarning
from ._run import Run
from ._studies import Convergence, Sweep, load

__all__ = [
    "Contacts",
    "Convergence",
    "DeviceError",
    "DivergedError",
    "Error",
    "InputError",
    "NotConvergedError",
    "Particles",
    "Run",
    "Simulation",
    "SolverWarning",
    "Sweep",
    "Wall",
    "__version__",
    "converge",
    "fit",
    "load",
    "report",
    "run",
    "settle",
    "sweep",
]

# The library is loaded at first use. Reading results does not need it, and under OMP_PROC_BIND it
# would bind this process to one core, and with it the program that this process starts.
_OF_THE_LIBRARY = {
    "Contacts": ("._contacts", "Contacts"),
    "Particles": ("._particles", "Particles"),
    "Simulation": ("._simulation", "Simulation"),
    "Wall": ("._walls", "Wall"),
    "__version__": ("._library", "version"),
}

if TYPE_CHECKING:
    from ._contacts import Contacts
    from ._library import version as __version__
    from ._particles import Particles
    from ._simulation import Simulation
    from ._walls import Wall
else:

    def __getattr__(name: str) -> object:
        if name not in _OF_THE_LIBRARY:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module, member = _OF_THE_LIBRARY[name]
        return getattr(import_module(module, __name__), member)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
