"""Small cases that use every part of the state, and the means to stop and compare their runs."""

import json
import subprocess
import time

from support import PROGRAM

PEBBLE = {
    "points": [[0.001, 0, 0, 3e-6], [-0.0008, 0.0005, 0, 3e-6], [-0.0003, -0.0008, 0.0002, 2.5e-6]]
}
SHAPES = {"pebble": PEBBLE, "ball": {"diameter": 0.006}}
OIL = {"density": 1000, "kinematic_viscosity": 1e-4}

# The solver's choice of steps depends on time.end, so cases that get extended state theirs.
WET_TIME = {"end": 0.3, "dt": 5e-4, "dem_dt": 2.5e-4}
WET_CONTACT = {"friction": 0.5, "collision_time": 0.01}

DRY_BED = {
    "domain": {"size": [0.02, 0.02, 0.04], "boundaries": {"x": "periodic"}},
    "gravity": [2, 0, -9.81],
    "time": {"end": 0.15, "dt": 5e-5},
    "shapes": SHAPES,
    "particles": [
        {"shape": "pebble", "density": 2500, "count": 10, "seed": 3, "scale": [0.8, 1.1]},
        {"shape": "ball", "density": 2500, "count": 6, "seed": 4},
    ],
    "contact": {"friction": 0.5, "restitution": 0.4, "collision_time": 0.002},
    "output": {"particles_every": 0.005, "fields_every": 0.05},
}

WET_BED = {
    "domain": {
        "size": [0.021, 0.018, 0.023],
        "dx": 0.001,
        "boundaries": {"x": "periodic", "z_max": {"type": "wall", "velocity": [0.03, 0.01, 0]}},
    },
    "fluid": OIL,
    "gravity": [1, 0, -9.81],
    "time": WET_TIME,
    "shapes": SHAPES,
    "particles": [
        {"shape": "pebble", "density": 3000, "count": 5, "seed": 2, "scale": [1, 1.1]},
        {"shape": "ball", "density": 3000, "count": 3, "seed": 5},
    ],
    "contact": WET_CONTACT,
    "output": {"particles_every": 0.01, "fields_every": 0.1},
}

# Quartz in water at Re 560, 8 cells across, in a box that travels with it.
SAND_GRAIN = {
    "domain": {
        "size": [0.006, 0.006, 0.013],
        "dx": 0.00025,
        "boundaries": {"x": "periodic", "y": "periodic"},
        "follow": 0,
    },
    "fluid": {"density": 998.2, "kinematic_viscosity": 1.004e-6},
    "gravity": [0, 0, -9.81],
    "time": {"end": 0.1},
    "shapes": {"ball": {"diameter": 0.002}},
    "particles": [{"shape": "ball", "density": 2650, "position": [0.00304, 0.00309, 0.0065]}],
    "output": {"particles_every": 0.005, "fields_every": 0.05},
}

CHANNEL = {
    "domain": {
        "size": [0.03, 0.014, 0.017],
        "dx": 0.001,
        "boundaries": {
            "x_min": {"type": "inlet", "velocity": [0.02, 0, 0]},
            "x_max": "outlet",
            "y": "slip",
        },
    },
    "fluid": OIL,
    "time": WET_TIME,
    "shapes": SHAPES,
    "particles": [
        {"shape": "ball", "density": 1000, "position": [0.02, 0.003, 0.01], "motion": "prescribed"},
        {"shape": "pebble", "density": 1500, "position": [0.008, 0.008, 0.007]},
        # So slow that its nodes are looked at only every few steps.
        {
            "shape": "ball",
            "density": 1000,
            "position": [0.024, 0.0101, 0.0042],
            "velocity": [3e-5, 0, 0],
            "motion": "prescribed",
        },
    ],
    "contact": WET_CONTACT,
    "output": {"particles_every": 0.01, "fields_every": 0.1},
}

