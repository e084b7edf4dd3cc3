"""Cases that run in a blink, and ways to sweep them."""

import csv
import json

from support import PROGRAM, command, write_case

SETTLING = {
    "domain": {"size": [0.016, 0.016, 0.032], "dx": 0.001},
    "fluid": {"density": 1000, "kinematic_viscosity": 1e-4},
    "gravity": [0, 0, -9.81],
    "time": {"end": 0.15, "dt": 0.001},
    "shapes": {"ball": {"diameter": 0.007}},
    "particles": [{"shape": "ball", "density": 1200, "position": [0.008, 0.008, 0.022]}],
    "output": {"particles_every": 0.005, "fields_every": 0},
}

CLOUD = {
    "domain": {"size": [0.1, 0.1, 0.2]},
    "gravity": [0, 0, -9.81],
    "time": {"end": 0.002},
    "shapes": {"ball": {"diameter": 0.01}},
    "particles": [{"shape": "ball", "density": 2000, "count": 5}],
    "output": {"particles_every": 0.001, "fields_every": 0},
}

# Poiseuille flow, four cells across. It settles with a time constant of 0.016 s.
CHANNEL = {
    "domain": {
        "size": [0.002, 0.002, 0.004],
        "dx": 0.001,
        "boundaries": {"x": "periodic", "y": "periodic"},
    },
    "fluid": {"density": 1000, "kinematic_viscosity": 1e-4, "acceleration": [0.3, 0, 0]},
    "time": {"end": 0.3, "dt": 0.001},
    "output": {"fields_every": 0},
}


def sweep_words(case, folder, *flags):
    """On one CPU thread, unless the flags say more."""
    usual = ["--backend", "cpu", "--threads", "1"]
    return [str(word) for word in ["sweep", case, "-o", folder, *usual, *flags]]


def sweep(case, folder, *flags, status=0, program=PROGRAM):
    process = command(*sweep_words(case, folder, *flags), program=program)
    assert process.returncode == status, process.stdout + process.stderr
    return process


def rows_of(folder, name="sweep.csv"):
    with (folder / name).open(newline="", encoding="utf-8") as table:
        return list(csv.DictReader(table))


def column(folder, name):
    return [row[name] for row in rows_of(folder)]


def converge(case, folder, quantity, *flags, status=0, **options):
    """Gives the process and its converge.json, if it wrote one."""
    path = write_case(folder.with_suffix(".json"), case)
    words = ["converge", *sweep_words(path, folder, "--quantity", quantity, *flags)[1:]]
    process = command(*words, **options)
    assert process.returncode == status, process.stdout + process.stderr
    result = folder / "converge.json"
    return process, json.loads(result.read_text()) if result.exists() else None
