"""The fit and shape commands, run as the program that PEBBLEFLOW names."""

import json
import os
import struct
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.typing import NDArray
from vtkmodules.vtkFiltersCore import vtkFeatureEdges, vtkMassProperties
from vtkmodules.vtkIOGeometry import vtkSTLReader

Array = NDArray[np.float64]
STL_RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
LUMPY = [[0, 0, 0, 9], [5, 1, 0, 4], [-1, 4, 1, 3], [-2, -2, 3, 2], [3, -3, -1, 2]]
HALF_AXES = np.array([6.0, 4.0, 3.0])
CENTRE = np.array([20.0, -5.0, 8.0])


def run(*arguments: object) -> subprocess.CompletedProcess[str]:
    command = [os.environ["PEBBLEFLOW"], *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False, timeout=120)


def report(*arguments: object) -> Any:
    result = run(*arguments)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def shape_file(folder: Path, **keys: object) -> Path:
    path = folder / "shape.json"
    path.write_text(json.dumps(keys))
    return path


def inside(points: Any, where: Array) -> Any:
    return sum(k / ((where - centre) ** 2).sum(axis=1) for *centre, k in points) > 1


def overlap(a: Any, b: Any) -> float:
    return float((a & b).sum() / (a | b).sum())


def ellipsoid() -> Array:
    """Triangles that share no vertices, a third of them wound backwards, some of no area."""
    polar, turn = np.meshgrid(np.linspace(0, np.pi, 25), np.linspace(0, 2 * np.pi, 41))
    unit = np.stack([np.sin(polar) * np.cos(turn), np.sin(polar) * np.sin(turn), np.cos(polar)], -1)
    grid = CENTRE + HALF_AXES * unit
    quads = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], 2)
    triangles: Array = quads[:, :, [0, 1, 2, 0, 2, 3]].reshape(-1, 3, 3)
    triangles[::3] = triangles[::3, ::-1]
    return triangles


def rows(prefix: str, triangles: Array) -> str:
    return "".join(f"{prefix}{x:.7e} {y:.7e} {z:.7e}\n" for x, y, z in triangles.reshape(-1, 3))


def binary_stl(triangles: Array) -> bytes:
    records = np.zeros(len(triangles), STL_RECORD)
    records["corners"] = triangles
    return b"solid grain".ljust(80) + struct.pack("<I", len(records)) + records.tobytes()


def ascii_stl(triangles: Array) -> bytes:
    facets = (
        f"facet normal 0 0 0\n outer loop\n{rows('  vertex ', t)} endloop\nendfacet\n"
        for t in triangles
    )
    return f"solid grain\n{''.join(facets)}endsolid grain\n".encode()


def obj(triangles: Array) -> bytes:
    faces = "".join(f"f {i + 1} {i + 2} {i + 3}\n" for i in range(0, 3 * len(triangles), 3))
    return (rows("v ", triangles) + faces).encode()


def ply_header(encoding: str, count: int) -> bytes:
    return (
        f"ply\nformat {encoding} 1.0\nelement vertex {3 * count}\n"
        "property float x\nproperty float y\nproperty float z\n"
        f"element face {count}\nproperty list uchar int vertex_indices\nend_header\n"
    ).encode()


def ascii_ply(triangles: Array) -> bytes:
    faces = "".join(f"3 {i} {i + 1} {i + 2}\n" for i in range(0, 3 * len(triangles), 3))
    return ply_header("ascii", len(triangles)) + (rows("", triangles) + faces).encode()


def binary_ply(triangles: Array) -> bytes:
    faces = (struct.pack("<B3i", 3, i, i + 1, i + 2) for i in range(0, 3 * len(triangles), 3))
    header = ply_header("binary_little_endian", len(triangles))
    return header + triangles.astype("<f4").tobytes() + b"".join(faces)


def windows_obj(triangles: Array) -> bytes:
    return obj(triangles).decode().replace("\n", "\r\n").encode("utf-16")


