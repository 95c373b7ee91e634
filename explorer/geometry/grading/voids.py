"""The parts of a reference front that a set of points leaves empty, beyond uneven spacing."""

from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from explorer.arrays import Floats, Ints
from explorer.geometry.covering import even_rows
from explorer.geometry.grading.reference import Reference

DEPTH = 4.0  # with it, a void is 3 cell radii deep on a curve, and 2.5 on a sheet
LEAST_HARM = 0.2  # of the least IGD
FEWEST_POINTS = 12  # or a lone point would count as near to the whole front
_BALLS = 150


class Void(NamedTuple):
    """Rows of the reference: all, and the `core` that is far from any point.

    `harm` is by how much its rows raise the IGD above that of a best arrangement.
    """

    rows: Ints
    core: Ints
    share: float
    harm: float


def find_voids(reference: Reference, on_front: Floats, count: int, doubt: float) -> list[Void]:
    """Where points that lie on the front leave far more room than a best `count` would.

    A void is a union of overlapping empty balls, each of which is centred on a deep point.
    `doubt` is how far the points were moved to lie on the front. A void must be so much deeper.
    """
    points = reference.points
    # A best arrangement of nearly every reference point has no gaps to compare with.
    best = reference.best(max(min(max(count, FEWEST_POINTS), len(points) // 3), 1))
    gaps, usual = KDTree(on_front).query(points)[0], best.gaps.mean()
    spread = np.quantile(best.gaps, 0.95) - usual
    deep = gaps > best.radius + DEPTH * spread + doubt + 1e-6
    if not deep.any():
        return []
    centres = np.flatnonzero(deep)[even_rows(points[deep], _BALLS)]
    radii = gaps[centres] - usual
    overlap = cdist(points[centres], points[centres]) < radii + radii[:, None]
    groups, group = connected_components(overlap, directed=False)
    beyond = cdist(points, points[centres]) - radii
    label = np.where(deep | (beyond.min(axis=1) <= 0), group[beyond.argmin(axis=1)], -1)
    voids = [
        Void(
            rows,
            rows[deep[rows]],
            len(rows) / len(points),
            float((gaps[rows] - usual).sum() / len(points)),
        )
        for rows in (np.flatnonzero(label == k) for k in range(groups))
    ]
    return [void for void in voids if void.harm > LEAST_HARM * usual]
