"""What the readers of results share."""

import csv
import json
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any

from ._errors import Error, InputError

_EXTRAS = {"pandas": "tables", "xarray": "fields"}


def require(package: str) -> None:
    try:
        import_module(package)
    except ImportError as cause:
        extra = _EXTRAS[package]
        raise ImportError(
            f"loading {extra} needs {package}, which is in pebbleflow's extra [{extra}]. "
            f"Run: pip install {package}",
            name=package,
        ) from cause


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Turns what a missing or damaged file causes into an error that names it."""
    try:
        yield
    except Error:
        raise
    except OSError as cause:
        raise InputError(f"cannot read {path}: {cause.strerror or cause}") from cause
    except (ValueError, LookupError, TypeError, OverflowError, csv.Error) as cause:
        why = f"it lacks {cause}" if isinstance(cause, KeyError) else str(cause).strip()
        raise InputError(f"{path} is not as pebbleflow wrote it: {why}") from cause


def read_json(path: Path) -> dict[str, Any]:
    with reading(path):
        content = json.loads(path.read_bytes())
        if not isinstance(content, dict):
            raise ValueError("it holds no object")
        if content.get("format", 1) != 1:
            raise InputError(f"{path} has format {content['format']!r}, and this version reads 1")
        return content
