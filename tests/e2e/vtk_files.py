"""Reads a run's snapshots with the VTK library, as ParaView does."""

import json

from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOLegacy import vtkDataSetReader


def read_vtk(path):
    reader, complaints = vtkDataSetReader(), []
    for event in "ErrorEvent", "WarningEvent":
        reader.AddObserver(event, lambda _, kind: complaints.append(kind))
    reader.SetFileName(str(path))
    reader.Update()
    assert not complaints and reader.GetErrorCode() == 0 and reader.GetOutput() is not None
    return reader.GetOutput()


def read_series(folder, stem):
    """The data sets by time."""
    series = json.loads((folder / f"{stem}.vtk.series").read_text())
    assert series["file-series-version"] == "1.0"
    times = [entry["time"] for entry in series["files"]]
    assert times == sorted(set(times))
    return {entry["time"]: read_vtk(folder / entry["name"]) for entry in series["files"]}


def point_array(data, name):
    return vtk_to_numpy(data.GetPointData().GetArray(name))
