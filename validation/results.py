"""Reads what a run writes."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def vectors(rows: Array, prefix: str = "") -> Array:
    """The columns PREFIXx, PREFIXy and PREFIXz side by side."""
    return np.stack([rows[prefix + axis] for axis in "xyz"], axis=-1)


@dataclass
class Run:
    folder: Path

    def table(self, name: str) -> Array:
        path = self.folder / f"{name}.csv"
        return np.genfromtxt(path, delimiter=",", names=True, ndmin=1, dtype=None, encoding="utf-8")

    def contacts(self) -> Array:
        """NumPy cannot guess the type of a column that holds both ids and names."""
        kinds = "f8,i8,U100" + 10 * ",f8"
        path = self.folder / "contacts.csv"
        return np.genfromtxt(
            path, delimiter=",", names=True, ndmin=1, dtype=kinds, encoding="utf-8"
        )

    def particle(self, number: int = 0) -> Array:
        rows = self.table("particles")
        own: Array = rows[rows["id"] == number]
        return own

    def face(self, name: str) -> Array:
        rows = self.table("walls")
        own: Array = rows[rows["face"] == name]
        return own

    @property
    def summary(self) -> dict[str, Any]:
        summary: dict[str, Any] = json.loads((self.folder / "summary.json").read_text())
        return summary