def pasted_obj(triangles: Array) -> bytes:
    return obj(triangles).decode().replace(" ", "\N{NO-BREAK SPACE}").encode()


def padded_stl(triangles: Array) -> bytes:
    return binary_stl(triangles) + b"\0\0"


def ply_starting_with_a_line_feed(triangles: Array) -> bytes:
    content = bytearray(binary_ply(triangles))
    content[content.index(b"end_header") + len(b"end_header\n")] = ord("\n")
    return bytes(content)


PLAIN_FORMATS = [binary_stl, ascii_stl, obj, ascii_ply, binary_ply]
ODD_FORMATS = [pasted_obj, padded_stl, windows_obj, ply_starting_with_a_line_feed]


@pytest.mark.parametrize("encode", PLAIN_FORMATS + ODD_FORMATS)
def test_every_format_gives_the_grain(tmp_path: Path, encode: Callable[[Array], bytes]) -> None:
    mesh, out = tmp_path / "grain", tmp_path / "out.json"
    mesh.write_bytes(encode(np.delete(ellipsoid(), [500, 900, 901], axis=0)))
    fit = report("fit", mesh, "--points", 6, "--scale", 0.001, "-o", out)
    assert fit["volume"] * 1e9 == pytest.approx(4 / 3 * np.pi * HALF_AXES.prod(), rel=0.01)
    written = json.loads(out.read_text())
    assert list(written) == ["format", "points"]
    where = np.random.default_rng(1).uniform(-7, 7, (200_000, 3))
    truth = ((where / HALF_AXES) ** 2).sum(axis=1) < 1
    measured = overlap(inside(written["points"], (where + CENTRE) * 1e-3), truth)
    assert measured > 0.95
    assert fit["overlap"] == pytest.approx(measured, abs=0.01)


@pytest.mark.parametrize("encode", [binary_stl, ascii_stl, ascii_ply, binary_ply])
@pytest.mark.parametrize("kept", [0.5, 0.99])
def test_a_cut_file_is_refused(
    tmp_path: Path, encode: Callable[[Array], bytes], kept: float
) -> None:
    mesh, content = tmp_path / "grain", encode(ellipsoid())
    mesh.write_bytes(content[: int(kept * len(content))])
    result = run("fit", mesh, "-o", tmp_path / "out.json")
    assert result.returncode == 2
    assert "cut short" in result.stderr
    assert not (tmp_path / "out.json").exists()


def test_a_target_size_and_convexity_are_met(tmp_path: Path) -> None:
    mesh, out = tmp_path / "grain.stl", tmp_path / "out.json"
    mesh.write_bytes(binary_stl(ellipsoid()))
    report("fit", mesh, "--points", 4, "--convex", "--diameter", 0.004, "-o", out)
    shape = report("shape", out)
    assert shape["convex"]
    assert shape["equivalent_diameter"] == pytest.approx(0.004, rel=1e-4)
    fit = report("fit", mesh, "--points", 1, "--length", 0.024, "-o", out)
    assert fit["scale"] == pytest.approx(0.002, rel=1e-4)
    assert "--scale" in run("fit", mesh, "--points", 1, "-o", out).stderr


def test_an_exported_metaball_is_recovered(tmp_path: Path) -> None:
    stl, out = tmp_path / "lumpy.stl", tmp_path / "out.json"
    report("shape", shape_file(tmp_path, points=LUMPY), "--stl", stl)
    report("fit", stl, "-o", out)
    where = np.random.default_rng(2).uniform(-9, 9, (400_000, 3))
    assert (
        overlap(inside(json.loads(out.read_text())["points"], where), inside(LUMPY, where)) > 0.99
    )


def test_a_sphere_has_its_known_properties(tmp_path: Path) -> None:
    shape = report("shape", shape_file(tmp_path, diameter=2))
    assert shape["volume"] == pytest.approx(4 * np.pi / 3)
    assert shape["principal_inertia"] == pytest.approx([8 * np.pi / 15] * 3)
    assert shape["extents"] == pytest.approx([2, 2, 2])
    assert shape["sphericity"] == pytest.approx(1)
    assert shape["convex"] is True


