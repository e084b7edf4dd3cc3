"""Every case in cases/ runs on the default build, at its full size."""

import numpy as np
import pebbleflow
import pytest
from runs import settings
from support import ROOT, run

each_case = pytest.mark.parametrize(
    "path", sorted((ROOT / "cases").glob("*.json")), ids=lambda path: path.stem
)


@each_case
def test_its_first_millisecond(tmp_path, path):
    brief = settings("time.end=1e-3", "output.fields_every=0", "output.checkpoint_every=0")
    results = run(tmp_path / "run", path, *brief)
    assert (results.summary["status"], results.summary["contact_failures"]) == ("completed", 0)
    rows = results.table("particles")
    assert np.isfinite(rows.tolist()).all()
    assert np.count_nonzero(rows["time"] == rows["time"][-1]) == results.summary["particles"]
    assert rows["time"][-1] >= 1e-3 * (1 - 1e-6)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::pebbleflow.SolverWarning")
@each_case
def test_its_first_130_steps_as_shipped(path):
    with pebbleflow.Simulation(path, backend="cpu", threads=1) as simulation:
        simulation.step(130)
        assert np.isfinite(simulation.forces).all() and simulation.contact_failures == 0
        assert np.any(simulation.forces) or np.any(simulation.velocities)
