"""Python's values as the program's arguments."""

import json
import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypedDict

from ._errors import InputError

FilePath = str | os.PathLike[str]
Case = Mapping[str, Any] | FilePath
Backend = Literal["auto", "cuda", "cpu"]


class Machine(TypedDict, total=False):
    """What a command runs on, as in the program's options of these names."""

    backend: Backend
    threads: int
    device: int | None
    simd: Literal["avx512", "avx2", "portable"]


def to_json(value: object) -> str:
    def plain(item: object) -> object:
        if hasattr(item, "tolist"):
            return item.tolist()
        if isinstance(item, Mapping):
            return dict(item)
        if isinstance(item, os.PathLike):
            return os.fspath(item)
        raise InputError(f"a case cannot hold {item!r}")

    return json.dumps(value, default=plain)


def _names_a_file(path: str) -> bool:
    return path.rpartition(".")[2] in ("file", "mesh")


def anchored(value: object, path: str = "") -> object:
    """The value at that path of a case, with the names of files made absolute."""
    if isinstance(value, Mapping):
        return {key: anchored(item, str(key)) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [anchored(item) for item in value]
    if isinstance(value, str | os.PathLike) and _names_a_file(path):
        return os.path.join(os.getcwd(), value)
    return value


def flags(**options: object) -> list[str]:
    """None and False leave an option out, and True gives it without a value."""
    return [
        f"--{name}" if value is True else f"--{name}={value}"
        for name, value in options.items()
        if value is not None and value is not False
    ]


def machine_flags(machine: Machine) -> list[str]:
    for name in machine.keys() - Machine.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}")
    # As for Simulation, 0 threads means one a core, and card 0 does not demand a GPU.
    return flags(**{name: value or None for name, value in machine.items()})


def _value(case: Case, path: str, value: object) -> str:
    return to_json(anchored(value, path) if isinstance(case, Mapping) else value)


def setting_flags(case: Case, settings: Mapping[str, Any] | None) -> list[str]:
    return [f"--set={path}={_value(case, path, value)}" for path, value in (settings or {}).items()]


def vary_flag(case: Case, path: str, values: Iterable[Any] | str) -> str:
    if isinstance(values, str) and (not isinstance(case, Mapping) or not _names_a_file(path)):
        return f"--vary={path}={values}"
    if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
        raise InputError(f"{path} takes a list of values to vary, not {values!r}")
    return f"--vary={path}=" + ",".join(_value(case, path, value) for value in values)
