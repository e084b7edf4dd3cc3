"""The contacts of a simulation at one time."""

import ctypes
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ._handle import Handle


@dataclass(frozen=True, eq=False)
class Contacts:
    """Arrays with a row for each point of contact, which stands once, as in contacts.csv."""

    ids: NDArray[np.int64]
    others: NDArray[np.int64]
    """An id; below 0 at a face or a wall."""
    walls: NDArray[np.str_]
    """The name of that face or wall; empty between two particles."""
    points: NDArray[np.float64]
    normals: NDArray[np.float64]
    """Into the particle of `ids`."""
    overlaps: NDArray[np.float64]
    forces: NDArray[np.float64]
    """On that particle, without lubrication."""
    branches: NDArray[np.float64]
    """From its centre to that of the other's nearest image, or to the point on a wall."""

    def __len__(self) -> int:
        return len(self.ids)


def read_contacts(handle: Handle) -> Contacts:
    count = ctypes.c_size_t()

    def read(number: int, *row: int) -> NDArray[np.float64]:
        values = np.empty((count.value, *row))
        handle.call("get_contacts", number, 0, values.ctypes.data, values.size)
        return values

    with handle.lock:
        handle.call("count_contacts", count)
        ids, others = read(0).astype(np.int64), read(1).astype(np.int64)
        walls = np.array(["", *handle.wall_names()])[np.maximum(-others, 0)]
        return Contacts(ids, others, walls, read(2, 3), read(3, 3), read(4), read(5, 3), read(6, 3))
