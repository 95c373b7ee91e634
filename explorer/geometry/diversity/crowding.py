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
    return _sum_of_gaps(columns, columns.argsort(axis=1, kind="stable"), len(F))


@kernel
def _sum_of_gaps(columns: Floats, orders: Ints, size: int) -> Floats:
    """Among the first `size` rows of each order."""
    distances = np.full(columns.shape[1], np.inf if size < 3 else 0.0)
    for j in range(len(columns) if size > 2 else 0):
        values, order = columns[j], orders[j]
        span = values[order[size - 1]] - values[order[0]]
        if span > 0:
            distances[order[0]] = distances[order[size - 1]] = np.inf
            for k in range(1, size - 1):
                distances[order[k]] += (values[order[k + 1]] - values[order[k - 1]]) / span
    return distances


def thin_by_crowding(F: Floats, count: int) -> tuple[Ints, Floats]:
    """Remove the most crowded point until `count` are left, measuring anew each time.

    Return the rows removed, in order, and each point's distance at its removal or at the end.
    """
    columns = np.array(F.T, dtype=float, order="C")
    return _thin(columns, columns.argsort(axis=1, kind="stable"), max(len(F) - count, 0))


@kernel
def _thin(columns: Floats, orders: Ints, removals: int) -> tuple[Ints, Floats]:
    removed, last = np.empty(removals, np.int64), np.empty(columns.shape[1])
    for turn in range(removals + 1):
        left = orders.shape[1] - turn
        distances, worst = _sum_of_gaps(columns, orders, left), orders[0, 0]
        for row in orders[0, :left]:
            last[row] = distances[row]
            worst = row if (distances[row], row) < (distances[worst], worst) else worst
        if turn < removals:
            removed[turn] = worst
            for order in orders:
                after = False
                for k in range(left - 1):
                    after |= order[k] == worst
                    order[k] = order[k + after]
    return removed, last
