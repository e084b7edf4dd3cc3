"""Reports, as Chromium shows them."""

import base64
import io
import json
import shutil

import numpy as np
import pytest
from matplotlib.image import imread
from pages import MARKUP, choose, go_to_frame, show
from runs import FED_PIPE
from support import ROOT, command, run, write_case
from sweeps import SETTLING, column, sweep

from validation.results import vectors


def image_of(browser, selector, attribute):
    address = browser.evaluate(f"all({selector!r})[0].getAttribute({attribute!r})")
    return imread(io.BytesIO(base64.b64decode(address.split(",")[1], validate=True)))[..., :3]


def outline_box(browser, height):
    """Left, bottom, width and height in metres, in a box that is taller than wide."""
    return np.array(
        browser.evaluate(f"""{{
            const box = all(".outlines")[0].getBBox();
            const unit = {height} / all("#field")[0].getAttribute("height");
            return [box.x, box.y, box.width, box.height].map((length) => length * unit);
        }}""")
    )


def test_a_run_shows_its_results_and_plays_its_slice(browser, tmp_path):
    case = {
        **SETTLING,
        "description": MARKUP,
        "shapes": {MARKUP: {"diameter": 0.005}},
        "particles": [{**SETTLING["particles"][0], "shape": MARKUP}],
    }
    results = run(tmp_path / "run", case, "--set", "output.fields_every=0.05")
    show(browser, results.folder)
    assert browser.texts("#description") == [MARKUP] and not browser.texts("#planted")
    assert browser.texts(".notice") == [f"Warning: {w}" for w in results.summary["warnings"]] != []
    assert "16 × 16 × 32 cells of 0.001 m" in browser.texts("td")
    titles = {"Trajectories", "Speed", "Velocity", "Hydrodynamic force", "Flow velocity"}
    assert titles <= set(browser.texts("h3"))
    ball = results.particle()
    speeds = np.linalg.norm(vectors(ball, "v"), axis=1)
    assert float(browser.texts(".tile b")[0]) == pytest.approx(speeds.max(), rel=1e-3)

    go_to_frame(browser, 2)
    assert browser.texts("output") == ["t = 0.1 s"]
    height = ball["z"][20]
    expected = [0.0055, height - 0.0025, 0.005, 0.005]
    assert outline_box(browser, 0.032) == pytest.approx(expected, abs=3e-5)
    # Inside the ball the field is the ball's own speed.
    colour = image_of(browser, "#field", "href")[31 - int(height / 0.001), 8]
    shade = np.argmin(np.abs(image_of(browser, ".scale img", "src")[0] - colour).sum(axis=1))
    limit = float(browser.evaluate('all(".scale")[0].lastChild.data').split()[0])
    assert shade / 254 * limit == pytest.approx(speeds[20], rel=0.01)

    choose(browser, "pressure")
    assert browser.texts(".scale")[0].endswith("Pa")
    caption = browser.evaluate("""new Promise((done) => {
        const [caption] = all("output");
        new MutationObserver(() => done(caption.textContent)).observe(caption, {childList: true});
        all("#play")[0].click();
    })""")
    assert caption == "t = 0.15 s"


def test_a_sweep_shows_results_against_its_values(browser, tmp_path):
    out = tmp_path / "sweep"
    flags = ["--set", "scheme=paper", "--set", "gravity.2=-1", "--set", "time.end=0.08"]
    flags += ["--vary", "particles.0.density=20,1200,1400", "--vary", f"description=a,{MARKUP}"]
    sweep(write_case(tmp_path / "case.json", SETTLING), out, *flags, status=1)
    show(browser, out)
    assert browser.texts("header .status") == ["2 diverged", "4 completed"]
    assert MARKUP in browser.texts("#runs td") and not browser.texts("#planted")
    assert "run_0000" in browser.texts(".notice.error")[0]
    speeds = [float(text) for text in column(out, "terminal_speed")[2:]]
    shown = [float(text) for text in browser.texts("#runs td:nth-child(5)")[2:]]
    assert shown == pytest.approx(speeds, rel=1e-3)
    dots = """all('[aria-label="Terminal speed"] .dot').map((dot) =>
        [dot.cx.baseVal.value, dot.cy.baseVal.value])"""
    light, heavy, *others = browser.evaluate(dots)
    assert heavy[0] > light[0] and heavy[1] < light[1] and others == [light, heavy]
    choose(browser, "description")
    first, second, *_ = browser.evaluate(dots)
    assert second[0] > first[0] and second[1] == first[1]
    choose(browser, "Mass drift")
    assert "Mass drift" in browser.texts("h3")


