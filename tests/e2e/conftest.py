"""Points the Python package at the library built with the program, and shares a browser."""

import os
from pathlib import Path

import pytest
from browser import Browser
from support import PROGRAM

os.environ.setdefault("PEBBLEFLOW_LIBRARY", str(Path(PROGRAM).with_name("libpebbleflow.so")))


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    started = Browser(tmp_path_factory.mktemp("profile"))
    yield started
    started.close()
