"""Particles in a fluid, in lattice units: what must hold exactly, and what must stay bounded."""

import numpy as np
import pytest
from support import command, run, write_case

from validation.lab import PERIODIC, add_body, lattice_case, shear_cell, viscosity
from validation.results import vectors

PEBBLE = {"points": [[1.8, 0.3, 0, 6], [-1.3, 1, 0.4, 4.5], [-0.6, -1.3, -0.3, 3.5]]}
BALL = {"diameter": 8}
VOLUME = np.pi / 6 * 8**3
schemes = pytest.mark.parametrize("scheme", ["default", "paper"])


def go(folder, case, *flags, scheme="default", every=None):
    case["output"] |= {"fields_every": 0, "checkpoint_every": 0}
    if every:
        case["output"]["particles_every"] = every
    return run(folder / "out", case | {"scheme": scheme}, "--overwrite", *flags)


@schemes
def test_a_uniform_flow_carries_a_neutral_pebble_without_force(tmp_path, scheme):
    flow = [0.05, -0.03, 0.02]
    case = lattice_case([20, 18, 19], 0.7, 400, PERIODIC)
    case["fluid"]["initial_velocity"] = flow
    add_body(case, PEBBLE, position=[10, 9, 9], velocity=flow)
    rows = go(tmp_path, case, scheme=scheme, every=1).particle()
    stokes_drag = 6 * np.pi * viscosity(0.7) * 4 * 0.05
    assert np.abs(vectors(rows, "v") - flow).max() < 1e-4 * 0.05
    assert np.abs(vectors(rows, "f")).max() < 1e-3 * stokes_drag
    assert vectors(rows)[-1] == pytest.approx([10, 15, 17], abs=1e-3)


@schemes
def test_a_neutral_particle_stays_still_under_gravity(tmp_path, scheme):
    case = add_body(lattice_case([16] * 3, 0.7, 200), PEBBLE, position=[8.2, 7.9, 8.4])
    rows = go(tmp_path, case | {"gravity": [0, 0, -1e-3]}, scheme=scheme).particle()
    assert np.abs(vectors(rows, "v")).max() < 1e-12


def test_the_floor_carries_weights_that_go_with_volume(tmp_path):
    case = lattice_case([28, 16, 16], 0.7, 1500) | {"gravity": [0, 0, -1e-3]}
    add_body(case, BALL, density=3, position=[6, 8, 4.1])
    case["particles"].append(case["particles"][0] | {"scale": 1.5, "position": [19, 8, 6.1]})
    results = go(tmp_path, case)
    for number, scale in enumerate([1, 1.5]):
        weight = 2e-3 * VOLUME * scale**3
        assert results.particle(number)["cfz"][-1] == pytest.approx(weight, rel=2e-3)


def test_a_pebble_comes_to_rest_in_a_corner(tmp_path):
    gravity = np.array([-4e-4, -5e-4, -6e-4])
    case = lattice_case([18] * 3, 0.6, 5000) | {"gravity": gravity.tolist()}
    rows = go(tmp_path, add_body(case, PEBBLE, density=2.5, position=[8, 9, 10])).particle()
    weight = 1.5 * np.pi / 6 * rows["diameter"][0] ** 3 * gravity
    for prefix in "vw":
        size = np.linalg.norm(vectors(rows, prefix), axis=1)
        assert size[-1] < 1e-3 * size.max()
    assert vectors(rows, "cf")[-1] == pytest.approx(-weight, rel=5e-3)
    assert vectors(rows)[-1].max() < 5


