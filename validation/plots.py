"""Pictures of the results: a colour a curve, a dash a variant, rings for the reference."""

from pathlib import Path

from matplotlib.axes import Axes as Panel
from matplotlib.figure import Figure

from validation.findings import Axes, Curve
from validation.suite import Outcome

DASHES = {"default": "-", "paper": "--", "fp16": ":"}

# The first plot of each of these. None of them draws on a digitised curve.
OVERVIEW = {
    "sphere_array": "Array of spheres (Sangani and Acrivos)",
    "wall_approach": "Nearing a wall (Brenner)",
    "wall_sliding": "Sliding and spinning at a wall (Dean and O'Neill)",
    "jeffery": "Tumbling in shear (Jeffery)",
    "sphere_drag": "Fixed sphere (Johnson and Patel)",
    "coarse_spheres": "Quartz in water (Brown and Lawler)",
}


def curves_of(outcomes: dict[str, Outcome]) -> list[tuple[str, Curve]]:
    return [(variant, line) for variant, each in outcomes.items() for line in each.curves]


def fill(panel: Panel, axes: Axes, curves: list[tuple[str, Curve]]) -> None:
    own = [(variant, line) for variant, line in curves if line.axes == axes]
    labels = list(dict.fromkeys(line.label for _, line in own))
    unique = {
        f"{line.label}, {'reference' if line.is_reference else variant}": (variant, line)
        for variant, line in own
    }
    for label, (variant, line) in unique.items():
        style = "o" if line.is_reference else "." * (len(line.x) < 10) + DASHES[variant]
        colour = f"C{labels.index(line.label)}"
        panel.plot(line.x, line.y, style, color=colour, label=label, mfc="none", ms=4, lw=1)
    panel.set(xlabel=axes.x, ylabel=axes.y)
    if axes.logarithmic:
        panel.set(xscale="log", yscale="log")
    else:
        # A range of under 4% would make a small error look large.
        low, high = panel.get_ylim()
        middle = (low + high) / 2
        panel.set_ylim(
            min(low, middle - 0.02 * abs(middle)), max(high, middle + 0.02 * abs(middle))
        )
    panel.grid(alpha=0.3)
    panel.legend(fontsize=7, ncols=1 + len(unique) // 12)


def draw(title: str, outcomes: dict[str, Outcome], path: Path) -> None:
    curves = curves_of(outcomes)
    panels = list({(line.axes.x, line.axes.y): line.axes for _, line in curves}.values())
    if not panels:
        return
    figure = Figure(figsize=(1 + 6.5 * len(panels), 4.8), layout="constrained")
    figure.suptitle(title, fontsize=10)
    for number, axes in enumerate(panels):
        fill(figure.add_subplot(1, len(panels), number + 1), axes, curves)
    figure.savefig(path, dpi=110)


def draw_overview(results: dict[str, dict[str, Outcome]], path: Path) -> None:
    """The picture of docs/validation.md, once all its comparisons have run."""
    if not all(curves_of(results.get(name, {})) for name in OVERVIEW):
        return
    figure = Figure(figsize=(13, 7.4), layout="constrained")
    for number, (name, title) in enumerate(OVERVIEW.items()):
        curves, panel = curves_of(results[name]), figure.add_subplot(2, 3, number + 1)
        panel.set_title(title, fontsize=10)
        fill(panel, curves[0][1].axes, curves)
    figure.savefig(path, dpi=90)
