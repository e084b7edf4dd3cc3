"""Full disks, damaged checkpoints and slips of the hand cost no finished result."""

import json
import resource
import shutil
import subprocess

import pytest
from runs import CHANNEL, FLUID_ALONE, assert_same_results, files, settings, start, wait_for
from support import PROGRAM, command, run, write_case

CASE = {**CHANNEL, "output": {**CHANNEL["output"], "checkpoint_every": 0.07}}
HALF = settings("time.end=0.15")


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prepared")
    run(folder / "straight", CASE)
    run(folder / "half", CASE, *HALF)
    return folder


@pytest.fixture
def half(prepared, tmp_path):
    return shutil.copytree(prepared / "half", tmp_path / "run")


def assert_refused(folder, *flags, saying, case=CASE):
    before = files(folder)
    message = run(folder, case, *flags, status=2).process.stderr
    assert all(words in message for words in saying), message
    assert files(folder) == before


def flip_a_bit(data):
    middle = len(data) // 2
    return data[:middle] + bytes([data[middle] ^ 4]) + data[middle + 1 :]


DAMAGE = {"bit": flip_a_bit, "cut": lambda data: data[:-70], "empty": lambda data: b""}


def damage(path, how):
    path.write_bytes(DAMAGE[how](path.read_bytes()))


@pytest.mark.parametrize("how", DAMAGE)
def test_a_damaged_checkpoint_gives_way_to_the_one_before(prepared, half, how):
    damage(half / "checkpoint.pfc", how)
    resumed = run(half, CASE, "--resume")
    assert "checkpoint.pfc is damaged" in resumed.process.stderr
    assert resumed.summary["first_step"] == 280
    assert_same_results(half, prepared / "straight")


def test_two_damaged_checkpoints_leave_the_results_alone(half):
    damage(half / "checkpoint.pfc", "bit")
    damage(half / "checkpoint.previous.pfc", "cut")
    assert_refused(half, "--resume", saying=["is damaged", "untouched", "another folder"])


def test_an_earlier_run_is_replaced_only_when_asked(prepared, half):
    assert_refused(half, saying=["--resume", "--overwrite"])
    assert_refused(half, "--resume", "--overwrite", saying=["only one"])
    (half / "notes.txt").write_text("mine")
    run(half, FLUID_ALONE, "--overwrite", *settings("output.fields_every=0"))
    assert [path.name for path in half.glob("*.vtk*")] == []
    assert (half / "notes.txt").read_text() == "mine"


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("fluid.density=990", "fluid.density was 1000 in that run, and is now 990"),
        ("time.dt=4e-4", "time.dt was 0.0005"),
        ("particles.1.position.2=0.008", "particles.1.position.2 was 0.007"),
        ("particles.2=null", "particles.2 was given in that run, and is now absent"),
        ("domain.boundaries.y=wall", "domain.boundaries.y_min."),
        ("time.end=0.1", "has already reached 0.15 s"),
    ],
)
def test_another_case_is_refused_by_its_key(half, setting, words):
    assert_refused(half, "--resume", *settings(setting), saying=[words])


def test_a_complete_run_is_left_as_it_is(half):
    before = files(half)
    assert "already complete" in run(half, CASE, "--resume", *HALF).process.stdout
    assert files(half) == before


def test_a_complete_run_without_a_checkpoint_is_not_started_over(tmp_path):
    off = settings("output.checkpoint_every=0")
    folder = run(tmp_path / "run", FLUID_ALONE, *off).folder
    assert not list(folder.glob("checkpoint*"))
    longer = settings("time.end=1")
    assert_refused(folder, "--resume", *off, *longer, saying=["no checkpoint"], case=FLUID_ALONE)


def test_an_edited_table_is_not_cut(half):
    table = half / "particles.csv"
    table.write_bytes(table.read_bytes().replace(b"\n", b"\r\n"))
    assert_refused(half, "--resume", saying=["particles.csv has been changed", "move it away"])
    table.unlink()
    assert run(half, CASE, "--resume").particle()["time"][0] == 0.16


def test_snapshots_deleted_to_make_room_leave_the_series(half):
    (half / "fluid_000000.vtk").unlink()
    run(half, CASE, "--resume")
    for stem, times in ("fluid", [0.1, 0.2, 0.3]), ("particles", [0, 0.1, 0.2, 0.3]):
        listed = json.loads((half / f"{stem}.vtk.series").read_text())["files"]
        assert [entry["time"] for entry in listed] == times
        assert all((half / entry["name"]).exists() for entry in listed)


def test_two_runs_cannot_share_a_folder(tmp_path):
    quiet = {"particles_every": 0, "fields_every": 0}
    endless = {**FLUID_ALONE, "time": {"end": 1e6, "dt": 5e-4}, "output": quiet}
    path, folder = write_case(tmp_path / "case.json", endless), tmp_path / "run"
    with start(path, folder) as first:
        try:
            wait_for(folder / "case.json", first)
            for flag in "--resume", "--overwrite":
                assert_refused(folder, flag, saying=["another run is writing"], case=path)
        finally:
            first.kill()


def test_without_a_folder_the_latest_run_is_resumed(tmp_path):
    path = write_case(tmp_path / "duct.json", FLUID_ALONE)
    for flags in [], [], ["--resume", *settings("time.end=0.4")]:
        assert command("run", path, "--backend", "cpu", *flags, cwd=tmp_path).returncode == 0
    times = {
        folder.name: json.loads((folder / "summary.json").read_text())["time"]
        for folder in (tmp_path / "out").iterdir()
    }
    assert times == {"duct": 0.3, "duct-2": 0.4}


@pytest.mark.parametrize(
    ("limit", "victim"), [(200, "case.json"), (60e3, "fluid_000000.vtk"), (3e5, "checkpoint.pfc")]
)
def test_a_file_that_cannot_grow_stops_the_run_and_it_resumes(prepared, tmp_path, limit, victim):
    def restrict():
        resource.setrlimit(resource.RLIMIT_FSIZE, (int(limit), int(limit)))

    path, folder = write_case(tmp_path / "case.json", CASE), tmp_path / "run"
    with start(path, folder, preexec_fn=restrict) as process:
        message = process.communicate()[1]
    assert process.returncode == 1
    assert victim in message and "Free some space" in message and "--resume" in message
    assert not list(folder.glob("*.part"))
    assert_same_results(run(folder, path, "--resume").folder, prepared / "straight")


# Runs until a small disk of its own is full, enlarges the disk, and resumes.
FILL_A_DISK = """
mount -t tmpfs -o "size=$1" none disk || exit 77
run=("$0" run case.json -o disk/run --backend cpu --threads 1)
"${run[@]}"; echo "first status $?"
mount -o remount,size=64m disk && "${run[@]}" --resume && cp -r disk/run run
"""


@pytest.mark.parametrize("size", ["220k", "900k", "1500k", "1900k"])
def test_a_full_disk_stops_the_run_and_it_resumes(prepared, tmp_path, size):
    write_case(tmp_path / "case.json", CASE)
    (tmp_path / "disk").mkdir()
    words = ["unshare", "--map-root-user", "--mount", "bash", "-c", FILL_A_DISK, PROGRAM, size]
    process = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, check=False)
    if process.returncode == 77 or process.stderr.startswith("unshare:"):
        pytest.skip("this system does not let a process mount a disk of its own")
    assert "first status 1" in process.stdout and process.returncode == 0, process.stderr
    assert "No space left on device" in process.stderr and "--resume" in process.stderr
    assert_same_results(tmp_path / "run", prepared / "straight")
