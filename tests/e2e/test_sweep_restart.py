"""A sweep that is given again, stopped, or shared out, ends with the same table."""

import os
import re
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest
from standin import STANDIN, needs_standin
from support import PROGRAM, ROOT, write_case
from sweeps import SETTLING, column, rows_of, sweep, sweep_words

SIXTEEN = ["--vary", "particles.0.density=1100..1400:n=4", "--vary", "time.end=0.05..0.08:n=4"]
MPI_PROGRAM = Path(PROGRAM).with_name("pebbleflow_mpi")


@pytest.fixture
def case(tmp_path):
    return write_case(tmp_path / "case.json", SETTLING)


def mpirun(program, *words):
    """Two ranks on this machine, which talk through shared memory."""
    options = ["--allow-run-as-root", "--oversubscribe", "--bind-to", "none"]
    options += ["--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "mtl", "^ofi"]
    line = ["mpirun", *options, "-n", "2", str(program), *words]
    return subprocess.run(line, capture_output=True, text=True, check=False, timeout=300)


def started_runs(output):
    return sorted(line.split()[0] for line in output.splitlines() if line.startswith("run_"))


def test_the_table_is_the_same_serially_side_by_side_in_shards_and_over_ranks(case, tmp_path):
    everything = [f"run_{i:04}" for i in range(16)]
    sweep(case, tmp_path / "serial", *SIXTEEN)
    assert column(tmp_path / "serial", "status") == ["completed"] * 16
    assert len(set(column(tmp_path / "serial", "terminal_speed"))) == 16
    sweep(case, tmp_path / "jobs", *SIXTEEN, "--jobs", 3)

    words = [PROGRAM, *sweep_words(case, tmp_path / "shards", *SIXTEEN), "--shard"]
    shards = [subprocess.Popen([*words, f"{i}/2"], stdout=subprocess.PIPE, text=True) for i in "12"]
    outputs = [shard.communicate()[0] for shard in shards]
    assert [shard.returncode for shard in shards] == [0, 0]
    assert started_runs("".join(outputs)) == everything and len(started_runs(outputs[0])) == 8

    for name, program in [("mpi", MPI_PROGRAM), ("no_mpi", PROGRAM)]:
        process = mpirun(program, *sweep_words(case, tmp_path / name, *SIXTEEN))
        assert process.returncode == 0, process.stderr
        assert started_runs(process.stdout) == everything and "rank 1" in process.stdout

    expected = (tmp_path / "serial" / "sweep.csv").read_bytes()
    for name in ["jobs", "shards", "mpi", "no_mpi"]:
        assert (tmp_path / name / "sweep.csv").read_bytes() == expected, name


def test_a_bad_run_that_one_rank_finds_stops_all_ranks(case, tmp_path):
    words = sweep_words(case, tmp_path / "out", "--vary", "particles.0.density=1100,0")
    process = mpirun(MPI_PROGRAM, *words)
    assert process.returncode == 2 and process.stderr.count("error: run_0001") == 1
    assert not (tmp_path / "out").exists()


@needs_standin
@pytest.mark.parametrize(("cards", "expected"), [("86 89", ["0", "1"]), ("89", ["0", "0"])])
def test_each_rank_takes_the_next_card(case, tmp_path, monkeypatch, cards, expected):
    monkeypatch.setenv("PF_STANDIN_CARDS", cards)
    flags = ["--vary", "gravity.2=-1,-2", "--backend", "cuda", "--dry-run"]
    process = mpirun(STANDIN, *sweep_words(case, tmp_path / "out", *flags))
    assert process.returncode == 0, process.stderr
    assert (
        re.findall(r"rank \d +cuda: card (\d)", "\n".join(sorted(process.stdout.splitlines())))
        == expected
    )


def test_one_shard_leaves_the_other_runs_pending(case, tmp_path):
    flags = ["--vary", "particles.0.density=1100,1200,1300", "--set", "time.end=0.01"]
    sweep(case, tmp_path / "out", *flags, "--shard", "0/2")
    assert column(tmp_path / "out", "status") == ["completed", "pending", "completed"]


def test_new_values_are_added_and_finished_runs_are_left_alone(case, tmp_path):
    out = tmp_path / "out"
    sweep(case, out, "--vary", "particles.0.density=1100,1300")
    before, written = rows_of(out), (out / "run_0001" / "particles.csv").stat().st_mtime_ns
    (out / "run_0001" / "sweep_row.json").write_text('{"format": 1, "ca')
    (out / "sweep.csv").unlink()
    sweep(case, out, "--vary", "particles.0.density=1200,1.3e3")
    assert column(out, "particles.0.density") == ["1100", "1300", "1200"]
    assert rows_of(out)[:2] == before
    assert (out / "run_0001" / "particles.csv").stat().st_mtime_ns == written


def test_another_case_never_mixes_with_or_replaces_earlier_results_unasked(case, tmp_path):
    out = tmp_path / "out"
    sweep(case, out, "--vary", "time.end=0.01,0.02,0.03")
    table = (out / "sweep.csv").read_bytes()
    changed = ["--vary", "time.end=0.04", "--set", "fluid.density=990"]
    assert "different case" in sweep(case, out, *changed, status=2).stderr
    assert "other keys" in sweep(case, out, "--vary", "gravity.0=1", status=2).stderr
    assert (out / "sweep.csv").read_bytes() == table
    (out / "run_0002" / "notes.txt").write_text("mine")
    sweep(case, out, *changed, "--overwrite")
    assert column(out, "steps") == ["40"] and not (out / "run_0001").exists()
    assert os.listdir(out / "run_0002") == ["notes.txt"]


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL])
def test_a_stopped_sweep_goes_on_to_the_same_table(case, tmp_path, stop):
    flags = ["--vary", "gravity.2=-1,-2", "--set", "time.end=1.5"]
    flags += ["--set", "output.checkpoint_every=0.1"]
    out = tmp_path / "out"
    with subprocess.Popen([PROGRAM, *sweep_words(case, out, *flags)]) as process:
        while not (out / "run_0000" / "checkpoint.pfc").exists() and process.poll() is None:
            time.sleep(0.001)
        process.send_signal(stop)
    assert process.returncode == (-stop if stop == signal.SIGKILL else 128 + stop)
    assert column(out, "status")[1] == "pending"
    assert "resumed" in sweep(case, out, *flags).stdout
    sweep(case, tmp_path / "straight", *flags)
    for name in ["sweep.csv", "run_0000/particles.csv"]:
        assert (out / name).read_bytes() == (tmp_path / "straight" / name).read_bytes()