def test_the_stl_is_watertight_to_vtk(tmp_path: Path) -> None:
    stl = tmp_path / "lumpy.stl"
    shape = report("shape", shape_file(tmp_path, points=LUMPY), "--stl", stl, "--stl-scale", 10)
    reader = vtkSTLReader()
    reader.SetFileName(str(stl))
    faults, mass = vtkFeatureEdges(), vtkMassProperties()
    faults.FeatureEdgesOff()
    faults.BoundaryEdgesOn()
    faults.NonManifoldEdgesOn()
    for stage in (faults, mass):
        stage.SetInputConnection(reader.GetOutputPort())
        stage.Update()
    assert faults.GetOutput().GetNumberOfCells() == 0
    assert mass.GetVolume() == pytest.approx(1000 * shape["volume"], rel=2e-3)
    assert mass.GetSurfaceArea() == pytest.approx(100 * shape["area"], rel=2e-3)
    assert shape["convex"] is False


def test_a_generated_pebble_can_be_frozen_as_points(tmp_path: Path) -> None:
    frozen = tmp_path / "frozen.json"
    shape = report("shape", shape_file(tmp_path, axes=[0.01, 0.008, 0.007]), "-o", frozen)
    assert shape["extents"] == pytest.approx([0.01, 0.008, 0.007], rel=1e-3)
    assert (shape["elongation"], shape["flatness"]) == pytest.approx((0.8, 0.875), rel=2e-3)
    assert report("shape", frozen)["volume"] == pytest.approx(shape["volume"], rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("fit {mesh}", 2, "-o SHAPE.json"),
        ("fit {mesh} -o {mesh}", 2, "overwrite the input"),
        ("fit {mesh} -o {out} --points 2.5", 2, "--points takes a whole number"),
        ("fit {mesh} -o {out} --scale 1mm", 2, "--scale takes a number"),
        ("fit {mesh} -o {out} --scale 1 --length 1", 2, "only one of"),
        ("fit {mesh} -o {out} --round", 2, "--round is not an option"),
        ("fit {mesh}.gone -o {out}", 2, "cannot read"),
        ("fit {mesh} --points 1 -o {out}/no/folder", 1, "cannot write"),
        ("shape", 2, "one shape file"),
        ("shape {shape} --stl", 2, "--stl needs a value"),
        ("shape {shape}", 2, "separate pieces"),
    ],
)
def test_mistakes_are_named(tmp_path: Path, arguments: str, status: int, message: str) -> None:
    mesh = tmp_path / "grain.stl"
    mesh.write_bytes(binary_stl(ellipsoid()))
    shape = shape_file(tmp_path, points=[[0, 0, 0, 1], [9, 0, 0, 1]])
    paths = {"mesh": mesh, "shape": shape, "out": tmp_path / "out.json"}
    result = run(*(word.format(**paths) for word in arguments.split()))
    assert result.returncode == status
    assert message in result.stderr


@pytest.mark.parametrize("command", ["fit", "shape"])
def test_help_is_printed(command: str) -> None:
    result = run(command, "--help")
    assert result.returncode == 0
    assert result.stdout.startswith(f"Usage: pebbleflow {command}")


def test_more_points_never_fit_a_tetrahedron_worse(tmp_path):
    overlaps = []
    for points in 7, 8, 9, 40:
        mesh = Path(__file__).parents[1] / "data" / "fuzz_seed_mesh.off"
        flags = "--points", points, "--diameter", 0.01, "-o", tmp_path / f"{points}.json"
        process = run("fit", mesh, *flags)
        found = json.loads(process.stdout)
        assert found["points"] == points
        assert ("more --points" in process.stderr) == (points < 40)
        overlaps.append(found["overlap"])
    assert overlaps == sorted(overlaps) and overlaps[-1] > 0.9