# A gate that vanishes, a stirrer and a feed, above an open floor.
HOPPER = {
    **DRY_BED,
    "domain": {"size": [0.03, 0.03, 0.05], "boundaries": {"z_min": "open"}},
    "gravity": [0, 0, -9.81],
    "time": {"end": 0.3, "dt": 5e-5},
    "walls": [
        {"cone": {"from": [0.015, 0.015, 0], "to": [0.015, 0.015, 0.05], "radii": [0.008, 0.015]}}
        | {"inside": True, "name": "funnel"},
        {"name": "gate", "box": [[0, 0, 0.002], [0.03, 0.03, 0.004]], "until": 0.12},
        {"box": [[0.009, 0.0145, 0.02], [0.021, 0.0155, 0.022]], "angular_velocity": [0, 0, 20]},
    ],
    "particles": [
        {"shape": "pebble", "density": 2500, "count": 14, "rate": 60, "scale": [0.6, 0.8]}
        | {"region": [[0, 0, 0.035], [0.03, 0.03, 0.045]]},
        {"shape": "ball", "density": 2500, "count": 8, "seed": 4, "scale": 0.6},
    ],
}

FED_PIPE = {
    "domain": {
        "size": [0.026, 0.014, 0.014],
        "dx": 0.001,
        "boundaries": {
            "x_min": {"type": "inlet", "velocity": [0.06, 0, 0]},
            "x_max": {"type": "outlet", "particles": "leave"},
        },
    },
    "fluid": OIL,
    "gravity": [0, 0, -1],
    "time": WET_TIME,
    "shapes": SHAPES,
    "walls": [
        {"cylinder": {"from": [0, 0.007, 0.007], "to": [0.026, 0.007, 0.007], "radius": 0.0066}}
        | {"inside": True, "angular_velocity": [3, 0, 0]},
        {"box": [[0.003, 0.003, 0.006], [0.005, 0.011, 0.008]], "angular_velocity": [10, 0, 0]},
    ],
    "particles": [
        {"shape": "pebble", "density": 1500, "count": 4, "rate": 14, "scale": 0.8}
        | {"region": [[0.01, 0.005, 0.005], [0.014, 0.009, 0.009]], "velocity": [0.08, 0, 0]},
        {"shape": "ball", "density": 1200, "scale": 0.8, "position": [0.021, 0.0072, 0.0068]},
    ],
    "contact": WET_CONTACT,
    "output": {"particles_every": 0.01, "fields_every": 0.1},
}

FLUID_ALONE = {
    "domain": {"size": [0.017, 0.005, 0.009], "dx": 0.001, "boundaries": {"x": "periodic"}},
    "fluid": {**OIL, "acceleration": [0.5, 0, 0]},
    "time": {"end": 0.3, "dt": 5e-4},
    "output": {"particles_every": 0.01, "fields_every": 0.1},
}


def with_analysis(case, seed):
    """With every kind of analysis that the case allows. The seed picks the profile's axis."""
    end, size = case["time"]["end"], case["domain"]["size"]
    output = case.get("output", {}) | {"contacts_every": end / 7}
    if "fluid" in case:
        output["probes"] = [[0.4 * x for x in size], [size[0], 0, 0.1 * size[2]]]
    if "follow" not in case["domain"]:
        output |= {"average_from": end / 5, "average_every": 3 * case["time"]["dt"]}
        output |= {"profile": "xyz"[seed % 3], "profile_by": ["shape", "material"][seed % 2]}
    return case | {"output": output}


def settings(*pairs):
    return [word for pair in pairs for word in ("--set", pair)]


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def assert_same_results(folder, expected):
    """Every file but the timings and the older checkpoints, which depend on where a run stopped."""
    found, wanted = files(folder), files(expected)
    for each in found, wanted:
        each.pop("checkpoint.previous.pfc", None)
        each.pop("checkpoint.damaged.pfc", None)
        summary = json.loads(each["summary.json"])
        each["summary.json"] = [summary[key] for key in ("status", "steps", "contact_failures")]
    assert sorted(found) == sorted(wanted)
    assert [name for name in wanted if found[name] != wanted[name]] == []


def start(case_path, folder, *flags, **options):
    words = [PROGRAM, "run", case_path, "-o", folder, "--backend", "cpu", "--threads", "1", *flags]
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.Popen(list(map(str, words)), text=True, **options)


def wait_for(path, process):
    while not path.exists():
        assert process.poll() is None, process.communicate()
        time.sleep(0.001)
