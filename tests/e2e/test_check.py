"""`pebbleflow check` says what a run would take, and what it says comes true."""

import os
import re
import resource
import subprocess

import pytest
from runs import CHANNEL, DRY_BED, settings, start
from support import ROOT, command, run, write_case

FIRST_PEBBLE = ROOT / "cases" / "first_pebble.json"


def figure(text, pattern):
    return float(re.search(pattern, text)[1])


def check(path, *flags, **options):
    return command("check", path, "--backend", "cpu", "--threads", 1, *flags, **options)


@pytest.mark.parametrize("case", [CHANNEL, DRY_BED], ids=["wet", "dry"])
def test_its_figures_are_those_of_the_run(tmp_path, case):
    path = write_case(tmp_path / "case.json", case)
    checked = check(path, cwd=tmp_path)
    assert (checked.returncode, os.listdir(tmp_path)) == (0, ["case.json"])
    text, results = checked.stdout, run(tmp_path / "run", path)
    assert "warning: " in checked.stderr and checked.stderr in results.process.stderr
    assert figure(text, r"(\d+) steps of") == results.summary["steps"]
    assert figure(text, r"(\d+) snapshots") == len(list(results.folder.glob("particles_*.vtk")))
    written = sum(file.stat().st_size for file in results.folder.iterdir()) / 2**20
    assert figure(text, r"disk +about (\S+) MiB") == pytest.approx(written, rel=0.25)
    assert re.search(r"fits +yes", text) and re.search(r"run time +about \d", text)
    if "fluid" in case:
        assert "30 x 14 x 17 cells" in text
        assert figure(text, r"tau (\S+),") == 0.65
        speed, diameter = figure(text, r"about (\S+) m/s"), results.table("particles")["diameter"]
        assert figure(text, r"Re (\S+)") == pytest.approx(speed * diameter.max() / 1e-4, rel=0.02)
        assert figure(text, r"Mach (\S+),") == pytest.approx(speed * 0.5 * 3**0.5, rel=0.05)


def test_a_case_that_does_not_fit_is_refused_with_a_remedy(tmp_path):
    # Two billion cells, or 120 GB.
    vast = settings("domain.size=[1.25, 1.25, 2.5]")
    checked = check(FIRST_PEBBLE, *vast)
    if re.search(r"fits +yes", checked.stdout):
        pytest.skip("this machine has room for the largest lattice")
    assert checked.returncode == 1 and re.search(r"fits +no", checked.stdout)
    assert "Raise domain.dx by a factor" in checked.stderr
    assert "Raise domain.dx" in run(tmp_path / "run", FIRST_PEBBLE, *vast, status=1).process.stderr


def test_a_large_run_takes_at_most_70_bytes_a_cell_with_its_output(tmp_path):
    large = settings("domain.size=[0.25, 0.25, 0.25]", "time.dt=5e-4", "time.end=5e-4")
    checked = check(FIRST_PEBBLE, *large).stdout
    with start(FIRST_PEBBLE, tmp_path / "run", *large, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    written = {path.name for path in (tmp_path / "run").iterdir() if not path.unlink()}
    assert status == 0 and {"fluid_000001.vtk", "checkpoint.pfc"} <= written
    assert usage.ru_maxrss * 1024 / 200**3 <= 70
    assert figure(checked, r"memory +(\S+) MiB") == pytest.approx(usage.ru_maxrss / 1024, rel=0.07)


def test_the_limit_of_the_process_counts(tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))

    checked = check(FIRST_PEBBLE, *settings("domain.size=[0.5, 0.5, 0.5]"), preexec_fn=limit)
    assert checked.returncode == 1 and figure(checked.stdout, r"fits +no: (\S+) GiB") < 2
    crowd = DRY_BED | {"particles": [DRY_BED["particles"][0] | {"count": 10**7, "scale": 1e-3}]}
    checked = check(write_case(tmp_path / "crowd.json", crowd), preexec_fn=limit)
    assert checked.returncode == 1 and figure(checked.stderr, r"need at least (\d+) MiB") > 2048


def test_many_particles_get_modest_output_that_is_announced(tmp_path):
    case = {
        "domain": {"size": [0.04] * 3},
        "gravity": [0, 0, -9.81],
        "time": {"end": 2e-4, "dt": 1e-6},
        "shapes": {"ball": {"diameter": 0.001}},
        "particles": [{"shape": "ball", "density": 2500, "count": 12000}],
    }
    results = run(tmp_path / "run", case)
    written = sum(file.stat().st_size for file in results.folder.iterdir()) / 2**20
    assert written < 250
    assert 0.5 < figure(results.process.stdout, r"disk +about (\S+) MiB") / written < 2
