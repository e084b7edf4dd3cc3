"""Reads the program's grids: legacy binary VTK files of STRUCTURED_POINTS."""

import math
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._reading import reading

_TYPES = {"float": ">f4", "double": ">f8", "int": ">i4", "unsigned_char": "u1"}
_LONGEST_LINE = 512


@dataclass(frozen=True)
class Array:
    offset: int
    components: int
    type: np.dtype[Any]


@dataclass(frozen=True)
class Grid:
    path: Path
    size: tuple[int, ...]
    origin: tuple[float, ...]
    spacing: tuple[float, ...]
    arrays: dict[str, Array]
    written: int

    def positions(self, axis: int) -> NDArray[np.float64]:
        return self.origin[axis] + self.spacing[axis] * np.arange(self.size[axis], dtype=np.float64)

    def read(self, name: str, part: tuple[int | slice, ...]) -> NDArray[Any]:
        """A part of an array that is indexed [x, y, z] or [x, y, z, component]."""
        array = self.arrays[name]
        shape = self.size[::-1] + ((array.components,) if array.components > 1 else ())
        with reading(self.path), self.path.open("rb") as file:
            if os.fstat(file.fileno()).st_mtime_ns != self.written:
                raise InputError(f"{self.path} has changed since it was loaded; load it again")
            whole = np.memmap(file, array.type, "r", array.offset, shape).swapaxes(0, 2)
            return np.array(whole[part], dtype=array.type.newbyteorder("="), order="C")


def _lines(file: BinaryIO) -> Iterator[list[str]]:
    while line := file.readline(_LONGEST_LINE):
        if words := line.decode("ascii").split():
            yield words


def _arrays(file: BinaryIO, points: int) -> dict[str, Array]:
    arrays = {}
    for words in _lines(file):
        match words:
            case ["FIELD", _, _]:
                continue
            case ["VECTORS", name, kind]:
                components = "3"
            case ["SCALARS", name, kind, components]:
                file.readline(_LONGEST_LINE)  # LOOKUP_TABLE
            case [name, components, count, kind] if count == str(points):
                pass
            case _:
                raise ValueError(f"it has the line {' '.join(words)!r}")
        array = arrays[name] = Array(file.tell(), int(components), np.dtype(_TYPES[kind]))
        end = file.seek(points * array.components * array.type.itemsize, os.SEEK_CUR)
        if end > os.fstat(file.fileno()).st_size:
            raise ValueError(f"it ends within the array {name}")
    return arrays


def read_grid(path: Path) -> Grid:
    """Reads the text of a file, and skips its numbers."""
    with reading(path), path.open("rb") as file:
        if not file.readline(_LONGEST_LINE).startswith(b"# vtk"):
            raise ValueError("it is no VTK file")
        file.readline(_LONGEST_LINE)  # the title
        header = {}
        for keyword, *values in _lines(file):
            header[keyword] = values
            if keyword == "POINT_DATA":
                break
        if "BINARY" not in header or header["DATASET"] != ["STRUCTURED_POINTS"]:
            raise ValueError("it is no binary file of STRUCTURED_POINTS")
        size = tuple(map(int, header["DIMENSIONS"]))
        origin, spacing = (tuple(map(float, header[key])) for key in ("ORIGIN", "SPACING"))
        if {len(size), len(origin), len(spacing)} != {3} or min(size) < 1:
            raise ValueError("its grid has not three dimensions")
        arrays = _arrays(file, math.prod(size))
        return Grid(path, size, origin, spacing, arrays, os.fstat(file.fileno()).st_mtime_ns)
