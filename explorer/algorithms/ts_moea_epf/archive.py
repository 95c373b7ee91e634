"""The archive that the gas learns from, cut down to size by angle (Algorithm 2)."""

import numpy as np

from explorer.arrays import Bools, Floats, Ints
from explorer.geometry.angles import unit_rays
from explorer.geometry.neighbours import (
    Neighbours,
    closest_pair,
    distances_from,
    enter,
    leave,
    nobody_among,
)
from explorer.kernels import kernel


def filter_archive(points: Floats, extremes: Ints, size: int) -> Ints:
    """The rows of at most `size` normalised points. Chords between rays stand in for angles."""
    if len(points) <= size:
        return np.arange(len(points))
    table = nobody_among(unit_rays(points))
    _spread_then_swap(np.array(points.T, order="C"), table, extremes[:size], size)
    return np.flatnonzero(table.present)


@kernel
def _spread_then_swap(columns: Floats, table: Neighbours, extremes: Ints, size: int) -> None:
    remoteness, farthest = np.full(len(table.present), np.inf), 0
    for turn in range(size):
        pick = extremes[turn] if turn < len(extremes) else farthest
        chords, remoteness[pick], most = enter(table, pick), -1.0, -1.0
        for row in range(len(chords)):
            remoteness[row] = min(remoteness[row], chords[row])
            if remoteness[row] > most:
                farthest, most = row, remoteness[row]
    for row in range(len(remoteness)):
        if remoteness[row] >= 0:
            enter(table, row)
            one, other = closest_pair(table)
            own = advantage(columns, table.present, one)
            leave(table, one if own < advantage(columns, table.present, other) else other)


@kernel
def advantage(columns: Floats, present: Bools, row: int) -> float:
    """AN of Eq. 14: over its M nearest, how much it beats each at best, times how far that is."""
    gaps, last, total = distances_from(columns, row, False), len(columns) - 1, 0.0
    nearest, least = np.full(last + 1, -1), np.full(last + 1, np.inf)
    for other in range(len(gaps)):
        if gaps[other] < least[last] and present[other] and other != row:
            place = last
            while place and gaps[other] < least[place - 1]:
                nearest[place], least[place] = nearest[place - 1], least[place - 1]
                place -= 1
            nearest[place], least[place] = other, gaps[other]
    for place in range(last + 1):
        if nearest[place] >= 0:
            lead = -np.inf
            for j in range(len(columns)):
                lead = max(lead, columns[j, nearest[place]] - columns[j, row])
            total += lead * least[place]
    return total
