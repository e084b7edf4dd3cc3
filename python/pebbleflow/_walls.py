"""The faces and the walls of a simulation."""

from __future__ import annotations

from ._handle import Handle
from ._quantities import Quantity


class _WallQuantity(Quantity):
    kind, owner_name = "walls", "wall"

    def place(self, owner: Wall) -> tuple[int, ...]:
        return self.number, owner._number


class Wall:
    """A face of the box or one of the case's walls. Its loads are those of walls.csv."""

    __slots__ = ("_handle", "_name", "_number")

    velocity = _WallQuantity(0, (3,), "It can be set, and then holds.", settable=True)
    angular_velocity = _WallQuantity(1, (3,), "About its centre. Likewise.", settable=True)
    force = _WallQuantity(2, (3,), "Of the fluid over the last step.")
    torque = _WallQuantity(3, (3,), "Of the fluid over the last step, about its centre.")
    contact_force = _WallQuantity(4, (3,), "Of the particles that touch it.")
    contact_torque = _WallQuantity(5, (3,), "Of those, about its centre.")
    centre = _WallQuantity(6, (3,), "It stays while the wall only moves along its own surface.")
    orientation = _WallQuantity(7, (4,), "Its turn since the start, likewise: w, x, y, z.")

    def __init__(self, handle: Handle, number: int, name: str) -> None:
        self._handle, self._number, self._name = handle, number, name

    @property
    def name(self) -> str:
        return self._name

    def __repr__(self) -> str:
        return f"<Wall {self._name!r}>"
