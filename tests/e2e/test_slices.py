"""The PNG pictures that a run writes, read back through their own colour bar."""

import numpy as np
import pytest
from matplotlib.image import imread
from support import run

HEAD, SIDE, BAR = 32, 720, 300


def box_of(image, width, height):
    """The pixels of the box, with rows from the bottom up."""
    left = (image.shape[1] - width) // 2
    return image[HEAD : HEAD + height, left : left + width][::-1]


def shares_of(image, pixels, height):
    """Where each pixel's colour stands on the colour bar, from 0 to 1."""
    left = (image.shape[1] - BAR) // 2
    bar = image[HEAD + height + 16, left : left + BAR]
    return np.argmin(((pixels[..., None, :] - bar) ** 2).sum(axis=-1), axis=-1) / (BAR - 1)


def couette(along, across, **view):
    """Plane shear at 1/s, from rest at the lower wall."""
    velocity, gradient = np.zeros(3), np.zeros((3, 3))
    velocity[along], gradient[along, across] = 0.016, 1
    faces = {axis: "periodic" for axis in "xyz" if axis != "xyz"[across]}
    faces["xyz"[across] + "_max"] = {"type": "wall", "velocity": velocity.tolist()}
    return {
        "domain": {"size": [0.016] * 3, "dx": 0.001, "boundaries": faces},
        "fluid": {
            "density": 1000,
            "kinematic_viscosity": 1e-4,
            "initial_velocity": (velocity / 2).tolist(),
            "initial_velocity_gradient": gradient.tolist(),
        },
        "time": {"end": 0.5, "dt": 0.002},
        "output": {"fields_every": 0, "slices_every": 0.5, "slice": view},
    }


@pytest.mark.parametrize(("along", "across"), [(0, 2), (1, 2), (0, 1)])
def test_the_plane_of_shear_is_found_and_shows_the_linear_profile(tmp_path, along, across):
    results = run(tmp_path / "out", couette(along, across, limit=0.016))
    image = imread(results.folder / "slice_000001.png")
    column = box_of(image, SIDE, SIDE)[30:-30, 100]
    heights = (np.arange(SIDE)[30:-30] + 0.5) / SIDE
    assert shares_of(image, column, SIDE) == pytest.approx(heights, abs=0.015)


def test_clockwise_shear_has_negative_vorticity(tmp_path):
    results = run(tmp_path / "out", couette(0, 2, field="vorticity", limit=2))
    image = imread(results.folder / "slice.png")
    assert shares_of(image, box_of(image, SIDE, SIDE)[::40, ::40], SIDE) == pytest.approx(
        0.25, abs=0.015
    )


def test_a_plane_between_cell_centres_is_interpolated(tmp_path):
    results = run(tmp_path / "out", couette(0, 2, normal="z", position=0.0048, limit=0.016))
    image = imread(results.folder / "slice.png")
    assert shares_of(image, box_of(image, SIDE, SIDE)[360, 360], SIDE) == pytest.approx(
        0.3, abs=0.008
    )


def dry_ball(**output):
    return {
        "domain": {"size": [0.1, 0.1, 0.1], "boundaries": {"x": "periodic", "y": "periodic"}},
        "time": {"end": 0.025, "dt": 0.001},
        "shapes": {"ball": {"diameter": 0.02}},
        "particles": [{"shape": "ball", "density": 1000, "scale": 2, "position": [0, 0.098, 0.03]}],
        "output": {"fields_every": 0, "slices_every": 0.01, **output},
    }


def test_a_ball_across_periodic_faces_shows_its_whole_section(tmp_path):
    results = run(tmp_path / "out", dry_ball(slice={"normal": "y", "position": 0.01}))
    box = box_of(imread(results.folder / "slice.png"), SIDE, SIDE)
    solid = box[..., 2] < 0.6
    assert solid.mean() * 0.1**2 == pytest.approx(np.pi * (0.02**2 - 0.012**2), rel=0.01)
    assert np.nonzero(solid)[0].mean() == pytest.approx(0.3 * SIDE - 0.5, abs=0.1)


def test_pictures_come_at_each_interval_and_the_end_and_go_with_overwrite(tmp_path):
    folder = run(tmp_path / "out", dry_ball()).folder
    names = sorted(path.name for path in folder.glob("*.png"))
    assert names == ["slice.png"] + [f"slice_{i:06}.png" for i in range(4)]
    assert (folder / "slice.png").read_bytes() == (folder / "slice_000003.png").read_bytes()
    run(folder, dry_ball(slices_every=0), "--overwrite")
    assert not list(folder.glob("*.png"))


@pytest.mark.parametrize(
    ("view", "cause"),
    [
        ({"normal": "y", "position": 50}, "millimetres"),
        ({"normal": "auto", "position": 0.05}, "x, y or z"),
    ],
)
def test_a_plane_that_is_not_in_the_box_is_refused(tmp_path, view, cause):
    message = run(tmp_path / "out", dry_ball(slice=view), status=2).process.stderr
    assert "output.slice.position" in message and cause in message
