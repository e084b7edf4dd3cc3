"""Grids as xarray data sets, whose numbers are read only when they are used."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray
from xarray.backends import BackendArray, BackendEntrypoint
from xarray.core import indexing

from ._errors import InputError
from ._units import units_of
from ._vtk import Grid, read_grid

_COMPONENTS = {
    3: ("component", ["x", "y", "z"]),
    6: ("pair", ["xx", "yy", "zz", "xy", "yz", "xz"]),
}


class _Stack(BackendArray):
    """One array of each grid, indexed [grid, x, y, z] and perhaps by component."""

    def __init__(self, grids: Sequence[Grid], name: str) -> None:
        array = grids[0].arrays[name]
        self.grids, self.name = grids, name
        self.shape = (len(grids), *grids[0].size, array.components)[: 4 + (array.components > 1)]
        self.dtype = np.dtype(bool) if name == "solid" else array.type.newbyteorder("=")

    def __getitem__(self, key: Any) -> Any:
        basic = indexing.IndexingSupport.BASIC
        return indexing.explicit_indexing_adapter(key, self.shape, basic, self._read)

    def _read(self, key: tuple[int | slice, ...]) -> NDArray[Any]:
        when, part = key[0], key[1:]
        if not isinstance(when, slice):
            return self.grids[when].read(self.name, part).astype(self.dtype, copy=False)
        values = np.empty(np.broadcast_to(0, self.shape)[key].shape, self.dtype)
        for index, grid in enumerate(self.grids[when]):
            values[index] = grid.read(self.name, part)
        return values


class _Backend(BackendEntrypoint):
    open_dataset_parameters = ("filename_or_obj", "drop_variables", "grids")

    def open_dataset(
        self, filename_or_obj: Any, *, drop_variables: Any = None, grids: Sequence[Grid] = ()
    ) -> xr.Dataset:
        first, units = grids[0], units_of(grids[0].arrays)
        fields = xr.Dataset(
            coords={
                name: (name, first.positions(i), {"units": "m"}) for i, name in enumerate("xyz")
            }
        )
        for name, array in first.arrays.items():
            dimensions = ["time", *"xyz"]
            if array.components > 1:
                unknown = f"{name}_component", range(array.components)
                dimension, labels = _COMPONENTS.get(array.components, unknown)
                fields.coords[dimension] = list(labels)
                dimensions.append(dimension)
            values = indexing.LazilyIndexedArray(_Stack(grids, name))
            unit = {"units": units[name]} if name in units else {}
            fields[name] = xr.Variable(dimensions, values, unit)
        return fields


def _open(grids: Sequence[Grid]) -> xr.Dataset:
    return xr.open_dataset(grids[-1].path, engine=_Backend, grids=grids)


def read_fields(path: Path) -> xr.Dataset:
    return _open([read_grid(path)]).isel(time=0)


def read_series(paths: Sequence[Path], times: Sequence[float], travel: int | None) -> xr.Dataset:
    """`travel` is the axis along which the box moves, if it does."""
    grids = [read_grid(path) for path in paths]

    def layout(grid: Grid) -> object:
        origin = [value for axis, value in enumerate(grid.origin) if axis != travel]
        return grid.size, grid.spacing, origin, list(grid.arrays)

    for grid in grids:
        if layout(grid) != layout(grids[0]):
            raise InputError(
                f"{grid.path} has another grid or other arrays than {grids[0].path.name}, so they "
                "make no series. Load each with snapshot(time)"
            )
    fields = _open(grids).assign_coords(time=("time", list(times), {"units": "s"}))
    if travel is None:
        return fields
    name = "xyz"[travel]
    layer, places = f"{name}_layer", np.stack([grid.positions(travel) for grid in grids])
    fields = fields.drop_vars(name).rename_dims({name: layer})
    return fields.assign_coords({name: (("time", layer), places, {"units": "m"})})
