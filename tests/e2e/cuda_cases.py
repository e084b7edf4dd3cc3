"""Tiny cases that between them use every feature, and a way to shrink any shipped case."""

import copy
import math

from runs import with_analysis

MM = 1e-3
PEBBLE = [[9e-4, 0, 0, 2.3e-6], [-8e-4, 4e-4, 0, 2e-6], [-3e-4, -7e-4, 2e-4, 1.5e-6]]
SHAPES = {
    "ball": {"diameter": 4.6 * MM},
    "pebble": {"points": PEBBLE},
    "skinned": {"points": PEBBLE, "sphero_radius": 0.3 * MM},
    "peanut": {"points": [[2.2 * MM, 0, 0, 2.6e-6], [-2.2 * MM, 0, 0, 2.6e-6]]},
}
PERIODIC = dict.fromkeys("xyz", "periodic")


def grain(shape, position, velocity, **more):
    """The position is in mm."""
    place = {"position": [x * MM for x in position]}
    motion = {"velocity": velocity, "angular_velocity": [3, -5, 4]}
    return {"shape": shape, "density": 2500, **place, **motion, **more}


def wet(cells, boundaries, particles=(), steps=20, fluid=None, **more):
    """A cell is 1 mm and a step 1 ms, so speeds are also in cells a step."""
    end = steps * 1e-3
    return {
        "domain": {"size": [n * MM for n in cells], "dx": MM, "boundaries": boundaries},
        "fluid": {"density": 1000, "kinematic_viscosity": 8e-5, **(fluid or {})},
        "time": {"end": end, "dt": 1e-3, "dem_dt": 5e-4},
        "shapes": {entry["shape"]: SHAPES[entry["shape"]] for entry in particles},
        "particles": list(particles),
        "output": {"particles_every": end / 5, "fields_every": end},
        **more,
    }


def dry(shapes, count, steps=300, **more):
    end = steps * 2e-5
    motions = [[0.9, 0.5, -0.7], [-0.8, -0.6, 0.5]]
    return {
        "domain": {"size": [0.02, 0.019, 0.021], "boundaries": {"x": "periodic", "y_max": "slip"}},
        "gravity": [1, -2, -9.81],
        "time": {"end": end, "dt": 2e-5},
        "contact": {"collision_time": 6e-4},
        "shapes": {shape: SHAPES[shape] for shape in shapes},
        "particles": [
            {"shape": shape, "density": 2500, "count": count, "seed": seed, "scale": [0.7, 1]}
            | {"velocity": motions[seed], "angular_velocity": [90, -40, 70]}
            for seed, shape in enumerate(shapes)
        ],
        "output": {"particles_every": end / 5, "fields_every": end},
        **more,
    }


LID = {"z_max": {"type": "wall", "velocity": [0.04, 0.02, 0]}}
CHANNEL = {
    "x_min": {"type": "inlet", "velocity": [0.03, 0.005, 0]},
    "x_max": "outlet",
    "y": "slip",
}
DRIVEN = {"acceleration": [0.2, -0.1, 0.3], "initial_velocity": [0.02, 0.01, -0.01]}
SHEARED = {"initial_velocity_gradient": [[0, 1, 3], [0, 0, 1], [0, 0, 0]]}
LANDING = [grain("pebble", [6.1, 5.7, 2.23], [0.01, 0.02, -0.06])]
COLLIDING = [
    grain("ball", [4.1, 5.2, 5.6], [0.05, 0.01, 0]),
    grain("skinned", [8.95, 6.1, 5.3], [-0.05, 0, 0.01]),
]
IN_A_CORNER = [grain("pebble", [0.3, 10.8, 0.4], [-0.04, 0.03, -0.05])]
PRESCRIBED = [
    grain("peanut", [5.2, 1.1, 5.4], [0.03, -0.03, 0.02], motion="prescribed"),
    grain("ball", [7.7, 2.6, 6.1], [-0.04, 0.01, 0], motion="prescribed"),
]
STIFF = {
    "normal_stiffness": 8,
    "tangential_stiffness": 3,
    "normal_damping": 2e-3,
    "tangential_damping": 1e-3,
    "lubrication": False,
    "missing_link_force": False,
}
CROWD = {"shape": "ball", "density": 2500, "count": 300, "scale": 0.6, "velocity": [0.1, 0, 0.05]}
HALF = {"storage": "fp16"}
WATER = {"kinematic_viscosity": 1e-6}


