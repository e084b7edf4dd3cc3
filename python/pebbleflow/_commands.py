"""The program's commands as functions. Each writes the files that the command does."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._arguments import (
    Case,
    FilePath,
    Machine,
    flags,
    machine_flags,
    setting_flags,
    vary_flag,
)
from ._invoking import invoke
from ._run import Run
from ._studies import Convergence, Sweep

if TYPE_CHECKING:
    from typing_extensions import Unpack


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
    invoke("run", case, folder, words + machine_flags(machine), progress)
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
    invoke("sweep", case, folder, words, progress, check)
    return Sweep(folder)


def converge(
    case: Case,
    folder: FilePath,
    quantity: str,
    settings: Mapping[str, Any] | None = None,
    *,
    levels: int | None = None,
    ratio: float | None = None,
    particle: int | None = None,
    wall: str | None = None,
    probe: int | None = None,
    time: float | tuple[float, float] | None = None,
    overwrite: bool = False,
    check: bool = True,
    progress: bool = False,
    **machine: Unpack[Machine],
) -> Convergence:
    """Runs a case on finer grids, and gives the limit of a column such as "vz", with its error.

    `time` is a moment or a stretch; by default the steady value is taken. If it has not converged,
    that is raised; with `check=False` it is a warning, and `value` is nan.
    """
    when = "..".join(map(str, time)) if isinstance(time, tuple | list) else time
    words = flags(quantity=quantity, particle=particle, wall=wall, probe=probe, time=when)
    words += flags(levels=levels, ratio=ratio, overwrite=bool(overwrite))
    words += setting_flags(case, settings) + machine_flags(machine)
    invoke("converge", case, folder, words, progress, check)
    return Convergence(folder)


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
    invoke("settle", shape, folder, words, progress)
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
    return dict(json.loads(invoke("fit", mesh, output, words)))


def report(results: Run | Sweep | FilePath, output: FilePath | None = None) -> Path:
    """Writes one HTML file that shows a run or a study, by default in its folder."""
    folder = results.folder if isinstance(results, Run | Sweep) else Path(results)
    page = folder / "report.html" if output is None else Path(output)
    invoke("report", folder, page, [])
    return page
