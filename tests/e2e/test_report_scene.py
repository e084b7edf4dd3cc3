"""The report's 3D view, in a browser that has no WebGL."""

import base64
import io

import numpy as np
import pytest
from matplotlib.image import imread
from pages import MARKUP, choose, clashing_labels, show, slide
from scipy.spatial.transform import Rotation
from support import run
from sweeps import SETTLING
from vtk_files import read_vtk, vtk_to_numpy

SIDE = 0.1
STILL = {
    "domain": {"size": [SIDE] * 3},
    "time": {"end": 0.1, "dt": 0.001},
    "output": {"particles_every": 0.025, "fields_every": 0},
}


def press(browser, key, times):
    browser.evaluate('all("#scene")[0].focus()')
    for _ in range(times):
        browser.call("Input.dispatchKeyEvent", type="rawKeyDown", key=key)


def face_the_box(browser):
    """Then x goes to the right, and z up."""
    press(browser, "ArrowRight", 4)
    press(browser, "ArrowUp", 3)


def picture(browser):
    address = browser.evaluate("""new Promise((done) =>
        requestAnimationFrame(() => done(all("#scene canvas")[0].toDataURL())))""")
    return imread(io.BytesIO(base64.b64decode(address.split(",")[1])))


def silhouette(browser, height=SIDE):
    """The centres of the covered pixels, in metres from the box's lower left corner."""
    rows, columns = np.nonzero(picture(browser)[..., 3])
    ends = 'all("#scene line").map((line) => ["x1", "y1"].map((end) => 2 * line.getAttribute(end)))'
    xs, ys = np.array(browser.evaluate(ends)).T
    return np.column_stack([columns - xs.min(), ys.max() - rows]) * height / np.ptp(ys)


def bounds(points):
    return np.ravel([points.min(axis=0), points.max(axis=0)])


def reaches(points):
    """How far they go in each of 16 directions."""
    angles = np.arange(16) * np.pi / 8
    return (points @ [np.cos(angles), np.sin(angles)]).max(axis=0)


def test_a_particle_has_its_shape_its_place_and_its_turn(browser, tmp_path):
    axes, turn = np.array([0.04, 0.024, 0.016]), Rotation.from_rotvec([0.4, 0.7, -0.3])
    particle = {
        "shape": "egg",
        "density": 1,
        "position": [0.03, 0.05, 0.06],
        "motion": "prescribed",
    }
    particle |= {
        "orientation": np.roll(turn.as_quat(), 1).tolist(),
        "velocity": [0.2, 0, 0],
        "scale": 1.2,
    }
    case = STILL | {"shapes": {"egg": {"axes": axes.tolist()}}, "particles": [particle]}
    folder = run(tmp_path / "run", case, "--set", "output.fields_every=0.05").folder
    surface = vtk_to_numpy(read_vtk(folder / "particles_000001.vtk").GetPoints().GetData())
    show(browser, folder)
    face_the_box(browser)
    slide(browser, "#scene-frame", 2)
    points = silhouette(browser)
    assert browser.texts("#scene-caption") == ["t = 0.05 s"]
    assert browser.texts("#scene text") == ["x: 0.1 m", "z: 0.1 m"]
    assert points.mean(axis=0) == pytest.approx([0.04, 0.06], abs=2e-4)
    assert reaches(points) == pytest.approx(reaches(surface[:, ::2]), abs=3e-4)

    # A quarter turn by dragging shows it from the side, where y goes to the right.
    x, y = browser.evaluate("""{
        all("#scene")[0].scrollIntoView();
        const box = all("#scene")[0].getBoundingClientRect();
        return [box.right - 20, box.top + 50];
    }""")
    for kind, shift in ("mousePressed", 0), ("mouseMoved", 157), ("mouseReleased", 157):
        browser.call(
            "Input.dispatchMouseEvent", type=kind, x=x - shift, y=y, button="left", clickCount=1
        )
    assert reaches(silhouette(browser)) == pytest.approx(reaches(surface[:, 1:]), abs=3e-4)
    assert clashing_labels(browser) == []

    caption = browser.evaluate("""new Promise((done) => {
        const [caption] = all("#scene-caption");
        new MutationObserver(() => done(caption.textContent)).observe(caption, {childList: true});
        all("#scene-play")[0].click();
    })""")
    assert caption == "t = 0.075 s"


def test_walls_move_and_vanish_as_in_the_run_and_can_be_seen_through(browser, tmp_path):
    """The bar's spin rises in a ramp, to make a quarter turn in all."""
    ramp = {"table": [[0, 0, 0, 0], [0.1, 0, 10 * np.pi, 0]]}
    bar = {
        "box": [[0.02, 0.01, 0.045], [0.08, 0.02, 0.055]],
        "angular_velocity": ramp,
        "velocity": [0.1, 0, 0],
    }
    gate = {"box": [[0, 0.01, 0], [0.01, 0.02, 0.01]], "until": 0.04}
    case = STILL | {
        "walls": [bar, gate],
        "shapes": {"ball": {"diameter": 0.008}},
        "particles": [{"shape": "ball", "density": 1, "position": [0.06, 0.08, 0.05]}],
    }
    show(browser, run(tmp_path / "run", case).folder)
    face_the_box(browser)
    assert bounds(silhouette(browser)) == pytest.approx([0.055, 0.02, 0.065, 0.08], abs=2e-4)
    assert 0 < np.mean(picture(browser)[..., 3] == 1) < np.mean(picture(browser)[..., 3] > 0) / 10
    slide(browser, "#scene-frame", 0)
    assert bounds(silhouette(browser)) == pytest.approx([0, 0, 0.08, 0.055], abs=2e-4)
    choose(browser, "hidden")
    assert bounds(silhouette(browser)) == pytest.approx([0.056, 0.046, 0.064, 0.054], abs=2e-4)


def test_a_travelling_box_keeps_its_particle_in_view(browser, tmp_path):
    show(browser, run(tmp_path / "run", SETTLING, "--set", "domain.follow=0").folder)
    face_the_box(browser)
    assert silhouette(browser, 0.032).mean(axis=0) == pytest.approx([0.008, 0.022], abs=1e-4)


def test_thousands_of_particles_make_a_small_page_that_names_their_kinds(browser, tmp_path):
    names = [MARKUP, "__proto__"]
    case = STILL | {
        "time": {"end": 0.0006, "dt": 1e-5},
        "shapes": {name: {"diameter": 0.003} for name in names},
        "materials": {MARKUP: {}},
        "particles": [
            {"shape": names[0], "density": 1, "count": 1500, "material": MARKUP},
            {"shape": names[1], "density": 1, "count": 1500},
        ],
        "output": {"particles_every": 1e-5, "fields_every": 0},
    }
    folder = run(tmp_path / "run", case).folder
    show(browser, folder)
    assert folder.with_suffix(".html").stat().st_size < 4.5e6
    face_the_box(browser)
    # The shadows of sparse spheres fall at random.
    for kept in 1, 0.25:
        slide(browser, "#scene-cut", kept)
        points = silhouette(browser)
        covered = len(points) * (np.diff(np.unique(points[:, 0])).min() / SIDE) ** 2
        assert covered == pytest.approx(1 - np.exp(-kept * 3000 * np.pi / 4 * 0.03**2), abs=0.04)
    assert browser.texts(".key span") == names
    choose(browser, "by material")
    picture(browser)
    assert browser.texts(".key span") == ["no material", MARKUP] and not browser.texts("#planted")
