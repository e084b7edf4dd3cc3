"""Probes, parts of the lattice and time means, each against the snapshots of the same run."""

import re

import numpy as np
import pytest
from runs import CHANNEL, DRY_BED, FLUID_ALONE, SAND_GRAIN, WET_BED, files, settings
from scipy.ndimage import map_coordinates
from support import run
from vtk_files import point_array, read_series, read_vtk

from validation.results import vectors

DT = WET_BED["time"]["dt"]
# Its rows fill no whole vector, and grains cross the periodic faces.
STIRRED = WET_BED | {
    "time": WET_BED["time"] | {"end": 60 * DT},
    "fluid": WET_BED["fluid"] | {"initial_velocity": [0.15, 0, 0]},
    "particles": [entry | {"velocity": [0.15, 0, 0]} for entry in WET_BED["particles"]],
}


def field(data, name):
    """Indexed x, y, z, and then by component."""
    values = point_array(data, name).astype(float)
    return values.reshape(*data.GetDimensions()[::-1], -1).transpose(2, 1, 0, 3)


def test_a_probe_has_the_interpolated_field(tmp_path):
    size = np.array(STIRRED["domain"]["size"])
    places = np.random.default_rng(1).uniform([0, 5e-4, 5e-4], size - [0, 5e-4, 5e-4], (400, 3))
    output = {"probes": places.tolist(), "particles_every": 1, "fields_every": 1}
    results = run(tmp_path / "run", STIRRED | {"output": output})
    rows, last = results.table("probes")[400:], read_series(results.folder, "fluid")[60 * DT]
    assert np.array_equal(vectors(rows), places) and np.array_equal(rows["probe"], range(400))

    def between(values):
        return map_coordinates(values, places.T / 0.001 - 0.5, order=1, mode="grid-wrap")

    velocity = np.stack([between(field(last, "velocity")[..., axis]) for axis in range(3)], axis=1)
    assert vectors(rows, "u") == pytest.approx(velocity, abs=1e-7)
    solid, pressure = (between(field(last, name)[..., 0]) for name in ("solid", "pressure"))
    assert rows["solid"] == pytest.approx(solid, abs=1e-9)
    assert np.count_nonzero(solid == 0) > 50 and np.count_nonzero((solid > 0.1) & (solid < 0.9)) > 9
    assert rows["pressure"] * (1 - solid) == pytest.approx(pressure, abs=1e-5 * np.ptp(pressure))


def test_a_probe_on_a_face_has_the_faces_velocity(tmp_path):
    faces = {"x": "periodic", "y": "periodic", "z_max": {"velocity": [0.02, 0, 0]}}
    case = FLUID_ALONE | {"time": {"end": 1.5}, "fluid": WET_BED["fluid"]}
    case["domain"] = case["domain"] | {"boundaries": faces}
    case["output"] = {"probes": [[0, 0, 0], [0.017, 0.005, 0.009], [0.003, 0.001, 0.0002]]}
    rows = run(tmp_path / "run", case).table("probes")[-3:]
    assert rows["ux"] == pytest.approx([0, 0.02, 0.02 * 0.2 / 9], abs=1e-6)


def test_a_travelling_box_passes_its_probes_in_the_still_fluid(tmp_path):
    case = SAND_GRAIN | {"time": {"end": 0.07}}
    case["output"] = {"probes": [[0.00304, 0.00309, -0.002]], "particles_every": 0.001}
    results = run(tmp_path / "run", case)
    rows, grain = results.table("probes"), results.particle()
    inside = np.abs(grain["z"] + 0.002) < 0.0005
    assert np.isnan(rows["uz"][0]) and np.any(inside)
    assert np.all(rows["solid"][inside] == 1)
    assert rows["uz"][inside] == pytest.approx(grain["vz"][inside], rel=0.01)


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    output = {"fields_every": 2 * DT, "average_from": 10 * DT, "average_every": 2 * DT}
    case = STIRRED | {"output": output | {"profile": "y"}}
    return case, run(tmp_path_factory.mktemp("whole") / "run", case)


def moments(snapshots, axes):
    """The count, the means and the covariance of the fluid cells, summed over time and `axes`."""
    wet, u, p = (
        np.stack([field(s, n) for s in snapshots]) for n in ("solid", "velocity", "pressure")
    )
    wet = 1 - wet

    def mean(values):
        return (wet * values).sum(axes, keepdims=True) / wet.sum(axes, keepdims=True).clip(1)

    d = u - mean(u)
    products = d[..., [0, 1, 2, 0, 1, 0]] * d[..., [0, 1, 2, 1, 2, 2]]
    return [
        x.squeeze(axes) for x in (wet.mean(axes, keepdims=True), mean(u), mean(p), mean(products))
    ]


