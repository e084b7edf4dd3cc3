"""The program's commands as functions. Each writes the files that the command does."""

from __future__ import annotations

import json
import os
import re
import tempfile
import warnings
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _program
from ._arguments import (
    Case,
    FilePath,
    Machine,
    anchored,
    flags,
    machine_flags,
    setting_flags,
    to_json,
    vary_flag,
)
from ._errors import SolverWarning
from ._run import Run
from ._studies import Sweep

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _call(command: str, operand: Case, words: Sequence[str], progress: bool) -> _program.Outcome:
    if not isinstance(operand, Mapping):
        return _program.call([command, *words, "--", os.fspath(operand)], progress)
    with tempfile.TemporaryDirectory(prefix="pebbleflow-") as scratch:
        path = Path(scratch, "case.json")
        path.write_text(to_json(anchored(operand)))
        outcome = _call(command, path, words, progress)
    # A line and a column in that file would mean nothing to the caller.
    place = re.compile(re.escape(str(path)) + r"(:\d+)*")
    for messages in (outcome.warnings, outcome.errors):
        messages[:] = [place.sub("case", message) for message in messages]
    return outcome


def _command(
    command: str,
    operand: Case,
    output: FilePath,
    words: Sequence[str],
    progress: bool = False,
    check: bool = True,
) -> str:
    """Returns what it printed. Without `check`, runs that fail within a sweep are warnings."""
    outcome = _call(command, operand, [*flags(output=os.fspath(output)), *words], progress)
    of_runs = outcome.status == 1 and all(re.match(r"run_\d+: ", text) for text in outcome.errors)
    if of_runs and command == "sweep":
        # The program says nothing of those that diverged under an earlier command.
        stored = {f"{name}: {why}" for name, why in Sweep(output).failures.items()}
        outcome.errors = sorted(stored.union(outcome.errors))
    excused = of_runs and not check
    for message in outcome.warnings + (outcome.errors if excused else []):
        warnings.warn(message, SolverWarning, stacklevel=3)
    if outcome.status and not excused:
        raise outcome.exception()
    return outcome.output


def run(
    case: Case,
    folder: FilePath,
    settings: Mapping[str, Any] | None = None,
    *,
    resume: bool = False,
    overwrite: bool = False,
    progress: bool = False,
    **machine: Unpack[Machine],
) -> Run:
    """Runs a dictionary or a case file to its end, and writes its results to a folder.

    `settings` changes keys of the case, as in {"fluid.density": 970}. `progress` prints what the
    command does. `backend`, `threads`, `device` and `simd` say what it runs on.
    """
    words = flags(resume=bool(resume), overwrite=bool(overwrite)) + setting_flags(case, settings)
    _command("run", case, folder, words + machine_flags(machine), progress)
    return Run(folder)


def sweep(
    case: Case,
    folder: FilePath,
    vary: Mapping[str, Iterable[Any] | str],
    settings: Mapping[str, Any] | None = None,
    *,
    zip: bool = False,
    jobs: int | None = None,
    shard: str | None = None,
    overwrite: bool = False,
    check: bool = True,
    progress: bool = False,
    **machine: Unpack[Machine],
) -> Sweep:
    """Runs a case for many values of its keys. Runs that the folder has already are skipped.

    `vary` gives each key a list of values, or text as for --vary: {"particles.0.seed": "1..4"}.
    If a run diverges or fails, that is raised once the others have ended; with `check=False` it is
    a warning, and the run's `status` in the table.
    """
    words = [vary_flag(case, path, values) for path, values in vary.items()]
    words += flags(zip=bool(zip), jobs=jobs, shard=shard, overwrite=bool(overwrite))
    words += setting_flags(case, settings) + machine_flags(machine)
    _command("sweep", case, folder, words, progress, check)
    return Sweep(folder)


def settle(
    shape: FilePath,
    folder: FilePath,
    *,
    diameter: float | None = None,
    density: float | None = None,
    fluid: str | Sequence[float] = "water",
    cells: int | None = None,
    overwrite: bool = False,
    progress: bool = False,
    **machine: Unpack[Machine],
) -> Run:
    """Drops a shape file, a mesh or "sphere" through still fluid. The result is in `.settling`.

    `fluid` is "water", or a density and a dynamic viscosity.
    """
    named = fluid if isinstance(fluid, str) else ",".join(map(str, fluid))
    words = flags(diameter=diameter, density=density, fluid=named, cells=cells)
    words += flags(overwrite=bool(overwrite)) + machine_flags(machine)
    _command("settle", shape, folder, words, progress)
    return Run(folder)


def fit(
    mesh: FilePath,
    output: FilePath,
    *,
    points: int | None = None,
    overlap: float | None = None,
    convex: bool = False,
    scale: float | None = None,
    diameter: float | None = None,
    length: float | None = None,
) -> dict[str, Any]:
    """Fits a metaball to a scanned grain, writes its shape file, and returns the fit's quality."""
    words = flags(points=points, overlap=overlap, convex=bool(convex))
    words += flags(scale=scale, diameter=diameter, length=length)
    return dict(json.loads(_command("fit", mesh, output, words)))


def report(results: Run | Sweep | FilePath, output: FilePath | None = None) -> Path:
    """Writes one HTML file that shows a run or a sweep, by default in its folder."""
    folder = results.folder if isinstance(results, Run | Sweep) else Path(results)
    page = folder / "report.html" if output is None else Path(output)
    _command("report", folder, page, [])
    return page
