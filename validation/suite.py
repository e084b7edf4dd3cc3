"""The comparisons of each tier, and their results on disk."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from validation import (
    beds,
    channels,
    falls,
    films,
    fluidised,
    inertial,
    publication,
    settling,
    stokes,
    suspensions,
    terminal,
    wakes,
)
from validation.findings import Axes, Comparison, Curve, Row
from validation.lab import Lab, RunError

# Flows beyond the paper's scheme, which is not run on them.
WATER: list[Comparison] = [
    terminal.sand_spheres,
    terminal.gravel_spheres,
    terminal.coarse_spheres,
    terminal.scanned_grains,
    terminal.collision_switch,
    wakes.shedding,
    wakes.held_and_towed,
    wakes.taylor_green,
    channels.regularised_channel,
    beds.random_array,
    beds.shields,
    beds.deposit,
    fluidised.fluidised_bed,
    falls.long_falls,
    falls.fine_long_falls,
    falls.landings,
    falls.light_spheres,
]
FULL: list[Comparison] = [
    settling.ten_cate,
    settling.ten_cate_coarse,
    settling.moving_frame,
    settling.force_noise,
    settling.density_ratios,
    channels.channel,
    channels.duct_balance,
    stokes.sphere_array,
    stokes.shear_torque,
    stokes.jeffery,
    stokes.resistance,
    films.wall_approach,
    films.wall_sliding,
    inertial.sphere_drag,
    inertial.drafting,
    inertial.wet_bounce,
    suspensions.missing_links,
    publication.square,
    publication.two_spheres,
    publication.drafting_pairs,
    publication.thirty_pebbles,
    suspensions.resting_bed,
    suspensions.hindered_settling,
    suspensions.suspension_viscosity,
    *WATER,
]
QUICK: list[Comparison] = [
    settling.ten_cate_coarse,
    settling.moving_frame,
    settling.force_noise,
    settling.density_ratios,
    channels.channel,
    channels.duct_balance,
    stokes.sphere_array,
    stokes.shear_torque,
    channels.regularised_channel,
]


@dataclass
class Outcome:
    """One comparison in one variant. A run that fails ends it, and leaves its message."""

    rows: list[Row] = field(default_factory=list)
    curves: list[Curve] = field(default_factory=list)
    failure: str = ""

    def holds(self, variant: str) -> bool:
        return not self.failure and all(row.holds(leeway(variant)) for row in self.rows)

    def save(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(asdict(self)))

    @staticmethod
    def load(path: Path) -> "Outcome":
        saved = json.loads(path.read_text())
        curves = [Curve(**{**line, "axes": Axes(**line["axes"])}) for line in saved["curves"]]
        return Outcome([Row(**row) for row in saved["rows"]], curves, saved["failure"])


def leeway(variant: str) -> float:
    """16-bit storage is held to twice the tolerances."""
    return 2 if variant == "fp16" else 1


def carry_out(comparison: Comparison, lab: Lab) -> Outcome:
    outcome = Outcome()
    try:
        for finding in comparison(lab):
            if isinstance(finding, Row):
                outcome.rows.append(finding)
            else:
                outcome.curves.append(finding)
    except RunError as error:
        outcome.failure = str(error)
    return outcome
