"""Picking, again and again, the point that is farthest from all picked so far."""

from typing import NamedTuple

import numpy as np

from explorer.arrays import Floats, Ints
from explorer.geometry.angles import squares_from
from explorer.kernels import kernel


class Farthest(NamedTuple):
    """`nearest` is each point's nearest earlier pick, or -1 for a start; `gap` is how far it is."""

    picks: Ints
    nearest: Ints
    gap: Floats


def pick_farthest(points: Floats, starts: Ints, count: int) -> Farthest:
    """From the distinct rows `starts`, of which there must be between 1 and `count`."""
    picks, nearest, squares = _pick(np.array(points.T, order="C"), np.array(starts), count)
    return Farthest(picks, nearest, np.sqrt(squares))


@kernel
def _pick(columns: Floats, starts: Ints, count: int) -> tuple[Ints, Ints, Floats]:
    size = columns.shape[1]
    picks, nearest, least = np.empty(count, np.int64), np.full(size, -1), np.full(size, np.inf)
    waiting, squares, farthest = np.ones(size, np.bool_), np.empty(size), 0
    for row in starts:
        waiting[row] = False
    for turn in range(count):
        pick = picks[turn] = starts[turn] if turn < len(starts) else farthest
        waiting[pick], most = False, -1.0
        squares_from(columns, columns[:, pick], squares)
        for row in range(size):
            if waiting[row]:
                if squares[row] < least[row]:
                    nearest[row], least[row] = pick, squares[row]
                if least[row] > most:
                    farthest, most = row, least[row]
    return picks, nearest, least
