"""What is installed or packaged runs a settling case, with nothing from the checkout at hand."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import PROGRAM, ROOT

BUILD = Path(PROGRAM).parent
PEAK_SPEED = 0.08727  # m/s at Re 11.6: ten Cate et al., Phys. Fluids 14, 4012 (2002)


def shell(folder, script, **variables):
    ours = ("PEBBLEFLOW", "PYTHONPATH")
    environment = {key: value for key, value in os.environ.items() if not key.startswith(ours)}
    environment.update({key: str(value) for key, value in variables.items()}, OMP_NUM_THREADS="1")
    process = subprocess.run(
        ["bash", "-ec", script], cwd=folder, env=environment, capture_output=True, text=True
    )
    assert process.returncode == 0, process.stdout + process.stderr
    return process.stdout


def assert_settles(output):
    # Six cells across the sphere.
    speeds = [-float(speed) for speed in re.findall(r"vz = (\S+) m/s", output)]
    assert max(speeds) == pytest.approx(PEAK_SPEED, rel=0.05)


def test_a_c_program_builds_against_the_installed_library(tmp_path):
    script = """
        cmake --install "$BUILD" --prefix first && mv first moved
        examples=moved/share/pebbleflow/examples
        export PKG_CONFIG_PATH=$(dirname "$(find "$PWD/moved" -name pebbleflow.pc)")
        strictly="-Wall -Wextra -Wpedantic -Werror $(pkg-config --cflags --libs pebbleflow)"
        cc -std=c99 $examples/settle.c $strictly
        c++ -x c++ $examples/settle.c $strictly
        cmake -S $examples -B example -DCMAKE_PREFIX_PATH="$PWD/moved" && cmake --build example
        example/settle
    """
    assert_settles(shell(tmp_path, script, BUILD=BUILD))


def test_the_library_exports_its_header_and_never_exits():
    def symbols(kind):
        return set(re.findall(r" (\w+)(?:@.*)?\n", shell(BUILD, f"nm -D {kind} libpebbleflow.so")))

    header = (ROOT / "include" / "pebbleflow.h").read_text()
    assert symbols("--defined-only") == set(re.findall(r"^PF_API [^(]*?(\w+)\(", header, re.M))
    forbidden = {"exit", "_exit", "signal", "sigaction", "setlocale", "stdout", "printf", "puts"}
    assert not symbols("--undefined-only") & forbidden


@pytest.mark.skipif(not shutil.which("dpkg-deb"), reason="not a Debian system")
def test_the_debian_package_runs_a_case(tmp_path):
    script = """
        cpack --config "$BUILD/CPackConfig.cmake" -B . >/dev/null
        dpkg-deb --extract pebbleflow_*.deb root
        root/usr/bin/pebbleflow run root/usr/share/pebbleflow/cases/ten_cate_re12.json -o run \\
            --set domain.dx=0.0025 --set time.end=1 --set output.fields_every=0 >/dev/null
        awk -F, 'NR > 1 { print "vz = " $12 " m/s" }' run/particles.csv
        dpkg-deb --field pebbleflow_*.deb Depends
    """
    output = shell(tmp_path, script, BUILD=BUILD)
    assert_settles(output)
    assert "libcjson1" in output and "libgomp1" in output
    assert json.loads((tmp_path / "run" / "summary.json").read_text())["status"] == "completed"


@pytest.mark.slow
@pytest.mark.parametrize(
    "install",
    [
        'pip wheel -q --no-deps "$ROOT" && pip install -q pebbleflow-*-py3-none-*.whl',
        'pip install -q "git+file://$ROOT"',
    ],
    ids=["wheel", "git"],
)
def test_pip_installs_a_package_that_runs(tmp_path, install):
    shutil.copy(ROOT / "examples" / "settle.py", tmp_path)
    script = f'"$PYTHON" -m venv venv && . venv/bin/activate\n{install}\npython settle.py'
    assert_settles(shell(tmp_path, script, ROOT=ROOT, PYTHON=sys.executable))
    assert list(tmp_path.glob("venv/lib/*/site-packages/pebbleflow/py.typed"))
