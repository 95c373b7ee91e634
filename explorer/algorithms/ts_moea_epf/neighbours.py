"""Each point's two nearest neighbours, kept up to date in O(N) as points come and go."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from explorer.arrays import Bools, Floats, Ints
from explorer.geometry.angles import squares_from
from explorer.kernels import helper, kernel


class Neighbours(NamedTuple):
    """The table. One who leaves keeps the neighbours that it had last.

    Attributes:
        columns: the points, transposed.
        nearest, gaps: two for each point, with -1 and infinity where there is no neighbour.
    """

    columns: Floats
    present: Bools
    nearest: Ints
    gaps: Floats


def nobody_among(points: Floats) -> Neighbours:
    """A table for `points` that none of them has entered yet."""
    shape = len(points), 2
    columns, present = np.array(points.T, order="C"), np.zeros(len(points), bool)
    return Neighbours(columns, present, np.full(shape, -1), np.full(shape, np.inf))


@kernel
def enter(table: Neighbours, row: int) -> Floats:
    """Add a point, and return its distances to all, present or not."""
    columns, present, nearest, gaps = table
    distances = distances_from(columns, row)
    _find_own(present, nearest, gaps, row, distances)
    for other in range(len(distances)):
        gap = distances[other]
        if gap < gaps[other, 1] and present[other]:
            if gap < gaps[other, 0]:
                nearest[other, 1], gaps[other, 1] = nearest[other, 0], gaps[other, 0]
                nearest[other, 0], gaps[other, 0] = row, gap
            else:
                nearest[other, 1], gaps[other, 1] = row, gap
    present[row] = True
    return distances


@kernel
def leave(table: Neighbours, row: int) -> None:
    columns, present, nearest, gaps = table
    present[row] = False
    for other in range(len(present)):
        if (nearest[other, 0] == row or nearest[other, 1] == row) and present[other]:
            _find_own(present, nearest, gaps, other, distances_from(columns, other))


@kernel
def closest_pair(table: Neighbours) -> tuple[int, int]:
    """The earlier row first. At least two must be present."""
    _, present, nearest, gaps = table
    best, least = -1, np.inf
    for row in range(len(present)):
        if (gaps[row, 0] < least or best < 0) and present[row]:
            best, least = row, gaps[row, 0]
    return best, nearest[best, 0]


@helper
def _find_own(present: Bools, nearest: Ints, gaps: Floats, row: int, distances: Floats) -> None:
    first, second, first_gap, second_gap = -1, -1, np.inf, np.inf
    for other in range(len(distances)):
        gap = distances[other]
        if gap < second_gap and present[other] and other != row:
            if gap < first_gap:
                first, second, first_gap, second_gap = other, first, gap, first_gap
            else:
                second, second_gap = other, gap
    nearest[row, 0], nearest[row, 1] = first, second
    gaps[row, 0], gaps[row, 1] = first_gap, second_gap


@kernel
def distances_from(columns: Floats, row: int) -> Floats:
    """From one point to all."""
    distances = np.empty(columns.shape[1])
    squares_from(columns, columns[:, row], distances)
    for other in range(len(distances)):
        distances[other] = sqrt(distances[other])
    return distances
