"""What is installed or packaged runs a settling case, with nothing from the checkout at hand."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import numpy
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


def knowing_all_but(folder, *libraries):
    """An environment in which pkg-config does not find those."""
    (folder / "known").mkdir()
    for place in shell(folder, "pkg-config --variable pc_path pkg-config").strip().split(":"):
        for path in Path(place).glob("*.pc"):
            if path.stem not in libraries and not (folder / "known" / path.name).exists():
                (folder / "known" / path.name).symlink_to(path)
    return {"PKG_CONFIG_LIBDIR": folder / "known", "PKG_CONFIG_PATH": ""}


def test_a_build_names_all_the_packages_that_it_lacks(tmp_path):
    script = 'cmake -S "$ROOT" -B build -DPF_PROGRAM=AUTO 2>&1 || echo refused'
    output = shell(tmp_path, script, ROOT=ROOT, **knowing_all_but(tmp_path, "assimp", "liblbfgs"))
    assert "apt-get install libassimp-dev liblbfgs-dev\n" in output and "refused" in output


USE = """
    pebbleflow init
    pebbleflow run case.json -o first --threads 1 --set time.end=0.02
    python -m pebbleflow report first
    echo '{"points": [[0.001, 0, 0, 2e-6], [-0.001, 0, 0, 1e-6]]}' >egg.json
    pebbleflow shape egg.json --stl scan.stl --triangles 500
    pebbleflow fit scan.stl -o grain.json --points 2 >fit.json
    python -m pebbleflow.examples copies
    pebbleflow init tank.json --starter tank
    python copies/examples/settle.py
"""


def assert_whole_product_works(folder, output):
    assert_settles(output)
    assert json.loads((folder / "first" / "summary.json").read_text())["status"] == "completed"
    assert "</html>" in (folder / "first" / "report.html").read_text()
    assert json.loads((folder / "fit.json").read_text())["overlap"] > 0.97
    assert list(folder.glob("venv/lib/*/site-packages/pebbleflow/py.typed"))
    for part in "examples", "cases", "docs":
        ours = {path.name for path in (ROOT / part).glob("*.*")}
        assert ours <= set(os.listdir(folder / "copies" / part))


def built_with(name):
    found = re.search(rf"^{name}:\w+=(.*)", (BUILD / "CMakeCache.txt").read_text(), re.M)
    return found[1] if found else ""


@pytest.mark.skipif("ccache" not in built_with("CMAKE_C_COMPILER_LAUNCHER"), reason="needs ccache")
def test_a_wheel_holds_the_whole_product(tmp_path):
    """It is compiled as the tests' program was, from the cache, and borrows the tests' NumPy."""
    same = "CMAKE_C_COMPILER", "CMAKE_C_COMPILER_LAUNCHER", "CMAKE_C_FLAGS", "PF_WERROR"
    options = ["-DPF_CUDA=OFF", *(f"-D{name}={built_with(name)}" for name in same)]
    script = """
        "$PYTHON" -m pip wheel -q --no-deps --no-build-isolation --no-index "$ROOT"
        "$PYTHON" -m venv --without-pip venv
        "$PYTHON" -m pip --python venv/bin/python install -q --no-deps --no-index pebbleflow-*.whl
        ln -s "$NUMPY"* venv/lib/*/site-packages
        . venv/bin/activate
    """
    variables = {"CMAKE_ARGS": shlex.join(options), "NUMPY": Path(numpy.__file__).parent}
    output = shell(tmp_path, script + USE, ROOT=ROOT, PYTHON=sys.executable, **variables)
    assert_whole_product_works(tmp_path, output)


NEW_ENVIRONMENT = '"$PYTHON" -m venv venv && . venv/bin/activate\n'


@pytest.mark.slow
@pytest.mark.parametrize(
    "install",
    [
        'pip wheel -q --no-deps "$ROOT" && pip install -q "$(ls pebbleflow-*-py3-none-*.whl)[all]"',
        'pip install -q "git+file://$ROOT" pandas matplotlib',
    ],
    ids=["wheel", "git"],
)
def test_pip_installs_the_whole_product_and_its_examples_run(tmp_path, install):
    studies = (
        "for study in $(grep -l -e --small copies/examples/*.py); do python $study --small; done"
    )
    script = NEW_ENVIRONMENT + install + USE + studies
    assert_whole_product_works(tmp_path, shell(tmp_path, script, ROOT=ROOT, PYTHON=sys.executable))
    plots = {path.stem for path in tmp_path.glob("out/*/*.png")}
    assert plots >= {"flatness", "bedload", "hold_particle"}


@pytest.mark.slow
def test_pip_installs_the_library_where_the_program_cannot_be_built(tmp_path):
    script = """
        pip install -q "$ROOT"
        python -m pebbleflow.examples copies && python copies/examples/settle.py
        pebbleflow init 2>&1 || echo "status $?"
    """
    known = knowing_all_but(tmp_path, "cminpack", "liblbfgs")
    output = shell(tmp_path, NEW_ENVIRONMENT + script, ROOT=ROOT, PYTHON=sys.executable, **known)
    assert_settles(output)
    assert re.search("apt-get install libcminpack-dev liblbfgs-dev.*\nstatus 1", output)
