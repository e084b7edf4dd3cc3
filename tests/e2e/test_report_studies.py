"""Profiles, probes, means and convergence, as Chromium shows them."""

import json
import shutil

import numpy as np
import pytest
from pages import MARKUP, choose, clashing_labels, dots_of, go_to_frame, show
from support import ROOT, run, write_case
from sweeps import CHANNEL, CLOUD, SETTLING, converge, rows_of, sweep


def test_a_channel_shows_its_parabola_its_stress_and_its_probe(browser, tmp_path):
    output = {"average_from": 0.2, "profile": "z", "probes": [[0, 0, 0.0015]]}
    case = CHANNEL | {"domain": CHANNEL["domain"] | {"dx": 0.0005}, "output": output}
    show(browser, run(tmp_path / "run", case).folder)
    z, speed = np.array(dots_of(browser, "Mean velocity", ".line")[0]).T
    assert z == pytest.approx(0.0005 * (np.arange(8) + 0.5), abs=2e-6)
    assert speed == pytest.approx(0.3 * z * (0.004 - z) / 2e-4, abs=2e-5)
    z, stress = np.array(dots_of(browser, "Stress xz", ".line")[0]).T
    assert stress == pytest.approx(1000 * 0.3 * (0.002 - z), abs=0.01)
    probed = dots_of(browser, "Velocity at the probes, along x", ".line")[0][-1]
    assert probed == pytest.approx([0.3, (speed[2] + speed[3]) / 2], rel=0.005)
    assert {"z, m", "velocity, m/s", "stress, Pa"} <= set(browser.texts(".axis"))


def test_groups_keep_their_names_and_a_damaged_profile_is_left_out(browser, tmp_path):
    names = [MARKUP, "'quoted' \"twice\"", " =1+1\n", "position", "長" * 33]
    case = CLOUD | {
        "shapes": {name: {"diameter": 0.01} for name in names},
        "particles": [{"shape": name, "density": 2000, "count": 2} for name in names],
        "output": CLOUD["output"] | {"average_from": 0, "profile": "z", "profile_by": "shape"},
    }
    folder = run(tmp_path / "run", case).folder
    show(browser, folder)
    legend = '.card:has([aria-label="Solid fraction of each"]) .legend span'
    assert sorted(browser.texts(legend)) == sorted(names) and not browser.texts("#planted")
    for line in dots_of(browser, "Solid fraction of each", ".line"):
        assert np.mean(line, axis=0)[1] * 0.002 == pytest.approx(2 * np.pi / 6 * 1e-6, rel=0.02)
    (folder / "profile.csv").write_text("position,solid_fraction\n0.1,#REF!\n")
    assert "profile.csv is left out" in show(browser, folder).stderr
    assert "Profiles by shape" in browser.texts("h2") and "Profiles" not in browser.texts("h2")


@pytest.mark.parametrize("follow", ["null", "0"])
def test_the_slice_of_a_part_of_the_box_stands_where_that_part_is(browser, tmp_path, follow):
    """The plane through the ball misses the part, so it moves to its middle."""
    part = {
        "fields_every": 0.15,
        "stride": 2,
        "region": [[0.004, 0.009, 0.01], [0.012, 0.012, 0.03]],
    }
    case = SETTLING | {"output": SETTLING["output"] | part}
    results = run(tmp_path / "run", case, "--set", f"domain.follow={follow}")
    assert show(browser, results.folder).stderr == ""
    assert "Slice at y = 0.0105 m" in browser.texts("h3")[0]
    go_to_frame(browser, 1)
    box, image, ball = np.array(
        browser.evaluate("""["#box", "#field", ".outlines"].map((css) => {
            const { x, y, width, height } = all(css)[0].getBBox();
            return [x, y, width, height];
        })""")
    ) / (8000 / 0.032)
    assert image == pytest.approx([0.0035, box[3] - 0.0295, 0.008, 0.02], abs=1e-6)
    assert ball[2] == pytest.approx(2 * np.sqrt(0.0035**2 - 0.0025**2), rel=0.02)
    height = results.particle()["z"][-1]
    if follow == "null":
        assert ball[1] + ball[3] / 2 == pytest.approx(height, abs=5e-5)
    else:
        # The box has moved once, by a third of the ball in whole cells.
        assert ball[1] + ball[3] / 2 == pytest.approx(height + 0.002, abs=5e-5)


