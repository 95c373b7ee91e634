"""Farthest-point sampling (Gonzalez 1985): always pick the point farthest from all picks."""

from math import sqrt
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


def pick_farthest(points: Floats, starts: Ints, count: int, *, squared: bool = True) -> Farthest:
    """From the distinct rows `starts`, of which there must be between 1 and `count`.

    Two squares that differ in the last digit can have one root. So whether `squared` distances
    are compared decides ties, and with them a seeded run.
    """
    columns = np.array(points.T, order="C")
    picks, nearest, gaps = _pick(columns, np.array(starts, np.int64), count, squared)
    return Farthest(picks, nearest, np.sqrt(gaps) if squared else gaps)


@kernel
def _pick(columns: Floats, starts: Ints, count: int, squared: bool) -> tuple[Ints, Ints, Floats]:
    size = columns.shape[1]
    picks, nearest, least = np.empty(count, np.int64), np.full(size, -1), np.full(size, np.inf)
    waiting, squares, farthest = np.full(size, True), np.empty(size), 0
    for row in starts:
        waiting[row] = False
    for turn in range(count):
        pick = picks[turn] = starts[turn] if turn < len(starts) else farthest
        waiting[pick], most = False, -1.0
        squares_from(columns, columns[:, pick], squares)
        for row in range(size):
            if waiting[row]:
                gap = squares[row] if squared else sqrt(squares[row])
                if gap < least[row]:
                    nearest[row], least[row] = pick, gap
                if least[row] > most:
                    farthest, most = row, least[row]
    return picks, nearest, least
