"""Runs the program on cases, and reads what it writes."""

import csv
import importlib
import json
import os
import subprocess
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from validation.results import Array, Run

ROOT = Path(__file__).resolve().parents[1]
Case = dict[str, Any]
PERIODIC = {"x": "periodic", "y": "periodic", "z": "periodic"}

# What each column of the table changes in every case.
VARIANTS = {
    "default": ["scheme=default"],
    "paper": ["scheme=paper"],
    "fp16": ["scheme=default", "fluid.storage=fp16"],
}


class RunError(Exception):
    """The program refused a case or stopped early."""


def shipped(name: str) -> Case:
    case: Case = json.loads((ROOT / "cases" / f"{name}.json").read_text())
    return case


def viscosity(tau: float) -> float:
    return (tau - 0.5) / 3


def lattice_case(size: list[int], tau: float, steps: float, boundaries: Case | None = None) -> Case:
    """A box of fluid in which dx, dt and the density are 1. It logs about 100 rows."""
    every = 2 * max(1, round(steps / 200))
    return {
        "format": 1,
        "domain": {"size": size, "dx": 1, "boundaries": boundaries or {}},
        "fluid": {"density": 1, "kinematic_viscosity": viscosity(tau)},
        "time": {"end": every * round(steps / every), "dt": 1},
        "output": {"particles_every": every},
    }


def add_body(case: Case, shape: Case, **particle: Any) -> Case:
    """Gives the case one group of particles: neutral ones, unless told otherwise."""
    case["shapes"] = {"body": shape}
    case["particles"] = [{"shape": "body", "density": case["fluid"]["density"], **particle}]
    return case


def shear_cell(size: list[int], tau: float, steps: float, rate: float) -> Case:
    """Couette flow along x between walls across z, developed from the start."""
    speed = rate * size[2] / 2
    walls = {
        "x": "periodic",
        "y": "periodic",
        "z_min": {"type": "wall", "velocity": [-speed, 0, 0]},
        "z_max": {"type": "wall", "velocity": [speed, 0, 0]},
    }
    case = lattice_case(size, tau, steps, walls)
    case["fluid"]["initial_velocity_gradient"] = [[0, 0, rate], [0, 0, 0], [0, 0, 0]]
    return case


@dataclass
class Lab:
    """What a comparison needs to run one column of the table."""

    program: Path
    flags: list[str]
    folder: Path
    variant: str
    quick: bool
    reference: Path | None

    @property
    def stokes_tau(self) -> float:
        """As high as the scheme allows, so that a creeping flow settles in few steps."""
        return 1.0 if self.variant == "paper" else 1.5

    def words_for(self, command: str, name: str, case: Case, *settings: str) -> list[str]:
        self.folder.mkdir(parents=True, exist_ok=True)
        path = self.folder / f"{name}.json"
        path.write_text(json.dumps(case, indent=1))
        words = [str(self.program), command, str(path), "-o", str(self.folder / name)]
        quiet = ["output.fields_every=0", "output.checkpoint_every=0"]
        for setting in [*VARIANTS[self.variant], *quiet, *settings]:
            words += ["--set", setting]
        return words + self.flags

    def run(self, name: str, case: Case, *settings: str) -> Run:
        self.command(name, [*self.words_for("run", name, case, *settings), "--overwrite"])
        return Run(self.folder / name)

    def converge(self, name: str, case: Case, quantity: str, levels: int, anew: bool) -> Case:
        """What `pebbleflow converge` finds, converged or not."""
        path = self.folder / name / "converge.json"
        path.unlink(missing_ok=True)
        flags = [
            "--quantity",
            quantity,
            "--levels",
            str(levels),
            "--overwrite" if anew else "--resume",
        ]
        try:
            self.command(name, self.words_for("converge", name, case) + flags)
        except RunError:
            if not path.exists():
                raise
        study: Case = json.loads(path.read_text())
        return study

    @staticmethod
    def command(name: str, words: list[str]) -> None:
        process = subprocess.run(words, capture_output=True, text=True, check=False)
        if process.returncode:
            last_line = process.stderr.strip().rpartition("\n")[2]
            raise RunError(f"{name}: {last_line}")

    def settle(self, name: str, shape: str | Path, **options: object) -> tuple[Case, Run]:
        """What `pebbleflow settle` finds, and its run."""
        folder = self.folder / name
        words = [str(self.program), "settle", str(shape), "-o", str(folder), "--overwrite"]
        for option, value in options.items():
            words += [f"--{option}", str(value)]
        self.command(name, words + self.flags)
        for bulky in [*folder.glob("*.vtk"), *folder.glob("*.pfc")]:
            bulky.unlink()
        return json.loads((folder / "settle.json").read_text()), Run(folder)

    @contextmanager
    def simulation(self, case: Case) -> Iterator[Any]:
        """For a run that no case can state. It takes the library beside the program."""
        os.environ.setdefault("PEBBLEFLOW_LIBRARY", str(self.program.with_name("libpebbleflow.so")))
        sys.path.append(str(ROOT / "python"))
        binding = importlib.import_module("pebbleflow")
        warnings.simplefilter("ignore", binding.SolverWarning)
        flags = dict(zip(self.flags[::2], self.flags[1::2], strict=True))
        options = {"backend": flags["--backend"], "threads": int(flags.get("--threads", 0))}
        settings = dict(each.split("=") for each in VARIANTS[self.variant] if "fluid" in case)
        try:
            with binding.Simulation(case, settings, **options) as simulation:
                yield simulation
        except binding.Error as error:
            raise RunError(str(error)) from error

    def scans(self) -> list[Path]:
        return sorted(self.reference.glob("meshes/*.obj")) if self.reference else []

    def digitised(self, file: str, label: str | None = None) -> Array | None:
        """The two columns of a curve in the reference folder, after the label if rows have one."""
        if self.reference is None:
            return None
        lines = (self.reference / file).read_text().splitlines()
        rows = list(csv.reader(line for line in lines if not line.startswith("#")))[1:]
        wanted = [row[1:3] for row in rows if row[0] == label] if label else rows
        return np.array(wanted, dtype=float).T
