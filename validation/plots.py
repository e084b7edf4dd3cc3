"""One picture for each comparison: a colour a curve, a dash a variant, rings for the reference."""

from pathlib import Path

from matplotlib.figure import Figure

from validation.suite import Outcome

DASHES = {"default": "-", "paper": "--", "fp16": ":"}


def draw(title: str, outcomes: dict[str, Outcome], path: Path) -> None:
    curves = [(variant, line) for variant, each in outcomes.items() for line in each.curves]
    panels = list({(line.axes.x, line.axes.y): line.axes for _, line in curves}.values())
    if not panels:
        return
    figure = Figure(figsize=(1 + 6.5 * len(panels), 4.8), layout="constrained")
    figure.suptitle(title, fontsize=10)
    for number, axes in enumerate(panels):
        panel = figure.add_subplot(1, len(panels), number + 1, xlabel=axes.x, ylabel=axes.y)
        own = [(variant, line) for variant, line in curves if line.axes == axes]
        labels = list(dict.fromkeys(line.label for _, line in own))
        unique = {
            f"{line.label}, {'reference' if line.is_reference else variant}": (variant, line)
            for variant, line in own
        }
        for label, (variant, line) in unique.items():
            style = "o" if line.is_reference else DASHES[variant] + "." * (len(line.x) < 10)
            colour = f"C{labels.index(line.label)}"
            panel.plot(line.x, line.y, style, color=colour, label=label, mfc="none", ms=4, lw=1)
        if axes.logarithmic:
            panel.set(xscale="log", yscale="log")
        panel.grid(alpha=0.3)
        panel.legend(fontsize=7, ncols=1 + len(unique) // 12)
    figure.savefig(path, dpi=110)
