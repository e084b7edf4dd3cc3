"""The output files, read back with VTK itself, hold the solver's values in SI units."""

import json
import re
import signal

import numpy as np
import pebbleflow
import pytest
from runs import CHANNEL, DRY_BED, OIL, start, wait_for
from support import ROOT, run, write_case
from vtk_files import point_array, read_series
from vtkmodules.util.numpy_support import vtk_to_numpy

from validation.results import vectors

DX, CELLS = 0.002, (17, 23, 31)
BOX = {"size": [n * DX for n in CELLS], "dx": DX}


def coordinates(grid):
    return np.array([grid.GetPoint(i) for i in range(grid.GetNumberOfPoints())])


def test_an_odd_lattice_has_its_flow_at_the_right_places(tmp_path):
    mean, gradient = (
        [0.01, -0.02, 0.005],
        np.array([[0.1, 0.3, -0.2], [0.4, 0.2, 0.1], [0, 0.5, -0.3]]),
    )
    fluid = {**OIL, "initial_velocity": mean, "initial_velocity_gradient": gradient.tolist()}
    case = {"domain": BOX, "fluid": fluid, "time": {"end": 0.021, "dt": 1e-3}}
    results = run(tmp_path / "run", {**case, "output": {"fields_every": 0.01}})
    snapshots = read_series(results.folder, "fluid")
    assert list(snapshots) == [0, 0.01, 0.02, 0.021]
    first, last = snapshots[0], snapshots[0.021]
    assert first.GetDimensions() == CELLS
    assert (first.GetOrigin(), first.GetSpacing()) == ((DX / 2,) * 3, (DX,) * 3)
    expected = mean + (coordinates(first) - np.array(BOX["size"]) / 2) @ gradient.T
    np.testing.assert_allclose(point_array(first, "velocity"), expected, atol=2e-8)

    row, velocity = results.table("fluid")[-1], point_array(last, "velocity").astype(float)
    np.testing.assert_allclose(vectors(row, "u"), velocity.mean(axis=0), atol=1e-8)
    assert row["max_speed"] == pytest.approx(np.linalg.norm(velocity, axis=1).max(), rel=1e-5)
    with pebbleflow.Simulation(case, backend="cpu", threads=1) as simulation:
        simulation.run()
        i, j, k = (coordinates(last) // DX).astype(int).T
        np.testing.assert_array_equal(simulation.velocity_field()[i, j, k], velocity)
        np.testing.assert_array_equal(
            simulation.pressure_field()[i, j, k], point_array(last, "pressure")
        )


def test_pressure_is_in_pascals(tmp_path):
    case = {
        "domain": {
            "size": [0.004, 0.004, 0.02],
            "dx": DX,
            "boundaries": {"x": "periodic", "y": "periodic"},
        },
        "fluid": {"density": 850, "kinematic_viscosity": 5e-4, "acceleration": [0, 0, -2]},
        "time": {"end": 2, "dt": 1e-3},
    }
    flow = read_series(run(tmp_path / "run", case).folder, "fluid")[2]
    at_rest = 850 * -2 * (coordinates(flow)[:, 2] - 0.01)
    np.testing.assert_allclose(point_array(flow, "pressure"), at_rest, atol=0.01)


def test_a_particle_has_its_surface_and_its_cells_in_the_right_place(tmp_path):
    centre, radius, velocity, spin = [0.0151, 0.0252, 0.0403], 0.009, [0.01, 0, -0.02], [1, -2, 3]
    ball = {"shape": "ball", "density": 1200, "velocity": velocity, "angular_velocity": spin}
    case = {
        "domain": BOX,
        "fluid": OIL,
        "time": {"end": 0.002, "dt": 1e-3},
        "shapes": {"ball": {"diameter": radius}},
        "particles": [{**ball, "position": centre, "scale": 2}],
    }
    folder = run(tmp_path / "run", case).folder
    flow, surface = read_series(folder, "fluid")[0], read_series(folder, "particles")[0]
    arms = coordinates(flow) - centre
    solid = point_array(flow, "solid") == 1
    np.testing.assert_array_equal(solid, np.linalg.norm(arms, axis=1) < radius)
    rigid = velocity + np.cross(spin, arms[solid])
    np.testing.assert_allclose(point_array(flow, "velocity")[solid], rigid, atol=1e-8)

    arms = vtk_to_numpy(surface.GetPoints().GetData()) - centre
    np.testing.assert_allclose(np.linalg.norm(arms, axis=1), radius, rtol=1e-3)
    rigid = velocity + np.cross(spin, arms)
    np.testing.assert_allclose(point_array(surface, "velocity"), rigid, atol=1e-7)
    corners = arms[vtk_to_numpy(surface.GetPolys().GetConnectivityArray()).reshape(-1, 3)]
    volume = np.linalg.det(corners).sum() / 6
    assert volume == pytest.approx(4 / 3 * np.pi * radius**3, rel=0.02)


def test_a_dry_run_has_each_particle_under_its_id(tmp_path):
    results = run(tmp_path / "run", {**DRY_BED, "time": {"end": 0.01}})
    assert not list(results.folder.glob("fluid*"))
    surface = read_series(results.folder, "particles")[0.01]
    ids = vtk_to_numpy(surface.GetCellData().GetArray("id"))
    triangles = vtk_to_numpy(surface.GetPolys().GetConnectivityArray()).reshape(-1, 3)
    points = vtk_to_numpy(surface.GetPoints().GetData()).astype(float)
    assert set(ids) == set(range(16))
    for row in results.table("particles")[-16:]:
        corners = points[triangles[ids == row["id"]]] - vectors(row)
        volumes = np.linalg.det(corners) / 6
        assert np.linalg.norm(volumes @ corners.sum(axis=1) / 4 / volumes.sum()) < 1e-5
        assert volumes.sum() == pytest.approx(np.pi / 6 * row["diameter"] ** 3, rel=0.02)


def test_no_particles_at_all_gives_valid_files(tmp_path):
    case = {"domain": BOX, "fluid": OIL, "time": {"end": 0.01, "dt": 1e-3}, "particles": []}
    results = run(tmp_path / "run", case)
    assert (results.summary["status"], results.summary["cells"]) == ("completed", np.prod(CELLS))
    assert (results.folder / "particles.csv").read_text().count("\n") == 1
    assert results.table("fluid")["max_speed"].tolist() == [0] * 11
    assert not point_array(read_series(results.folder, "fluid")[0.01], "solid").any()
    assert read_series(results.folder, "particles")[0.01].GetNumberOfPoints() == 0


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_a_stopped_run_has_a_valid_series_with_physical_times(tmp_path, number):
    endless = {**CHANNEL, "time": {"end": 1e3, "dt": 5e-4}, "output": {"fields_every": 1e-3}}
    folder = tmp_path / "run"
    with start(write_case(tmp_path / "case.json", endless), folder) as process:
        wait_for(folder / "fluid_000005.vtk", process)
        process.send_signal(number)
        process.communicate()
    for stem in "fluid", "particles":
        snapshots = read_series(folder, stem)
        assert len(snapshots) >= 5
        np.testing.assert_allclose(list(snapshots), 1e-3 * np.arange(len(snapshots)))
        for data in snapshots.values():
            assert len(point_array(data, "velocity")) == data.GetNumberOfPoints() > 0


def test_the_manual_names_every_file_column_and_key(tmp_path):
    case = {**CHANNEL, "time": {"end": 0.002, "dt": 5e-4}}
    output = {"probes": [[0, 0, 0]], "contacts_every": 1, "average_from": 0, "profile": "z"}
    folder = run(tmp_path / "run", case | {"output": output | {"profile_by": "shape"}}).folder
    names = [path.name for path in folder.iterdir() if path.suffix != ".vtk"]
    names += json.loads((folder / "summary.json").read_text())
    for table in folder.glob("*.csv"):
        names += table.read_text().split("\n")[0].split(",")
    names = [re.sub("_[xyz]{2}$", "_IJ", name) for name in names]
    page = "".join((ROOT / "docs" / name).read_text() for name in ("outputs.md", "analysis.md"))
    assert [name for name in names if f"`{name}`" not in page] == []
