"""Runs the real program on cases written as dictionaries, and reads what it writes."""

import json
import os
import subprocess
from dataclasses import dataclass

from validation.lab import ROOT
from validation.results import Run

PROGRAM = os.environ.get("PEBBLEFLOW", str(ROOT / "build" / "pebbleflow"))


def command(*arguments, program=PROGRAM, **options):
    words = [program, *map(str, arguments)]
    return subprocess.run(words, capture_output=True, text=True, check=False, **options)


def write_case(path, case):
    path.write_text(json.dumps({"format": 1, **case}))
    return path


@dataclass
class Results(Run):
    process: subprocess.CompletedProcess


def run(folder, case, *flags, status=0, program=PROGRAM):
    """Runs a dictionary or a case file into `folder`: on one CPU thread, unless flags say more."""
    path = write_case(folder.with_suffix(".json"), case) if isinstance(case, dict) else case
    usual = ["--backend", "cpu", "--threads", "1"]
    process = command("run", path, "-o", folder, *usual, *flags, program=program)
    assert process.returncode == status, process.stderr
    return Results(folder, process)
