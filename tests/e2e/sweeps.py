"""A case that runs in a blink, and ways to sweep it."""

import csv

from support import PROGRAM, command

SETTLING = {
    "domain": {"size": [0.016, 0.016, 0.032], "dx": 0.001},
    "fluid": {"density": 1000, "kinematic_viscosity": 1e-4},
    "gravity": [0, 0, -9.81],
    "time": {"end": 0.15, "dt": 0.001},
    "shapes": {"ball": {"diameter": 0.007}},
    "particles": [{"shape": "ball", "density": 1200, "position": [0.008, 0.008, 0.022]}],
    "output": {"particles_every": 0.005, "fields_every": 0},
}


def sweep_words(case, folder, *flags):
    """On one CPU thread, unless the flags say more."""
    usual = ["--backend", "cpu", "--threads", "1"]
    return [str(word) for word in ["sweep", case, "-o", folder, *usual, *flags]]


def sweep(case, folder, *flags, status=0, program=PROGRAM):
    process = command(*sweep_words(case, folder, *flags), program=program)
    assert process.returncode == status, process.stdout + process.stderr
    return process


def rows_of(folder):
    with (folder / "sweep.csv").open(newline="", encoding="utf-8") as table:
        return list(csv.DictReader(table))


def column(folder, name):
    return [row[name] for row in rows_of(folder)]
