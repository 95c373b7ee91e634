"""ε-dominance: Pareto dominance between the cells of a grid, and within a cell between points."""

import numpy as np

from explorer.arrays import Floats, Ints, lexical_order
from explorer.geometry.dominance import front_rows
from explorer.kernels import helper, kernel


def cell_widths(F: Floats, ideal: Floats, epsilon: float) -> Floats:
    """ε′ of Eq. 10, from how far the non-dominated points of F reach beyond the ideal point."""
    return epsilon * (F[front_rows(F)].max(axis=0) - ideal).clip(0, 1)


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
    return _ranks_in_order(keys, lexical_order(keys))


@kernel
def _ranks_in_order(keys: Floats, order: Ints) -> Ints:
    """In lexicographic order, whatever dominates a row comes before it."""
    ranks = np.zeros(len(order), np.int32)
    for k in range(len(order)):
        row = order[k]
        for other in order[:k]:
            if ranks[other] >= ranks[row] and epsilon_dominates(keys, other, row):
                ranks[row] = ranks[other] + 1
    return ranks


@kernel
def epsilon_dominator(keys: Floats, row: int, among: Ints) -> int:
    """The first of `among` that ε-dominates `row`, or -1."""
    for other in among:
        if epsilon_dominates(keys, other, row):
            return other
    return -1


@helper
def epsilon_dominates(keys: Floats, one: int, other: int) -> bool:
    n_obj, better = keys.shape[1] // 2, False
    for j in range(2 * n_obj):
        if j == n_obj and better:  # the cells have decided
            break
        if keys[one, j] > keys[other, j]:
            return False
        better |= keys[one, j] < keys[other, j]
    return better
