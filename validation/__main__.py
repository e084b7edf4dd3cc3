"""Runs comparisons, then writes validation.md and plots from every result in the folder."""

import argparse
import sys
import time
from pathlib import Path

from validation.lab import ROOT, VARIANTS, Lab
from validation.plots import draw, draw_overview
from validation.suite import SUITE, Outcome, carry_out, tier
from validation.table import markdown


def parse_arguments(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser("scripts/validate", description=__doc__)
    names = [entry.name for entry in SUITE]
    parser.add_argument("--tier", choices=["quick", "full"], default="quick")
    parser.add_argument("--only", nargs="*", choices=names, metavar="NAME", help=", ".join(names))
    parser.add_argument("--variants", nargs="+", choices=VARIANTS, default=["default", "paper"])
    parser.add_argument("--reference", type=Path, help="a folder of digitised curves")
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "pebbleflow")
    parser.add_argument("--backend", default="auto")
    parser.add_argument("--threads", type=int)
    parser.add_argument("-o", "--output", type=Path, help="by default out/validation-TIER")
    arguments = parser.parse_args(words)
    if not arguments.program.is_file():
        parser.error(f"there is no program at {arguments.program}")
    if arguments.reference and not arguments.reference.is_dir():
        parser.error(f"there is no folder {arguments.reference}")
    if set(arguments.only or []) - {entry.name for entry in tier(arguments.tier)}:
        parser.error("--only names a comparison that needs --tier full")
    return arguments


def write_report(folder: Path) -> None:
    sections, results = [], {}
    for entry in SUITE:
        paths = {variant: folder / entry.name / f"{variant}.json" for variant in VARIANTS}
        outcomes = {variant: Outcome.load(path) for variant, path in paths.items() if path.exists()}
        if outcomes:
            results[entry.name] = outcomes
            sections.append(markdown(entry.title, outcomes))
            draw(entry.title, outcomes, folder / f"{entry.name}.png")
    folder.mkdir(parents=True, exist_ok=True)
    draw_overview(results, folder / "overview.png")
    (folder / "validation.md").write_text("\n".join(sections))


def main(words: list[str]) -> int:
    """Fails on a miss of the default scheme. The paper's misses are only reported."""
    arguments = parse_arguments(words)
    quick = arguments.tier == "quick"
    folder = arguments.output or Path("out") / f"validation-{arguments.tier}"
    flags = ["--backend", arguments.backend]
    flags += ["--threads", str(arguments.threads)] if arguments.threads else []
    missed = []
    for entry in tier(arguments.tier):
        name = entry.name
        if arguments.only is not None and name not in arguments.only:
            continue
        outcomes = {}
        start = time.monotonic()
        for variant in filter(entry.runs_in, arguments.variants):
            runs = folder / name / variant
            lab = Lab(arguments.program.resolve(), flags, runs, variant, quick, arguments.reference)
            outcomes[variant] = carry_out(entry.comparison, lab)
            outcomes[variant].save(folder / name / f"{variant}.json")
            if variant != "paper" and not outcomes[variant].holds(variant):
                missed.append(f"{name} ({variant})")
        print(markdown(f"{name}, {time.monotonic() - start:.0f} s", outcomes), flush=True)
    write_report(folder)
    print(f"The table and plots are in {folder}. Missed: {', '.join(missed) or 'none'}")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
