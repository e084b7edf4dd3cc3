"""Runs the CUDA back end under the stand-in of tests/standin, and holds it against the CPU."""

import os
from pathlib import Path

import numpy as np
import pytest
from support import PROGRAM, Results, command, run, write_case

from validation.results import vectors

STANDIN = Path(PROGRAM).with_name("pebbleflow-standin")
needs_standin = pytest.mark.skipif(not STANDIN.exists(), reason="built without CUDA headers")


def on_standin(*arguments, program=STANDIN, **settings):
    """Each setting NAME is the stand-in's variable PF_STANDIN_NAME."""
    variables = {f"PF_STANDIN_{name}": str(value) for name, value in settings.items()}
    return command(*arguments, program=program, env=os.environ | variables)


def run_on_card(folder, case, *flags, status=0, **settings):
    path = write_case(folder.with_suffix(".json"), case)
    usual = ["--backend", "cuda", "--threads", "1"]
    process = on_standin("run", path, "-o", folder, *usual, *flags, **settings)
    assert process.returncode == status, process.stderr
    return Results(folder, process)


def assert_close(found, expected, tolerance, what, floor=0.0):
    """In the root mean square, so that a node which changes sides a step apart counts little."""
    assert found.shape == expected.shape, what
    if expected.size:
        error, size = (np.sqrt(np.mean(np.square(x))) for x in (found - expected, expected))
        assert error <= tolerance * max(size, floor), f"{what} differs by {error} in {size}"


def assert_particles_agree(card, cpu, tolerance):
    found, expected = card.table("particles"), cpu.table("particles")
    assert np.array_equal(found["time"], expected["time"])
    if not expected.size:
        return
    radius = expected["diameter"][:, None] / 2

    def both(linear, angular, lever):
        return [np.hstack([vectors(t, linear), vectors(t, angular) * lever]) for t in tables]

    tables = found, expected
    assert np.abs(vectors(found) - vectors(expected)).max() <= tolerance * radius.min()
    assert_close(*both("v", "w", radius), tolerance, "the particles' motion")
    assert_close(*both("f", "t", 1 / radius), 10 * tolerance, "the fluid's load")
    assert_close(vectors(found, "cf"), vectors(expected, "cf"), 10 * tolerance, "the contact force")


def last_velocities(results):
    return velocities_in(sorted(results.folder.glob("fluid_*.vtk"))[-1], results)


def velocities_in(path, results):
    data = path.read_bytes()
    start = data.index(b"\n", data.index(b"VECTORS velocity")) + 1
    return np.frombuffer(data, ">f4", 3 * results.summary["cells"], start).astype(float)


def assert_analyses_agree(card, cpu, tolerance):
    found, expected = card.table("profile"), cpu.table("profile")
    speed = np.nanmax(np.abs([vectors(expected, "u"), vectors(expected, "v")]))
    for start in "solid_", "fluid_", "contact_", "kinetic_", "u", "q", "long_", "coordination":
        names = [name for name in expected.dtype.names if name.startswith(start)]
        both = [np.nan_to_num([rows[name] for name in names]) for rows in (found, expected)]
        assert_close(*both, 10 * max(tolerance, 1e-5), start, speed if start == "u" else 0)
    both = [vectors(each.contacts(), "f") for each in (card, cpu)]
    assert_close(*both, 10 * tolerance, "the contacts")
    if cpu.summary["cells"]:
        both = [np.nan_to_num(vectors(each.table("probes"), "u")) for each in (card, cpu)]
        assert_close(*both, tolerance, "the probes", speed)
        both = [velocities_in(each.folder / "mean.vtk", cpu) for each in (card, cpu)]
        assert_close(*both, 10 * tolerance, "the mean flow")


def assert_agree(card, cpu, tolerance):
    if (cpu.folder / "profile.csv").exists():
        assert_analyses_agree(card, cpu, tolerance)
    assert card.summary["steps"] == cpu.summary["steps"]
    assert_particles_agree(card, cpu, tolerance)
    if cpu.summary["cells"]:
        assert_close(last_velocities(card), last_velocities(cpu), tolerance, "the flow")
        found, expected = card.table("fluid"), cpu.table("fluid")
        speed = expected["max_speed"]
        assert_close(found["max_speed"], speed, 10 * tolerance, "the top speed")
        assert_close(vectors(found, "u"), vectors(expected, "u"), tolerance, "u", speed.max())
    if (cpu.folder / "walls.csv").exists():
        loads = [
            np.hstack([vectors(r.table("walls"), p) for p in ("f", "cf")]) for r in (card, cpu)
        ]
        assert_close(*loads, 10 * tolerance, "the load on the walls")


def compare_back_ends(folder, case, tolerance, **settings):
    cpu = run(folder / "cpu", case)
    card = run_on_card(folder / "card", case, **settings)
    assert (card.summary["backend"], cpu.summary["backend"]) == ("cuda", "cpu")
    assert_agree(card, cpu, tolerance)
    return card
