"""The package's functions and `python -m pebbleflow` do what the program does."""

import json
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pebbleflow
import pytest
import support
from support import PROGRAM, ROOT, command, write_case

pytestmark = pytest.mark.filterwarnings("ignore::pebbleflow.SolverWarning")

ONE = {"backend": "cpu", "threads": 1}
DROP = {
    "domain": {"size": [0.1, 0.1, 1]},
    "gravity": [0, 0, -10],
    "time": {"end": 0.1, "dt": 1e-3},
    "shapes": {"ball": {"diameter": 0.01}},
    "particles": [{"shape": "ball", "density": 2500, "position": [0.05, 0.05, 0.9]}],
    "output": {"particles_every": 0.05, "fields_every": 0},
}
CHANNEL = {
    "domain": {"size": [0.004, 0.004, 0.004], "dx": 0.001, "boundaries": {"x": "periodic"}},
    "fluid": {"density": 1000, "kinematic_viscosity": 1e-4, "acceleration": [0.01, 0, 0]},
    "time": {"end": 0.1, "dt": 1e-3},
    "output": {"particles_every": 0.1, "fields_every": 0},
}
ENDLESS = {**CHANNEL, "time": {"end": 1e5, "dt": 1e-3}}
# The paper's scheme cannot carry a particle that is much lighter than the fluid.
BUBBLE = {
    **CHANNEL,
    "domain": {"size": [0.012] * 3, "dx": 0.001},
    "scheme": "paper",
    "shapes": {"ball": {"diameter": 0.006}},
    "particles": [{"shape": "ball", "density": 20, "position": [0.006] * 3}],
}


def python(*words, **variables):
    environment = {**os.environ, "PYTHONPATH": str(ROOT / "python"), **variables}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, *map(str, words)], env=environment, **pipes)


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_a_run_writes_what_the_program_writes(tmp_path, capsys):
    ours = pebbleflow.run(DROP, tmp_path / "-a", {"gravity.2": np.float64(-2)}, **ONE)
    theirs = support.run(tmp_path / "b", DROP, "--set", "gravity.2=-2")
    for name in "particles.csv", "case.json":
        assert (ours.folder / name).read_bytes() == (theirs.folder / name).read_bytes()
    assert ours.status == "completed" and not capsys.readouterr().out
    longer = pebbleflow.run(
        ours.folder / "case.json", ours.folder, {"time.end": 0.2}, resume=True, progress=True, **ONE
    )
    assert longer.particles["vz"].tolist() == pytest.approx([0, -0.1, -0.2, -0.3, -0.4])
    assert "resuming" in capsys.readouterr().out
    page = pebbleflow.report(longer)
    assert page == longer.folder / "report.html" and "</html>" in page.read_text()


def test_a_scan_is_fitted_and_a_dictionary_finds_it_from_the_working_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ball = write_case(tmp_path / "ball.json", {"diameter": 1})
    assert command("shape", ball, "--stl", "scan.stl", "--triangles", 500).returncode == 0
    quality = pebbleflow.fit("scan.stl", "grain.json", points=1, diameter=0.02)
    assert quality["overlap"] > 0.98 and quality["points"] == 1
    for case, settings in (
        ({**DROP, "shapes": {"ball": {"file": Path("grain.json")}}}, {}),
        (DROP, {"shapes.ball.file": "grain.json"}),
    ):
        run = pebbleflow.run(case, "run", settings, overwrite=True, **ONE)
        assert run.particles["diameter"][0] == pytest.approx(0.02)


def test_a_sweep_keeps_the_types_of_its_values(tmp_path):
    names = ["NA", "1e3", "007", "=A1", "'b", "1..3,4"]
    case = {**DROP, "shapes": dict.fromkeys(names, DROP["shapes"]["ball"])}
    pulls = np.arange(1, 7)
    vary = {
        "particles.0.shape": names,
        "gravity.2": -pulls,
        "particles.0.position": [[0.05, 0.05, 0.9]] * 6,
        "description": "1..6",
    }
    sweep = pebbleflow.sweep(case, tmp_path, vary, zip=True, **ONE)
    table = sweep.table
    assert list(table)[:6] == ["run", *vary, "status"]
    assert table["particles.0.shape"].tolist() == names
    assert table["description"].tolist() == list("123456")
    assert table["peak_speed"].tolist() == pytest.approx(-0.1 * table["gravity.2"])
    assert table["terminal_speed"].isna().all() and set(table["message"]) == {""}
    assert set(table) - set(table.attrs["units"]) == {"run", *vary, "status", "message"}
    rows = sweep.gather("particles")
    assert rows["vz"].tolist() == pytest.approx(rows["gravity.2"] * rows["time"])
    assert len(rows) == 18 and rows.attrs["units"]["vz"] == "m/s"
    assert sweep.runs["run_0002"].case["particles"][0]["shape"] == "007"


