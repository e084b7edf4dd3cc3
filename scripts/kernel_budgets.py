"""Holds the CUDA kernels to their budgets, from what ptxas reported and from their PTX.

Usage: kernel_budgets.py BUILD_LOG PTX_FOLDER. scripts/check-cuda makes both.
"""

import math
import re
import sys
from dataclasses import dataclass
from pathlib import Path

CHECKED = (75, 89, 120)
BULK = "collide_stream"
MOST_BULK_REGISTERS = 64
MOST_SUBSTEP_REGISTERS = 128
# Of the two kernels that every sub-step launches.
MOST_SUBSTEP_FP64 = {"press_contacts": 0, "continue_motion": 700}
# Of the coupling kernels, this one works on particles. The rest work on nodes and links.
PER_PARTICLE = "start_windows"
FP64_WORK = re.compile(r"^\s*(?:@\S+\s+)?(?!ld\.|st\.|mov\.|selp\.)\w[\w.]*\.f64\b", re.MULTILINE)


@dataclass
class Cost:
    registers: int
    local_bytes: int  # stack frame
    spilled_bytes: int
    fp64: int = 0  # instructions in the PTX, those of the functions it calls included


def name_of(symbol: str) -> str | None:
    """Reads a mangled name. The bulk kernel's variants become `collide_stream<0,1>` and so on."""
    found = re.match(r"_Z(\d+)(pf_cuda_.*)", symbol)
    if not found:
        return None
    name, rest = found[2][: int(found[1])], found[2][int(found[1]) :]
    variant = ",".join(re.findall(r"Lb(\d)", rest))
    return name.removeprefix("pf_cuda_") + (f"<{variant}>" if variant else "")


def read_costs(log: str) -> dict[tuple[str, int], Cost]:
    entry = re.compile(
        r"Compiling entry function '(\w+)' for 'sm_(\d+)'.*?(\d+) bytes stack frame, "
        r"(\d+) bytes spill stores.*?Used (\d+) registers",
        re.DOTALL,
    )
    return {
        (name, int(card)): Cost(int(registers), int(stack), int(spilled))
        for symbol, card, stack, spilled, registers in entry.findall(log)
        if (name := name_of(symbol))
    }


def count_fp64(ptx: str) -> dict[str, int]:
    function = re.compile(
        r"^(?:\.\w+ )*\.(?:entry|func)\s+(?:\([^)]*\)\s*)?(\w+)[^{;]*\{$(.*?)^\}$",
        re.DOTALL | re.MULTILINE,
    )
    bodies: dict[str, str] = dict(function.findall(ptx))
    counts = {}
    for symbol in bodies:
        reached = [symbol]
        for caller in reached:
            reached += [f for f in bodies if f not in reached and f in bodies[caller]]
        if name := name_of(symbol):
            counts[name] = sum(len(FP64_WORK.findall(bodies[f])) for f in reached)
    return counts


def listed_kernels() -> dict[str, str]:
    """The family of each kernel: FLUID, CELL, COUPLING, SUBSTEP, PARTICLE or CARD."""
    text = (Path(__file__).parents[1] / "kernels/backend/kernel_list.h").read_text()
    lists = re.findall(r"#define PF_(\w+)_KERNELS\(X\)((?:.*\\\n)*.*)", text)
    families = {name: family for family, body in lists for name in re.findall(r"X\((\w+)", body)}
    return {BULK: "FLUID"} | families


def breaches(kernel: str, family: str, cost: Cost) -> list[str]:
    per_node = (
        kernel == BULK or family == "CELL" or (family == "COUPLING" and kernel != PER_PARTICLE)
    )
    on_records = family in ("PARTICLE", "CARD")
    most_registers = (
        MOST_BULK_REGISTERS
        if kernel == BULK
        else MOST_SUBSTEP_REGISTERS
        if family == "SUBSTEP"
        else math.inf
    )
    most_fp64 = 0 if per_node else MOST_SUBSTEP_FP64.get(kernel, math.inf)
    rules = {
        "local memory or spills": not on_records and cost.local_bytes + cost.spilled_bytes,
        f"{cost.registers} registers": cost.registers > most_registers,
        f"{cost.fp64} FP64 instructions": cost.fp64 > most_fp64,
    }
    return [what for what, broken in rules.items() if broken]


def main(log: Path, ptx_folder: Path) -> int:
    costs = read_costs(log.read_text())
    for card in CHECKED:
        for family in "fluid", "coupling", "substep", "particle":
            ptx = (ptx_folder / f"{family}_kernels.compute_{card}.ptx").read_text()
            for name, count in count_fp64(ptx).items():
                costs[name, card].fp64 = count
    cards = sorted({card for _, card in costs})
    print("built for", *(f"sm_{card}" for card in cards))
    print(f"{'':22}" + "".join(f"{f'sm_{card}':>21}" for card in CHECKED))
    print(f"{'kernel':22}" + "     regs local  FP64" * len(CHECKED))
    faults = []
    for kernel, family in listed_kernels().items():
        variants = sorted({name for name, _ in costs if name.split("<")[0] == kernel})
        for name in variants or [kernel]:
            if absent := [card for card in cards if (name, card) not in costs]:
                faults.append(f"{name} was not built for sm_{absent[0]}")
                continue
            row = [costs[name, card] for card in CHECKED]
            cells = (f"{cost.registers:9}{cost.local_bytes:6}{cost.fp64:6}" for cost in row)
            print(f"{name:22}", *cells, sep="")
            for card, cost in zip(CHECKED, row, strict=True):
                faults += [f"{name} has {b} on sm_{card}" for b in breaches(kernel, family, cost)]
    for fault in faults:
        print("error:", fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2])))
