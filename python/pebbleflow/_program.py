"""Finds the program, runs it, and turns its messages into warnings and exceptions."""

import ctypes
import errno
import os
import re
import signal
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ._errors import DeviceError, DivergedError, Error, InputError, _MemoryError, _WriteError

_OVERRIDES = ("PEBBLEFLOW_PROGRAM", "PEBBLEFLOW_LIBRARY")
_REINSTALL = "install pebbleflow again, with pip's --force-reinstall --no-cache-dir"
_EXIT_USAGE, _EXIT_SIGNAL, _PR_SET_PDEATHSIG = 2, 128, 1

# These share exit status 1, so only their words tell them apart. The first that is found counts.
_FAILURES: dict[str, type[Error]] = {
    "cannot (write|remove|make the folder) ": _WriteError,
    "blew up|ran away|was pushed (out of|into)|before that is intact": DivergedError,
    "out of memory|MiB of (free )?memory": _MemoryError,
    "the GPU|this processor lacks": DeviceError,
}


def environment() -> dict[str, str]:
    """Without the overrides, which would start a circle if one named pip's own command."""
    return {key: value for key, value in os.environ.items() if key not in _OVERRIDES}


def _locate() -> Path:
    program, library = map(os.environ.get, _OVERRIDES)
    if program:
        return Path(program).absolute()
    places = [Path(library).absolute().with_name("pebbleflow")] if library else []
    for path in [*places, Path(__file__).with_name("bin") / "pebbleflow"]:
        if path.is_file():
            return path
    raise Error(
        "this installation has the library but not the program, which needs cminpack and libLBFGS "
        "when it is built. On Debian and Ubuntu run `sudo apt-get install libcminpack-dev "
        f"liblbfgs-dev`, and {_REINSTALL}. Or let PEBBLEFLOW_PROGRAM name a program"
    )


def find() -> Path:
    """The program, once it has shown that it starts."""
    path = _locate()
    try:
        trial = subprocess.run([path, "--version"], capture_output=True, env=environment())
    except OSError as cause:
        raise Error(f"cannot start {path}: {cause.strerror}") from cause
    if trial.returncode:
        raise Error(
            f"cannot start the program: {trial.stderr.decode(errors='replace').strip()}. It uses "
            "the system's cJSON, Assimp, cminpack, libLBFGS, libpng, zlib and OpenMP. On Debian "
            "and Ubuntu run `sudo apt-get install libcjson1 libassimp-dev libcminpack1 liblbfgs0 "
            f"libpng-dev libgomp1`. If it was built for another system, {_REINSTALL}"
        )
    return path


@dataclass
class Outcome:
    status: int
    output: str
    warnings: list[str]
    errors: list[str]

    def exception(self) -> Error:
        message = "\n".join(self.errors)
        if self.status < 0:
            return Error(f"the program was killed: {signal.strsignal(-self.status)}. {message}")
        if self.status > _EXIT_SIGNAL:
            name = signal.Signals(self.status - _EXIT_SIGNAL).name
            return Error(f"the program was stopped by {name}; what it has written is intact")
        if self.status == _EXIT_USAGE:
            return InputError(message)
        kinds = (kind for words, kind in _FAILURES.items() if re.search(words, message))
        return next(kinds, Error)(message or self.output.strip())


def _messages(text: str, kind: str) -> list[str]:
    """A message runs up to the next one. Text without a label, as from a crash, is an error."""
    parts = re.split(r"^(warning|error|usage|note): ", text, flags=re.M)
    labelled = zip(["error", *parts[1::2]], parts[::2], strict=True)
    return [body.strip() for label, body in labelled if label == kind and body.strip()]


def _follow(process: "subprocess.Popen[str]", lines: list[str], progress: bool) -> None:
    assert process.stdout
    for line in process.stdout:
        lines.append(line)
        if progress:
            print(line, end="", flush=True)
    process.wait()


def _start(words: Sequence[str], errors: int) -> "subprocess.Popen[str]":
    path, prctl = find(), ctypes.CDLL(None).prctl
    try:
        return subprocess.Popen(
            [path, *words],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=errors,
            env=environment(),
            encoding=sys.getfilesystemencoding(),
            errors="replace",
            # If Python is killed, the run writes a checkpoint and does not go on unseen.
            preexec_fn=lambda: prctl(_PR_SET_PDEATHSIG, signal.SIGTERM.value),
        )
    except ValueError as cause:
        raise InputError(f"an argument is not text that the program can take: {cause}") from cause
    except OSError as cause:
        if cause.errno == errno.E2BIG:
            raise InputError("the settings are too long; put them in the case") from cause
        raise


def call(words: Sequence[str], progress: bool) -> Outcome:
    """Ctrl-C is passed on, and raised once the checkpoint is written. A second one kills."""
    lines: list[str] = []
    with tempfile.TemporaryFile() as errors, _start(words, errors.fileno()) as process:
        try:
            _follow(process, lines, progress)
        except BaseException:
            process.send_signal(signal.SIGINT)
            _follow(process, lines, progress=False)
            raise
        finally:
            process.kill()
        errors.seek(0)
        text = errors.read().decode(errors="replace")
    warnings, failures = _messages(text, "warning"), _messages(text, "error")
    return Outcome(process.returncode, "".join(lines), warnings, failures)
