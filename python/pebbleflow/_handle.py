"""A simulation of the library, with its lock and its warnings."""

import ctypes
import os
import sys
import threading
import warnings
import weakref

from . import _library
from ._arguments import FilePath
from ._errors import InputError, SolverWarning


def c_text(text: FilePath) -> bytes:
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise InputError(f"{text!r} holds a NUL character")
    return encoded


def _depth_of_caller() -> int:
    """The stack level of the first frame outside this package, for the function that asks."""
    frame, depth = sys._getframe(1), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, depth = frame.f_back, depth + 1
    return depth


class Handle:
    """`how` is create, load or restore."""

    def __init__(self, how: str, source: FilePath, options: _library.Options) -> None:
        self._pointer = ctypes.c_void_p()
        self.lock = threading.RLock()
        self._destroy = weakref.finalize(self, _library.destroy, self._pointer)
        self._destroy.atexit = False  # a daemon thread may still be stepping
        _library.call(how, self._pointer, c_text(source), options)
        self._warned = 0
        self.pass_on_warnings()

    def call(self, name: str, *arguments: object) -> None:
        with self.lock:
            if not self._destroy.alive:
                raise InputError("the simulation is closed")
            _library.call(name, self._pointer, *arguments)

    def info(self) -> _library.Info:
        """Its texts may be read only under the lock."""
        info = _library.Info(size=ctypes.sizeof(_library.Info))
        self.call("info", info)
        return info

    def text(self, name: str) -> str:
        with self.lock:
            return str(getattr(self.info(), name), errors="replace")

    def wall_names(self) -> list[str]:
        with self.lock:
            info = self.info()
            return [name.decode(errors="replace") for name in info.wall_names[: info.wall_count]]

    def pass_on_warnings(self) -> None:
        with self.lock:
            info = self.info()
            texts = info.warnings[self._warned : info.warning_count]
            self._warned = info.warning_count
        for text in texts:
            message = text.decode(errors="replace")
            warnings.warn(message, SolverWarning, stacklevel=_depth_of_caller())

    def close(self) -> None:
        with self.lock:
            self._destroy()
