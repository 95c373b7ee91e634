"""Knees: points that stand out towards the ideal point from those around them."""

import numpy as np
import scipy
from scipy.spatial import KDTree

from explorer.arrays import Floats, Ints
from explorer.geometry.shape.heights import height_of

APART = 0.2  # of two knees closer than this, the weaker is none
SURROUNDINGS = 0.5
LEAST_BULGE = 0.02
BEYOND_NOISE = 6.0
CORNER_REACH = 0.08
CORNER_SHARPNESS = 0.12  # bulge over reach: a turn of about 14° to each side
_MOST_CANDIDATES = 12
_MOST_MIXED = 300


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


def knee_rows(points: Floats, landmarks: Ints, turning: Floats, noise: float) -> Ints:
    """Rows of `points`, strongest first. `turning` is the convex curvature of landmarks on curves.

    A knee is the lowest point for some way around (Das 1999), or else a sharp corner of a curve.
    """
    spread, heights, tree = points[landmarks], height_of(points), KDTree(points)
    least = max(LEAST_BULGE, BEYOND_NOISE * noise)
    lows = []
    for row in landmarks[_peaks(spread, -heights[landmarks])]:
        near = np.array(tree.query_ball_point(points[row], APART / 4, return_sorted=True))
        lows.append(int(near[heights[near].argmin()]))
    corners = [
        corner
        for row in _peaks(spread, turning)
        if turning[row] * CORNER_REACH > CORNER_SHARPNESS
        and (corner := _corner_near(points, spread[row], noise)) is not None
    ]
    strengths = {row: bulge(points[row], _around(spread, points[row])) for row in (*lows, *corners)}
    knees: list[int] = []
    # A corner is the better place for a knee than a low point beside it.
    for row in sorted(strengths, key=lambda row: (row not in corners, -strengths[row])):
        gaps = np.linalg.norm(points[knees] - points[row], axis=1)
        if strengths[row] > least and not (gaps < APART).any():
            knees.append(row)
    return np.array(sorted(knees, key=lambda row: -strengths[row]), dtype=int)


def _peaks(points: Floats, values: Floats) -> list[int]:
    """The rows of the greatest values that nothing within APART, or next to them, exceeds."""
    covered, peaks = np.zeros(len(points), dtype=bool), []
    for row in np.argsort(-values, kind="stable").tolist():
        if not covered[row]:
            gaps = np.linalg.norm(points - points[row], axis=1)
            near = gaps <= max(APART, np.sort(gaps)[: points.shape[1] + 1][-1])
            covered |= near
            if values[near].max() <= values[row]:
                peaks.append(row)
        if len(peaks) == _MOST_CANDIDATES:
            break
    return peaks


def _around(points: Floats, centre: Floats) -> Floats:
    gaps = np.linalg.norm(points - centre, axis=1)
    enough = np.sort(gaps)[: 3 * points.shape[1]][-1]
    return points[gaps <= max(SURROUNDINGS, enough)]


def _corner_near(points: Floats, centre: Floats, noise: float) -> int | None:
    """The point farthest from the chord across `centre`, if the curve turns there all at once."""
    gaps = np.linalg.norm(points - centre, axis=1)
    rows = np.flatnonzero(gaps <= CORNER_REACH)
    near = points[rows]
    one = near[gaps[rows].argmax()]
    chord = near[np.linalg.norm(near - one, axis=1).argmax()] - one
    beside = (near - one) - np.outer((near - one) @ chord, chord) / max(chord @ chord, 1e-300)
    row = int(rows[np.linalg.norm(beside, axis=1).argmax()])
    gaps = np.linalg.norm(points - points[row], axis=1)
    close, wide = (bulge(points[row], points[gaps <= k * CORNER_REACH]) for k in (1, 2))
    # Twice the reach doubles a corner's bulge, and quadruples a smooth bend's.
    sharp = (
        close > max(CORNER_SHARPNESS * CORNER_REACH, BEYOND_NOISE * noise) and wide < 2.5 * close
    )
    return row if sharp else None
