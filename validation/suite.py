"""The comparisons of each tier, and their results on disk."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from validation import (
    beds,
    channels,
    confined,
    convergence,
    falls,
    films,
    fluidised,
    hoppers,
    impacts,
    inertial,
    likeness,
    pipes,
    profiles,
    publication,
    settling,
    stokes,
    suspensions,
    terminal,
    unsteady,
    wakes,
)
from validation.findings import Axes, Comparison, Curve, Row
from validation.lab import Lab, RunError


@dataclass(frozen=True)
class Entry:
    comparison: Comparison
    quick: bool = False  # It is in the quick tier as well as the full one.
    water: bool = False  # A flow beyond the paper's scheme, which is not run on it.
    dry: bool = False  # It has no fluid, and so only the default variant.

    def runs_in(self, variant: str) -> bool:
        return variant == "default" or not (self.dry or (self.water and variant == "paper"))

    @property
    def name(self) -> str:
        return self.comparison.__name__

    @property
    def title(self) -> str:
        return str(self.comparison.__doc__)


SUITE = [
    Entry(settling.ten_cate),
    Entry(settling.ten_cate_coarse, quick=True),
    Entry(settling.moving_frame, quick=True),
    Entry(settling.force_noise, quick=True),
    Entry(settling.density_ratios, quick=True),
    Entry(channels.channel, quick=True),
    Entry(channels.duct_balance, quick=True),
    Entry(unsteady.stokes_layer, quick=True),
    Entry(unsteady.oscillating_channel, quick=True),
    Entry(unsteady.oscillating_sphere),
    Entry(pipes.pipe_flow, quick=True),
    Entry(pipes.fed_pipe),
    Entry(pipes.oscillating_pipe, quick=True),
    Entry(pipes.taylor_couette, quick=True),
    Entry(confined.confined_settling),
    Entry(stokes.sphere_array, quick=True),
    Entry(convergence.array_limits, quick=True),
    Entry(stokes.shear_torque, quick=True),
    Entry(stokes.jeffery),
    Entry(stokes.resistance),
    Entry(films.wall_approach),
    Entry(films.wall_sliding),
    Entry(likeness.near_a_wall),
    Entry(inertial.sphere_drag),
    Entry(inertial.drafting),
    Entry(inertial.wet_bounce),
    Entry(suspensions.missing_links),
    Entry(publication.square),
    Entry(publication.two_spheres),
    Entry(publication.drafting_pairs),
    Entry(publication.thirty_pebbles),
    Entry(suspensions.resting_bed),
    Entry(suspensions.hindered_settling),
    Entry(suspensions.suspension_viscosity),
    Entry(profiles.mean_channel, quick=True),
    Entry(profiles.sheared_stress, quick=True),
    Entry(profiles.sheared_water, water=True),
    Entry(profiles.resting_stress, quick=True, dry=True),
    Entry(impacts.chung_ooi, quick=True, dry=True),
    Entry(impacts.elliptical_contact, quick=True, dry=True),
    Entry(impacts.rolling, quick=True, dry=True),
    Entry(likeness.mesh_bounces, quick=True, dry=True),
    Entry(hoppers.slot_hopper, dry=True),
    Entry(hoppers.beverloo, dry=True),
    Entry(terminal.sand_spheres, water=True),
    Entry(terminal.gravel_spheres, water=True),
    Entry(terminal.coarse_spheres, water=True),
    Entry(terminal.scanned_grains, water=True),
    Entry(terminal.collision_switch, water=True),
    Entry(wakes.shedding, water=True),
    Entry(wakes.held_and_towed, water=True),
    Entry(wakes.taylor_green, water=True),
    Entry(channels.regularised_channel, quick=True, water=True),
    Entry(beds.random_array, water=True),
    Entry(beds.shields, water=True),
    Entry(beds.deposit, water=True),
    Entry(fluidised.fluidised_bed, water=True),
    Entry(falls.long_falls, water=True),
    Entry(falls.fine_long_falls, water=True),
    Entry(falls.landings, water=True),
    Entry(falls.light_spheres, water=True),
]


def tier(name: str) -> list[Entry]:
    return [entry for entry in SUITE if entry.quick or name == "full"]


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
