"""The program's CSV files as pandas tables."""

import csv
import io
import warnings
from collections.abc import Collection
from pathlib import Path
from typing import Any

import pandas as pd

from ._errors import SolverWarning
from ._reading import reading
from ._units import units_of

_TEXTS = ("face", "other", "group", "run", "status", "message", "quantity")
_LABELS = ("id", "probe")
# Before 3.1 pandas lost the last digit unless it was asked not to, and since then it objects.
_VERSION = [int(part) for part in pd.__version__.split(".")[:2]]
_EXACTLY: dict[str, Any] = {"float_precision": "round_trip"} if _VERSION < [3, 1] else {}


def _parse(content: bytes, first: str, texts: Collection[str], gaps: bool) -> pd.DataFrame:
    """Every type is stated, so that no name is taken for a number and no damage for a name."""
    rows = csv.reader(io.TextIOWrapper(io.BytesIO(content), "utf-8-sig", newline=""))
    header = next(rows, [])
    if header[:1] != [first] or sorted(header) != sorted({name.strip() for name in header}):
        raise ValueError(
            f"it begins {','.join(header)[:30]!r}, not with the heading {first} and others that "
            "differ and are parted by commas alone"
        )
    # pandas would take the first cells for an index, and shift the columns.
    if len(next(filter(None, rows), [])) > len(header):
        raise ValueError("its rows have more cells than there are headings")
    texts = {*texts, *_TEXTS}
    types: dict[Any, Any] = dict.fromkeys(units_of(header), "float64")
    types |= dict.fromkeys(_LABELS, "int64") | dict.fromkeys(texts, str)
    missing = ["nan", "-nan", ""] if gaps else ["nan", "-nan"]
    table: pd.DataFrame = pd.read_csv(
        io.BytesIO(content),
        dtype=types,
        keep_default_na=False,
        na_values={name: missing for name in header if name not in texts},
        **_EXACTLY,
    )
    return table


def _without_last_time(table: pd.DataFrame, cut_row: bytes) -> pd.DataFrame:
    """Leaves out the rows of the last time if some of them may be still to come."""
    if table.empty:
        return table
    times = table["time"].to_numpy()
    last = times == times[-1]
    time, comma, _ = cut_row.partition(b",")
    if comma:
        whole = float(time) != times[-1]
    else:
        before = times[~last]
        whole = not cut_row.strip(b"\0") and last.sum() >= (before == before[-1:]).sum()
    return table if whole else table.iloc[: len(table) - last.sum()].copy()


def _unescape(table: pd.DataFrame, texts: Collection[str], names: Collection[str]) -> None:
    """Takes off the apostrophe that hides a formula from a spreadsheet.

    Older runs have none, so one stays if the case has only the name that begins with it.
    """
    for column in table.columns.intersection([*_TEXTS, *texts]):
        escaped = [text for text in table[column].unique() if text.startswith("'")]
        plain = {text: text[1:] for text in escaped if text[1:] in names or text not in names}
        if plain:
            table[column] = table[column].replace(plain)


def read_table(
    path: Path,
    first: str,
    *,
    names: Collection[str] = (),
    texts: Collection[str] = (),
    growing: bool = False,
    gaps: bool = False,
) -> pd.DataFrame:
    """Reads a table whose first heading is `first`.

    `names` are those of the case, and `texts` further columns of text. A `growing` file may end
    anywhere. With `gaps` a number may be left out.
    """
    with reading(path):
        content = path.read_bytes()
        end = content.rfind(b"\n") + 1
        cut_row = content[end:]
        table = _parse(content[:end] if growing else content, first, texts, gaps)
        # Each row of exits.csv stands alone.
        if growing and path.name != "exits.csv":
            table = _without_last_time(table, cut_row)
    if cut_row and not growing:
        message = f"{path} does not end with a line break, so it may have been cut short"
        warnings.warn(message, SolverWarning, stacklevel=2)
    if "other" in table:
        table["at_wall"] = ~table["other"].str.fullmatch("[0-9]+").astype(bool)
    _unescape(table, texts, names)
    if "other" in table:
        partners = zip(table["other"], table["at_wall"], strict=True)
        others = [name if wall else int(name) for name, wall in partners]
        table["other"] = pd.Series(others, table.index, object)
    table.attrs["units"] = units_of(name for name in table.columns if name not in texts)
    return table
