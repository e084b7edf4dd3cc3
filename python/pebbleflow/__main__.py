"""The `pebbleflow` command: this process becomes the program."""

import os
import signal
import sys

from . import _program
from ._errors import Error


def main() -> None:
    try:
        path = _program.find()
    except Error as error:
        sys.exit(f"error: {error}")
    # Python ignores these two, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    os.execve(path, ["pebbleflow", *sys.argv[1:]], _program.environment())


if __name__ == "__main__":
    main()
