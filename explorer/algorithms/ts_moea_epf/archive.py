"""The archive that the gas learns from, cut down to size by angle (Algorithm 2)."""

from math import sqrt

import numpy as np

from explorer.arrays import Bools, Floats, Ints
from explorer.geometry.angles import squares_from, unit_rays
from explorer.geometry.diversity.neighbours import (
    Neighbours,
    closest_pair,
    enter,
    leave,
    nobody_among,
)
from explorer.geometry.scanning import first_largest_root, first_least_root, least
from explorer.kernels import helper, kernel, lean_helper


def filter_archive(points: Floats, extremes: Ints, size: int) -> Ints:
    """The rows of at most `size` normalised points. Chords between rays stand in for angles."""
    if len(points) <= size:
        return np.arange(len(points))
    table = nobody_among(unit_rays(points))
    _spread_then_swap(np.array(points.T, order="C"), table, extremes[:size], size)
    return table.present.nonzero()[0]


@kernel
def _spread_then_swap(columns: Floats, table: Neighbours, extremes: Ints, size: int) -> None:
    """Each of the others joins the spread in turn, and the weaker of the closest pair goes."""
    picks, nearest_squares = _spread(table.columns, extremes, size)
    present, newcomers = table.present, np.ones(len(table.present), np.bool_)
    for row in picks:
        present[row], newcomers[row] = True, False
    if _swap_unless_tied(columns, table.columns, nearest_squares, present):
        return
    # Of two nearest at one distance, the table names one by the order of their coming.
    present[:] = False
    for row in picks:
        enter(table, row)
    for row in range(len(present)):
        if newcomers[row]:
            enter(table, row)
            leave(table, _weaker(columns, present, *closest_pair(table)))


@helper
def _spread(rays: Floats, extremes: Ints, size: int) -> tuple[Ints, Floats]:
    """The extremes, then always the farthest; and each ray's squared chord to the nearest pick."""
    picks, squares = np.empty(size, np.int64), np.empty(rays.shape[1])
    nearest, remoteness = np.full(len(squares), np.inf), np.full(len(squares), np.inf)
    for turn in range(size):
        picks[turn] = pick = (
            extremes[turn] if turn < len(extremes) else first_largest_root(remoteness)
        )
        _measure(rays, rays, pick, squares)
        _lower(nearest, squares)
        _lower(remoteness, squares)
        remoteness[pick] = -1.0
    return picks, nearest


@helper
def _swap_unless_tied(columns: Floats, rays: Floats, nearest: Floats, present: Bools) -> bool:
    """Without ties no table is needed: the squared chord to each member's `nearest` will do."""
    members, squares, spare = rays.copy(), np.empty(len(present)), np.empty(len(present))
    newcomers = [row for row in range(len(present)) if not present[row]]
    for row in newcomers:
        members[0, row] = nearest[row] = np.inf  # which puts it infinitely far from all
    closest = first_least_root(nearest)
    for row in newcomers:
        _measure(members, rays, row, squares)
        own = least(squares)
        one = row if own < nearest[closest] else closest
        if one != row:
            _measure(members, rays, one, squares)
        other = _only_nearest(squares)
        if other < 0 or sqrt(own) == sqrt(nearest[closest]):
            return False
        present[row] = True
        loser = _weaker(columns, present, one, other)
        present[loser] = False
        if loser != row:
            _join(members, rays, nearest, row, squares)
            _drop(members, rays, nearest, loser, squares, spare)
            closest = first_least_root(nearest)
    return True


@lean_helper
def _only_nearest(squares: Floats) -> int:
    """-1 if two are equally near. `squares` is used up."""
    row = first_least_root(squares)
    chord, squares[row] = sqrt(squares[row]), np.inf
    return row if chord < sqrt(least(squares)) else -1


@lean_helper
def _join(members: Floats, rays: Floats, nearest: Floats, row: int, squares: Floats) -> None:
    _measure(members, rays, row, squares)
    _lower(nearest, squares)
    members[0, row], nearest[row] = rays[0, row], least(squares)


@lean_helper
def _drop(
    members: Floats, rays: Floats, nearest: Floats, row: int, squares: Floats, spare: Floats
) -> None:
    members[0, row] = nearest[row] = np.inf
    _measure(members, rays, row, squares)
    for other in range(len(squares)):
        if (squares[other] == nearest[other]) & (nearest[other] < np.inf):
            _measure(members, rays, other, spare)
            nearest[other] = least(spare)


@lean_helper
def _measure(members: Floats, rays: Floats, row: int, squares: Floats) -> None:
    squares_from(members, rays[:, row], squares)
    squares[row] = np.inf


@lean_helper
def _lower(values: Floats, bounds: Floats) -> None:
    for i in range(len(values)):
        value, bound = values[i], bounds[i]
        values[i] = bound if bound < value else value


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
