"""Knees: points that stand out towards the ideal point from those around them."""

from typing import NamedTuple

import numpy as np
import scipy

from explorer.arrays import Floats, Ints
from explorer.geometry.shape.heights import height_of
from explorer.geometry.shape.local import CONCAVE, CONVEX
from explorer.geometry.shape.outline import Outline

APART = 0.2  # of two knees closer than this, the weaker is none
SURROUNDINGS = 0.5
LEAST_BULGE = 0.02
BEYOND_NOISE = 6.0
MARGIN = 1.15  # a count is sure if no bulge is within this factor of the least
CORNER_REACH = 0.08
CORNER_TURN = np.radians(20)
_ARM_POINTS = 2
_FEW_POINTS = 12
_MOST_CANDIDATES = 12
_MOST_TRIED = 8
_MOST_MIXED = 300


class Knees(NamedTuple):
    """Their rows, the strongest first, and how few and how many there may be."""

    rows: Ints
    fewest: int
    most: int


def bulge(point: Floats, others: Floats) -> float:
    """How much higher a mixture of the others can be that is nowhere better than the point.

    It is 0 all over a flat or a concave front, whatever its dimension.
    """
    steps = np.vstack([others[:: -(-len(others) // _MOST_MIXED)], point]) - point
    mixture = {"A_eq": np.ones((1, len(steps))), "b_eq": [1.0]}
    found = scipy.optimize.linprog(
        -height_of(steps), A_ub=-steps.T, b_ub=np.zeros(len(point)), **mixture
    )
    return -float(found.fun) if found.success else 0.0


def knees_of(points: Floats, landmarks: Ints, outline: Outline, *, only_one: bool) -> Knees:
    """A knee is the lowest point for some way around (Das 1999), or else a curve's sharp corner.

    It must not rest on one point: when that is left out, another close by takes its place.
    A smooth convex surface has `only_one`, the lowest.
    """
    least = max(LEAST_BULGE, BEYOND_NOISE * outline.noise)
    search = _Search(points, landmarks, outline)
    strays: list[int] = []
    while True:
        found = search.without(strays, least / MARGIN)
        if only_one:
            found = sorted(found, key=lambda row: height_of(points[row]))[:1]
        stray = next((row for row in found if not search.supports(row, strays, least / 2)), None)
        if stray is None:
            break
        strays.append(stray)
    found.sort(key=search.strength, reverse=True)
    strengths = np.array([search.strength(row) for row in found])
    rows = np.array(found, dtype=int)[strengths > least]
    return Knees(rows, int((strengths > MARGIN * least).sum()), len(found))


class _Search:
    """Rows are those of `points`."""

    def __init__(self, points: Floats, landmarks: Ints, outline: Outline) -> None:
        self._points, self._landmarks, self._outline = points, landmarks, outline
        self._strengths: dict[int, float] = {}
        on_a_curve = np.array(outline.dimensions)[outline.piece] == 1
        turning = np.where(on_a_curve, outline.bends.curvature, 0.0)
        self._turns = [
            row
            for row in _peaks(outline.points, turning, 1)
            if turning[row] * CORNER_REACH > CORNER_TURN / 3
        ]

    def strength(self, row: int) -> float:
        if row not in self._strengths:
            point, outline = self._points[row], self._outline
            # A concave front is steep at its ends, where a little noise makes a large bulge.
            at_an_end = self._bend(point) == CONCAVE and point.max() > 1 - CORNER_REACH
            self._strengths[row] = 0 if at_an_end else bulge(point, _around(outline.points, point))
        return self._strengths[row]

    def without(self, strays: list[int], least: float) -> list[int]:
        rows = np.delete(np.arange(len(self._points)), strays)
        points, spread = self._points[rows], self._points[np.setdiff1d(self._landmarks, strays)]
        turns = (_corner_near(points, self._outline.points[row]) for row in self._turns)
        corners = [int(rows[row]) for row in turns if row is not None]
        peaks = _peaks(spread, -height_of(spread), max(self._outline.dimensions))
        lows = [self._low_near(rows, spread[row]) for row in peaks]
        knees: list[int] = []
        # A corner is the better place for a knee than a low point beside it.
        for candidates in (corners, lows):
            for row in sorted(candidates, key=self.strength, reverse=True):
                if self.strength(row) > least and not (self._gaps(row, knees) < APART).any():
                    knees.append(row)
        return knees

    def supports(self, row: int, strays: list[int], least: float) -> bool:
        reach = _reach(self._gaps(row, self._landmarks), max(self._outline.dimensions))
        return bool((self._gaps(row, self.without([*strays, row], least)) <= reach).any())

    def _low_near(self, rows: Ints, centre: Floats) -> int:
        """The lowest, unless the front ends so soon after a bend that one before it bulges more."""
        near = rows[np.linalg.norm(self._points[rows] - centre, axis=1) <= APART / 4]
        near = near[height_of(self._points[near]).argsort(kind="stable")]
        if self.strength(int(near[0])) > MARGIN * LEAST_BULGE or self._bend(centre) != CONVEX:
            return int(near[0])
        return max(near[:: -(-len(near) // _MOST_TRIED)].tolist(), key=self.strength)

    def _bend(self, point: Floats) -> int:
        return int(self._outline.bends.sign[self._outline.nearest(point)])

    def _gaps(self, row: int, others: Ints | list[int]) -> Floats:
        return np.linalg.norm(self._points[others] - self._points[row], axis=1)


def _reach(gaps: Floats, dimension: int) -> float:
    """APART, or as far as it takes to have neighbours on every side."""
    return max(APART, np.sort(gaps)[: 3 * dimension**2 + 1][-1])


def _peaks(points: Floats, values: Floats, dimension: int) -> list[int]:
    """The rows of the greatest values that nothing within reach exceeds."""
    covered, peaks = np.zeros(len(points), dtype=bool), []
    for row in np.argsort(-values, kind="stable").tolist():
        if not covered[row]:
            gaps = np.linalg.norm(points - points[row], axis=1)
            near = gaps <= _reach(gaps, dimension)
            covered |= near
            if values[near].max() <= values[row]:
                peaks.append(row)
        if len(peaks) == _MOST_CANDIDATES:
            break
    return peaks


def _around(points: Floats, centre: Floats) -> Floats:
    """Of few points all, since a knee's whole arm may then be one long step."""
    if len(points) <= _FEW_POINTS:
        return points
    gaps = np.linalg.norm(points - centre, axis=1)
    enough = np.sort(gaps)[: 3 * points.shape[1]][-1]
    return points[gaps <= max(SURROUNDINGS, enough)]


def _corner_near(points: Floats, centre: Floats) -> int | None:
    """The point farthest from the chord across `centre`, if the curve turns there all at once."""
    gaps = np.linalg.norm(points - centre, axis=1)
    rows = np.flatnonzero(gaps <= CORNER_REACH)
    if len(rows) < 3:
        return None
    near = points[rows]
    one = near[gaps[rows].argmax()]
    chord = near[np.linalg.norm(near - one, axis=1).argmax()] - one
    beside = (near - one) - np.outer((near - one) @ chord, chord) / (chord @ chord)
    row = int(rows[np.linalg.norm(beside, axis=1).argmax()])
    close, wide = (_turn(points - points[row], chord, k * CORNER_REACH) for k in (1, 2))
    # Twice the reach doubles the turn of a smooth bend, and leaves a corner's as it is.
    return row if close > CORNER_TURN and wide < 1.25 * close else None


def _turn(spokes: Floats, chord: Floats, reach: float) -> float:
    """The angle between the outer halves of the arms that leave the origin; NaN if one lacks."""
    lengths, arms = np.linalg.norm(spokes, axis=1), []
    for side in (-1, 1):
        arm = (side * spokes @ chord > 0) & (lengths <= reach)
        if arm.sum() < _ARM_POINTS:
            return np.nan
        outer = arm & (lengths > lengths[arm].max() / 2)
        arms.append(side * (spokes[outer] / lengths[outer, None]).mean(axis=0))
    cosine = arms[0] @ arms[1] / np.linalg.norm(arms, axis=1).prod()
    return float(np.arccos(np.clip(cosine, -1, 1)))
