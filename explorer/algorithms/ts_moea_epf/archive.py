"""The archive that the gas learns from, cut down to size by angle (Algorithm 2)."""

from math import sqrt

import numpy as np

from explorer.arrays import Bools, Floats, Ints
from explorer.geometry.angles import squares_from, unit_rays
from explorer.geometry.neighbours import (
    Neighbours,
    closest_pair,
    enter,
    enter_at_first,
    leave,
    nearest_present,
    nobody_among,
)
from explorer.geometry.scanning import first_largest, first_least_root
from explorer.kernels import helper, kernel, lean_helper


def filter_archive(points: Floats, extremes: Ints, size: int) -> Ints:
    """The rows of at most `size` normalised points. Chords between rays stand in for angles."""
    if len(points) <= size:
        return np.arange(len(points))
    table = nobody_among(unit_rays(points))
    _spread_then_swap(np.array(points.T, order="C"), table, extremes[:size], size)
    return np.flatnonzero(table.present)


@kernel
def _spread_then_swap(columns: Floats, table: Neighbours, extremes: Ints, size: int) -> None:
    present, nearest_gap = table.present, table.gaps[:, 0]
    remoteness = np.full(len(present), np.inf)
    for turn in range(size):
        pick = extremes[turn] if turn < len(extremes) else first_largest(remoteness)
        enter_at_first(table, pick)
        for row in range(len(present)):
            gap = nearest_gap[row]
            remoteness[row] = -1.0 if present[row] else gap
    least_gap = _least_gap_unless_tied(table)
    for row in range(len(remoteness)):
        if remoteness[row] < 0:
            continue
        # Most newcomers are in the closest pair and lose there, so the table need not hear of them.
        neighbour, gap = nearest_present(table, row)
        present[row] = True
        loser = _weaker(columns, present, row, neighbour) if gap < least_gap else -1
        present[row] = False
        if loser != row:
            enter(table, row)
            leave(table, loser if loser >= 0 else _weaker(columns, present, *closest_pair(table)))
            least_gap = _least_gap_unless_tied(table)


@lean_helper
def _least_gap_unless_tied(table: Neighbours) -> float:
    """0 if some point has two nearest: even a passing newcomer can change which of them counts."""
    present, first_gap, second_gap, ties = table.present, table.gaps[:, 0], table.gaps[:, 1], 0
    for row in range(len(present)):
        ties += present[row] & (first_gap[row] == second_gap[row])
    return 0.0 if ties else first_gap[closest_pair(table)[0]]


@helper
def _weaker(columns: Floats, present: Bools, one: int, other: int) -> int:
    """The one of less advantage, or else the later."""
    earlier, later = min(one, other), max(one, other)
    upset = advantage(columns, present, earlier) < advantage(columns, present, later)
    return earlier if upset else later


@kernel
def advantage(columns: Floats, present: Bools, row: int) -> float:
    """AN of Eq. 14: over its M nearest, how much it beats each at best, times how far that is."""
    squares, total, other = np.empty(len(present)), 0.0, row
    squares_from(columns, columns[:, row], squares)
    for k in range(len(squares)):
        squares[k] = squares[k] + (0.0 if present[k] else np.inf)
    for _ in range(len(columns)):
        squares[other] = np.inf
        other, lead = first_least_root(squares), -np.inf
        for j in range(len(columns)):
            lead = max(lead, columns[j, other] - columns[j, row])
        total += lead * sqrt(squares[other]) if squares[other] < np.inf else 0.0
    return total
