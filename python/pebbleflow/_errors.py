"""The exceptions that stand for the library's statuses."""


class Error(Exception):
    """Any failure that the solver reports."""


class InputError(Error, ValueError):
    """A bad case, file or argument."""


class DeviceError(Error):
    """There is no such device, or it failed."""


class DivergedError(Error):
    """The solution blew up."""


class NotConvergedError(Error):
    """Finer grids have given no limit."""


class _MemoryError(Error, MemoryError):
    pass


class _WriteError(Error, OSError):
    pass


class SolverWarning(UserWarning):
    """The case runs, but its results may be poor."""


BY_STATUS: dict[int, type[Error]] = {
    1: InputError,
    2: _MemoryError,
    3: _WriteError,
    4: DeviceError,
    5: DivergedError,
}
