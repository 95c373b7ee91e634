"""From the nodes of a gas to reference vectors, and how well a set of vectors suits a front."""

import numpy as np
from scipy.spatial import KDTree

from explorer.arrays import Bools, Floats
from explorer.geometry.angles import (
    angle_of,
    associate,
    distances_apart,
    nearest_angles,
    on_simplex,
    unit_rays,
)

EXPANSION = 0.02
_LEAST_TOLERANCE = np.radians(1.0)


def expand(nodes: Floats, step: float = EXPANSION) -> Floats:
    """Push each node away from its nearest by `step` times the mean such distance (Eq. 19).

    >>> expand(np.array([[0.0, 1.0], [1.0, 1.0]])).round(4).tolist()
    [[-0.02, 1.0], [1.02, 1.0]]
    """
    if len(nodes) < 2:
        return nodes
    apart = distances_apart(nodes)
    nearest, gaps = nodes[apart.argmin(axis=1)], apart.min(axis=1, keepdims=True)
    return nodes - step * gaps.mean() * (nearest - nodes) / (gaps + 1e-6)


def reference_vectors(expanded: Floats, uniform: Floats, count: int) -> Floats:
    """The nodes' directions, then the uniform ones farthest from them, up to `count` in all.

    This is line 5 of Algorithm 4. Each vector sums to 1.
    """
    learned = on_simplex(np.maximum(expanded, 0))
    if len(learned) >= count:
        return learned
    if not len(learned):
        return uniform[:count]
    remoteness = associate(uniform, learned)[1]
    return np.vstack(
        [learned, uniform[(-remoteness).argsort(kind="stable")[: count - len(learned)]]]
    )


def spacing(vectors: Floats) -> Floats:
    """γ of Eq. 21: each vector's mean angle to its M nearest. A lone one has a right angle."""
    count = min(vectors.shape[1], len(vectors) - 1)
    if count < 1:
        return np.full(len(vectors), np.pi / 2)
    return nearest_angles(vectors, count).mean(axis=1)


def meet_front(vectors: Floats, front: Floats) -> tuple[Bools, float]:
    """Which vectors pass by a point of a normalised front, and within what angle.

    The angle is the gap that nine in ten of the front's points have to their nearest, and at
    least a degree, so that the holes of a sample do not count as holes in the front.
    """
    tree = KDTree(np.unique(unit_rays(front), axis=0))
    probes = tree.data[:: -(-tree.n // 300)]
    gaps = tree.query(probes, k=[min(2, tree.n)])[0]
    tolerance = max(float(angle_of(np.quantile(gaps, [0.9]))[0]), _LEAST_TOLERANCE)
    return angle_of(tree.query(unit_rays(vectors))[0]) <= tolerance, tolerance