def test_means_over_seeds_are_those_of_the_runs(tmp_path):
    entry = {"shape": "-1", "density": 2500, "count": 1}
    case = {**DROP, "shapes": dict.fromkeys(["-1", "=b"], {"diameter": 0.01}), "particles": [entry]}
    vary = {"particles.0.shape": ["-1", "=b"], "gravity.2": [-1.5], "particles.0.seed": "1..3"}
    sweep = pebbleflow.sweep(case, tmp_path, vary, **ONE)
    means = sweep.means[sweep.means["quantity"] == "final_x"]
    places = sweep.table.groupby("particles.0.shape")["final_x"]
    assert means[["unit", "particles.0.shape", "gravity.2", "count"]].to_numpy().tolist() == [
        ["m", "-1", -1.5, 3],
        ["m", "=b", -1.5, 3],
    ]
    assert means["mean"].tolist() == pytest.approx(places.mean().tolist())
    assert means["standard_error"].tolist() == pytest.approx(places.sem().tolist())


def test_converge_brackets_the_flux_of_a_slit_or_says_that_it_cannot(tmp_path):
    slit = {
        "domain.boundaries.y": "periodic",
        "time.end": 0.4,
        "output.particles_every": 0.01,
    }
    options = {"ratio": 2, "time": (0.3, 0.4), **ONE}
    with pytest.raises(pebbleflow.NotConvergedError, match="ux in fluid.csv.*two levels"):
        pebbleflow.converge(CHANNEL, tmp_path, "ux", slit, levels=2, **options)
    with pytest.warns(pebbleflow.SolverWarning, match="two levels"):
        study = pebbleflow.converge(CHANNEL, tmp_path, "ux", slit, levels=2, check=False, **options)
    assert not study.converged and np.isnan(study.value)
    pebbleflow.converge(CHANNEL, tmp_path, "ux", slit, levels=3, **options)
    study, exact = pebbleflow.load(tmp_path), 0.01 * 0.004**2 / (12 * 1e-4)
    assert abs(study.value - exact) < study.error < 0.01 * exact and study.unit == "m/s"
    assert study.levels["dx"].tolist() == [0.001, 0.0005, 0.00025] and len(study.runs) == 3
    assert set(study.levels) - set(study.levels.attrs["units"]) == {"run", "status"}


def test_a_sweep_that_is_half_done_loads(tmp_path):
    pebbleflow.sweep(DROP, tmp_path, {"gravity.2": [-1, -2]}, shard="0/2", **ONE)
    sweep = pebbleflow.load(tmp_path)
    assert sorted(sweep.table["status"]) == ["completed", "pending"] and len(sweep.runs) == 1


def test_a_run_that_diverges_is_raised_or_shown(tmp_path):
    with pytest.raises(pebbleflow.DivergedError, match="ran away"):
        pebbleflow.run(BUBBLE, tmp_path / "run", **ONE)
    assert pebbleflow.load(tmp_path / "run").status == "diverged"
    vary = {"particles.0.density": [2000, 20]}
    with pytest.raises(pebbleflow.DivergedError, match="run_0001"):
        pebbleflow.sweep(BUBBLE, tmp_path / "sweep", vary, **ONE)
    # It is skipped this time, and the program has only its exit status to say so.
    with pytest.raises(pebbleflow.DivergedError, match="run_0001"):
        pebbleflow.sweep(BUBBLE, tmp_path / "sweep", vary, **ONE)
    with pytest.warns(pebbleflow.SolverWarning, match="run_0001: .*ran away"):
        sweep = pebbleflow.sweep(BUBBLE, tmp_path / "sweep", vary, check=False, **ONE)
    assert sweep.table["status"].tolist() == ["completed", "diverged"]


@pytest.mark.parametrize(
    "changes, kind, message",
    [
        (
            {"case": {**DROP, "gravty": 1}},
            ValueError,
            r'^case: gravty: unknown key. .*"gravity"\?$',
        ),
        ({"case": "absent.json"}, pebbleflow.InputError, "absent.json"),
        ({"settings": {"time.end": {1}}}, pebbleflow.InputError, "cannot hold"),
        ({"settings": {"description": "a" * 200_000}}, pebbleflow.InputError, "too long"),
        ({"folder": "a\0b"}, pebbleflow.InputError, "null"),
        ({"threads": -1}, pebbleflow.InputError, '^--threads takes a whole number.*-1"$'),
        ({"folder": f"{PROGRAM}/run"}, OSError, "cannot make the folder"),
        ({"backend": "cuda", "device": 200}, pebbleflow.DeviceError, "cannot use the GPU"),
    ],
)
def test_errors_are_the_packages_with_the_programs_words(tmp_path, changes, kind, message):
    with pytest.raises(kind, match=message) as caught:
        pebbleflow.run(**{"case": DROP, "folder": tmp_path, **ONE, **changes})
    assert isinstance(caught.value, pebbleflow.Error)