@schemes
def test_the_force_is_the_same_on_periodic_faces_and_corners(tmp_path, scheme):
    loads = []
    for position in [8, 8, 8], [-1e-25, 8, 8], [8, 0, 8], [8, 8, 16], [0, 16, -1e-25]:
        case = lattice_case([16] * 3, 0.8, 60, PERIODIC)
        case["fluid"]["initial_velocity"] = [0.03, 0.01, -0.02]
        add_body(case, PEBBLE, density=2, position=position, angular_velocity=[0, 0.004, 0])
        last = go(tmp_path, case, scheme=scheme).particle()[-1]
        loads.append(np.hstack([vectors(last, "f"), vectors(last, "t"), vectors(last, "v")]))
    assert np.abs(loads[0][:3]).max() > 1e-3
    assert np.abs(np.array(loads) - loads[0]).max() < 1e-6


@schemes
@pytest.mark.parametrize("gap", [2, 1, 0.5, 0.1, 0])
def test_close_spheres_in_shear_feel_bounded_forces(tmp_path, scheme, gap):
    rate = 1e-3
    case = shear_cell([28, 14, 26], 0.8, 500, rate)
    # Along the axis of compression, where the flow presses them together.
    half = (8 + gap) / 2 * np.array([1, 0, -1]) / np.sqrt(2)
    add_body(case, BALL, position=([14, 7, 13] + half).tolist())
    case["particles"].append(case["particles"][0] | {"position": ([14, 7, 13] - half).tolist()})
    results = go(tmp_path, case, scheme=scheme, every=1)
    rows = results.table("particles")[100:]
    # Batchelor and Green: 6.12 pi mu a^2 G holds touching spheres apart at this angle.
    pressing = 6.12 * np.pi * viscosity(0.8) * 4**2 * rate
    assert np.abs(vectors(rows, "f")).max() < 3 * pressing
    assert results.table("fluid")["max_speed"].max() < 14 * rate
    assert np.linalg.norm(vectors(rows[-1]) - vectors(rows[-2])) > 7.9


def test_a_thrown_particle_hands_its_momentum_to_the_fluid(tmp_path):
    case = lattice_case([20] * 3, 0.8, 1500, PERIODIC)
    thrown = np.array([0.04, 0.02, -0.03])
    add_body(case, BALL, density=4, position=[10, 10, 10], velocity=thrown.tolist())
    results = go(tmp_path, case)
    shared = thrown * 4 * VOLUME / (20**3 + 3 * VOLUME)
    assert vectors(results.particle(), "v")[-1] == pytest.approx(shared, rel=0.01)
    assert abs(results.table("fluid")["mass_drift"][-1]) < 1e-6


@schemes
def test_slip_faces_are_mirrors(tmp_path, scheme):
    def drag(size, position, across):
        case = lattice_case(size, 0.8, 200, {"x": across, "y": across, "z": "periodic"})
        case["fluid"]["acceleration"] = [0, 0, 1e-5]
        add_body(case, BALL, position=position, motion="prescribed")
        return go(tmp_path, case, scheme=scheme).particle()["fz"][-1]

    whole = drag([20, 20, 16], [10, 10, 8], "periodic")
    assert drag([20, 20, 16], [10, 10, 8], "slip") == pytest.approx(whole, rel=1e-5)
    # Links that meet a mirror bounce halfway, so a body that it cuts is a little rougher.
    assert 4 * drag([10, 10, 16], [0, 0, 8], "slip") == pytest.approx(whole, rel=0.02)


@pytest.mark.parametrize("axis", range(3))
def test_an_inlet_drives_poiseuille_flow_to_an_outlet(tmp_path, axis):
    along, across, flat = np.roll(list("xyz"), -axis)
    velocity = np.roll([0.01, 0, 0], axis).tolist()
    faces = {f"{along}_min": {"type": "inlet", "velocity": velocity}, f"{along}_max": "outlet"}
    case = lattice_case(np.roll([60, 12, 2], axis).tolist(), 0.8, 4000, faces | {flat: "periodic"})
    results = go(tmp_path, case)
    flow, walls = results.table("fluid")[-1], results.table("walls")[-4:]
    assert flow[f"u{along}"] == pytest.approx(0.01, rel=2e-3)
    assert flow["max_speed"] == pytest.approx(0.015, rel=0.02)
    drag = walls[np.char.startswith(walls["face"], across)][f"f{along}"].sum()
    # The entrance adds to the developed flow's drag.
    assert 1 < drag / (12 * viscosity(0.8) * 0.01 / 12 * 60 * 2) < 1.2


