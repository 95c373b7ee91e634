"""NSGA-II's crowding distance (Deb et al. 2002)."""

import numpy as np

from explorer.arrays import Floats, Ints
from explorer.kernels import kernel


def crowding_distances(F: Floats) -> Floats:
    """The sum over objectives of the gap between a point's neighbours, as a share of the range.

    It is infinite at either end of an objective that varies, and for one or two points.

    >>> crowding_distances(np.array([[0.0, 4], [1, 2], [4, 0]])).tolist()
    [inf, 2.0, inf]
    """
    columns = np.array(F.T, dtype=float, order="C")
    return _sum_of_gaps(columns, columns.argsort(axis=1, kind="stable"))


@kernel
def _sum_of_gaps(columns: Floats, orders: Ints) -> Floats:
    size = columns.shape[1]
    distances = np.full(size, np.inf if size < 3 else 0.0)
    for j in range(len(columns) if size > 2 else 0):
        values, order = columns[j], orders[j]
        span = values[order[-1]] - values[order[0]]
        if span > 0:
            distances[order[0]] = distances[order[-1]] = np.inf
            for k in range(1, size - 1):
                distances[order[k]] += (values[order[k + 1]] - values[order[k - 1]]) / span
    return distances
