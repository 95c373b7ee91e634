"""One number for a point under a weight vector, and the contours on which it is constant.

The three ways are those of Zhang and Li 2007. Lower is better.
"""

from enum import IntEnum
from itertools import pairwise

import numpy as np
from scipy.linalg import null_space

from explorer.arrays import Floats

PENALTY = 5.0  # θ of the penalised boundary intersection
_CONE_SIDES = 24


class Scalarisation(IntEnum):
    """The numbers are stored in run files."""

    WEIGHTED_SUM = 0
    TCHEBYCHEFF = 1
    PBI = 2

    @property
    def label(self) -> str:
        return ("weighted sum", "Tchebycheff", "PBI")[self]

    @property
    def word(self) -> str:
        """Its name in an address, a command or a file."""
        return self.label.lower().replace(" ", "-")


def scalarised(kind: Scalarisation, F: Floats, weights: Floats, ideal: Floats) -> Floats:
    """A value for each row of F. No point may be better than `ideal` in any objective.

    >>> F, weights = np.array([[1.0, 3.0]]), np.array([0.5, 0.5])
    >>> [scalarised(kind, F, weights, np.zeros(2)).round(2).item() for kind in Scalarisation]
    [2.0, 1.5, 9.9]
    """
    if kind == Scalarisation.WEIGHTED_SUM:
        return F @ weights
    if kind == Scalarisation.TCHEBYCHEFF:
        return ((F - ideal) * weights).max(axis=-1)
    unit = weights / np.linalg.norm(weights)
    along = (F - ideal) @ unit
    return along + PENALTY * np.linalg.norm(F - ideal - along[..., None] * unit, axis=-1)


def search_direction(kind: Scalarisation, weights: Floats) -> Floats:
    """From the ideal point through the contours' corners. A weighted sum has none: its normal.

    Tchebycheff's corners lie where all weighted gaps are equal, which is along 1 / w.
    """
    if kind != Scalarisation.TCHEBYCHEFF:
        return weights
    return 1 / weights if weights.all() else (weights == 0).astype(float)


def contour(
    kind: Scalarisation, weights: Floats, ideal: Floats, level: float, worst: Floats
) -> list[Floats]:
    """Where the value is `level`: segments for two objectives, and convex polygons for three.

    An endless contour reaches at least as far as the box from `ideal` to `worst`.

    >>> half, origin = np.array([0.5, 0.5]), np.zeros(2)
    >>> [side.tolist() for side in contour(Scalarisation.TCHEBYCHEFF, half, origin, 1, origin + 9)]
    [[[2.0, 2.0], [2.0, 0.0]], [[2.0, 2.0], [0.0, 2.0]]]
    """
    if kind == Scalarisation.TCHEBYCHEFF:
        corner = ideal + np.divide(level, weights, out=worst - ideal, where=weights > 0)
        return [_side_of_box(ideal, corner, j) for j in np.flatnonzero(weights).tolist()]
    length = np.linalg.norm(weights)
    unit, across = weights / length, null_space(weights[None]).T
    if kind == Scalarisation.WEIGHTED_SUM:
        foot = ideal + unit * (level - ideal @ weights) / length
        return [foot + 2 * np.linalg.norm(worst - ideal) * _ring(across, 4)]
    apex, rim = ideal + level * unit, ideal + level / PENALTY * _ring(across, _CONE_SIDES)
    if len(ideal) == 2:
        return [np.array([apex, end]) for end in rim]
    return [np.array([apex, *ends]) for ends in pairwise([*rim, rim[0]])]


def _ring(basis: Floats, count: int) -> Floats:
    """Unit vectors evenly round the origin in a plane, or both ways along a line."""
    if len(basis) == 1:
        return np.vstack([basis, -basis])
    angles = np.arange(count) * 2 * np.pi / count
    return np.column_stack([np.cos(angles), np.sin(angles)]) @ basis


def _side_of_box(low: Floats, high: Floats, axis: int) -> Floats:
    """The side on which `axis` is highest, going round from the highest corner."""
    lowered = [[0], [1]] if len(low) == 2 else [[0, 0], [0, 1], [1, 1], [1, 0]]
    return np.where(np.insert(lowered, axis, 0, axis=1), low, high)
