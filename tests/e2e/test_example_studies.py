"""The studies in examples/ run at their small size, and show what is known."""

import runpy
import sys

import numpy as np
import pandas as pd
import pebbleflow
import pytest
from scipy.integrate import quad
from support import ROOT

pytestmark = pytest.mark.filterwarnings("error::pebbleflow.SolverWarning")


def study(name, folder, monkeypatch):
    monkeypatch.setattr(sys, "argv", [name, "--small", "--threads", "1", "-o", str(folder)])
    runpy.run_path(str(ROOT / "examples" / f"{name}.py"), run_name="__main__")
    assert (folder / f"{name}.png").read_bytes().startswith(b"\x89PNG")
    return pd.read_csv(folder / f"{name}.csv")


def ellipsoid_speed(flatness, axis):
    """Over that of the sphere of equal volume, by Oberbeck's integrals for any ellipsoid."""
    squares = np.array([1, 1, flatness]) ** 2 / flatness ** (2 / 3)

    def integrand(s):
        return (1 + squares[axis] / (squares[axis] + s)) / np.sqrt(np.prod(squares + s))

    return 3 / 8 * quad(integrand, 0, np.inf)[0]


def test_flat_grains_sink_as_spheroids_do(tmp_path, monkeypatch):
    table = study("flatness", tmp_path, monkeypatch)
    axes = table["pose"].map({"flat": 2, "on edge": 0})
    exact = list(map(ellipsoid_speed, table["flatness"], axes))
    assert len(exact) == 4 and min(exact) < 0.92
    assert table["oberbeck"].tolist() == pytest.approx(exact)
    assert table["relative_speed"].tolist() == pytest.approx(exact, rel=0.02)


def test_a_bed_rests_below_the_threshold_and_moves_ever_faster_above(tmp_path, monkeypatch):
    table = study("bedload", tmp_path, monkeypatch)
    (low, middle, high), rates = table["shields"], table["transport_rate"]
    # The threshold of a laminar flow is near 0.1, and well above it the rate goes as the square
    # for one moving layer, and as the cube for many.
    assert low < 0.05 and middle > 0.25
    assert abs(rates[0]) < 1e-3 * rates[1]
    assert 2 < np.log(rates[2] / rates[1]) / np.log(high / middle) < 3.5

    run = pebbleflow.load(tmp_path / "run_0002")
    beads = run.particles[run.particles["time"] >= run.case["output"]["average_from"]]
    carried = (np.pi / 6 * beads["diameter"] ** 3 * beads["vx"]).groupby(beads["time"]).sum()
    area = np.prod(run.case["domain"]["size"][:2])
    assert rates[2] == pytest.approx(carried.mean() / area, rel=0.03)
