"""Which of very many points are dominated, with four objectives or more.

moocore's filter is quadratic there. Here a point is compared only with those that are better in
the objective in which it ranks best, and with 64 of those at a time: for each other objective a
bit set marks the points that are not clearly worse (the bitmap skyline of Tan, Eng and Ooi 2001).
"""

import math

import moocore
import numpy as np

from explorer.arrays import Bools, Floats, Ints
from explorer.kernels import kernel

_FEWEST_POINTS = 20_000
_BINS = 128


def are_dominated(F: Floats) -> Bools:
    """F has distinct rows of minimised objectives."""
    count, n_obj = F.shape
    if n_obj < 4 or count < _FEWEST_POINTS:
        return ~moocore.is_nondominated(F, keep_weakly=True) if count else np.zeros(0, dtype=bool)
    columns = np.ascontiguousarray(F.T)
    orders, no_worse = columns.argsort(axis=1), np.empty((n_obj, count), dtype=np.int32)
    for column, order, counts in zip(columns, orders, no_worse, strict=True):
        counts[order] = np.searchsorted(column[order], column[order], side="right")
    no_worse = np.ascontiguousarray(no_worse.T)
    bins, best = ((no_worse - 1) * _BINS // count).astype(np.uint8), no_worse.argmin(axis=1)
    dominated = np.zeros(count, dtype=bool)
    for j, order in enumerate(orders):
        if len(asked := order[best[order] == j]):
            rivals = order[: no_worse[asked[-1], j]]
            _mark(no_worse, bins, rivals, asked, j, _bit_sets(bins[rivals]), dominated)
    return dominated


@kernel
def _bit_sets(bins: Ints) -> Ints:
    """For each objective and bin, the rows that lie in that bin or a better one."""
    count, n_obj = bins.shape
    sets = np.zeros((n_obj, _BINS, (count + 63) // 64), dtype=np.uint64)
    for row in range(count):
        for j in range(n_obj):
            sets[j, bins[row, j], row // 64] |= np.uint64(1) << np.uint64(row % 64)
    for j in range(n_obj):
        for k in range(1, _BINS):
            sets[j, k] |= sets[j, k - 1]
    return sets


@kernel
def _mark(
    ranks: Ints, bins: Ints, rivals: Ints, asked: Ints, best: int, sets: Ints, dominated: Bools
) -> None:
    n_obj, common = ranks.shape[1], np.empty(sets.shape[2], dtype=np.uint64)
    for row in asked:
        words = (ranks[row, best] + 63) // 64
        common[:words] = ~np.uint64(0)
        for j in range(n_obj):
            marked = sets[j, bins[row, j]]
            for word in range(words):
                common[word] &= marked[word]
        for word in range(words):
            bits = common[word]
            while bits and not dominated[row]:
                others = bits & (bits - np.uint64(1))  # all but the lowest
                rival = rivals[64 * word + math.frexp(float(bits ^ others))[1] - 1]
                j, bits = 0, others
                while j < n_obj and ranks[rival, j] <= ranks[row, j]:
                    j += 1
                dominated[row] = j == n_obj and rival != row
