"""How deep metaballs overlap, from their logged poses alone and by sampling their surfaces."""

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from validation.results import Array, vectors


def level(points: Array, where: Array) -> Array:
    """M^(-1/2), which is 1 on the surface and grows about as the distance over the radius."""
    field: Array = (points[:, 3] / ((where[:, None] - points[:, :3]) ** 2).sum(axis=-1)).sum(axis=1)
    return field**-0.5


def unit_body(points: Array, count: int = 3000) -> tuple[Array, Array]:
    """A convex shape about its centre of mass at an equivalent radius of 1, and surface points."""
    z, angle = np.linspace(-1, 1, 2 * count + 1)[1::2], np.pi * (3 - 5**0.5) * np.arange(count)
    rays = np.stack([np.sqrt(1 - z**2) * np.cos(angle), np.sqrt(1 - z**2) * np.sin(angle), z], 1)
    start = np.average(points[:, :3], axis=0, weights=points[:, 3])
    reach = np.full((count, 1), 2 * np.sqrt(points[:, 3].sum()))
    for _ in range(60):
        reach /= np.sqrt(level(points, start + reach * rays))[:, None]
    radius = np.mean(reach**3) ** (1 / 3)
    centre = start + 0.75 * np.mean(reach**4 * rays, axis=0) / radius**3
    scaled = np.hstack([(points[:, :3] - centre) / radius, points[:, 3:] / radius**2])
    return scaled, (start + reach * rays - centre) / radius


def deepest_overlap(points: Array, rows: Array, period: Array) -> float:
    """In radii, among particles of one shape in a box that wraps at `period`."""
    body, surface = unit_body(points)
    centres, radii = vectors(rows), rows["diameter"] / 2
    turns = Rotation.from_quat(np.column_stack([vectors(rows, "q"), rows["qw"]])).as_matrix()
    bound = np.linalg.norm(surface, axis=1).max()
    deepest = 0.0
    for i, j in KDTree(centres % period, boxsize=period).query_pairs(2 * bound * radii.max()):
        apart = (centres[i] - centres[j] + period / 2) % period - period / 2
        seen = (apart + radii[i] * surface @ turns[i].T) @ turns[j] / radii[j]
        near = seen[(seen**2).sum(axis=1) < bound**2]
        deepest = max(deepest, 1 - level(body, near).min(initial=1))
    return deepest
