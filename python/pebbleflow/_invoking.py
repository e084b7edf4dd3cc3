"""Gives a command its case, and passes on its warnings and its failure."""

import os
import re
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path

from . import _program
from ._arguments import Case, FilePath, anchored, flags, to_json
from ._errors import Error, NotConvergedError, SolverWarning
from ._studies import Convergence, Sweep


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


def _setback(command: str, outcome: _program.Outcome, folder: FilePath) -> Error | None:
    """What went wrong within a study that nevertheless came to its end."""
    of_runs = all(re.match(r"run_\d+: ", message) for message in outcome.errors)
    if command not in ("sweep", "converge") or outcome.status != 1 or not of_runs:
        return None
    if command == "converge" and (study := Convergence(folder)).result["verdict"] != "unfinished":
        return NotConvergedError(f"{study.result['description']}: {study.message}")
    # The program says nothing of runs that diverged under an earlier command.
    stored = {f"{name}: {why}" for name, why in Sweep(folder).failures.items()}
    outcome.errors = sorted(stored.union(outcome.errors))
    return outcome.exception()


def invoke(
    command: str,
    operand: Case,
    output: FilePath,
    words: Sequence[str],
    progress: bool = False,
    check: bool = True,
) -> str:
    """Returns what it printed. Without `check`, a setback within a study is only a warning."""
    outcome = _call(command, operand, [*flags(output=os.fspath(output)), *words], progress)
    for message in outcome.warnings:
        warnings.warn(message, SolverWarning, stacklevel=3)
    setback = _setback(command, outcome, output)
    if setback and not check:
        warnings.warn(str(setback), SolverWarning, stacklevel=3)
    elif outcome.status:
        raise setback or outcome.exception()
    return outcome.output
