"""The first iterate (Section IV-B): k-medoids on squared distances, which is what Δ2 measures."""

import numpy as np

from explorer.arrays import Floats, Ints
from explorer.kernels import helper, kernel


def starting_rows(points: Floats, size: int, rng: np.random.Generator) -> Ints:
    """`size` rows: the medoids, or every row and then random repeats if there are too few."""
    order = rng.permutation(len(points))
    if len(points) <= size:
        return np.sort(np.resize(order, size))
    return np.sort(_swap_until_best(np.ascontiguousarray(points), order[:size]))


@kernel
def _swap_until_best(points: Floats, medoids: Ints) -> Ints:
    """Swap in any point that lowers the cost, trying all medoids at once (Schubert's FasterPAM)."""
    count = len(points)
    owners, gaps = np.empty((count, 2), np.int64), np.empty((count, 2))
    for row in range(count):
        _find_two_nearest(points, medoids, row, owners, gaps)
    to_candidate, loss = np.empty(count), np.empty(len(medoids))
    negligible = 1e-9 * gaps[:, 0].sum() / count  # so that rounding never decides a swap
    candidate, unchanged = 0, 0
    while unchanged < count:
        candidate, unchanged = (candidate + 1) % count, unchanged + 1
        if gaps[candidate, 0] == 0:
            continue
        loss[:], gain = 0.0, 0.0
        for row in range(count):
            to_candidate[row] = gap = _squared_distance(points, row, candidate)
            if gap < gaps[row, 0]:
                gain += gaps[row, 0] - gap
            else:
                loss[owners[row, 0]] += min(gap, gaps[row, 1]) - gaps[row, 0]
        leaving = np.argmin(loss)
        if gain - loss[leaving] > negligible:
            medoids[leaving], unchanged = candidate, 0
            for row in range(count):
                lost_one = owners[row, 0] == leaving or owners[row, 1] == leaving
                if lost_one or to_candidate[row] < gaps[row, 1]:
                    _find_two_nearest(points, medoids, row, owners, gaps)
    return medoids


@kernel
def _find_two_nearest(points: Floats, medoids: Ints, row: int, owners: Ints, gaps: Floats) -> None:
    best, second, best_gap, second_gap = 0, 0, np.inf, np.inf
    for k in range(len(medoids)):
        gap = _squared_distance(points, row, medoids[k])
        if gap < best_gap:
            best, second, best_gap, second_gap = k, best, gap, best_gap
        elif gap < second_gap:
            second, second_gap = k, gap
    owners[row, 0], owners[row, 1] = best, second
    gaps[row, 0], gaps[row, 1] = best_gap, second_gap


@helper
def _squared_distance(points: Floats, a: int, b: int) -> float:
    total = 0.0
    for j in range(points.shape[1]):
        total += (points[a, j] - points[b, j]) ** 2
    return total
