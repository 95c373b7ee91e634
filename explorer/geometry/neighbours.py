"""Each point's two nearest neighbours, kept up to date in O(N) as points come and go."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from explorer.arrays import Bools, Floats, Ints
from explorer.geometry.angles import squares_from
from explorer.kernels import helper, kernel

_ABSENCE = np.array(
    [np.inf, 0.0]
)  # added to a distance, in place of a branch that is hard to predict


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
def enter(table: Neighbours, row: int) -> Floats:
    """Add a point, and return its distances to all, present or not."""
    columns, present, nearest, gaps, max_norm = table
    distances = distances_from(columns, row, max_norm)
    _find_own(present, nearest, gaps, row, distances)
    for other in range(len(distances)):
        gap = distances[other] + _ABSENCE[np.uint8(present[other])]
        if gap < gaps[other, 1]:
            if gap < gaps[other, 0]:
                nearest[other, 1], gaps[other, 1] = nearest[other, 0], gaps[other, 0]
                nearest[other, 0], gaps[other, 0] = row, gap
            else:
                nearest[other, 1], gaps[other, 1] = row, gap
    present[row] = True
    return distances


@kernel
def enter_all(table: Neighbours) -> None:
    for row in range(len(table.present)):
        enter(table, row)


@kernel
def leave(table: Neighbours, row: int) -> None:
    columns, present, nearest, gaps, max_norm = table
    present[row] = False
    for other in range(len(present)):
        if (nearest[other, 0] == row or nearest[other, 1] == row) and present[other]:
            _find_own(present, nearest, gaps, other, distances_from(columns, other, max_norm))


@kernel
def closest_pair(table: Neighbours) -> tuple[int, int]:
    """The earlier row first. At least two must be present."""
    _, present, nearest, gaps, _ = table
    best, least = -1, np.inf
    for row in range(len(present)):
        if (gaps[row, 0] < least or best < 0) and present[row]:
            best, least = row, gaps[row, 0]
    return best, nearest[best, 0]


@helper
def _find_own(present: Bools, nearest: Ints, gaps: Floats, row: int, distances: Floats) -> None:
    first, second, first_gap, second_gap = -1, -1, np.inf, np.inf
    for other in range(len(distances)):
        gap = distances[other] + _ABSENCE[np.uint8(present[other])]
        if gap < second_gap and other != row:
            if gap < first_gap:
                first, second, first_gap, second_gap = other, first, gap, first_gap
            else:
                second, second_gap = other, gap
    nearest[row, 0], nearest[row, 1] = first, second
    gaps[row, 0], gaps[row, 1] = first_gap, second_gap


@kernel
def distances_from(columns: Floats, row: int, max_norm: bool) -> Floats:
    """From one point to all."""
    distances = np.zeros(columns.shape[1])
    if max_norm:
        for j in range(len(columns)):
            own = columns[j, row]
            for other in range(len(distances)):
                distances[other] = max(distances[other], abs(columns[j, other] - own))
        return distances
    squares_from(columns, columns[:, row], distances)
    for other in range(len(distances)):
        distances[other] = sqrt(distances[other])
    return distances
