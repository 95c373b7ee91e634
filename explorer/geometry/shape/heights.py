"""A front as a height along the diagonal, over the plane at right angles to it."""

from functools import cache

import numpy as np
from scipy.linalg import helmert
from scipy.spatial import KDTree

from explorer.arrays import Floats

_AT_ONCE = 4096  # rows, to bound the memory of the batched fits
_RIDGE = 1e-3  # holds the slope at 0 in directions where the neighbours do not spread


@cache
def plane_axes(n_obj: int) -> Floats:
    """Orthonormal columns at right angles to the diagonal."""
    return helmert(n_obj).T if n_obj > 1 else np.zeros((1, 1))


def place_of(points: Floats) -> Floats:
    return points @ plane_axes(points.shape[-1])


def height_of(points: Floats) -> Floats:
    return points.sum(axis=-1) / np.sqrt(points.shape[-1])


class HeightSurface:
    """The surface through some points, by local linear fits in which the nearest weigh most."""

    def __init__(self, points: Floats) -> None:
        self._places, self._heights = place_of(points), height_of(points)
        self._tree = KDTree(self._places)
        self._count = min(4 * points.shape[1], len(points))

    def offset(self, points: Floats) -> Floats:
        """How far each point lies behind the surface, along the diagonal."""
        parts = np.split(place_of(points), range(_AT_ONCE, len(points), _AT_ONCE))
        return height_of(points) - np.concatenate([self._height_at(part) for part in parts])

    def _height_at(self, places: Floats) -> Floats:
        gaps, rows = self._tree.query(places, range(1, self._count + 1))
        weights = ((gaps[:, :1] + 1e-12) / (gaps + 1e-12)) ** 3
        weights /= weights.sum(axis=1, keepdims=True)
        centre = np.einsum("nk,nkd->nd", weights, self._places[rows])
        level = (weights * self._heights[rows]).sum(axis=1)
        spokes = self._places[rows] - centre[:, None]
        weighted = (spokes * weights[..., None]).mT
        spread = weighted @ spokes
        ridge = _RIDGE * np.trace(spread, axis1=1, axis2=2) + 1e-300
        spread += ridge[:, None, None] * np.eye(places.shape[1])
        slope = np.linalg.solve(
            spread, weighted @ (self._heights[rows] - level[:, None])[..., None]
        )
        return level + (slope[..., 0] * (places - centre)).sum(axis=1)
