"""The units of the results' columns and arrays. That of a pure number is "1"."""

import re
from collections.abc import Iterable

_NAMES = {
    "s": "time|dt",
    "m": "[xyz]|final_[xyz]|position|diameter|overlap|dx",
    "m/s": r"[uv][xyz]|velocity|\w+_speed",
    "rad/s": "w[xyz]",
    "N": r"c?f[xyz]|\w+_force",
    "N m": "c?t[xyz]|torque",
    "Pa": "pressure|(fluid|contact|kinetic|total)_stress_[xyz]{2}",
    "m2/s": "transport_rate",
    "m2/s2": "reynolds_[xyz]{2}|reynolds_stress|temperature",
    "1": "q[wxyz]|n[xyz]|solid|(solid|fluid)_fraction|coordination|(long|short)_axis_[xyz]{2}"
    "|mass_drift|reynolds|drag_coefficient|unsteadiness|tau"
    "|particles|cells|steps|contact_failures|warnings",
}


def units_of(names: Iterable[str]) -> dict[str, str]:
    """Labels such as `id` have none, nor have names that a later release may add."""
    names = list(names)
    units = {
        name: unit for name in names for unit, known in _NAMES.items() if re.fullmatch(known, name)
    }
    # Without qw these are no quaternion, but a profile's flux of solid.
    if "qw" not in names:
        units.update({name: "m2/s" for name in ("qx", "qy", "qz") if name in units})
    return units
