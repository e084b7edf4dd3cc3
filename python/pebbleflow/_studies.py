"""Folders of many runs, and the function that tells what a folder holds."""

from __future__ import annotations

import json
import math
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._arguments import FilePath
from ._errors import InputError
from ._reading import read_json, reading, require
from ._run import Run
from ._units import units_of

if TYPE_CHECKING:
    import pandas as pd

_MANIFEST, _OUTCOME = "sweep_runs.json", "converge.json"
# Keys of a case that take text even where it looks like a number.
_NAME_KEYS = ("name", "shape", "material", "description", "file", "mesh")


def _varied_value(path: str, text: str) -> Any:
    """As the case got it, but a list or an object stays JSON, by which rows can be grouped."""
    try:
        value = json.loads(text)
    except ValueError:
        return text
    if isinstance(value, str) or value is None:
        return value
    return text if isinstance(value, list | dict) or path.split(".")[-1] in _NAME_KEYS else value


class Sweep:
    """The results in a sweep's folder. Each part is read when it is first used, and then kept."""

    def __init__(self, folder: FilePath) -> None:
        self.folder = Path(folder).absolute()
        manifest = read_json(self.folder / _MANIFEST)
        with reading(self.folder / _MANIFEST):
            self.keys: list[str] = list(manifest["keys"])
            """The paths that are varied."""
            self.values: dict[str, dict[str, Any]] = {
                f"run_{number:04d}": {
                    path: _varied_value(path, text)
                    for path, text in zip(self.keys, texts, strict=True)
                }
                for number, texts in enumerate(manifest["runs"])
            }
            """Their values, by the name of each run."""

    def __repr__(self) -> str:
        return f"<Sweep {self.folder}: {len(self.values)} runs over {', '.join(self.keys)}>"

    @cached_property
    def runs(self) -> dict[str, Run]:
        """Those that have started, by their names in the table's column `run`."""
        folders = (self.folder / name for name in self.values)
        return {folder.name: Run(folder) for folder in folders if (folder / "case.json").exists()}

    def _stored_row(self, name: str) -> dict[str, Any]:
        path = self.folder / name / "sweep_row.json"
        row = read_json(path) if path.exists() else {"status": "pending", "message": ""}
        return {"run": name} | {key: row[key] for key in row if key not in ("format", "case")}

    def _with_values(self, table: pd.DataFrame) -> pd.DataFrame:
        """Only the manifest tells the text "1" from the number."""
        for name in set(table["run"]) - set(self.values):
            raise InputError(f"{self.folder} had no run {name!r} when it was loaded; load it again")
        table = table.drop(columns=self.keys, errors="ignore")
        for place, path in enumerate(self.keys, 1):
            table.insert(place, path, [self.values[name][path] for name in table["run"]])
        return table

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row for each run, as in sweep.csv. `attrs["units"]` has the units of its results."""
        require("pandas")
        import pandas as pd

        from ._tables import read_table

        path = self.folder / "sweep.csv"
        if path.exists():
            table = read_table(path, "run", texts=self.keys, gaps=True)
        else:
            table = pd.DataFrame([self._stored_row(name) for name in self.values])
            table.attrs["units"] = units_of(table.columns)
        return self._with_values(table)

    @cached_property
    def means(self) -> pd.DataFrame:
        """Means over seeds, with a row for each quantity and each combination of the other keys."""
        require("pandas")
        from ._tables import read_table

        path = self.folder / "sweep_means.csv"
        if not path.exists():
            raise InputError(f"{self.folder} has no {path.name}. For that a sweep must vary a seed")
        table = read_table(path, "quantity", texts=self.keys, gaps=True)
        for key in table.columns.intersection(self.keys):
            texts = {values[key] for values in self.values.values() if isinstance(values[key], str)}
            table[key] = [
                cell if cell in texts else _varied_value(key, cell) for cell in table[key]
            ]
        table.insert(1, "unit", table["quantity"].map(units_of(table["quantity"])))
        return table

    @property
    def failures(self) -> dict[str, str]:
        """Why each run that diverged or failed did so, by its name."""
        rows = map(self._stored_row, self.values)
        return {r["run"]: r["message"] for r in rows if r["status"] in ("diverged", "failed")}

    def gather(self, name: str) -> pd.DataFrame:
        """One table of every run that has it, below each other, after `run` and the varied keys."""
        require("pandas")
        import pandas as pd

        tables = {key: run.table(name) for key, run in self.runs.items() if name in run.tables}
        if not tables:
            raise InputError(f"no run in {self.folder} has a table {name!r}")
        table = pd.concat(tables, names=["run"]).reset_index("run").reset_index(drop=True)
        table.attrs["units"] = units_of(table.columns)
        return self._with_values(table)


def _number(value: float | None) -> float:
    return math.nan if value is None else float(value)


class Convergence(Sweep):
    """The result of `converge`, and its sweep over grids. A number that it has not found is nan."""

    def __init__(self, folder: FilePath) -> None:
        super().__init__(folder)
        self.result = read_json(self.folder / _OUTCOME)
        """All of converge.json."""
        with reading(self.folder / _OUTCOME):
            self.converged: bool = self.result["converged"]
            self.message: str = self.result["message"]
            self.unit: str = self.result["unit"] or "1"
            self.value = _number(self.result["value"])
            self.error = _number(self.result["error"])
            self.order = _number(self.result["order"])

    def __repr__(self) -> str:
        limit = f"{self.value:.7g} +- {self.error:.3g} {self.result['unit']}".strip()
        return f"<Convergence {self.folder}: {limit if self.converged else 'not converged'}>"

    @cached_property
    def levels(self) -> pd.DataFrame:
        """A row for each grid, from the coarsest, with its `value` and the times that it spans."""
        require("pandas")
        import pandas as pd

        with reading(self.folder / _OUTCOME):
            table = pd.DataFrame(self.result["levels"])
            units = units_of(table.columns) | {"value": self.unit, "from": "s", "to": "s"}
            table = table.astype(dict.fromkeys(units, float))
        table.attrs["units"] = units
        return table


def load(folder: FilePath) -> Run | Sweep | Convergence:
    """The results in a folder, whether they are complete, still growing or were stopped."""
    if Path(folder, _OUTCOME).exists():
        return Convergence(folder)
    if Path(folder, _MANIFEST).exists():
        return Sweep(folder)
    if Path(folder, "case.json").exists():
        return Run(folder)
    if not Path(folder).is_dir():
        raise InputError(f"{folder} is not a folder")
    raise InputError(f"{folder} holds no run or sweep: it has no case.json and no {_MANIFEST}")
