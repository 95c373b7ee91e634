"""A few points that stand for many: those from which the rest are, on average, least far."""

import numpy as np
from scipy.spatial import KDTree

from explorer.arrays import Floats, Ints
from explorer.geometry.diversity.farthest import pick_farthest

_ROUNDS, _STEPS = 8, 4
_OVERSHOOT = 1.8  # of a step, as in successive over-relaxation
_MOVED_SHARE = 0.05


def even_rows(points: Floats, count: int) -> Ints:
    """At most `count` rows by farthest-point sampling, from the point with the least sum."""
    start = points.sum(axis=1).argmin(keepdims=True)
    return pick_farthest(points, start, min(count, len(points))).picks


def k_medians(points: Floats, count: int) -> Floats:
    """`count` centres with a small mean distance from a point to the nearest: a local optimum.

    Each centre takes Weiszfeld's steps towards the geometric median of its cell. Those alone carry
    no centre far, so between rounds the least useful ones move into the most costly cells, as in
    Fritzke's LBG-U. The points must be distinct. There is no chance in it.
    """
    centres = points[even_rows(points, count)]
    if count >= len(points):
        return centres
    best, least = centres, np.inf
    for _ in range(_ROUNDS):
        for step in range(_STEPS):
            centres = _towards_medians(points, centres, _OVERSHOOT if step < _STEPS - 1 else 1.0)
        gaps, owners = KDTree(centres).query(points, k=2)
        if gaps[:, 0].mean() < least:
            best, least = centres, gaps[:, 0].mean()
        centres = _relocated(points, centres, gaps, owners)
    return best


def nearest_distinct_rows(points: Floats, centres: Floats) -> Ints:
    """As many different rows as there are centres, each the nearest to one if it is still free."""
    rows = np.unique(KDTree(points).query(centres)[1])
    return pick_farthest(points, rows, len(centres)).picks


def _towards_medians(points: Floats, centres: Floats, length: float) -> Floats:
    gaps, owners = KDTree(centres).query(points)
    weights = 1 / np.maximum(gaps, 0.3 * gaps.mean())  # or a centre would stick to a point
    totals = np.bincount(owners, weights, len(centres))[:, None]
    pulls = (points - centres[owners]) * weights[:, None]
    pull = np.column_stack([np.bincount(owners, column, len(centres)) for column in pulls.T])
    return centres + length * pull / np.where(totals > 0, totals, 1)


def _relocated(points: Floats, centres: Floats, gaps: Floats, owners: Ints) -> Floats:
    """`gaps` and `owners` are those of each point's two nearest centres."""
    count, cell = len(centres), owners[:, 0]
    cost = np.bincount(cell, gaps[:, 0], count)
    use = np.bincount(cell, gaps[:, 1] - gaps[:, 0], count)
    moved, touched = centres.copy(), np.zeros(count + 1, dtype=bool)
    most = int(np.ceil(_MOVED_SHARE * count))
    for idle, costly in zip(use.argsort()[:most], cost.argsort()[::-1][:most], strict=True):
        if idle != costly and not touched[[idle, costly]].any() and use[idle] < cost[costly]:
            members = np.flatnonzero(cell == costly)
            half = (points[members[gaps[members, 0].argmax()]] - centres[costly]) / 2
            moved[idle], moved[costly] = centres[costly] + half, centres[costly] - half
            touched[[idle, costly, *owners[cell == idle, 1]]] = True
    return moved