def travelling(axis, speed, fluid):
    """A pebble is thrown along the axis, far enough for its box to move twice."""
    along = [float(axis == each) for each in range(3)]
    cells = [19 if x else 8 + each for each, x in enumerate(along)]
    thrown = grain("pebble", [n / 2 + 0.1 for n in cells], [speed * x for x in along], density=9000)
    case = wet(cells, {"yzx"[axis]: "periodic"}, [thrown], 30, fluid, gravity=[-x for x in along])
    case["domain"]["follow"] = 0
    return case


def of_materials(case, model):
    """Its first particles and its floor get materials of their own."""
    case = copy.deepcopy(case)
    case["materials"] = {
        "soft": {"youngs_modulus": 4e4, "restitution": 0.6, "rolling_friction": 0.2},
        "slick": {"youngs_modulus": 1e5, "friction": 0.1},
    }
    case["contact"] = {"model": model, "youngs_modulus": 7e4, "rolling_friction": 0.05}
    case["contact"]["pairs"] = [{"between": ["slick", "soft"], "friction": 0.4}]
    case["particles"][0]["material"] = "soft"
    case["domain"]["boundaries"]["z_min"] = {"material": "slick"}
    case["time"].pop("dem_dt", None)
    return case


RAMP = {"table": [[0, 0, 0, 0], [0.004, 0.01, 0, 0], [0.015, 0.03, 0.01, 0]]}
SWING = {"mean": [0.01, 0, 0], "amplitude": [0.02, 0.01, 0], "frequency": 20, "phase": 1}
SHAKEN = [grain("pebble", [6.1, 5.7, 4.2], SWING, motion="prescribed", angular_velocity=RAMP)]

PIPE = {"from": [0, 0.00503, 0.00541], "to": [0.016, 0.00511, 0.00552], "radius": 0.00483}
APPARATUS = [
    {"cylinder": PIPE, "inside": True},
    {"box": [[0.00213, 0.00307, 0.00452], [0.00431, 0.00793, 0.00661]]}
    | {"angular_velocity": SWING | {"mean": [31, 2, -3]}},
    {"box": [[0.00617, 0, 0], [0.00631, 0.01, 0.0043]], "until": 0.006},
]
PASSING = [
    grain("ball", [15.8, 5.1, 2.85], [0.08, 0, -0.06], scale=0.9, density=9000),
    {"shape": "pebble", "density": 2500, "count": 1, "rate": 9, "start": 0.003, "scale": 0.8}
    | {"region": [[0.009, 0.0045, 0.005], [0.01, 0.0055, 0.006]]},
]
THROUGH = CHANNEL | {"x_max": {"type": "outlet", "particles": "leave"}}


def among_walls(case):
    """A cone turns in the box, more particles come, and the floor is open."""
    cone = {"from": [0.004, 0.009, 0.01], "to": [0.015, 0.01, 0.011], "radii": [0.003, 0.001]}
    case["walls"] = [{"cone": cone, "angular_velocity": [20, 90, -50]}]
    case["domain"]["boundaries"]["z_min"] = "open"
    case["particles"][0]["velocity"] = [0.3, 0.2, -1.5]
    case["particles"][1] |= {"rate": 2000}
    return case


