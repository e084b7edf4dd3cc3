"""Case files as people write them, through the real program."""

import json
import os
import random
import subprocess
import sys

import pytest
from runs import CHANNEL, assert_same_results
from support import ROOT, command, run

CASE = {**CHANNEL, "time": {"end": 0.02, "dt": 5e-4}}
TEXT = json.dumps(CASE, indent=2)


def place_of(text, part, last=False):
    before = text[: text.rindex(part) if last else text.index(part)]
    return f"case.json:{before.count(chr(10)) + 1}:{len(before) - before.rfind(chr(10))}:"


def refusal(tmp_path, text):
    path = tmp_path / "case.json"
    path.write_text(text)
    message = run(tmp_path / "run", path, status=2).process.stderr
    assert not (tmp_path / "run").exists()
    checked = command("check", path)
    assert (checked.returncode, checked.stderr) == (2, message)
    return message


def test_a_key_given_twice_is_named(tmp_path):
    text = TEXT.replace('"dx": 0.001,', '"dx": 0.001,\n    "dx": 0.002,')
    message = refusal(tmp_path, text)
    assert place_of(text, '"dx"', last=True) in message and "dx" in message and "twice" in message


def test_a_misspelt_key_gets_its_path_and_the_nearest_key(tmp_path):
    text = TEXT.replace("kinematic_viscosity", "viscosty")
    message = refusal(tmp_path, text)
    assert place_of(text, '"viscosty"') in message
    assert "fluid" in message and "viscosty" in message and "kinematic_viscosity" in message


@pytest.mark.parametrize(
    ("text", "culprit"),
    [(TEXT.replace('"dx": 0.001,', '"dx": 0.001, ,'), ", \n"), (TEXT + "\nsurplus", "surplus")],
    ids=["stray comma", "text after the value"],
)
def test_broken_json_gets_its_line_and_column(tmp_path, text, culprit):
    text = text.replace(", ,", ", , ")
    assert place_of(text, culprit) in refusal(tmp_path, text)


def test_deep_nesting_is_refused_with_its_place(tmp_path):
    message = refusal(tmp_path, '{"gravity":\n' + "[" * 2000 + "]" * 2000 + "}")
    assert "case.json:2:" in message and "nest" in message


def shuffled(value, chance):
    if isinstance(value, list):
        return [shuffled(item, chance) for item in value]
    if not isinstance(value, dict):
        return value
    return {key: shuffled(value[key], chance) for key in chance.sample(list(value), len(value))}


def test_the_order_of_keys_changes_no_output(tmp_path):
    plain = run(tmp_path / "plain", CASE).folder
    for seed in range(3):
        case = shuffled(CASE, random.Random(seed))
        assert json.dumps(case) != json.dumps(CASE)
        assert_same_results(run(tmp_path / f"shuffled{seed}", case).folder, plain)


HOST_PROGRAM = """
import locale, sys, pebbleflow
locale.setlocale(locale.LC_ALL, "")
simulation = pebbleflow.Simulation(sys.argv[1], {"fluid.density": 990.5}, backend="cpu", threads=1)
simulation.run()
simulation.save(sys.argv[2])
try:
    simulation.positions = [0.5, 0, 0]
except pebbleflow.InputError as error:
    print(error, simulation.case, simulation.forces.tolist(), sep="\\n")
print(locale.localeconv()["decimal_point"])
"""


def test_a_host_program_in_a_decimal_comma_locale_gets_the_same_numbers(tmp_path):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de"], check=True)
    (tmp_path / "case.json").write_text(TEXT)
    lines = {}
    for name in "C", "de":
        places = {"LOCPATH": str(tmp_path), "PYTHONPATH": str(ROOT / "python")}
        words = [sys.executable, "-c", HOST_PROGRAM, "case.json", f"{name}.pfc"]
        environment = {**os.environ, **places, "LC_ALL": name}
        lines[name] = subprocess.check_output(words, cwd=tmp_path, env=environment).splitlines()
    assert (lines["C"].pop(), lines["de"].pop()) == (b".", b",")
    assert lines["de"] == lines["C"] and b"x is 0.5 m" in lines["de"][0]
    assert (tmp_path / "de.pfc").read_bytes() == (tmp_path / "C.pfc").read_bytes()