DRY = {
    "domain": {"size": [0.1, 0.1, 0.2], "boundaries": {"y": "periodic"}},
    "gravity": [0, 0, -9.81],
    "time": {"end": 0.004},
    "shapes": {"ball": {"diameter": 0.01}},
    "particles": [{"shape": "ball", "density": 2000, "position": [0.05, 0.099, 0.1]}],
    "output": {"particles_every": 0.001, "fields_every": 0.002},
}


def test_outlines_come_round_a_periodic_face(browser, tmp_path):
    plane = 'output.slice={"normal": "y", "position": 0.002}'
    show(browser, run(tmp_path / "run", DRY, "--set", plane).folder)
    go_to_frame(browser, 0)
    assert outline_box(browser, 0.2) == pytest.approx([0.046, 0.096, 0.008, 0.008], abs=1e-4)


def test_a_crowd_is_shown_by_its_mean_and_the_run_s_own_pictures(browser, tmp_path):
    crowd = {
        **DRY,
        "particles": [{"shape": "ball", "density": 2000, "count": 50}],
        "output": {"particles_every": 0.001, "fields_every": 0, "slices_every": 0.004},
    }
    folder = run(tmp_path / "run", crowd).folder
    show(browser, folder)
    assert "Trajectories of 32 of the 50 particles" in browser.texts("h3")
    assert np.array_equal(image_of(browser, "#field", "src"), imread(folder / "slice.png"))
    choose(browser, "particle 0")
    assert "fastest" not in browser.texts(".legend span")


def test_materials_and_changing_values_are_put_in_words(browser, tmp_path):
    ramp = {"table": [[0, 0, 0, 0], [0.02, 0, 0, -9.81]]}
    case = {
        **SETTLING,
        "time": {"end": 0.05},
        "materials": {"gel": {"youngs_modulus": 1e5, "rolling_friction": 0.02}},
        "contact": {"model": "hertz"},
        "particles": [SETTLING["particles"][0] | {"material": "gel"}],
    }
    lid = 'domain.boundaries.z_max={"velocity": {"amplitude": [0.01, 0, 0], "frequency": 4}}'
    show(browser, run(tmp_path / "lid", case, "--set", lid).folder)
    assert "wall; wall at ± (0.01, 0, 0) m/s at 4 Hz" in browser.texts("td")
    assert any(text.endswith("Pa, rolling friction 0.02") for text in browser.texts("td"))
    show(
        browser, run(tmp_path / "fall", case | {"gravity": ramp}, "--set", "domain.follow=0").folder
    )
    assert "a table from (0, 0, 0) m/s² at 0 s to (0, 0, -9.81) m/s² at 0.02 s" in browser.texts(
        "td"
    )
    assert browser.texts("td").count("travelling with particle 0") == 1


def test_folders_with_little_in_them_still_give_a_page(browser, tmp_path):
    no_particles = {**SETTLING, "particles": [], "time": {"end": 0.002, "dt": 0.001}}
    show(browser, run(tmp_path / "empty", no_particles, "--set", "output.fields_every=1").folder)
    assert "Flow velocity" in browser.texts("h3")
    show(browser, run(tmp_path / "mute", no_particles, "--set", "output.particles_every=0").folder)
    show(browser, shutil.copytree(ROOT / "tests" / "data" / "format1_sweep", tmp_path / "old"))
    assert browser.texts("header .status") == ["1 completed", "1 pending"]
    assert "0.008125" in browser.texts("#runs td")


