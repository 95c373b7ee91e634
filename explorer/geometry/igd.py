"""IGD: the mean distance from each point of a dense front to the nearest point of a set.

A curve needs it for every generation. It takes O(M·N·R) for N points and R of the front, as
moocore's does, but passes over most pairs and is several times as fast.
"""

from math import sqrt

import numpy as np
from scipy.spatial import KDTree

from explorer.arrays import Floats
from explorer.geometry.angles import squares_from
from explorer.kernels import kernel

_PATCH = 64  # rows


def mean_gap(points: Floats, front: Floats) -> float:
    """From a row of `front` to the nearest of `points`. It is faster for a front `in_patches`.

    >>> mean_gap(np.array([[0.0, 0.0]]), np.array([[3.0, 4.0], [0.0, 1.0]]))
    3.0
    """
    return _total_gap(np.array(points.T, order="C"), np.array(front, order="C")) / len(front)


def in_patches(front: Floats) -> Floats:
    """The same points, in an order in which neighbours follow each other."""
    return front[KDTree(front, leafsize=_PATCH).indices]


@kernel
def _total_gap(columns: Floats, front: Floats) -> float:
    """By the triangle inequality, a point matters to a patch only if it is within the patch's
    diameter of being the nearest to its centre."""
    n_obj, total = len(columns), 0.0
    patch, centre = np.empty((n_obj, _PATCH)), np.empty(n_obj)
    squares, least, to_centre = np.empty(_PATCH), np.empty(_PATCH), np.empty(columns.shape[1])
    for start in range(0, len(front), _PATCH):
        size = min(_PATCH, len(front) - start)
        for j in range(n_obj):
            centre[j] = 0.0
            for i in range(_PATCH):
                patch[j, i] = front[start + min(i, size - 1), j]
                centre[j] += patch[j, i] / _PATCH
        squares_from(patch, centre, squares)
        squares_from(columns, centre, to_centre)
        widest = 0.0
        for i in range(_PATCH):
            widest, least[i] = max(widest, squares[i]), np.inf
        reach = (sqrt(to_centre.min()) + 2 * sqrt(widest)) ** 2 * (1 + 1e-9)
        for k in range(len(to_centre)):
            if to_centre[k] <= reach:
                squares_from(patch, columns[:, k], squares)
                for i in range(_PATCH):
                    least[i] = min(least[i], squares[i])
        for i in range(size):
            total += sqrt(least[i])
    return total
