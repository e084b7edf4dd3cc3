"""Dry cases, and the geometry and mechanics of their grains worked out apart from the solver."""

import itertools
import json

import numpy as np
from scipy.spatial.transform import Rotation
from support import command, write_case

from validation.results import vectors

RADIUS = 0.005
DENSITY = 2500
PERIODIC = {"x": "periodic", "y": "periodic", "z": "periodic"}
VOLUME = 4 / 3 * np.pi * RADIUS**3
MASS = DENSITY * VOLUME

BALL = {"diameter": 2 * RADIUS}
PEBBLE = {
    "volume": VOLUME,
    "points": [[0.5, 0, 0, 0.3], [-0.45, 0.1, 0, 0.25], [0, 0.4, 0.1, 0.2], [0, -0.3, 0, 0.25]],
}
# Two lobes whose widest circles have the radius LOBE.
DUMBBELL = {"points": [[0.005, 0, 0, 1.6e-5], [-0.005, 0, 0, 1.6e-5]]}
LOBE = 0.00431


def dry_case(size, end, shape, particles, *, boundaries=None, every=None, **more):
    return {
        "domain": {"size": size, "boundaries": boundaries or {}},
        "time": {"end": end},
        "shapes": {"grain": shape},
        "particles": [{"shape": "grain", "density": DENSITY, **entry} for entry in particles],
        "output": {"particles_every": every or end, "fields_every": 0},
        **more,
    }


def frames(results):
    """The rows of particles.csv, indexed by time and id."""
    rows = results.table("particles")
    return rows.reshape(-1, rows["id"].max() + 1)


def rotations(rows):
    quaternions = np.stack([rows[name] for name in ("qx", "qy", "qz", "qw")], axis=-1)
    matrices = Rotation.from_quat(quaternions.reshape(-1, 4)).as_matrix()
    return matrices.reshape(*rows.shape, 3, 3)


class Shape:
    """A shape about its centre of mass. Only its mass properties come from the program."""

    def __init__(self, folder, shape):
        given, frozen = write_case(folder / "given.json", shape), folder / "frozen.json"
        report = json.loads(command("shape", given, "-o", frozen).stdout)
        points = np.array(json.loads(frozen.read_text())["points"])
        self.centres, self.weights = points[:, :3] - report["centre_of_mass"], points[:, 3]
        self.volume, self.inertia = report["volume"], np.array(report["inertia"])
        self.diameter, self.reach = report["equivalent_diameter"], report["bounding_radius"]
        self.convex = report["convex"]

    def field(self, points):
        return (self.weights / ((points[:, None] - self.centres) ** 2).sum(-1)).sum(-1)

    def distance(self, points):
        """Signed, to first order, which is accurate close to the surface."""
        apart = points[:, None] - self.centres
        squares = (apart**2).sum(-1)
        field = (self.weights / squares).sum(-1)
        slope = np.linalg.norm((apart * (self.weights / squares**2)[..., None]).sum(1), axis=-1)
        return (1 - np.sqrt(field)) * field / slope

    def surface(self, count):
        """About `count` points: where rays from the control points first leave the body."""
        index = np.arange(count) + 0.5
        z, angle = 1 - 2 * index / count, np.pi * (3 - np.sqrt(5)) * index
        rays = np.stack([np.sqrt(1 - z * z) * np.cos(angle), np.sqrt(1 - z * z) * np.sin(angle), z])
        rays = rays.T
        starts = self.centres[np.random.default_rng(1).integers(len(self.centres), size=count)]
        lengths, step = np.full(count, 1e-6 * self.reach), self.reach / 16
        for _ in range(32):
            lengths += step * (self.field(starts + (lengths + step)[:, None] * rays) > 1)
        for _ in range(20):
            step /= 2
            lengths += step * (self.field(starts + (lengths + step)[:, None] * rays) > 1)
        return starts + lengths[:, None] * rays

    def masses(self, rows):
        return DENSITY * self.volume * (rows["diameter"] / self.diameter) ** 3

    def spin_momenta(self, rows):
        turn = rotations(rows)
        inertia = DENSITY * turn @ self.inertia @ turn.swapaxes(-1, -2)
        momenta = (inertia @ vectors(rows, "w")[..., None])[..., 0]
        return momenta * (rows["diameter"][..., None] / self.diameter) ** 5

    def energies(self, rows):
        """Kinetic, summed over the ids."""
        moving = self.masses(rows) * (vectors(rows, "v") ** 2).sum(-1)
        turning = (self.spin_momenta(rows) * vectors(rows, "w")).sum(-1)
        return 0.5 * (moving + turning).sum(-1)

    def least_gaps(self, rows, domain, samples=4000):
        """For each pair in reach, and each particle and wall: the least gap of any sample."""
        size = np.array(domain["size"])
        wraps = np.array([domain["boundaries"].get(axis) == "periodic" for axis in "xyz"])
        centres, turn, scale = vectors(rows), rotations(rows), rows["diameter"] / self.diameter
        clouds = scale[:, None, None] * (self.surface(samples) @ turn.swapaxes(-1, -2))
        gaps = [
            *(centres + clouds.min(1))[:, ~wraps].ravel(),
            *(size - centres - clouds.max(1))[:, ~wraps].ravel(),
        ]
        for image in itertools.product(*[(-1, 0, 1) if wrap else (0,) for wrap in wraps]):
            apart = centres[:, None] - centres + size * image
            near = np.linalg.norm(apart, axis=-1) < 1.02 * self.reach * (scale[:, None] + scale)
            for i, j in zip(*np.nonzero(np.triu(near, 1)), strict=True):
                seen = (clouds[i] + apart[i, j]) @ turn[j] / scale[j]
                seen = seen[np.einsum("ij,ij->i", seen, seen) < (1.05 * self.reach) ** 2]
                if len(seen):
                    gaps.append(scale[j] * self.distance(seen).min())
        return np.array(gaps)
