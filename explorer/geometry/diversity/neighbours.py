"""Each point's two nearest neighbours, kept up to date in O(N) as points come and go."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from explorer.arrays import Bools, Floats, Ints
from explorer.kernels import helper, kernel


class Neighbours(NamedTuple):
    """The table. One who leaves keeps the neighbours that it had last.

    Attributes:
        columns: the points, transposed.
        nearest, gaps: two for each point, with -1 and infinity where there is no neighbour.
        max_norm: distances are the largest difference in any coordinate, and not Euclidean.
    """

    columns: Floats
    present: Bools
    nearest: Ints
    gaps: Floats
    max_norm: bool


def nobody_among(points: Floats, *, max_norm: bool = False) -> Neighbours:
    """A table for `points` that none of them has entered yet."""
    shape = len(points), 2
    columns, present = np.array(points.T, order="C"), np.zeros(len(points), bool)
    return Neighbours(columns, present, np.full(shape, -1), np.full(shape, np.inf), max_norm)


@kernel
def enter_all(table: Neighbours) -> None:
    for row in range(len(table.present)):
        enter(table, row)


@helper
def enter(table: Neighbours, row: int) -> None:
    """Add a point. On a tie the others keep the neighbour that they have."""
    distances, nearest, gaps = _find_own(table, row), table.nearest, table.gaps
    for other in range(len(distances)):
        if distances[other] < gaps[other, 1]:
            place = 0 if distances[other] < gaps[other, 0] else 1
            nearest[other, 1], gaps[other, 1] = nearest[other, 0], gaps[other, 0]
            nearest[other, place], gaps[other, place] = row, distances[other]
    table.present[row] = True


@helper
def leave(table: Neighbours, row: int) -> None:
    present, nearest = table.present, table.nearest
    present[row] = False
    for other in range(len(present)):
        if ((nearest[other, 0] == row) | (nearest[other, 1] == row)) & present[other]:
            _find_own(table, other)


@helper
def closest_pair(table: Neighbours) -> tuple[int, int]:
    """The earlier row first. At least two must be present."""
    present, gaps, best = table.present, table.gaps, 0
    while not present[best]:
        best += 1
    least = gaps[best, 0]
    for row in range(len(present)):
        if (gaps[row, 0] < least) & present[row]:
            best, least = row, gaps[row, 0]
    return best, table.nearest[best, 0]


@helper
def _find_own(table: Neighbours, row: int) -> Floats:
    """Fill in a point's neighbours, the earliest of equals, and return `distances_from` it."""
    distances = distances_from(table.columns, row, table.present, table.max_norm)
    first, first_gap, second, second_gap = -1, np.inf, -1, np.inf
    for other in range(len(distances)):
        if distances[other] < second_gap:
            second, second_gap = other, distances[other]
            if second_gap < first_gap:
                first, first_gap, second, second_gap = second, second_gap, first, first_gap
    table.nearest[row, 0], table.nearest[row, 1] = first, second
    table.gaps[row, 0], table.gaps[row, 1] = first_gap, second_gap
    return distances


@helper
def distances_from(columns: Floats, row: int, present: Bools, max_norm: bool) -> Floats:
    """To every point. The absent ones and the point itself are infinitely far."""
    distances = np.empty(len(present))
    for other in range(len(present)):
        distances[other] = 0.0 if present[other] else np.inf
    distances[row] = np.inf
    for j in range(len(columns)):
        own = columns[j, row]
        for other in range(len(present)):
            step, so_far = abs(columns[j, other] - own), distances[other]
            distances[other] = max(so_far, step) if max_norm else so_far + step * step
    for other in range(0 if max_norm else len(present)):
        distances[other] = sqrt(distances[other])
    return distances
