"""The archive that the gas learns from, cut down to size by angle (Algorithm 2)."""

import numpy as np

from explorer.arrays import Bools, Floats, Ints
from explorer.geometry.angles import unit_rays
from explorer.geometry.diversity.farthest import pick_farthest
from explorer.geometry.diversity.neighbours import (
    Neighbours,
    closest_pair,
    distances_from,
    enter,
    leave,
    nobody_among,
)
from explorer.kernels import helper, kernel


def filter_archive(points: Floats, extremes: Ints, size: int) -> Ints:
    """The rows of at most `size` normalised points. Chords between rays stand in for angles."""
    if len(points) <= size:
        return np.arange(len(points))
    rays = unit_rays(points)
    spread = pick_farthest(rays, extremes[:size], size, squared=False).picks  # lines 3 to 9
    others, archive = np.delete(np.arange(len(points)), spread), nobody_among(rays)
    _offer_each(np.array(points.T, order="C"), archive, spread, others)
    return archive.present.nonzero()[0]


@kernel
def _offer_each(columns: Floats, archive: Neighbours, spread: Ints, others: Ints) -> None:
    """Lines 10 to 15: each joins in turn, and of the closest pair the one of less AN goes."""
    for row in spread:
        enter(archive, row)
    for row in others:
        enter(archive, row)
        one, other = closest_pair(archive)
        own = advantage(columns, archive.present, one)
        leave(archive, one if own < advantage(columns, archive.present, other) else other)


@helper
def advantage(columns: Floats, present: Bools, row: int) -> float:
    """AN of Eq. 14: over its M nearest, how much it beats each at best, times how far that is."""
    gaps, total = distances_from(columns, row, present, False), 0.0
    for _ in range(len(columns)):
        near, gap, lead = 0, np.inf, -np.inf
        for other in range(len(gaps)):
            if gaps[other] < gap:
                near, gap = other, gaps[other]
        for j in range(len(columns)):
            lead = max(lead, columns[j, near] - columns[j, row])
        total += lead * gap if gap < np.inf else 0.0
        gaps[near] = np.inf
    return total
