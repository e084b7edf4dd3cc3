"""Materials, Hertz's law and rolling resistance, beside the other features."""

import numpy as np
import pytest
import vtk
from grains import BALL, DUMBBELL, MASS, PEBBLE, PERIODIC, RADIUS, Shape, dry_case, frames
from scipy.integrate import trapezoid
from support import command, run, write_case
from vtk.util.numpy_support import vtk_to_numpy

from validation.results import vectors

GRAVITY = [0, 0, -9.81]
MATERIALS = {
    "glass": {"youngs_modulus": 6e10, "poisson_ratio": 0.22, "restitution": 0.95, "friction": 0.2},
    "nylon": {"youngs_modulus": 3e9, "poisson_ratio": 0.4, "restitution": 0.7, "friction": 0.1},
    "steel": {"youngs_modulus": 2e11, "friction": 0.25},
}


def thrown_at_a_floor(floor, **contact):
    """One ball of each material and one of none, which slide throughout their impacts."""
    particles = [
        {"position": [0.01, 0.02 * (i + 1), 1.001 * RADIUS], "velocity": [4, 0, -1]}
        | ({"material": name} if name else {})
        for i, name in enumerate([*MATERIALS, None])
    ]
    contact = {"restitution": 0.8, "friction": 0.15, **contact}
    more = {"boundaries": {"z_min": floor}, "materials": MATERIALS, "contact": contact}
    return dry_case([0.1, 0.1, 0.05], 6e-4, BALL, particles, **more)


@pytest.mark.parametrize("model", [{}, {"model": "hertz", "youngs_modulus": 1e10}], ids=str)
@pytest.mark.parametrize(
    ("floor", "restitutions", "frictions"),
    [
        ({}, [0.95, 0.7, 0.8, 0.8], [0.2, 0.1, 0.25, 0.15]),
        ({"material": "glass"}, [0.95, 0.7, 0.5, 0.8], [0.2, 0.1, 0.3, 0.15]),
        ({"material": "glass", "type": "slip"}, [0.95, 0.7, 0.5, 0.8], [0, 0, 0, 0]),
    ],
    ids=["plain", "glass", "slip"],
)
def test_each_pair_has_its_own_losses(tmp_path, model, floor, restitutions, frictions):
    pairs = [{"between": ["glass", "steel"], "restitution": 0.5, "friction": 0.3}]
    end = frames(run(tmp_path / "run", thrown_at_a_floor(floor, pairs=pairs, **model)))[-1]
    assert end["vz"] == pytest.approx(restitutions, rel=0.01)
    assert (4 - end["vx"]) / (1 + end["vz"]) == pytest.approx(frictions, rel=0.01, abs=1e-9)


def test_both_sides_yield_under_a_resting_ball(tmp_path):
    """Glass lies on a fixed nylon ball of twice its size, and steel on a nylon floor."""
    particles = [
        {"position": [0.02, 0.02, 0.01], "scale": 2, "material": "nylon", "motion": "prescribed"},
        {"position": [0.02, 0.02, 0.025], "material": "glass"},
        {"position": [0.04, 0.02, RADIUS], "material": "steel"},
    ]
    materials = {name: each | {"restitution": 0.2} for name, each in MATERIALS.items()}
    more = {"gravity": GRAVITY, "materials": materials, "contact": {"model": "hertz"}}
    floor = {"z_min": {"material": "nylon"}}
    case = dry_case([0.05] * 3, 0.01, BALL, particles, boundaries=floor, **more)
    start, end = frames(run(tmp_path / "run", case))
    softness = (1 - 0.4**2) / 3e9 + np.array([(1 - 0.22**2) / 6e10, (1 - 0.3**2) / 2e11])
    radii = np.array([2 / 3, 1]) * RADIUS
    expected = (0.75 * MASS * 9.81 * softness / np.sqrt(radii)) ** (2 / 3)
    assert (start["z"] - end["z"])[1:] == pytest.approx(expected, rel=0.002)


def test_a_stuck_contact_is_as_stiff_as_mindlin_says(tmp_path):
    """While a ball is pressed in, the force along the floor grows by 8 G* a times the slip."""
    modulus, poisson, speed = 1e7, 0.25, 1e-3
    contact = {"model": "hertz", "youngs_modulus": modulus, "poisson_ratio": poisson}
    contact |= {"friction": 10, "restitution": 1}
    thrown = {"position": [0.02, 0.02, RADIUS], "velocity": [speed, 0, -0.1]}
    case = dry_case([0.05] * 3, 3e-4, BALL, [thrown], every=1e-6, contact=contact)
    case["time"]["dt"] = 1e-6
    rows = run(tmp_path / "run", case).particle()
    patch = np.sqrt(RADIUS * np.maximum(RADIUS - rows["z"], 0))
    stiffness = 8 * modulus / (2 * (2 - poisson) * (1 + poisson)) * patch
    slip = rows["vx"] - RADIUS * rows["wy"]
    assert np.all(rows["vz"] < 0)
    assert -rows["cfx"][-1] == pytest.approx(trapezoid(stiffness * slip, rows["time"]), rel=0.01)


@pytest.mark.parametrize("grain", [PEBBLE, DUMBBELL], ids=["pebble", "dumbbell"])
def test_a_hertz_bed_comes_to_rest(tmp_path, grain):
    contact = {"model": "hertz", "youngs_modulus": 2e8, "restitution": 0.3, "friction": 0.5}
    case = dry_case([0.025, 0.025, 0.04], 0.4, grain, [{"count": 8}], gravity=GRAVITY)
    results = run(tmp_path / "run", case | {"contact": contact | {"rolling_friction": 0.1}})
    shape, (start, end), walls = Shape(tmp_path, grain), frames(results), results.table("walls")
    fall = 9.81 * (shape.masses(end) * (start["z"] - end["z"])).sum()
    assert results.summary["contact_failures"] == 0
    assert results.summary["warnings"] == []
    assert shape.energies(end) < 1e-7 * fall
    assert -0.002 * RADIUS < shape.least_gaps(end, case["domain"]).min() < 0.001 * RADIUS
    carried = walls[walls["time"] == end["time"][0]]["cfz"].sum()
    assert carried == pytest.approx(-9.81 * shape.masses(end).sum(), rel=0.002)


