"""The check of includes, on a copy of the sources with a fault planted in it."""

import shutil
import sys

import pytest
from support import ROOT, command


def check(tree):
    return command(ROOT / "scripts/check_includes.py", tree, program=sys.executable)


def test_the_sources_pass():
    assert (check(ROOT).returncode, check(ROOT).stderr) == (0, "")


@pytest.mark.parametrize(
    ("file", "name", "complaint"),
    [
        ("host/formats/csv.c", '"host/case/case.h"', "csv.c:1: host/formats may not include"),
        ("host/formats/csv.c", '"../case/case.h"', "may not include host/case/case.h"),
        ("kernels/fluid/collide.h", "<host/base/error.h>", "kernels/fluid may not include"),
        ("host/api/access.c", '"host/cli/options.h"', "host/api may not include"),
        ("host/solver/sim/step.c", "<cuda_runtime.h>", "only kernels/cuda may include"),
        ("host/solver/model/time_step.c", '"host/solver/model/advice.h"', "a circle of includes"),
        ("host/extra/new.c", "<stdio.h>", "host/extra is in no layer"),
    ],
)
def test_a_planted_include_fails(tmp_path, file, name, complaint):
    for top in "include", "kernels", "host":
        shutil.copytree(ROOT / top, tmp_path / top)
    path = tmp_path / file
    path.parent.mkdir(exist_ok=True)
    path.touch()
    path.write_text(f"#include {name}\n{path.read_text()}")
    process = check(tmp_path)
    assert process.returncode == 1
    assert complaint in process.stderr
