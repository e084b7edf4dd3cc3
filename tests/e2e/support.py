"""Runs the real program on cases written as dictionaries, and reads what it writes."""

import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("PEBBLEFLOW", str(ROOT / "build" / "pebbleflow"))


def command(*arguments, program=PROGRAM, **options):
    words = [program, *map(str, arguments)]
    return subprocess.run(words, capture_output=True, text=True, check=False, **options)


def write_case(path, case):
    path.write_text(json.dumps({"format": 1, **case}))
    return path


def vectors(rows, prefix=""):
    """The columns PREFIXx, PREFIXy and PREFIXz side by side."""
    return np.stack([rows[prefix + axis] for axis in "xyz"], axis=-1)


@dataclass
class Results:
    folder: Path
    process: subprocess.CompletedProcess

    def table(self, name):
        path = self.folder / f"{name}.csv"
        return np.genfromtxt(path, delimiter=",", names=True, ndmin=1, dtype=None, encoding="utf-8")

    def particle(self, number=0):
        rows = self.table("particles")
        return rows[rows["id"] == number]

    @property
    def summary(self):
        return json.loads((self.folder / "summary.json").read_text())


def run(folder, case, *flags, status=0, program=PROGRAM):
    """Runs a dictionary or a case file into `folder`: on one CPU thread, unless flags say more."""
    path = write_case(folder.with_suffix(".json"), case) if isinstance(case, dict) else case
    usual = ["--backend", "cpu", "--threads", "1"]
    process = command("run", path, "-o", folder, *usual, *flags, program=program)
    assert process.returncode == status, process.stderr
    return Results(folder, process)
