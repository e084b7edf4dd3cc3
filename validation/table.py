"""The results as Markdown, with the variants side by side."""

import math

from validation.findings import Row
from validation.suite import Outcome, leeway


def demand(row: Row) -> list[str]:
    """The reference and the tolerance."""
    if row.relation in ("below", "above"):
        return ["", f"{'at most' if row.relation == 'below' else 'at least'} {row.reference:g}"]
    return [f"{row.reference:.5g}", f"{100 * row.tolerance:g}%" if row.relation == "near" else ""]


def verdict(row: Row | None, variant: str) -> str:
    if row is None or math.isnan(row.result):
        return "**failed**"
    text = f"{row.result:.0f}" if abs(row.result) >= 100 else f"{row.result:.2g}"
    if row.relation in ("near", "beside"):
        text = f"{row.result:.4g}" + (f" ({row.error:+.2%})" if abs(row.error) < 0.9 else "")
    return text if row.holds(leeway(variant)) else f"{text} **miss**"


def markdown(title: str, outcomes: dict[str, Outcome]) -> str:
    found = {name: {row.quantity: row for row in each.rows} for name, each in outcomes.items()}
    quantities = {key: row for rows in reversed(found.values()) for key, row in rows.items()}
    order = dict.fromkeys(key for rows in found.values() for key in rows)
    lines = [["Quantity", "Reference", "Tolerance", *outcomes], ["---"] * (3 + len(outcomes))]
    for key in order:
        results = [verdict(rows.get(key), variant) for variant, rows in found.items()]
        lines.append([key, *demand(quantities[key]), *results])
    text = f"### {title}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in lines)
    for variant, outcome in outcomes.items():
        text += f"\n`{variant}` stopped in {outcome.failure}\n" if outcome.failure else ""
    return text
