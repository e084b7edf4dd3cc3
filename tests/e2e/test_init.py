"""The cases that `pebbleflow init` writes."""

import json

import pytest
from support import command, run


@pytest.mark.parametrize("name", ["settling", "drag", "shear", "heap"])
def test_each_starter_is_plain_json_and_starts_without_a_warning(tmp_path, name):
    path = tmp_path / "new" / "case.json"
    assert command("init", path, "--starter", name).returncode == 0
    end = json.loads(path.read_text())["time"]["end"]
    results = run(
        tmp_path / "out", path, "--set", f"time.end={end / 100}", "--set", "output.fields_every=0"
    )
    assert results.summary["status"] == "completed" and results.summary["warnings"] == []


def test_a_file_is_never_replaced(tmp_path):
    assert command("init", cwd=tmp_path).returncode == 0
    assert (tmp_path / "case.json").read_text() == command("init", "-").stdout
    (tmp_path / "case.json").write_text("mine")
    process = command("init", cwd=tmp_path)
    assert process.returncode == 2 and "exists already" in process.stderr
    assert (tmp_path / "case.json").read_text() == "mine"


def test_a_mistyped_starter_gets_a_suggestion(tmp_path):
    process = command("init", "--starter", "sheer", cwd=tmp_path)
    assert process.returncode == 2 and 'Did you mean "shear"?' in process.stderr
    assert not list(tmp_path.iterdir())
