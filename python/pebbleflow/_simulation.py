"""A case that is running."""

from __future__ import annotations

import ctypes
import json
import math
import operator
import time
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library
from ._arguments import Backend, FilePath, to_json
from ._contacts import Contacts, read_contacts
from ._errors import InputError
from ._handle import Handle, c_text
from ._particles import Particles, for_library
from ._quantities import ParticleQuantity, Quantity
from ._walls import Wall


def _options(backend: str, threads: int, device: int) -> _library.Options:
    size = ctypes.sizeof(_library.Options)
    return _library.Options(size=size, backend=c_text(backend), threads=threads, device=device)


class Simulation:
    """A case at time 0, from a dictionary or a case file. It writes no output files.

    `settings` changes keys of the case, as in {"fluid.density": 970}. `particles` follow the case's
    own. `threads` 0 takes one a core.
    """

    __slots__ = ("__weakref__", "_handle")

    positions = ParticleQuantity(0, (3,), "Setting one makes the particle jump.", settable=True)
    orientations = ParticleQuantity(1, (4,), "Quaternions w, x, y, z. Likewise.", settable=True)
    velocities = ParticleQuantity(2, (3,), "Of the centres of mass.", settable=True)
    angular_velocities = ParticleQuantity(3, (3,), "In world axes.", settable=True)
    forces = ParticleQuantity(4, (3,), "Of the fluid over the last step, less buoyancy.")
    torques = ParticleQuantity(5, (3,), "Of the fluid over the last step.")
    contact_forces = ParticleQuantity(6, (3,), "Of other particles and the walls.")
    diameters = ParticleQuantity(7, (), "Of the spheres of equal volume.")
    _ids = ParticleQuantity(8, (), "")
    masses = ParticleQuantity(9, (), "Without any of the fluid's.")
    inertias = ParticleQuantity(10, (3, 3), "Tensors about the centres, in world axes.")
    applied_forces = ParticleQuantity(11, (3,), "They hold until set again.", settable=True)
    applied_torques = ParticleQuantity(12, (3,), "Likewise, in world axes.", settable=True)
    gravity = Quantity(0, (3,), "At this time. It can be set, and then holds.", settable=True)
    fluid_acceleration = Quantity(1, (3,), "The case's driving. Likewise.", settable=True)

    def __init__(
        self,
        case: Mapping[str, Any] | FilePath,
        settings: Mapping[str, Any] | None = None,
        *,
        particles: Particles | None = None,
        backend: Backend = "auto",
        threads: int = 0,
        device: int = 0,
    ) -> None:
        how, source = ("create", to_json(case)) if isinstance(case, Mapping) else ("load", case)
        texts = [c_text(f"{path}={to_json(value)}") for path, value in (settings or {}).items()]
        options = _options(backend, threads, device)
        options.settings = (ctypes.c_char_p * len(texts))(*texts)
        options.setting_count = len(texts)
        if particles is not None:
            options.particles = ctypes.pointer(for_library(particles))
        self._handle = Handle(how, source, options)

    @classmethod
    def restore(
        cls, checkpoint: FilePath, *, backend: Backend = "auto", threads: int = 0, device: int = 0
    ) -> Simulation:
        """From a checkpoint, of `save` or of the program, or from the last sound one of a run's
        folder."""
        simulation = cls.__new__(cls)
        simulation._handle = Handle("restore", checkpoint, _options(backend, threads, device))
        return simulation

    def close(self) -> None:
        """Frees its memory at once, and not only when it is collected."""
        self._handle.close()

    def __enter__(self) -> Simulation:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> str:
        raise TypeError("a simulation cannot be copied or pickled; use save and restore")

    def step(self, count: int = 1) -> None:
        """Takes steps. Ctrl-C stops it between two of them, and other threads run meanwhile."""
        left, stretch = operator.index(count), 1
        while left:
            steps, start = min(left, stretch), time.monotonic()
            self._handle.call("step", max(steps, -(2**63)))
            left -= steps
            if time.monotonic() - start < 0.05:
                stretch *= 2
        self._handle.pass_on_warnings()

    def run(self, until: float | None = None) -> None:
        """Steps to the first step at or after a time; by default the case's time.end."""
        end = self.end_steps if until is None else math.ceil(until / self.dt - 1e-6)
        self.step(max(end - self.steps, 0))

    def save(self, checkpoint: FilePath) -> None:
        """Writes a checkpoint, which replaces any file of that name."""
        self._handle.call("save", c_text(checkpoint))

    def _field(self, number: int, *cell: int) -> NDArray[np.float32]:
        values = np.empty((*reversed(self.cells), *cell), dtype=np.float32)
        self._handle.call("get_field", number, 0, values.ctypes.data, values.size)
        return values.swapaxes(0, 2)

    def _set_field(self, number: int, field: ArrayLike, *cell: int) -> None:
        shape, given = (*self.cells, *cell), np.asarray(field, dtype=np.float32)
        if given.shape != shape:
            raise InputError(f"expected an array of shape {shape}, not {given.shape}")
        values = np.ascontiguousarray(given.swapaxes(0, 2))
        self._handle.call("set_field", number, 0, values.ctypes.data, values.size)

    def velocity_field(self) -> NDArray[np.float32]:
        """Indexed [x, y, z, component]. Within a particle it is the particle's velocity."""
        return self._field(0, 3)

    def set_velocity_field(self, velocity: ArrayLike, *, keep_pressure: bool = False) -> None:
        """Indexed as `velocity_field` is. The flow starts afresh, at a pressure of 0.

        With `keep_pressure` only the velocity changes, and only in the cells where it differs.
        """
        self._set_field(3 if keep_pressure else 0, velocity, 3)

    def pressure_field(self) -> NDArray[np.float32]:
        """Indexed [x, y, z], less the hydrostatic part. It is 0 within a particle."""
        return self._field(1)

    def set_pressure_field(self, pressure: ArrayLike) -> None:
        """Indexed as `pressure_field` is. The velocity stays."""
        self._set_field(1, pressure)

    def solid_field(self) -> NDArray[np.bool_]:
        """Indexed [x, y, z]: whether the cell's centre lies within a particle."""
        return self._field(2).astype(np.bool_)

    def contacts(self) -> Contacts:
        """Those that press now."""
        return read_contacts(self._handle)

    @property
    def walls(self) -> Mapping[str, Wall]:
        """By name: the six faces, from x_min to z_max, and then the case's walls."""
        names = enumerate(self._handle.wall_names())
        return MappingProxyType({name: Wall(self._handle, n, name) for n, name in names})

    @property
    def steps(self) -> int:
        """Those taken so far."""
        return int(self._handle.info().step)

    @property
    def end_steps(self) -> int:
        """Those that reach time.end."""
        return int(self._handle.info().end_step)

    @property
    def time(self) -> float:
        return float(self._handle.info().time)

    @property
    def dt(self) -> float:
        return float(self._handle.info().dt)

    @property
    def dx(self) -> float:
        """0 in a dry run."""
        return float(self._handle.info().dx)

    @property
    def cells(self) -> tuple[int, int, int]:
        """Along x, y and z; 0 in a dry run."""
        x, y, z = self._handle.info().cells
        return x, y, z

    @property
    def origin(self) -> tuple[float, float, float]:
        """The box's low corner, which moves under domain.follow."""
        x, y, z = self._handle.info().origin
        return x, y, z

    @property
    def collision(self) -> str:
        """trt, regularised or bgk; empty in a dry run."""
        return self._handle.text("collision")

    @property
    def ids(self) -> NDArray[np.int64]:
        """Of the particles that are present, in the order of the other arrays' rows."""
        return self._ids.astype(np.int64)

    @property
    def particle_count(self) -> int:
        return int(self._handle.info().particle_count)

    @property
    def contact_failures(self) -> int:
        return int(self._handle.info().contact_failures)

    @property
    def backend(self) -> str:
        return self._handle.text("backend")

    @property
    def device(self) -> str:
        """What it runs on, and why."""
        return self._handle.text("device")

    @property
    def case(self) -> dict[str, Any]:
        """With every default filled in."""
        return dict(json.loads(self._handle.text("case_json")))