def test_too_little_memory_is_a_memory_error(tmp_path):
    case = {**CHANNEL, "domain": {"size": [0.4] * 3, "dx": 0.001}}
    script = (
        "import pebbleflow, resource; resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))\n"
        f"try: pebbleflow.run({case}, {str(tmp_path)!r}, **{ONE})\n"
        "except MemoryError as error: print(error)"
    )
    assert "MiB of memory" in python("-c", script).communicate()[0]


def test_warnings_point_at_the_caller(tmp_path):
    with pytest.warns(pebbleflow.SolverWarning, match="g/cm3") as caught:
        pebbleflow.run(DROP, tmp_path, {"particles.0.density": 2.5}, **ONE)
    assert caught[0].filename == __file__


def test_settle_takes_its_options(tmp_path):
    with pytest.raises(pebbleflow.InputError, match='--fluid takes .* not "960,-1"'):
        pebbleflow.settle("sphere", tmp_path, diameter=0.015, fluid=(960, -1))


@pytest.mark.slow
def test_settle_gives_stokes_speed(tmp_path):
    run = pebbleflow.settle(
        "sphere", tmp_path, diameter=0.001, density=2000, fluid=(1000, 0.1), cells=6, **ONE
    )
    assert run.settling["speed"] == pytest.approx(1000 * 9.81 * 1e-6 / 1.8, rel=0.05)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_a_run_stops_with_python_and_leaves_a_checkpoint(tmp_path, number):
    # A job in a shell's background starts with SIGINT ignored.
    script = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler); "
    script += f"import pebbleflow; pebbleflow.run({ENDLESS}, {str(tmp_path)!r}, **{ONE})"
    with python("-c", script) as process:
        try:
            table = tmp_path / "fluid.csv"
            wait_for(lambda: table.exists() and table.stat().st_size > 200)
            going = pebbleflow.load(tmp_path)
            assert going.status == "unfinished" and going.fluid["ux"].iloc[-1] > 0
        finally:
            process.send_signal(number)
        complaint = process.communicate()[1]
    if number == signal.SIGINT:
        assert "KeyboardInterrupt" in complaint and (tmp_path / "summary.json").exists()
    wait_for((tmp_path / "summary.json").exists)
    assert pebbleflow.load(tmp_path).status == "interrupted"
    assert (tmp_path / "checkpoint.pfc").exists()


def test_the_module_is_the_program():
    for words in ["--help"], ["init", "-"], ["run"], ["no such"]:
        process, plain = python("-m", "pebbleflow", *words), command(*words)
        assert process.communicate() == (plain.stdout, plain.stderr)
        assert process.returncode == plain.returncode


def test_the_module_hands_its_process_over(tmp_path):
    case = write_case(tmp_path / "endless.json", ENDLESS)
    words = ["sweep", case, "--vary", "fluid.density=900", "-o", tmp_path, "--backend", "cpu"]
    with python("-m", "pebbleflow", *words, OMP_PROC_BIND="true") as process:
        try:
            wait_for((tmp_path / "run_0000" / "fluid.csv").exists)
            assert Path(f"/proc/{process.pid}/exe").samefile(PROGRAM)
        finally:
            process.terminate()
        output = process.communicate()[0]
    assert process.returncode == 128 + signal.SIGTERM
    assert json.loads((tmp_path / "run_0000/summary.json").read_text())["status"] == "interrupted"
    assert re.search(rf"cpu: {len(os.sched_getaffinity(0))} thread", output)


def test_a_program_that_is_missing_or_cannot_start_is_explained(tmp_path):
    broken = tmp_path / "broken"
    broken.write_bytes(Path(PROGRAM).read_bytes().replace(b"liblbfgs.so", b"libgone_.so"))
    broken.chmod(0o755)
    for variables, words in (
        ({"PEBBLEFLOW_PROGRAM": str(broken)}, "libgone_.so.*apt-get install .*liblbfgs0"),
        ({"PEBBLEFLOW_LIBRARY": ""}, "not the program.*apt-get install libcminpack-dev"),
    ):
        process = python("-m", "pebbleflow", "init", "-", **variables)
        assert re.match(f"error: .*{words}", process.communicate()[1]) and process.returncode == 1


def test_the_example_in_the_manual_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    page, names = (ROOT / "docs" / "python.md").read_text(), {}
    exec(re.search(r"```python\n(.*?)```", page, re.S)[1], names)
    # The fastest of the flow on its axis is the ball itself.
    assert -names["axis"].min() == pytest.approx(names["speed"], rel=0.02)
    assert names["sweep"].table["peak_speed"][1] == pytest.approx(names["speed"])
