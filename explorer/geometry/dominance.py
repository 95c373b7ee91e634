"""Pareto dominance among minimised objectives, with feasibility first."""

import moocore
import numpy as np

from explorer.arrays import Floats, Ints, lexical_order
from explorer.kernels import kernel

_MOST_COMPARED = 700  # rows, up to which comparing all pairs is faster than moocore


def pareto_ranks(F: Floats, violation: Floats | None = None) -> Ints:
    """The front of each row, from 0. Infeasible rows follow all others, least violation first.

    A row's front is one past the last front of the rows that dominate it. For a pool, comparing all
    pairs in O(MN²) is faster than moocore's sort, which has more to set up.

    >>> pareto_ranks(np.array([[1.0, 2], [2, 1], [2, 2], [0, 0]]), np.array([0, 0, 0, 0.5]))
    array([0, 0, 1, 2], dtype=int32)
    """
    if violation is None or not np.count_nonzero(violation):
        if len(F) > _MOST_COMPARED:
            return moocore.pareto_rank(F).astype(np.int32)
        return _ranks_by_comparing(np.array(F.T, dtype=float, order="C"), lexical_order(F))
    feasible = violation == 0
    ranks = np.empty(len(F), dtype=np.int32)
    ranks[feasible] = pareto_ranks(F[feasible])
    levels = np.unique(violation[~feasible], return_inverse=True)[1]
    ranks[~feasible] = ranks[feasible].max(initial=-1) + 1 + levels
    return ranks


@kernel
def _ranks_by_comparing(columns: Floats, order: Ints) -> Ints:
    """In lexicographic order a point's dominators come before it. The inner loops vectorise."""
    n_obj, size = columns.shape
    ordered = np.empty((n_obj, size))
    for j in range(n_obj):
        for k in range(size):
            ordered[j, k] = columns[j, order[k]]
    behind, ranks = np.empty(size, np.int64), np.empty(size, np.int32)
    possible = np.empty(size, np.int64)
    for k in range(size):
        behind[k], possible[k] = 0, -1
    one, other = max(n_obj - 2, 0), n_obj - 1
    for k in range(size):
        ranks[order[k]], same = behind[k], k + 1 < size
        for j in range(n_obj):
            same = same and ordered[j, k + 1] == ordered[j, k]
        level = behind[k] + (not same)  # only the last of equal points pushes others back
        later = range(np.uint64(k + 1), np.uint64(size))  # a signed index would not vectorise
        for j in range(1, one):
            own, anew = ordered[j, k], -1 if j == 1 else 0
            for i in later:
                possible[i] = possible[i] | anew if own <= ordered[j, i] else 0
        a, b = ordered[one, k], ordered[other, k]
        for i in later:
            pushed = level & possible[i] if (a <= ordered[one, i]) & (b <= ordered[other, i]) else 0
            behind[i] = max(behind[i], pushed)
    return ranks


def front_rows(F: Floats, violation: Floats | None = None) -> Ints:
    """The rows of the feasible non-dominated points, one row for each distinct point."""
    rows = np.arange(len(F)) if violation is None else np.flatnonzero(violation == 0)
    return rows[moocore.is_nondominated(F[rows])] if len(rows) else rows


def distinct_rows(F: Floats, rows: Ints) -> tuple[Ints, Ints]:
    """Of `rows`, the first for each point, in lexicographic order.

    With them comes, for every row of F, the row that it repeats, or -1.
    """
    ordered, original = rows[lexical_order(F[rows])], np.full(len(F), -1)
    points, is_new = F[ordered], np.ones(len(rows), bool)
    is_new[1:] = (points[1:] != points[:-1]).any(axis=1)
    distinct = ordered[is_new]
    original[ordered[~is_new]] = distinct[is_new.cumsum()[~is_new] - 1]
    return distinct, original


def tidy_front(F: Floats, rows: Ints) -> Ints:
    """The distinct non-dominated of `rows`, in lexicographic order."""
    distinct = distinct_rows(F, rows)[0]
    return distinct[front_rows(F[distinct])]


@kernel
def first_dominator(F: Floats, row: int, among: Ints) -> int:
    """The first of the rows `among` that dominates `row`, or -1."""
    for other in among:
        worse = better = False
        for j in range(F.shape[1]):
            worse |= F[other, j] > F[row, j]
            better |= F[other, j] < F[row, j]
        if better and not worse:
            return other
    return -1


def first_dominators(F: Floats, rows: Ints, among: Ints) -> Ints:
    return np.array([first_dominator(F, row, among) for row in rows.tolist()], np.int64)


@kernel
def first_equal(F: Floats, row: int, among: Ints) -> int:
    """The first of the rows `among` that equals `row`, or -1."""
    for other in among:
        j = 0
        while j < F.shape[1] and F[other, j] == F[row, j]:
            j += 1
        if j == F.shape[1]:
            return other
    return -1