@pytest.mark.parametrize("losses", [False, True])
def test_a_hertz_gas_keeps_its_momenta_and_gains_no_energy(tmp_path, losses):
    velocities = np.random.default_rng(1).normal(0, 1, (4, 3))
    entries = [{"count": 5, "seed": i, "velocity": list(v)} for i, v in enumerate(velocities)]
    contact = {"model": "hertz", "youngs_modulus": 1e9, "restitution": 1}
    contact |= {"friction": 0.4 * losses, "rolling_friction": 0.2 * losses}
    case = dry_case([0.036] * 3, 0.04, PEBBLE, entries, boundaries=PERIODIC, contact=contact)
    shape, (start, end) = Shape(tmp_path, PEBBLE), frames(run(tmp_path / "run", case))
    assert vectors(end, "v").sum(0) == pytest.approx(vectors(start, "v").sum(0), abs=1e-10)
    assert np.count_nonzero(end["wx"]) == 20
    kept = shape.energies(end) / shape.energies(start)
    assert kept < 0.95 if losses else kept == pytest.approx(1, abs=0.01)


def test_quartz_lands_and_rests_in_water(tmp_path):
    case = {
        "domain": {"size": [0.004, 0.004, 0.005], "dx": 2.5e-4},
        "fluid": {"density": 998, "kinematic_viscosity": 1e-6},
        "gravity": GRAVITY,
        "time": {"end": 0.4},
        "shapes": {"grain": {"diameter": 0.002}},
        "contact": {"model": "hertz", "youngs_modulus": 7e10, "rolling_friction": 0.05},
        "particles": [{"shape": "grain", "density": 2650, "position": [0.0019, 0.0021, 0.003]}],
    }
    results = run(tmp_path / "run", case)
    rows, weight = results.particle(), 9.81 * (2650 - 998) * np.pi / 6 * 0.002**3
    assert np.abs(vectors(rows[-1], "v")).max() < 1e-3 * np.abs(rows["vz"]).max()
    assert rows["z"].min() > 0.001 * (1 - 1e-3)
    assert rows["cfz"][-20:].mean() == pytest.approx(weight, rel=0.02)


@pytest.mark.parametrize(
    ("column", "names", "types"),
    [
        ("material", ["steel", "glass"], None),
        ("type", ["2", "1"], {"1": {"material": "glass"}, "2": {"material": "steel"}}),
    ],
)
def test_a_file_names_materials_and_the_surfaces_show_them(tmp_path, column, names, types):
    rows = "".join(f"0.02,{0.02 * (i + 1)},0.02,{name}\n" for i, name in enumerate(names))
    (tmp_path / "grains.csv").write_text(f"x,y,z,{column}\n{rows}")
    entries = [{"file": "grains.csv"} | ({"types": types} if types else {})]
    entries += [{"position": [0.04] * 3}]
    materials = {"steel": {"friction": 0.1}, "glass": {}}
    case = dry_case([0.06] * 3, 0.001, BALL, entries, materials=materials, output={})
    assert run(tmp_path / "run", case).summary["warnings"] == []
    reader = vtk.vtkPolyDataReader()
    reader.SetFileName(str(min((tmp_path / "run").glob("particles_*.vtk"))))
    reader.Update()
    cells = reader.GetOutput().GetCellData()
    labels = zip(*(vtk_to_numpy(cells.GetArray(name)) for name in ("id", "material")), strict=True)
    assert set(labels) == {(0, 2), (1, 1), (2, 0)}


@pytest.mark.parametrize(
    ("setting", "status", "words"),
    [
        ("particles.0.material=glas", 2, '"materials" has no "glas". Did you mean "glass"'),
        ("domain.boundaries.z_min.material=wood", 2, '"materials" has no "wood"'),
        ('domain.boundaries.x={"type": "periodic", "material": "steel"}', 2, "periodic face"),
        ("contact.youngs_modulus=null", 2, 'or a "material" for every particle'),
        ("contact.collision_time=1e-3", 2, 'this key is for the "linear" model'),
        ("materials.glass.poisson_ratio=0.7", 2, "from 0 to 0.5"),
        ('contact.pairs=[{"between": ["glass"]}]', 2, "a list of 2 names"),
        ('contact.pairs.1={"between": ["steel", "glass"]}', 2, "between the same two"),
        ('contact={"normal_damping": 1}', 2, "sets the damping of every contact"),
        ("time.dt=2e-5", 2, "time.dt is too coarse"),
        ("materials.glass.youngs_modulus=60", 0, "If it is in GPa, write 6e+10"),
        ("materials.nylon.youngs_modulus=1e5", 0, "Raise the lowest youngs_modulus"),
        ("contact.model=linear", 0, 'no effect unless contact.model is "hertz"'),
    ],
)
def test_a_slip_is_named(tmp_path, setting, status, words):
    pairs = [{"between": ["glass", "steel"], "friction": 0.3}]
    case = thrown_at_a_floor({}, model="hertz", youngs_modulus=1e10, pairs=pairs)
    process = command("check", write_case(tmp_path / "case.json", case), "--set", setting)
    assert words in process.stderr
    assert process.returncode == status
