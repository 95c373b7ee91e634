"""Four ways to measure between points of a front, set against each other."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import Self

import numpy as np
from scipy.spatial.distance import squareform

from explorer.arrays import Floats, Ints
from explorer.geometry.diversity.survival_score import pick_greedily
from explorer.geometry.lp.curvature import (
    NOT_ESTIMABLE,
    central_p,
    newton_p,
    reference_row,
    squared_to_diagonal,
    squared_to_origin,
)
from explorer.geometry.lp.distances import Measure
from explorer.geometry.lp.geodesic import geodesic_distance, geodesic_path, quick_geodesics
from explorer.geometry.lp.surface import lp_norm, nearest_direction, project
from explorer.geometry.normalisation import least_achievement, nearest_to_axes
from explorer.geometry.shape.description import FrontShape

MEASURES: Mapping[str, str] = MappingProxyType(
    {"geodesic": "True geodesic", "two-chord": "Two chords", "chord": "Chord", "lp": "Lp distance"}
)


def all_measures(a: Floats, b: Floats, p: float) -> dict[str, Floats]:
    """Each measure between the paired rows of `a` and `b`, which lie on the surface."""
    return {
        "geodesic": quick_geodesics(a, b, p),
        "two-chord": geodesic_distance(a, b, p),
        "chord": lp_norm(a - b, 2),
        "lp": lp_norm(a - b, p),
    }


@dataclass(frozen=True)
class FrontMeasures:
    """Normalised points, the true way between them, and what the AGE algorithms take it to be.

    Attributes:
        p, lp_p: the exponents of the two chords and of the Lp distance.
        shape: None if the front is the Lp surface of `p`, on which every length is then taken.
        rows: those of the points in `shape`.
    """

    points: Floats
    p: float
    lp_p: float
    shape: FrontShape | None = None
    rows: Ints = field(default_factory=lambda: np.empty(0, dtype=int))

    @classmethod
    def on_lp(cls, points: Floats, p: float) -> Self:
        return cls(points, p, p)

    @classmethod
    def along(cls, shape: FrontShape, rows: Ints) -> Self:
        """Each algorithm gets the p of its own formula: AGE-MOEA Eq. 4, and AGE-MOEA-II Eq. 9."""
        points = shape.normalised(shape.F[rows])
        exponents = []
        for formula, remoteness, find_extremes in (
            (newton_p, squared_to_origin, least_achievement),
            (central_p, squared_to_diagonal, nearest_to_axes),
        ):
            row = reference_row(points, find_extremes(points), remoteness)
            exponents.append((formula(points[row]) if row >= 0 else NOT_ESTIMABLE).p)
        return cls(points, exponents[0], exponents[1], shape, rows)

    def only(self, rows: Ints) -> Self:
        return replace(
            self, points=self.points[rows], rows=self.rows[rows] if self.shape else self.rows
        )

    def between(self, first: Ints, second: Ints) -> dict[str, Floats]:
        """Each measure between paired rows. The geodesic is infinite from one piece to another."""
        a, b = self.points[first], self.points[second]
        if self.shape is None:
            return all_measures(project(a, self.p), project(b, self.p), self.p)
        true = np.empty(len(first))
        for row in np.unique(first):
            pairs = first == row
            true[pairs] = self.shape.distances(self.rows[row], self.rows[second[pairs]])
        return {
            "geodesic": true,
            "two-chord": geodesic_distance(a, b, self.p),
            "chord": lp_norm(a - b, 2),
            "lp": lp_norm(a - b, self.lp_p),
        }

    def geodesic(self, first: int, second: int) -> Floats:
        """The points on the true way between two rows; none from one piece to another."""
        if self.shape:
            return self.shape.normalised(self.shape.path(self.rows[first], self.rows[second]))
        a, b = project(self.points[[first, second]], self.p)
        return geodesic_path(a, b, self.p) if first != second else np.array([a, b])


def facing_pair(points: Floats, shown: tuple[int, ...] = (0, 1, 2)) -> list[int]:
    """Rows near the last two axes shown, so that the usual camera sees their path from the side."""
    axes = np.eye(points.shape[1])
    return [nearest_direction(points, axes[j] + 0.1) for j in shown[: len(axes)][-2:]]


def some_pairs(count: int, most: int) -> tuple[Ints, Ints]:
    """Every pair of `count` rows, or the same random `most` of them every time."""
    if count * (count - 1) // 2 <= most:
        first, second = np.triu_indices(count, 1)
        return first, second
    rng = np.random.default_rng(0)
    first = rng.integers(count, size=most)
    return first, (first + rng.integers(1, count, size=most)) % count


def shortfall_by_p(points: Floats, exponents: Floats, pairs: int = 100) -> dict[str, Floats]:
    """How far two chords and one fall short of the geodesic, as shares of it.

    For each there is a row for each exponent, with the mean and the worst over the same rays.
    """
    first, second = some_pairs(len(points), pairs)
    rows: dict[str, list[tuple[float, float]]] = {"two-chord": [], "chord": []}
    for p in exponents.tolist():
        lengths = all_measures(project(points[first], p), project(points[second], p), p)
        apart = lengths["chord"] > 1e-9
        for name, found in rows.items():
            shortfall = 1 - lengths[name][apart] / lengths["geodesic"][apart]
            found.append((shortfall.mean(), shortfall.max()) if apart.any() else (0.0, 0.0))
    return {name: np.array(found) for name, found in rows.items()}


@dataclass(frozen=True)
class Subset:
    """Rows kept by greedy selection, judged by the geodesic gap from each to its nearest.

    `unevenness` is the standard deviation of those gaps over their mean: 0 is perfectly even.
    """

    rows: Ints
    least_gap: float
    unevenness: float


class DistanceTables:
    """Every distance among some points, under every measure.

    From one piece to another the true one counts as longer than any way within a piece.
    """

    def __init__(self, measures: FrontMeasures) -> None:
        points = measures.points
        lengths = measures.between(*np.triu_indices(len(points), 1))
        true, apart = lengths["geodesic"], np.isinf(lengths["geodesic"])
        true[apart] = true[~apart].max(initial=0) + lengths["chord"][apart]
        self.tables = {name: squareform(values) for name, values in lengths.items()}
        self._extremes = np.unique(nearest_to_axes(points))

    def nearest(self, measure: str) -> Ints:
        return _without_self(self.tables[measure]).argmin(axis=1)

    def misled(self, measure: str) -> Ints:
        """The rows whose nearest neighbour under `measure` is not the one along the surface."""
        true = _without_self(self.tables["geodesic"])
        chosen = true[np.arange(len(true)), self.nearest(measure)]
        return np.flatnonzero(chosen > true.min(axis=1) * (1 + 1e-9))

    def subset(self, measure: str, n: int) -> Subset:
        """What AGE-MOEA's greedy pass keeps, starting from the extreme points."""
        table = self.tables[measure]
        picks = pick_greedily(table, np.ones(len(table)), self._extremes, n, Measure.TABLE, 1.0)
        rows = np.flatnonzero(picks.order >= 0)
        gaps = _without_self(self.tables["geodesic"][np.ix_(rows, rows)]).min(axis=1)
        return Subset(rows, float(gaps.min()), float(gaps.std() / max(gaps.mean(), 1e-300)))


def _without_self(table: Floats) -> Floats:
    return np.where(np.eye(len(table), dtype=bool), np.inf, table)
