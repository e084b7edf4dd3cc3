"""Checks that includes run one way: between folders, and between the files of a folder."""

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# A file may include its own folder and those of earlier lines. Folders on one line are apart.
LAYERS = [
    ["include"],
    ["kernels/math"],
    ["kernels/state"],
    ["kernels/fluid", "kernels/walls"],
    ["kernels/coupling"],
    ["kernels/dem"],
    ["kernels/averages"],
    ["kernels/backend"],
    ["kernels/cpu", "kernels/cuda"],
    ["host/base"],
    ["host/formats"],
    ["host/formats/meshes", "host/formats/particles"],
    ["host/geometry/shape"],
    ["host/geometry/mesh"],
    ["host/geometry/fit", "host/geometry/walls"],
    ["host/case"],
    ["host/solver/device"],
    ["host/solver/walls"],
    ["host/solver/model"],
    ["host/solver/sim"],
    ["host/solver/checkpoint"],
    ["host/results/output", "host/results/slice", "host/results/history"],
    ["host/results/sweep_folder"],
    ["host/results/report"],
    ["host/commands/run"],
    ["host/commands/" + name for name in ("sweep", "settle", "bench", "selftest")],
    ["host/commands/converge"],
    ["host/api", "host/cli"],
]
RANKS = {folder: rank for rank, folders in enumerate(LAYERS) for folder in folders}
SUFFIXES = {".c", ".h", ".cu", ".cuh"}
CUDA_HEADER = re.compile(r"cuda|curand|thrust/|cub/|kernels/cuda/")


def includes_of(root: Path, file: Path) -> Iterator[tuple[int, str, Path | None]]:
    """The line, the name as written, and the project's file that it finds, if any."""
    for number, line in enumerate((root / file).read_text().splitlines(), 1):
        if match := re.match(r'\s*#\s*include\s*["<](.+?)[">]', line):
            places = (root / folder / match[1] for folder in (file.parent, "", "include"))
            found = next((place.resolve() for place in places if place.is_file()), None)
            yield number, match[1], found.relative_to(root) if found else None


def faults_of(root: Path) -> Iterator[str]:
    """A source and its header count as one in the search for circles."""
    uses: dict[Path, set[Path]] = {}
    paths = (path for top in ("include", "kernels", "host") for path in (root / top).rglob("*"))
    for file in sorted(path.relative_to(root) for path in paths if path.suffix in SUFFIXES):
        folder, module = str(file.parent), file.with_suffix("")
        if folder not in RANKS:
            yield f"{file}: {folder} is in no layer. Add it to scripts/check_includes.py"
            continue
        for line, name, found in includes_of(root, file):
            if CUDA_HEADER.match(name) and folder != "kernels/cuda":
                yield f"{file}:{line}: only kernels/cuda may include {name}"
            elif found and found.parent != file.parent:
                if RANKS.get(str(found.parent), -1) >= RANKS[folder]:
                    yield f"{file}:{line}: {folder} may not include {found}, which is not below it"
            elif found and found.with_suffix("") != module:
                uses.setdefault(module, set()).add(found.with_suffix(""))
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as circle:
        yield "a circle of includes: " + " -> ".join(map(str, reversed(circle.args[1])))


if __name__ == "__main__":
    tree = Path(sys.argv[1] if len(sys.argv) > 1 else Path(__file__).parents[1]).resolve()
    sys.exit("\n".join(faults_of(tree)) or 0)