def test_a_folder_of_format_1_is_understood(case, tmp_path):
    out = shutil.copytree(ROOT / "tests" / "data" / "format1_sweep", tmp_path / "out")
    process = sweep(case, out, "--vary", "particles.0.density=1300")
    assert started_runs(process.stdout) == ["run_0001"]
    assert column(out, "particles.0.density") == ["1100", "1300"]


def test_a_sweep_from_before_the_choice_of_collision_keeps_its_runs(case, tmp_path):
    out, thin = tmp_path / "out", ["--set", "fluid.kinematic_viscosity=2e-6"]
    sweep(case, out, "--vary", "time.end=0.1", *thin, "--set", "fluid.collision=trt")
    stored = out / "run_0000" / "case.json"
    stored.write_text(re.sub(r',\s*"collision": "trt"', "", stored.read_text()))
    process = sweep(case, out, "--vary", "time.end=0.1,0.11", *thin)
    assert started_runs(process.stdout) == ["run_0001"]
    assert '"regularised"' in (out / "run_0001" / "summary.json").read_text()


@needs_standin
def test_a_fault_of_the_card_leaves_the_other_runs_for_a_new_process(case, tmp_path, monkeypatch):
    flags = ["--vary", "gravity.2=-1,-2,-3", "--set", "time.end=0.002", "--backend", "cuda"]
    flags += ["--jobs", 1]
    monkeypatch.setenv("PF_STANDIN_FAIL", "cudaGraphLaunch 1 700")
    sweep(case, tmp_path / "out", *flags, status=1, program=STANDIN)
    assert column(tmp_path / "out", "status") == ["failed", "pending", "pending"]
    assert "starts no further run" in column(tmp_path / "out", "message")[0]
    monkeypatch.delenv("PF_STANDIN_FAIL")
    again = sweep(case, tmp_path / "out", *flags, program=STANDIN).stdout
    assert re.findall(r"^run_\d+", again, re.MULTILINE) == ["run_0001", "run_0002", "run_0000"]


@needs_standin
def test_ranks_that_share_a_card_share_its_memory(case, tmp_path, monkeypatch):
    monkeypatch.setenv("PF_STANDIN_MIB", "80")
    flags = ["--vary", "gravity.2=-1,-2", "--set", "domain.size=[0.05, 0.05, 0.05]"]
    words = sweep_words(case, tmp_path / "out", *flags, "--backend", "cuda", "--dry-run")
    process = mpirun(STANDIN, *words)
    assert process.returncode != 0 and "2 ranks share 16 MiB" in process.stderr


def test_a_stored_sweep_keeps_the_step_that_its_release_chose(tmp_path):
    faces = {"z_min": {"type": "inlet", "velocity": [0, 0, 0.01]}, "z_max": "outlet"}
    duct = {
        "domain": {"size": [0.004, 0.004, 0.04], "dx": 0.001, "boundaries": faces},
        "fluid": SETTLING["fluid"],
        "time": {"end": 0.05},
    }
    flags = ["--vary", "fluid.density=900,1000"]
    path = write_case(tmp_path / "case.json", duct)
    sweep(path, tmp_path / "out", *flags, "--set", "time.dt=0.0025")
    assert started_runs(sweep(path, tmp_path / "out", *flags).stdout) == []


def test_the_table_has_texts_without_their_quotes(case, tmp_path):
    flags = ["--vary", r'description="a, \"b\"","caf\u00e9",plain', "--set", "time.end=0.002"]
    sweep(case, tmp_path / "out", *flags)
    assert column(tmp_path / "out", "description") == ['a, "b"', "caf\u00e9", "plain"]
