"""Which of very many points are dominated, with four objectives or more.

A point is dominated if another is no worse in every objective. moocore's filter takes O(MN²) there.
So does this at worst, but it is several times as fast. A point is compared only with those that are
better in the objective in which it ranks best, and with 64 of those at a time: for each other
objective a bit set marks the points that are not clearly worse (the bitmap skyline of Tan, Eng and
Ooi 2001).
"""

import math

import moocore
import numpy as np

from explorer.arrays import Bools, Floats, Ints
from explorer.kernels import kernel

_FEWEST_POINTS = 20_000
_BINS = 128
_WORDS = 64


def are_dominated(F: Floats) -> Bools:
    """F has distinct rows of minimised objectives."""
    count, n_obj = F.shape
    if n_obj < 4 or count < _FEWEST_POINTS:
        return ~moocore.is_nondominated(F, keep_weakly=True) if count else np.zeros(0, dtype=bool)
    columns = np.ascontiguousarray(F.T)
    orders, no_worse = columns.argsort(axis=1), np.empty((n_obj, count), dtype=np.int32)
    for column, order, counts in zip(columns, orders, no_worse, strict=True):
        ordered = column.take(order)
        ends = np.append(np.flatnonzero(ordered[1:] != ordered[:-1]) + 1, count)  # of runs of ties
        counts[order] = ends if len(ends) == count else ends.repeat(np.diff(ends, prepend=0))
    no_worse = np.ascontiguousarray(no_worse.T)
    bins, best = ((no_worse - 1) * _BINS // count).astype(np.uint8), no_worse.argmin(axis=1)
    dominated = np.zeros(count, dtype=bool)
    for j, order in enumerate(orders):
        if len(asked := order[best[order] == j]):
            rivals = order[: no_worse[asked[-1], j]]
            _mark(no_worse, bins, rivals, asked, j, dominated)
    return dominated


@kernel
def _fill_bit_sets(bins: Ints, rows: Ints, sets: Ints) -> None:
    """For each objective and bin, those of `rows` that lie in that bin or a better one."""
    sets[:] = 0
    for k, row in enumerate(rows):
        for j in range(len(sets)):
            sets[j, bins[row, j], k // 64] |= np.uint64(1) << np.uint64(k % 64)
    for j in range(len(sets)):
        for k in range(1, _BINS):
            for word in range(_WORDS):
                sets[j, k, word] |= sets[j, k - 1, word]


@kernel
def _mark(ranks: Ints, bins: Ints, rivals: Ints, asked: Ints, best: int, dominated: Bools) -> None:
    """The rivals come in blocks, whose bit sets fit into the processor's cache."""
    n_obj, common = ranks.shape[1], np.empty(_WORDS, dtype=np.uint64)
    sets, own_bins, reach = (
        np.empty((n_obj, _BINS, _WORDS), np.uint64),
        bins[asked],
        ranks[asked, best],
    )
    for start in range(0, len(rivals), 64 * _WORDS):
        _fill_bit_sets(bins, rivals[start : start + 64 * _WORDS], sets)
        for k in range(np.searchsorted(reach, start), len(asked)):
            common[:] = ~np.uint64(0)
            for j in range(0, n_obj, 2):  # two objectives at a time; an odd last one twice
                i = min(j + 1, n_obj - 1)
                one, other = sets[j, own_bins[k, j]], sets[i, own_bins[k, i]]
                for word in range(_WORDS):
                    common[word] &= one[word] & other[word]
            for word in range(_WORDS):
                bits = common[word]
                while bits and not dominated[asked[k]]:
                    others = bits & (bits - np.uint64(1))  # all but the lowest
                    rival = rivals[start + 64 * word + math.frexp(float(bits ^ others))[1] - 1]
                    row, j, bits = asked[k], 0, others
                    while j < n_obj and ranks[rival, j] <= ranks[row, j]:
                        j += 1
                    dominated[row] = j == n_obj and rival != row