def assert_near(found, expected, share=1e-5):
    assert np.abs(found - expected).max() <= share * np.abs(expected).max()


def test_the_means_are_those_of_the_snapshots_in_which_a_cell_was_fluid(whole):
    results = whole[1]
    snapshots = list(read_series(results.folder, "fluid").values())[5:-1]
    assert results.summary["samples"] == len(snapshots) == 25
    assert (
        "25 samples, 0.001 s apart, with a profile of 18 layers along y" in results.process.stdout
    )
    wet, *expected = moments(snapshots, (0,))
    means = read_vtk(results.folder / "mean.vtk")
    assert np.count_nonzero((wet > 0) & (wet < 1)) > 500
    assert_near(field(means, "solid_fraction"), 1 - wet)
    for name, values in zip(["velocity", "pressure", "reynolds_stress"], expected, strict=True):
        assert_near(field(means, name), values)


@pytest.mark.parametrize("axis", range(3))
def test_the_fluids_profile_is_that_of_the_snapshots(tmp_path, whole, axis):
    snapshots = list(read_series(whole[1].folder, "fluid").values())[5:-1]
    changes = settings(f"output.profile={'xyz'[axis]}", "output.fields_every=0", "output.stride=5")
    rows = run(tmp_path / "run", whole[0], *changes, "--threads", 3).table("profile")
    wet, u, p, reynolds = moments(snapshots, (0, *(1 + a for a in range(3) if a != axis)))
    assert rows["position"] == pytest.approx(0.001 * np.arange(0.5, len(wet)))
    assert_near(rows["fluid_fraction"], wet[:, 0])
    assert_near(vectors(rows, "u"), u)
    assert_near(rows["pressure"], p[:, 0], 1e-4)
    names = ["reynolds_" + pair for pair in ("xx", "yy", "zz", "xy", "yz", "xz")]
    assert_near(np.stack([rows[name] for name in names], axis=1), reynolds, 1e-4)


@pytest.mark.parametrize(
    ("corners", "stride", "cells"),
    [
        (None, 4, np.s_[::4, ::4, ::4]),
        ([[0.0205, 0.003, 1], [0.0165, 0.0091, 0.02]], 1, np.s_[16:21, 3:9, 20:]),
        ([[0.003, -1, 0.0045], [0.019, 0.011, 0.0045]], 3, np.s_[3:19:3, :11:3, 4:5]),
    ],
)
def test_a_part_of_the_lattice_has_the_wholes_values_in_their_places(
    tmp_path, whole, corners, stride, cells
):
    case, full = whole
    output = case["output"] | {"fields_every": 60 * DT, "stride": stride}
    part = run(
        tmp_path / "run", case | {"output": output | ({"region": corners} if corners else {})}
    )
    for name, other, arrays in [
        ("fluid_000001.vtk", "fluid_000030.vtk", ["velocity", "pressure", "solid"]),
        ("mean.vtk", "mean.vtk", ["velocity", "pressure", "solid_fraction", "reynolds_stress"]),
    ]:
        found, expected = read_vtk(part.folder / name), read_vtk(full.folder / other)
        assert found.GetOrigin() == pytest.approx([0.001 * ((s.start or 0) + 0.5) for s in cells])
        assert found.GetSpacing() == pytest.approx([0.001 * stride] * 3)
        for array in arrays:
            assert_near(field(found, array), field(expected, array)[cells])


def test_a_long_mean_follows_changes_below_its_last_place(tmp_path):
    """After 20,000 samples, a change of 0.05% moves the mean by a third of a last place at most."""
    kick = {"table": [[19999, 0, 0, 0], [20000, 2.5e-5, 0, 0], [20001, 0, 0, 0]]}
    case = {
        "domain": {"size": [16, 1, 1], "dx": 1, "boundaries": dict.fromkeys("xyz", "periodic")},
        "fluid": {"density": 1, "kinematic_viscosity": 0.1, "initial_velocity": [0.05, 0, 0]}
        | {"acceleration": kick},
        "time": {"end": 40000, "dt": 1},
        "output": {"average_from": 0, "average_every": 1, "fields_every": 0},
    }
    results = run(tmp_path / "run", case)
    start, end = results.table("fluid")["ux"][[0, -1]]
    means = read_vtk(results.folder / "mean.vtk")
    assert point_array(means, "velocity")[:, 0].mean() - start == pytest.approx(
        (end - start) / 2, rel=0.02
    )
    assert point_array(means, "reynolds_stress")[:, 0].mean() == pytest.approx(
        (end - start) ** 2 / 4, rel=0.05
    )


