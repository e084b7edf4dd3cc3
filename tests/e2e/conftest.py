"""Points the Python package at the library that was built with the program."""

import os
from pathlib import Path

from support import PROGRAM

os.environ.setdefault("PEBBLEFLOW_LIBRARY", str(Path(PROGRAM).with_name("libpebbleflow.so")))