def test_an_outlet_holds_a_particle_back(tmp_path):
    faces = {"z_min": {"type": "inlet", "velocity": [0, 0, 0.03]}, "z_max": "outlet"}
    case = lattice_case([20, 20, 30], 0.7, 2000, faces | {"x": "slip", "y": "slip"})
    last = go(tmp_path, add_body(case, BALL, position=[10, 10, 15])).particle()[-1]
    assert last["z"] == pytest.approx(26, abs=0.1)
    assert last["fz"] > 6 * np.pi * viscosity(0.7) * 4 * 0.03 / 2
    assert last["cfz"] == pytest.approx(-last["fz"], rel=0.01)


def crowd(density, steps):
    case = shear_cell([33, 18, 27], 0.7, steps, 3e-3)
    return add_body(case, PEBBLE, density=density, count=16, seed=3)


@pytest.mark.parametrize("density", [0.01, 1, 1000])
def test_a_sheared_crowd_stays_stable_at_any_density(tmp_path, density):
    results = go(tmp_path, crowd(density, 1200) | {"contact": {"lubrication": density != 1}})
    rows = results.table("particles")
    assert np.abs(vectors(rows, "v")).max() < 1.2 * 3e-3 * 13.5
    assert np.abs(results.table("fluid")["mass_drift"]).max() < 1e-3
    assert density != 1 or np.abs(vectors(rows, "cf")).max() > 0
    assert results.summary["contact_failures"] == 0


@pytest.mark.parametrize("setting", ["scheme=default", "scheme=paper", "fluid.storage=fp16"])
def test_output_is_the_same_to_the_bit_for_any_thread_count(tmp_path, setting):
    case = crowd(2.5, 200) | {"gravity": [0, 0, -1e-3]}
    case["output"]["fields_every"] = 200
    outputs = []
    for threads in 1, 2, 3:
        folder = run(tmp_path / f"{threads}", case, "--threads", threads, "--set", setting).folder
        outputs.append({f.name: f.read_bytes() for f in folder.glob("*.[cv][st][vk]")})
    assert len(outputs[0]) == 7
    assert outputs[0] == outputs[1] == outputs[2]


@pytest.mark.parametrize("storage, tolerance", [("fp32", 1e-6), ("fp16", 1e-4)])
@pytest.mark.parametrize("simd", ["avx512", "avx2"])
def test_instruction_sets_agree(tmp_path, simd, storage, tolerance):
    case = crowd(2.5, 60)
    probe = command(
        "run", write_case(tmp_path / "a.json", case), "-o", tmp_path / "a", "--simd", simd
    )
    if "lacks" in probe.stderr or "unknown instruction set" in probe.stderr:
        pytest.skip(f"this processor lacks {simd}")
    plain = vectors(go(tmp_path, case, "--simd", "portable").table("particles"), "v")
    case["fluid"]["storage"] = storage
    for chosen in simd, "portable":
        found = vectors(go(tmp_path, case, "--simd", chosen).table("particles"), "v")
        assert np.abs(found - plain).max() < tolerance


def test_prescribed_particles_that_overlap_act_as_their_union(tmp_path):
    def total_drag(positions):
        case = lattice_case([24, 16, 16], 0.8, 300, PERIODIC)
        add_body(case, BALL, position=positions[0], motion="prescribed", velocity=[0.02, 0, 0])
        case["particles"] += [case["particles"][0] | {"position": p} for p in positions[1:]]
        return go(tmp_path, case).table("particles")["fx"][-len(positions) :].sum()

    centre = [8.2, 8.1, 7.7]
    assert total_drag([centre] * 3) == pytest.approx(total_drag([centre]), rel=1e-5)
