"""The folder of one run."""

from __future__ import annotations

import math
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._arguments import FilePath
from ._errors import InputError
from ._reading import read_json, reading, require

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

_ROWS = "output.particles_every above 0"
# Each table's first heading, and what a case needs for it.
_TABLES = {
    "particles": ("time", _ROWS),
    "fluid": ("time", f"a fluid, and {_ROWS}"),
    "walls": ("time", f"a wall or a face that is not periodic, and {_ROWS}"),
    "exits": ("time", "a face through which particles can leave"),
    "probes": ("time", "output.probes"),
    "contacts": ("time", "output.contacts_every"),
    "profile": ("position", "output.profile, and must have passed output.average_from"),
    "profile_by_group": ("group", "output.profile_by, and must have passed output.average_from"),
}


class Run:
    """The results in a run's folder. Each part is read when it is first used, and then kept."""

    def __init__(self, folder: FilePath) -> None:
        self.folder = Path(folder).absolute()
        if not (self.folder / "case.json").is_file():
            raise InputError(f"{folder} holds no run: it has no case.json")
        self.summary: dict[str, Any] | None = self._optional("summary.json")
        """summary.json, or None if the run is going or was killed."""

    def __repr__(self) -> str:
        return f"<Run {self.folder}: {self.status}; tables: {', '.join(self.tables) or 'none'}>"

    def _optional(self, name: str) -> dict[str, Any] | None:
        return read_json(self.folder / name) if (self.folder / name).exists() else None

    def _file(self, name: str, needs: str) -> Path:
        if not (self.folder / name).exists():
            raise InputError(f"{self.folder} has no {name}. For that a run needs {needs}")
        return self.folder / name

    @cached_property
    def case(self) -> dict[str, Any]:
        """With every default filled in."""
        return read_json(self.folder / "case.json")

    @property
    def status(self) -> str:
        """As in the summary, or "unfinished" without one."""
        return str((self.summary or {}).get("status", "unfinished"))

    @cached_property
    def settling(self) -> dict[str, Any]:
        """The result of `settle`."""
        return read_json(self._file("settle.json", "to be made by settle, and to complete"))

    @property
    def tables(self) -> list[str]:
        """The names of the tables that it has."""
        return [name for name in _TABLES if (self.folder / f"{name}.csv").exists()]

    def table(self, name: str) -> pd.DataFrame:
        """Reads NAME.csv anew. `attrs["units"]` has the units of its columns."""
        if name not in _TABLES:
            raise InputError(f"there is no table {name!r}, only {', '.join(_TABLES)}")
        require("pandas")
        from ._tables import read_table

        first, needs = _TABLES[name]
        path = self._file(f"{name}.csv", needs)
        with reading(self.folder / "case.json"):
            names = [wall.get("name") for wall in self.case.get("walls", [])]
        growing = first == "time" and not (self.folder / "summary.json").exists()
        return read_table(path, first, names=names, growing=growing)

    @cached_property
    def particles(self) -> pd.DataFrame:
        """A row for each time and each particle that is present."""
        return self.table("particles")

    @cached_property
    def fluid(self) -> pd.DataFrame:
        """A row for each time."""
        return self.table("fluid")

    @cached_property
    def walls(self) -> pd.DataFrame:
        """A row for each time and each face or wall."""
        return self.table("walls")

    @cached_property
    def exits(self) -> pd.DataFrame:
        """A row for each particle that has left."""
        return self.table("exits")

    @cached_property
    def probes(self) -> pd.DataFrame:
        """A row for each time and each probe."""
        return self.table("probes")

    @cached_property
    def contacts(self) -> pd.DataFrame:
        """A row for each time and each contact. `other` is an id or, if `at_wall`, a name."""
        return self.table("contacts")

    @cached_property
    def profile(self) -> pd.DataFrame:
        """Time means, with a row for each layer."""
        return self.table("profile")

    @cached_property
    def profile_by_group(self) -> pd.DataFrame:
        """The particles' time means, with a row for each layer and each shape or material."""
        return self.table("profile_by_group")

    @cached_property
    def _snapshots(self) -> dict[float, Path]:
        path = self._file("fluid.vtk.series", "a fluid, and output.fields_every above 0")
        with reading(path):
            files = read_json(path)["files"]
            if not files:
                raise ValueError("it lists no files")
            return {float(file["time"]): self.folder / file["name"] for file in files}

    def _travel_axis(self) -> int | None:
        with reading(self.folder / "case.json"):
            if "follow" not in self.case["domain"]:
                return None
            return [part != 0 for part in self.case["gravity"]].index(True)

    @cached_property
    def fields(self) -> xr.Dataset:
        """The fluid's snapshots over time, x, y and z. Only the parts that are used are read."""
        require("xarray")
        from ._fields import read_series

        snapshots = self._snapshots
        return read_series(list(snapshots.values()), list(snapshots), self._travel_axis())

    def snapshot(self, time: float | None = None) -> xr.Dataset:
        """The fluid's snapshot that is nearest a time; by default the last."""
        require("xarray")
        from ._fields import read_fields

        if time is not None and not math.isfinite(time):
            raise InputError(f"no snapshot is nearest the time {time}")
        times = self._snapshots
        nearest = max(times) if time is None else min(times, key=lambda other: abs(other - time))
        return read_fields(times[nearest]).assign_coords(time=((), nearest, {"units": "s"}))

    @cached_property
    def mean(self) -> xr.Dataset:
        """The time means of mean.vtk, over x, y and z."""
        require("xarray")
        from ._fields import read_fields

        needs = "a fluid and output.average_from, and must have passed that time"
        return read_fields(self._file("mean.vtk", needs))
