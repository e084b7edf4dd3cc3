"""pebbleflow.h, declared for ctypes."""

import ctypes
import os
from ctypes import POINTER, c_char, c_char_p, c_double, c_int, c_int32, c_int64, c_size_t, c_void_p
from pathlib import Path

from ._errors import BY_STATUS, Error


class Failure(ctypes.Structure):
    _fields_ = (("status", c_int), ("message", c_char * 1020))


class ParticleArrays(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t),
        ("count", c_size_t),
        ("positions", c_void_p),
        ("densities", c_void_p),
        ("diameters", c_void_p),
        ("orientations", c_void_p),
        ("velocities", c_void_p),
        ("angular_velocities", c_void_p),
        ("shapes", POINTER(c_char_p)),
        ("materials", POINTER(c_char_p)),
        ("prescribed", c_void_p),
    )


class Options(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t),
        ("backend", c_char_p),
        ("threads", c_int32),
        ("device", c_int32),
        ("folder", c_char_p),
        ("settings", POINTER(c_char_p)),
        ("setting_count", c_size_t),
        ("particles", POINTER(ParticleArrays)),
    )


class Info(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t),
        ("step", c_int64),
        ("end_step", c_int64),
        ("time", c_double),
        ("dt", c_double),
        ("dx", c_double),
        ("cells", c_int64 * 3),
        ("particle_count", c_int64),
        ("contact_failures", c_int64),
        ("backend", c_char_p),
        ("device", c_char_p),
        ("case_json", c_char_p),
        ("warnings", POINTER(c_char_p)),
        ("warning_count", c_size_t),
        ("origin", c_double * 3),
        ("collision", c_char_p),
        ("wall_count", c_int64),
        ("wall_names", POINTER(c_char_p)),
    )


_MAKING = (POINTER(c_void_p), c_char_p, POINTER(Options))
_ARRAY = (c_void_p, c_int, c_size_t, c_void_p, c_size_t)
_GLOBAL = (c_void_p, c_int, c_void_p, c_size_t)
_ARGUMENTS = {
    "create": _MAKING,
    "load": _MAKING,
    "restore": _MAKING,
    "save": (c_void_p, c_char_p),
    "step": (c_void_p, c_int64),
    "info": (c_void_p, POINTER(Info)),
    "get_particles": _ARRAY,
    "set_particles": _ARRAY,
    "get_field": _ARRAY,
    "set_field": _ARRAY,
    "get_global": _GLOBAL,
    "set_global": _GLOBAL,
    "get_walls": _ARRAY,
    "set_walls": _ARRAY,
    "count_contacts": (c_void_p, POINTER(c_size_t)),
    "get_contacts": _ARRAY,
}


def _load() -> ctypes.CDLL:
    bundled = Path(__file__).with_name("libpebbleflow.so")
    path = os.environ.get("PEBBLEFLOW_LIBRARY") or str(bundled)
    try:
        library = ctypes.CDLL(path)
    except OSError as cause:
        raise ImportError(
            f"cannot load the solver: {cause}. On Debian and Ubuntu it needs the packages "
            "libcjson1, libassimp5, libpng16-16, libgomp1 and zlib1g; PEBBLEFLOW_LIBRARY may "
            "name another libpebbleflow.so"
        ) from cause
    for name, arguments in _ARGUMENTS.items():
        getattr(library, f"pf_simulation_{name}").argtypes = (*arguments, POINTER(Failure))
    library.pf_simulation_destroy.argtypes = (c_void_p,)
    library.pf_simulation_destroy.restype = None
    library.pf_version.restype = c_char_p
    return library


_library = _load()
version: str = _library.pf_version().decode()
destroy = _library.pf_simulation_destroy


def call(name: str, *arguments: object) -> None:
    """Calls pf_simulation_NAME, and raises its error."""
    failure = Failure()
    status = getattr(_library, f"pf_simulation_{name}")(*arguments, failure)
    if status:
        raise BY_STATUS.get(status, Error)(failure.message.decode(errors="replace"))
