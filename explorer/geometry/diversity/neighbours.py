"""Each point's two nearest neighbours, kept up to date in O(N) as points come and go."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from explorer.arrays import Bools, Floats, Ints
from explorer.geometry.angles import squares_from
from explorer.geometry.scanning import first_least, first_least_root
from explorer.kernels import kernel, lean_helper

_PAST_ROUNDING = 1 + 1e-12  # squaring a root can give a little less than its square


class Neighbours(NamedTuple):
    """The table. One who leaves keeps the neighbours that it had last.

    Attributes:
        columns: the points, transposed.
        nearest, gaps: two for each point, with -1 and infinity where there is no neighbour.
        max_norm: distances are the largest difference in any coordinate, and not Euclidean.
        scratch: two rows to work in.
    """

    columns: Floats
    present: Bools
    nearest: Ints
    gaps: Floats
    max_norm: bool
    scratch: Floats


def nobody_among(points: Floats, *, max_norm: bool = False) -> Neighbours:
    """A table for `points` that none of them has entered yet."""
    shape = 2, len(points)  # and transposed, so that the loops down a column vectorise
    columns, present = np.array(points.T, order="C"), np.zeros(len(points), bool)
    nearest, gaps = np.full(shape, -1).T, np.full(shape, np.inf).T
    return Neighbours(columns, present, nearest, gaps, max_norm, np.empty(shape))


@lean_helper
def enter(table: Neighbours, row: int) -> None:
    """Add a point."""
    _find_own(table, row)
    _mask_the_absent(table, table.scratch[0])
    _introduce(table, row, table.scratch[1])


@lean_helper
def enter_at_first(table: Neighbours, row: int) -> None:
    """A quicker `enter` while all have come this way and none has left.

    The absent keep up their neighbours too, so a newcomer need not look for its own.
    """
    _measure_from(table, row)
    table.scratch[0, row] = np.inf
    _introduce(table, row, table.scratch[0])


@kernel
def enter_all(table: Neighbours) -> None:
    for row in range(len(table.present)):
        enter_at_first(table, row)


@lean_helper
def _introduce(table: Neighbours, row: int, measured: Floats) -> None:
    """`measured` is as `_measure_from` gives it. Few are near enough for their root to be taken.

    On a tie the present keep their neighbour, and the absent take the earlier row.
    """
    first, second, present = table.nearest[:, 0], table.nearest[:, 1], table.present
    first_gap, second_gap = table.gaps[:, 0], table.gaps[:, 1]
    for other in range(len(measured)):
        held_gap, next_gap = first_gap[other], second_gap[other]
        if not measured[other] <= (next_gap if table.max_norm else next_gap**2 * _PAST_ROUNDING):
            continue
        gap = measured[other] if table.max_norm else sqrt(measured[other])
        absent = not present[other]
        if gap < held_gap or (absent and gap == held_gap and row < first[other]):
            second[other], second_gap[other] = first[other], held_gap
            first[other], first_gap[other] = row, gap
        elif gap < next_gap or (absent and gap == next_gap and row < second[other]):
            second[other], second_gap[other] = row, gap
    present[row] = True


@lean_helper
def leave(table: Neighbours, row: int) -> None:
    present, first, second = table.present, table.nearest[:, 0], table.nearest[:, 1]
    present[row] = False
    for other in range(len(present)):
        if (first[other] == row or second[other] == row) and present[other]:
            _find_own(table, other)


@lean_helper
def closest_pair(table: Neighbours) -> tuple[int, int]:
    """The earlier row first. At least two must be present."""
    _mask_the_absent(table, table.gaps[:, 0])
    best = first_least(table.scratch[1])
    while not table.present[best]:  # every gap is infinite
        best += 1
    return best, table.nearest[best, 0]


@lean_helper
def _find_own(table: Neighbours, row: int) -> None:
    _measure_from(table, row)
    _mask_the_absent(table, table.scratch[0])
    gaps, other = table.scratch[1], row
    for place in range(2):
        gaps[other] = np.inf
        other = first_least(gaps) if table.max_norm else first_least_root(gaps)
        table.nearest[row, place] = other if gaps[other] < np.inf else -1
        table.gaps[row, place] = gaps[other] if table.max_norm else sqrt(gaps[other])


@lean_helper
def _measure_from(table: Neighbours, row: int) -> None:
    """This leaves in `scratch[0]` its distances to all, squared if they are Euclidean."""
    if table.max_norm:
        _largest_differences(table.columns, row, table.scratch[0])
    else:
        squares_from(table.columns, table.columns[:, row], table.scratch[0])


@lean_helper
def _mask_the_absent(table: Neighbours, values: Floats) -> None:
    """Copy the values to `scratch[1]`, with infinity for the absent and for NaN."""
    present, kept = table.present, table.scratch[1]
    for row in range(len(kept)):
        value = values[row]
        kept[row] = value if present[row] & (value < np.inf) else np.inf


@lean_helper
def _largest_differences(columns: Floats, row: int, distances: Floats) -> None:
    for other in range(len(distances)):
        distances[other] = 0.0
    for j in range(len(columns)):
        own = columns[j, row]
        for other in range(len(distances)):
            distances[other] = max(distances[other], abs(columns[j, other] - own))
