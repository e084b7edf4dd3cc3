"""Drops a sphere through oil and prints its height and speed."""

import pebbleflow

SPHERE_IN_OIL = {
    "domain": {"size": [0.1, 0.1, 0.16], "dx": 0.0025},
    "fluid": {"density": 962, "dynamic_viscosity": 0.113},
    "gravity": [0, 0, -9.81],
    "time": {"end": 1},
    "shapes": {"ball": {"diameter": 0.015}},
    "particles": [{"shape": "ball", "density": 1120, "position": [0.05, 0.05, 0.1275]}],
}

with pebbleflow.Simulation(SPHERE_IN_OIL) as simulation:
    while simulation.steps < simulation.end_steps:
        simulation.step(50)
        z, vz = simulation.positions[0, 2], simulation.velocities[0, 2]
        print(f"t = {simulation.time:.3f} s, z = {z:.4f} m, vz = {vz:.5f} m/s")