FEATURES = {
    "apparatus": wet([16, 10, 11], THROUGH, PASSING, 10, walls=APPARATUS),
    "apparatus_in_water": wet([16, 10, 11], THROUGH, PASSING, 10, WATER | HALF, walls=APPARATUS),
    "dry_apparatus": among_walls(dry(["pebble", "ball"], 8, steps=200)),
    "changing_faces": wet(
        [14, 11, 11],
        CHANNEL | {"x_min": {"type": "inlet", "velocity": RAMP}, "z_min": {"velocity": SWING}},
        LANDING,
        10,
    ),
    "changing_forces": wet(
        [12, 11, 14],
        PERIODIC,
        [*SHAKEN, grain("ball", [3, 3, 11], [0, 0, 0])],
        10,
        {"acceleration": SWING},
        gravity=RAMP,
    ),
    "cavity": wet([9, 7, 11], LID),
    "one_cell_thick": wet([13, 1, 9], LID | {"y": "periodic"}, fluid=DRIVEN),
    "open_channel": wet([15, 6, 7], CHANNEL),
    "sheared_start": wet([7, 9, 8], LID | {"x": "periodic"}, fluid=SHEARED),
    "many_chunks": wet([33, 17, 19], LID, steps=5),
    "landing": wet([12, 11, 10], {}, LANDING, gravity=[0, 0, -2]),
    "landing_paper": wet([12, 11, 10], {}, LANDING, gravity=[0, 0, -2], scheme="paper"),
    "collision": wet([14, 11, 11], LID, COLLIDING),
    "collision_by_stiffness": wet([14, 11, 11], {}, COLLIDING, contact=STIFF),
    "periodic_corner": wet([12, 11, 10], PERIODIC, IN_A_CORNER, steps=130, fluid=DRIVEN),
    "overlaps_at_a_mirror": wet([14, 10, 11], CHANNEL, PRESCRIBED),
    # These two take the widest and the narrowest teams of threads. The ball's rows fill two words.
    "large_ball": wet([33, 32, 34], {}, [grain("ball", [16, 16, 17], [0.1, 0, 0], scale=6.4)], 2),
    "crowd": wet([27, 26, 28], {"x": "periodic"}, [CROWD], steps=2),
    "covered_inlet": wet([14, 10, 11], CHANNEL, [grain("ball", [2.25, 4.4, 2.3], [0, 0.02, 0])]),
    "fp16": wet([14, 11, 11], CHANNEL, COLLIDING, fluid=HALF),
    "fp16_driven": wet([12, 11, 10], PERIODIC, IN_A_CORNER, fluid=DRIVEN | HALF),
    "landing_in_water": wet([12, 11, 10], LID, LANDING, gravity=[0, 0, -2], fluid=WATER),
    "water_at_a_mirror": wet([14, 10, 11], CHANNEL, PRESCRIBED, fluid=WATER | HALF),
    "water_driven": wet([12, 11, 10], PERIODIC, IN_A_CORNER, fluid=DRIVEN | WATER),
    "travelling_down": travelling(2, -0.17, WATER),
    "travelling_back_along_x": travelling(0, 0.17, HALF),
    "dry_pebbles": dry(["pebble", "ball"], 15),
    "dry_skins": dry(["skinned", "pebble"], 10),
    "dry_concave": dry(["peanut", "pebble"], 6),
    "dry_rolling_balls": of_materials(dry(["ball", "ball"], 15, steps=100), "linear"),
    "dry_hertz": of_materials(dry(["pebble", "ball"], 10, steps=150), "hertz"),
    "hertz_landing": of_materials(wet([12, 11, 10], {}, LANDING, 8, gravity=[0, 0, -2]), "hertz"),
}
for seed, name in enumerate(
    ["collision", "water_at_a_mirror", "apparatus", "dry_concave", "landing_paper", "many_chunks"]
    + ["dry_apparatus", "water_driven"]
):
    FEATURES[name] = with_analysis(FEATURES[name], seed)


def tolerance_of(case):
    """FP64 alone, the noise of 16-bit storage, or FP32."""
    if "fluid" not in case:
        return 1e-6
    return 2e-2 if case["fluid"].get("storage") == "fp16" else 1e-3


def shrink_entry(entry, count):
    """`count` particles like those of the entry, anywhere in the box."""
    dropped = "position", "file", "region", "scale", "rate", "start"
    kept = {k: v for k, v in entry.items() if k not in dropped}
    if isinstance(entry.get("scale"), list):
        kept["scale"] = [max(entry["scale"][0] / entry["scale"][1], 0.7), 1]
    return kept | {"count": count}


def shrink(case, folder):
    """Keeps the fluid, the cell, the faces and the kinds of particle, in a box of at most 16 cells
    a side. The particles become 4.5 cells across, and few, and are there from the start. Parts in
    `walls` would leave them no room, and go. `folder` holds the case's files."""
    case = copy.deepcopy(case)
    domain, entries = case["domain"], case.get("particles", [])
    domain.pop("follow", None)
    case.pop("walls", None)
    cell = domain.get("dx", min(domain["size"]) / 16)
    cells = [
        min(round(size / cell), most)
        for size, most in zip(domain["size"], (15, 14, 16), strict=True)
    ]
    domain["size"] = [n * cell for n in cells]
    for shape in case.get("shapes", {}).values():
        shape["volume"] = math.pi / 6 * (4.5 * cell) ** 3
        if "sphero_radius" in shape:
            shape["sphero_radius"] = 0.3 * cell
        if "file" in shape:
            shape["file"] = str(folder / shape["file"])
    each = (2 if "fluid" in case else 8) // max(len(entries), 1) or 1
    case["particles"] = [shrink_entry(e, min(e.get("count", 1), each)) for e in entries[:4]]
    return case
