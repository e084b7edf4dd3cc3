"""The example of a particle that a controller holds in a stream."""

import os
import subprocess
import sys

import numpy as np
from support import ROOT


def test_the_controllers_force_is_the_drag(tmp_path):
    example = ROOT / "examples" / "hold_particle.py"
    words = [sys.executable, example, "--small", "--threads", "1", "-o", tmp_path]
    subprocess.run(words, check=True, env=os.environ | {"PYTHONPATH": str(ROOT / "python")})
    row = np.genfromtxt(tmp_path / "drag.csv", delimiter=",", names=True)
    assert abs(row["offset"]) < 1e-4 and abs(row["held"] / row["fixed"] - 1) < 1e-3
    # The small box is 4 diameters wide, and its sides and inlet can only add to the drag.
    assert 1 < row["held"] / row["law"] < 1.2
