"""Follows docs/tutorial.md as it is written."""

import csv
import os
import re
import subprocess
from pathlib import Path

import pytest
from support import PROGRAM, ROOT

PAGE = (ROOT / "docs" / "tutorial.md").read_text()


@pytest.mark.slow
def test_the_tutorial_works(tmp_path):
    (case,) = re.findall(r"```json\n(.*?)```", PAGE, re.S)
    (tmp_path / "grain.json").write_text(case)
    _, *commands = re.findall(r"```sh\n(.*?)```", PAGE, re.S)
    script = "".join([f"pebbleflow run {ROOT}/cases/water_grain_coarse.json\n", *commands])
    path = f"{Path(PROGRAM).parent}{os.pathsep}{os.environ['PATH']}"
    subprocess.run(["bash", "-ec", script], cwd=tmp_path, env={"PATH": path}, check=True)
    with (tmp_path / "out/densities/sweep.csv").open() as file:
        speeds = [float(row["peak_speed"]) for row in csv.DictReader(file)]
    assert 0 < speeds[0] < speeds[1] < speeds[2]
    assert (tmp_path / "out/fitted/particles.csv").exists()


def test_every_case_is_listed():
    index, gallery = ((ROOT / page).read_text() for page in ("cases/README.md", "docs/gallery.md"))
    for path in (ROOT / "cases").glob("*.json"):
        assert f"`{path.stem.removesuffix('_coarse')}`" in index
        assert f"`pebbleflow run cases/{path.name}`" in gallery
        assert f"gallery/{path.stem}.png" in gallery


def test_links_between_pages_lead_somewhere():
    for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("cases/*.md")]:
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
