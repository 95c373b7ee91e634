"""Empirical attainment functions of two objectives (Grunert da Fonseca, Fonseca and Hall 2001).

A run attains a point if its front weakly dominates it. A run without a front attains nothing.
"""

from collections.abc import Sequence
from math import ceil

import moocore
import numpy as np

from explorer.arrays import Floats


def surface(fronts: Sequence[Floats], share: float) -> Floats:
    """The corners of the region that at least this share of the runs attain, by the first axis.

    >>> surface([np.array([[1.0, 3.0]]), np.array([[2.0, 1.0]])], 1).tolist()
    [[2.0, 3.0]]
    """
    found, needed = [F for F in fronts if len(F)], max(ceil(share * len(fronts) - 1e-9), 1)
    if needed > len(found):
        return np.empty((0, 2))
    levels = _levels(found)
    return levels[levels[:, 2] == np.unique(levels[:, 2])[needed - 1], :2]


def _levels(fronts: Sequence[Floats]) -> Floats:
    """The corners of every level, by the first axis, each with its percentile."""
    sets = np.repeat(np.arange(len(fronts)), list(map(len, fronts))) + 1
    corners = moocore.eaf(np.vstack(fronts), sets)
    return corners[np.argsort(corners[:, 0], kind="stable")]


def differences(one: Sequence[Floats], other: Sequence[Floats], x: Floats, y: Floats) -> Floats:
    """The share of `one`'s runs that attain each point of a grid, less that of `other`'s.

    The result has a row for each y (López-Ibáñez, Paquete and Stützle 2010).
    """
    return _shares(one, x, y) - _shares(other, x, y)


def _shares(fronts: Sequence[Floats], x: Floats, y: Floats) -> Floats:
    counts, found = np.zeros((len(y), len(x))), [F for F in fronts if len(F)]
    levels = _levels(found) if found else np.empty((0, 3))
    for level in np.unique(levels[:, 2]):
        corners = levels[levels[:, 2] == level]
        heights = np.r_[np.inf, corners[:, 1]][np.searchsorted(corners[:, 0], x, side="right")]
        counts += y[:, None] >= heights
    return counts / len(fronts)
