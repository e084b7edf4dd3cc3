"""Attributes that are arrays of the library's."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError
from ._handle import Handle


def _anew(operation: np.ufunc) -> Callable[[Snapshot, Any], Any]:
    def in_place(self: Snapshot, other: Any) -> Any:
        if self.flags.writeable:
            operation(self, other, out=self)
            return self
        if not self.whole:
            raise self.refusal()
        return operation(self, other)

    return in_place


def _plain(item: Any) -> Any:
    return item.view(np.ndarray) if isinstance(item, Snapshot) else item


class Snapshot(np.ndarray[Any, np.dtype[np.float64]]):
    """A read-only copy of a quantity that can be set.

    As with a tuple, `+=` makes a new one, which Python then assigns to the attribute. Writing into
    it would not reach the simulation, so that raises. Copies and results behave as any array does.
    """

    source: str
    whole: bool

    def __array_finalize__(self, parent: Any) -> None:
        self.source, self.whole = getattr(parent, "source", "array"), False

    def refusal(self) -> InputError:
        return InputError(
            f"{self.source} gives a read-only copy. Change all of it, as in `{self.source} += x`, "
            f"or write `values = {self.source}.copy(); values[0] = x; {self.source} = values`"
        )

    def __setitem__(self, index: Any, value: Any) -> None:
        if not self.flags.writeable:
            raise self.refusal()
        super().__setitem__(index, value)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **keywords: Any) -> Any:
        # NumPy's own `at` writes even into a read-only array.
        for target in inputs[:1] if method == "at" else keywords.get("out", ()):
            if isinstance(target, Snapshot) and not target.flags.writeable:
                raise target.refusal()
        if "out" in keywords:
            keywords["out"] = tuple(map(_plain, keywords["out"]))
        return getattr(ufunc, method)(*map(_plain, inputs), **keywords)

    def copy(self, order: Any = "C") -> Any:
        return _plain(self).copy(order)

    def __repr__(self) -> str:
        return repr(_plain(self))

    def __reduce__(self) -> Any:
        return _plain(self).__reduce__()

    __iadd__ = _anew(np.add)
    __isub__ = _anew(np.subtract)
    __imul__ = _anew(np.multiply)
    __itruediv__ = _anew(np.true_divide)
    __ifloordiv__ = _anew(np.floor_divide)
    __imod__ = _anew(np.remainder)
    __ipow__ = _anew(np.power)
    __imatmul__ = _anew(np.matmul)


def as_array(given: ArrayLike, shape: tuple[int, ...], row: tuple[int, ...]) -> NDArray[np.float64]:
    """Of that shape, from the whole or from one row for all."""
    values = np.asarray(given, dtype=np.float64)
    if values.shape not in (shape, row):
        raise InputError(f"expected an array of shape {shape}, not {values.shape}")
    return np.ascontiguousarray(np.broadcast_to(values, shape))


class Owner(Protocol):
    _handle: Handle


class Quantity:
    """One of a simulation's own. Reading it gives a read-only copy; assigning to it sets it."""

    kind, owner_name = "global", "simulation"

    def __init__(self, number: int, row: tuple[int, ...], doc: str, settable: bool = False) -> None:
        self.number, self.row, self.__doc__, self.settable = number, row, doc, settable

    def __set_name__(self, owner: type, name: str) -> None:
        self.source = f"{self.owner_name}.{name}"

    def shape(self, owner: Any) -> tuple[int, ...]:
        return self.row

    def place(self, owner: Any) -> tuple[int, ...]:
        """The arguments that come before the array."""
        return (self.number,)

    def _copy(self, verb: str, owner: Owner, values: NDArray[np.float64]) -> None:
        arguments = (*self.place(owner), values.ctypes.data, values.size)
        owner._handle.call(f"{verb}_{self.kind}", *arguments)

    def __get__(self, owner: Owner, _: object = None) -> NDArray[np.float64]:
        if owner is None:
            return self  # for help()
        with owner._handle.lock:
            values = (Snapshot if self.settable else np.ndarray)(self.shape(owner), np.float64)
            self._copy("get", owner, values)
        if isinstance(values, Snapshot):
            values.source, values.whole = self.source, True
        values.flags.writeable = False
        return values

    def __set__(self, owner: Owner, given: ArrayLike) -> None:
        with owner._handle.lock:
            self._copy("set", owner, as_array(given, self.shape(owner), self.row))
        owner._handle.pass_on_warnings()


class ParticleQuantity(Quantity):
    """With a row a particle."""

    kind = "particles"

    def shape(self, owner: Owner) -> tuple[int, ...]:
        return (owner._handle.info().particle_count, *self.row)

    def place(self, owner: Owner) -> tuple[int, ...]:
        return self.number, 0