def test_means_over_seeds_have_their_bars(browser, tmp_path):
    out = tmp_path / "out"
    out.mkdir()
    (out / "run_0000").write_text("a file in the way")
    flags = ["--vary", "gravity.2=-2,-8", "--vary", "particles.0.seed=1..4"]
    sweep(write_case(tmp_path / "case.json", CLOUD), out, *flags, status=1)
    show(browser, out)
    rows = [row for row in rows_of(out, "sweep_means.csv") if row["quantity"] == "final_z"][::-1]
    means, errors = (
        np.array([float(row[key]) for row in rows]) for key in ["mean", "confidence_95"]
    )
    assert dots_of(browser, "Final z: mean") == pytest.approx(
        np.array([[-8, -2], means]).T, rel=1e-3
    )
    bars = np.array([means - errors, means + errors]).T
    assert dots_of(browser, "Final z: mean", ".bar") == pytest.approx(bars, rel=1e-3)
    assert len(dots_of(browser, "Final z: mean", ".pale")) == 7
    assert browser.texts("#means .status") == ["1 pending", "3 completed", "4 completed"]
    assert {"gravity.2, m/s²", "Final z, m"} <= set(browser.texts(".axis"))


def test_long_names_and_numbers_neither_overlap_nor_become_markup(browser, tmp_path):
    name = "w" * 60 + "</script>"
    case = CLOUD | {"shapes": {name: {"diameter": 0.01}}}
    case["particles"] = [CLOUD["particles"][0] | {"shape": name}]
    texts = [f'{MARKUP} "a long text" number {i}' for i in range(4)] + ["W" * 200]
    flags = ["--zip", "--vary", "description=" + ",".join(map(json.dumps, texts))]
    flags += [
        "--vary",
        f"shapes.{name}.diameter=0.01000001..0.01000005:n=5",
        "--vary",
        "particles.0.seed=1,1,1,1,1",
    ]
    sweep(write_case(tmp_path / "case.json", case), tmp_path / "out", *flags)
    show(browser, tmp_path / "out")
    assert browser.texts("#runs td:nth-child(2)") == texts and not browser.texts("#planted")
    assert f"#5 {texts[4]}" in browser.texts(".card .faint span")
    choose(browser, f"shapes.{name}.diameter")
    choose(browser, "Diameter")
    assert f"shapes.{name}.diameter, m" in browser.texts(".axis title")
    assert clashing_labels(browser) == []


def test_a_study_shows_its_limit_or_that_it_has_none(browser, tmp_path):
    out = tmp_path / "out"
    _, study = converge(CHANNEL, out, "ux")
    show(browser, out)
    points = [[level["dx"], level["value"]] for level in study["levels"]] + [[0, study["value"]]]
    assert dots_of(browser, "Approach to the limit") == pytest.approx(np.array(points), abs=1e-7)
    (bar,) = dots_of(browser, "Approach to the limit", ".bar")
    assert bar[1] - bar[0] == pytest.approx(2 * study["error"], rel=1e-3)
    assert f"{study['value']:.7g} ± " in browser.texts("#limit")[0] and not browser.texts(".notice")

    shutil.copy(ROOT / "tests" / "data" / "format1_converge.json", out / "converge.json")
    show(browser, out)
    assert browser.texts(".notice")[0].startswith("Not converged: two levels")
    assert "Limit" not in browser.texts("#limit th") and len(browser.texts("#levels tbody tr")) == 2
