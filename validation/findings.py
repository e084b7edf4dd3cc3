"""What a comparison finds: rows for the table, and curves for its plots."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

from numpy import asarray
from numpy.typing import ArrayLike

from validation.lab import Lab


@dataclass
class Row:
    """A result that should be near, below or above the reference, or is just set beside it."""

    quantity: str
    relation: Literal["near", "below", "above", "beside"]
    reference: float
    result: float
    tolerance: float = 0

    @property
    def error(self) -> float:
        return self.result / self.reference - 1

    def holds(self, leeway: float = 1) -> bool:
        if self.relation == "near":
            return abs(self.error) <= leeway * self.tolerance
        if self.relation == "below":
            return self.result <= leeway * self.reference
        return self.relation == "beside" or self.result >= self.reference


def near(quantity: str, result: float, reference: float, tolerance: float) -> Row:
    return Row(quantity, "near", float(reference), float(result), tolerance)


def below(quantity: str, result: float, limit: float) -> Row:
    return Row(quantity, "below", float(limit), float(result))


def above(quantity: str, result: float, limit: float) -> Row:
    return Row(quantity, "above", float(limit), float(result))


def beside(quantity: str, result: float, reference: float) -> Row:
    return Row(quantity, "beside", float(reference), float(result))


@dataclass
class Axes:
    x: str
    y: str
    logarithmic: bool = False


@dataclass
class Curve:
    axes: Axes
    label: str
    x: list[float]
    y: list[float]
    is_reference: bool


def curve(axes: Axes, label: str, x: ArrayLike, y: ArrayLike, is_reference: bool = False) -> Curve:
    return Curve(axes, label, asarray(x, float).tolist(), asarray(y, float).tolist(), is_reference)


Findings = Iterator[Row | Curve]
Comparison = Callable[[Lab], Findings]
