"""Each point's two nearest neighbours, kept up to date in O(N) as points come and go."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from explorer.arrays import Bools, Floats, Ints
from explorer.kernels import kernel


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
    _find_own(table, row, distances)
    for other, gap in enumerate(distances):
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
    columns, present, nearest, _ = table
    present[row] = False
    for other in range(len(present)):
        if present[other] and (nearest[other, 0] == row or nearest[other, 1] == row):
            _find_own(table, other, distances_from(columns, other))


@kernel
def closest_pair(table: Neighbours) -> tuple[int, int]:
    """The earlier row first. At least two must be present."""
    _, present, nearest, gaps = table
    best = -1
    for row in range(len(present)):
        if present[row] and (best < 0 or gaps[row, 0] < gaps[best, 0]):
            best = row
    return best, nearest[best, 0]


@kernel
def _find_own(table: Neighbours, row: int, distances: Floats) -> None:
    first, second, first_gap, second_gap = -1, -1, np.inf, np.inf
    for other, gap in enumerate(distances):
        if gap < second_gap and table.present[other] and other != row:
            if gap < first_gap:
                first, second, first_gap, second_gap = other, first, gap, first_gap
            else:
                second, second_gap = other, gap
    table.nearest[row, 0], table.nearest[row, 1] = first, second
    table.gaps[row, 0], table.gaps[row, 1] = first_gap, second_gap


@kernel
def distances_from(columns: Floats, row: int) -> Floats:
    """From one point to all. With an objective a row of `columns`, the loops vectorise."""
    distances = np.zeros(columns.shape[1])
    for j in range(len(columns)):
        own = columns[j, row]
        for other in range(len(distances)):
            distances[other] += (columns[j, other] - own) ** 2
    for other in range(len(distances)):
        distances[other] = sqrt(distances[other])
    return distances
