"""A reference front: its units, its best arrangements of points, and where a point lies on it."""

from dataclasses import replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import nnls
from scipy.spatial import KDTree

from explorer.arrays import Floats
from explorer.geometry.covering import even_rows, k_medians, nearest_distinct_rows
from explorer.geometry.normalisation import unit_box
from explorer.geometry.shape.outline import Outline

MOST_REFERENCE_POINTS = 20_000
_DECIMALS = 7  # so that the rounding errors of other units decide no tie
_LANDMARKS = 600
_FARTHEST = 1e100  # its square is still a number


class BestCover(NamedTuple):
    """The best arrangement found of so many points on a reference.

    Attributes:
        gaps: from each reference point to the nearest of them. Their mean is the least IGD found.
        radius: for each reference point, the widest gap that is usual around it.
    """

    points: Floats
    gaps: Floats
    radius: Floats


def best_cover(front: Floats, count: int) -> BestCover:
    """Of distinct points, in whatever units they have."""
    points = front[nearest_distinct_rows(front, k_medians(front, count))]
    gaps, cell = KDTree(points).query(front)
    widest = np.zeros(len(points))
    np.maximum.at(widest, cell, gaps)
    return BestCover(points, gaps, np.maximum(widest[cell], np.quantile(gaps, 0.95)))


class Reference:
    """`F` holds the distinct points of a front in a fixed order, and `points` the same, scaled.

    Of a very large front they are a fixed random part. Without `scale`, all objectives are divided
    by one number, and `least_igd` is in their own units.
    """

    def __init__(self, front: Floats, *, scale: bool = True) -> None:
        box = unit_box(front)
        self._box = box if scale else replace(box, scale=np.full_like(box.scale, box.scale.max()))
        self._unit = 1.0 if scale else float(box.scale.max())
        points, rows = np.unique(self.scaled(front), axis=0, return_index=True)
        if len(rows) > MOST_REFERENCE_POINTS:
            drawn = np.random.default_rng(0).choice(len(rows), MOST_REFERENCE_POINTS, replace=False)
            points, rows = points[np.sort(drawn)], rows[np.sort(drawn)]
        self.F, self.points = front[rows], points
        self._tree, self._covers = KDTree(points), dict[int, BestCover]()

    def scaled(self, F: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return self._box.apply(F).clip(-_FARTHEST, _FARTHEST).round(_DECIMALS)

    def best(self, count: int) -> BestCover:
        if count not in self._covers:
            self._covers[count] = best_cover(self.points, count)
        return self._covers[count]

    def least_igd(self, count: int) -> float:
        return self._unit * float(self.best(count).gaps.mean())

    @cached_property
    def outline(self) -> Outline:
        return Outline(self.points[even_rows(self.points, _LANDMARKS)])

    def projected(self, points: Floats) -> Floats:
        """Scaled points, each moved onto the front: into the hull of its nearest reference points.

        The nearest point alone would also move it along the front, if the reference is coarse.
        """
        count = min(2 * points.shape[1] + 2, len(self.points))
        corners = self.points[self._tree.query(points, range(1, count + 1))[1]]
        return np.array([nearest_in_hull(*pair) for pair in zip(points, corners, strict=True)])


def overreach(points: Floats) -> Floats:
    """For each objective, by what factor the bulk of these scaled points reaches past the front.

    From far away the nearest part of a front is the same for all points. Divided by this, they
    lie about where they are heading. It is 1 for points on the front.
    """
    return np.maximum(np.quantile(points, 0.9, axis=0, method="lower"), 1.0)


def nearest_in_hull(point: Floats, corners: Floats) -> Floats:
    """The convex combination of `corners` that is nearest to `point` (Lawson and Hanson, ch. 23).

    >>> nearest_in_hull(np.array([1.0, 1.0]), np.array([[0.0, 1.0], [1.0, 0.0]])).round(6)
    array([0.5, 0.5])
    """
    offsets = (corners - point).T
    ridge = 1e-4 * np.eye(len(corners))  # SciPy 1.13's nnls fails on dependent columns
    system = np.vstack([offsets / max(np.abs(offsets).max(), 1e-300), ridge, np.ones(len(corners))])
    weights = nnls(system, np.eye(len(system))[-1], maxiter=100 * len(corners))[0]
    return weights @ corners / weights.sum()


def reference_of(front: Floats, *, scale: bool = True) -> Reference:
    """The same object for the same front, so that its best arrangements are found once."""
    return _reference_of(np.asarray(front, dtype=float).tobytes(), front.shape[1], scale)


@lru_cache(maxsize=12)
def _reference_of(numbers: bytes, n_obj: int, scale: bool) -> Reference:
    return Reference(np.frombuffer(numbers).reshape(-1, n_obj).copy(), scale=scale)