@pytest.mark.parametrize(
    "case", [WET_BED, CHANNEL | {"fluid": CHANNEL["fluid"] | {"storage": "fp16"}}]
)
def test_looking_changes_nothing(tmp_path, case):
    case = case | {"time": case["time"] | {"end": 0.1}}
    more = {"average_from": 0, "profile": "x", "contacts_every": 0.013, "probes": [[0, 0, 0]]}
    plain = files(run(tmp_path / "plain", case).folder)
    watched = files(run(tmp_path / "watched", case | {"output": case["output"] | more}).folder)
    same = [name for name in plain if name.endswith((".csv", ".vtk"))]
    assert [name for name in same if plain[name] != watched[name]] == []


@pytest.mark.parametrize(
    ("case", "output", "words"),
    [
        (
            WET_BED,
            {"probes": [[0.01, 0.01, 12]]},
            "output.probes.0: z = 12 m is outside .* millimetres",
        ),
        (WET_BED, {"probes": [0.01, 0.01, 0.01]}, r"rows of \[x, y, z\]"),
        (WET_BED, {"probes": [[0, 0, 0]], "particles_every": 0}, "particles_every turns off"),
        (WET_BED, {"region": [[0, 0, 0], [1, 0.0004, 1]]}, "no cell's centre .* along y"),
        (WET_BED, {"profile": "z"}, 'needs "average_from"'),
        (WET_BED, {"average_from": 0, "profile": "z", "profile_layers": 9}, "for dry runs"),
        (SAND_GRAIN, {"average_from": 0}, "no time mean"),
        (DRY_BED, {"average_from": 0}, 'Add "profile"'),
        (DRY_BED, {"probes": [[0, 0, 0]]}, "there is none"),
    ],
)
def test_what_cannot_be_had_is_refused_with_its_cause(tmp_path, case, output, words):
    assert re.search(
        words, run(tmp_path / "run", case | {"output": output}, status=2).process.stderr
    )


def test_means_that_start_after_the_end_get_a_warning(tmp_path):
    results = run(tmp_path / "run", FLUID_ALONE, *settings("output.average_from=0.3"))
    assert "will have no means" in results.process.stderr and results.summary["samples"] == 0
    assert not (results.folder / "mean.vtk").exists()


def test_resuming_leaves_the_users_own_files_of_those_names(tmp_path):
    folder = run(tmp_path / "run", FLUID_ALONE).folder
    own = ["probes.csv", "contacts.csv", "contacts_000001.vtk", "profile.csv", "mean.vtk"]
    for name in own:
        (folder / name).write_text("mine")
    run(folder, FLUID_ALONE, "--resume", *settings("time.end=0.31"))
    assert {(folder / name).read_text() for name in own} == {"mine"}


def test_a_resumed_run_adds_only_to_the_means_that_it_has(tmp_path):
    def resume(end, *changes, status=0):
        flags = settings(f"time.end={end}", *(f"output.{change}" for change in changes))
        return run(tmp_path / "run", FLUID_ALONE, "--resume", *flags, status=status)

    resume(0.1)
    assert (
        "average_from to 0.1 or later" in resume(0.2, "average_from=0.05", status=2).process.stderr
    )
    assert resume(0.2, "average_from=0.1", "profile=z").summary["samples"] == 20
    before = files(tmp_path / "run")
    for change, key in (
        ("profile=x", "profile"),
        ("stride=2", "region"),
        ("average_every=1", "average_every"),
    ):
        refused = resume(0.3, "average_from=0.1", "profile=z", change, status=2)
        assert f"output.{key}" in refused.process.stderr
    assert files(tmp_path / "run") == before
    anew = resume(0.3, "average_from=0.25")
    straight = run(tmp_path / "straight", FLUID_ALONE, *settings("output.average_from=0.25"))
    assert files(anew.folder)["mean.vtk"] == files(straight.folder)["mean.vtk"]
    assert not (anew.folder / "profile.csv").exists()
