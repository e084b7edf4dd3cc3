"""Particles for a new simulation, from arrays."""

import ctypes
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library
from ._errors import InputError
from ._handle import c_text
from ._quantities import as_array

Names = str | Sequence[str] | NDArray[np.str_]

_ROWS = {
    "positions": (3,),
    "densities": (),
    "diameters": (),
    "orientations": (4,),
    "velocities": (3,),
    "angular_velocities": (3,),
    "prescribed": (),
}


@dataclass(frozen=True, eq=False)
class Particles:
    """To follow a case's own. Each array has a row a particle, or is one row for all.

    `diameters` are those of the spheres of equal volume, and by default the shapes' own. `shapes`
    and `materials` are names in the case. Without `shapes` all take the case's only shape, or are
    spheres if it has none.
    """

    positions: ArrayLike
    _: KW_ONLY
    densities: ArrayLike
    diameters: ArrayLike | None = None
    orientations: ArrayLike | None = None
    velocities: ArrayLike | None = None
    angular_velocities: ArrayLike | None = None
    shapes: Names | None = None
    materials: Names | None = None
    prescribed: ArrayLike | None = None


def _texts(names: Names, count: int) -> Any:
    listed = [names] * count if isinstance(names, str) else list(names)
    if len(listed) != count or not all(isinstance(name, str) for name in listed):
        raise InputError(f"expected one name, or {count} of them")
    return (ctypes.c_char_p * count)(*map(c_text, listed))


def for_library(particles: Particles) -> _library.ParticleArrays:
    """The struct keeps its arrays alive."""
    if not isinstance(particles, Particles):
        raise InputError("`particles` takes pebbleflow.Particles(positions, densities=...)")
    count = len(np.atleast_2d(particles.positions))
    arrays = _library.ParticleArrays(size=ctypes.sizeof(_library.ParticleArrays), count=count)
    arrays.kept = []
    for name, given in vars(particles).items():
        if given is None:
            continue
        try:
            if name not in _ROWS:
                setattr(arrays, name, _texts(given, count))
                continue
            numbers = as_array(given, (count, *_ROWS[name]), _ROWS[name])
        except (ValueError, TypeError) as cause:
            raise InputError(f"the particles' {name}: {cause}") from None
        arrays.kept.append(numbers != 0 if name == "prescribed" else numbers)
        setattr(arrays, name, arrays.kept[-1].ctypes.data)
    return arrays