def test_a_killed_or_damaged_run_shows_what_is_left(browser, tmp_path):
    folder = run(tmp_path / "run", DRY).folder
    (folder / "summary.json").unlink()
    for name in ["particles.csv", "particles_000001.vtk"]:
        whole = (folder / name).read_bytes()
        (folder / name).write_bytes(whole[: len(whole) - 30 if "csv" in name else 3000])
    assert "1 of 3 frames are left out" in show(browser, folder).stderr
    assert browser.texts("header .status") == ["unfinished"]
    assert "particles_000001.vtk is damaged" in browser.texts(".notice")[0]
    assert float(browser.texts(".tile b")[0]) == pytest.approx(9.81 * 0.003, rel=0.05)


def test_a_completed_run_with_rows_missing_gets_a_warning(tmp_path):
    table = run(tmp_path / "run", DRY).folder / "particles.csv"
    table.write_text("".join(table.read_text().splitlines(keepends=True)[:-1]))
    assert "but the run reached 0.004 s" in command("report", table.parent).stderr


def test_a_table_too_large_to_hold_is_read_in_pieces(tmp_path):
    folder = run(tmp_path / "run", DRY).folder
    assert command("report", folder, "-o", tmp_path / "small.html").returncode == 0
    header, *rows = (folder / "particles.csv").read_text().splitlines()
    padded = [f"{header},note", *(f"{row},{'x' * 7_000_000}" for row in rows)]
    (folder / "particles.csv").write_text("\n".join(padded) + "\n")
    assert command("report", folder).returncode == 0
    assert (folder / "report.html").read_bytes() == (tmp_path / "small.html").read_bytes()


def test_another_folder_is_refused(tmp_path):
    process = command("report", tmp_path)
    assert process.returncode == 2 and "not the output folder" in process.stderr
    assert not list(tmp_path.iterdir())


def test_a_settled_grain_stands_on_the_drag_curve(browser, tmp_path):
    folder = tmp_path / "grain"
    words = "sphere", "--diameter", 0.0004, "--cells", 6, "--threads", 1, "-o", folder
    assert command("settle", *words).returncode == 0
    found = json.loads((folder / "settle.json").read_text())
    show(browser, folder)
    text = browser.evaluate("document.body.innerText")
    assert f"{found['speed']:.4g} ±" in text and "travelling with particle 0" in text
    distance = browser.evaluate("""{
        const [plot] = all('svg[aria-label="Standard drag curve"]');
        const [curve, dot] = [plot.querySelector("path"), plot.querySelector(".dot")];
        const points = Array.from({ length: 900 }, (_, i) => curve.getPointAtLength(i));
        const [x, y] = [dot.cx.baseVal.value, dot.cy.baseVal.value];
        return Math.min(...points.map((point) => Math.hypot(point.x - x, point.y - y)));
    }""")
    assert distance < 10
    # The outline stays in the travelling box, at the height where the grain started.
    case = json.loads((folder / "case.json").read_text())
    _, bottom, _, height = outline_box(browser, case["domain"]["size"][2])
    assert bottom + height / 2 == pytest.approx(case["particles"][0]["position"][2], abs=0.00015)


def test_walls_are_drawn_and_named_and_particles_come_and_go(tmp_path, browser):
    pipe, paddle = FED_PIPE["walls"]
    results = run(tmp_path / "run", FED_PIPE | {"walls": [pipe | {"name": MARKUP}, paddle]})
    show(browser, results.folder)
    assert MARKUP in browser.evaluate("document.body.innerText")
    assert browser.evaluate('all("#planted").length') == 0
    outlines = []
    for frame in 0, 1:
        go_to_frame(browser, frame)
        outlines.append(
            browser.evaluate('all("#walls").map((one) => one.getAttribute("d")).join()')
        )
    assert all(outlines) and outlines[0] != outlines[1]
