"""Copies the examples, the ready cases and the manual out of the installed package."""

import argparse
import shutil
import sys
from pathlib import Path


def main() -> None:
    parser = argparse.ArgumentParser("python -m pebbleflow.examples", description=__doc__)
    parser.add_argument("folder", type=Path, help="where they go; it must be new")
    folder = parser.parse_args().folder
    try:
        shared = Path(__file__).with_name("share")
        shutil.copytree(shared, folder, ignore=shutil.ignore_patterns("__pycache__"))
    except FileExistsError:
        sys.exit(f"error: {folder} exists already. Give another name")
    except OSError as error:
        sys.exit(f"error: {error}")
    print(f"wrote      examples, cases and docs in {folder}")
    print(f"next       read {folder / 'examples' / 'README.md'}")


if __name__ == "__main__":
    main()
