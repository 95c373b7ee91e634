"""Pareto dominance among minimised objectives, with feasibility first."""

import moocore
import numpy as np

from explorer.arrays import Floats, Ints
from explorer.kernels import kernel


def pareto_ranks(F: Floats, violation: Floats | None = None) -> Ints:
    """The front of each row, from 0. Infeasible rows follow all others, least violation first.

    >>> pareto_ranks(np.array([[1.0, 2], [2, 1], [2, 2], [0, 0]]), np.array([0, 0, 0, 0.5]))
    array([0, 0, 1, 2], dtype=int32)
    """
    if violation is None or not violation.any():
        return moocore.pareto_rank(F).astype(np.int32) if len(F) else np.empty(0, np.int32)
    feasible = violation == 0
    ranks = np.empty(len(F), dtype=np.int32)
    ranks[feasible] = pareto_ranks(F[feasible])
    levels = np.unique(violation[~feasible], return_inverse=True)[1]
    ranks[~feasible] = ranks[feasible].max(initial=-1) + 1 + levels
    return ranks


def front_rows(F: Floats, violation: Floats | None = None) -> Ints:
    """The rows of the feasible non-dominated points, one row for each distinct point."""
    rows = np.arange(len(F)) if violation is None else np.flatnonzero(violation == 0)
    return rows[moocore.is_nondominated(F[rows])] if len(rows) else rows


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
