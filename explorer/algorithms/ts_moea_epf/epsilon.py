"""ε-dominance: Pareto dominance between the cells of a grid, and within a cell between points."""

from functools import partial

import numpy as np

from explorer.arrays import Floats, Ints
from explorer.geometry.dominance import first_dominator, sorted_rows
from explorer.kernels import kernel


def cell_widths(F: Floats, ideal: Floats, epsilon: float) -> Floats:
    """ε′ of Eq. 10, from how far the non-dominated points of F reach beyond the ideal point."""
    return epsilon * (_nadir(np.array(F, order="C")) - ideal).clip(0, 1)


@kernel
def _nadir(F: Floats) -> Floats:
    """Only the worst few rows of each objective need to be tested for dominance."""
    nadir, everyone = np.empty(F.shape[1]), np.arange(len(F))
    for j in range(len(nadir)):
        left = F[:, j].copy()
        while first_dominator(F, int(left.argmax()), everyone) >= 0:
            left[left.argmax()] = -np.inf
        nadir[j] = left.max()
    return nadir


@kernel
def with_cells(F: Floats, widths: Floats) -> Floats:
    """Each row's cell, then the row itself: the keys that the other functions compare.

    Along an objective whose width is 0, every value is a cell of its own.

    >>> with_cells(np.array([[0.25, 0.25]]), np.array([0.1, 0.0])).tolist()
    [[3.0, 0.25, 0.25, 0.25]]
    """
    keys = np.empty((len(F), 2 * len(widths)))
    for row in range(len(F)):
        for j, width in enumerate(widths):
            keys[row, j] = np.ceil(F[row, j] / width) if width > 0 else F[row, j]
            keys[row, len(widths) + j] = F[row, j]
    return keys


def epsilon_ranks(keys: Floats) -> Ints:
    """The ε-front of each row, from 0."""
    return _ranks_in_order(keys, sorted_rows(keys))


@kernel
def _ranks_in_order(keys: Floats, order: Ints) -> Ints:
    """In lexicographic order, whatever dominates a row comes before it."""
    size, n_obj = len(order), keys.shape[1] // 2
    ranks, cells, possible = (
        np.zeros(size, np.int32),
        np.empty((n_obj, size)),
        np.empty(size, np.int64),
    )
    for k in range(size):
        row, rank, count = order[k], 0, 0
        for j in range(n_obj):
            cells[j, k] = keys[row, j]
        possible[:k] = 1
        for j in range(1, n_obj):  # these loops vectorise, and rule out most pairs
            own, others = cells[j, k], cells[j]
            for i in range(k):
                possible[i] &= others[i] <= own
        for i in range(k):
            count += possible[i]
        for i in range(k if count else 0):
            if possible[i] and ranks[order[i]] >= rank and epsilon_dominates(keys, order[i], row):
                rank = ranks[order[i]] + 1
        ranks[row] = rank
    return ranks


@kernel
def epsilon_dominator(keys: Floats, row: int, among: Ints) -> int:
    """The first of `among` that ε-dominates `row`, or -1."""
    for other in among:
        if epsilon_dominates(keys, other, row):
            return other
    return -1


@partial(kernel, inline="always")
def epsilon_dominates(keys: Floats, one: int, other: int) -> bool:
    n_obj, better = keys.shape[1] // 2, False
    for j in range(2 * n_obj):
        if j == n_obj and better:  # the cells have decided
            break
        if keys[one, j] > keys[other, j]:
            return False
        better |= keys[one, j] < keys[other, j]
    return better
