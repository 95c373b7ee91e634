"""The distances between normalised points that the AGE-MOEA family can spread them by."""

from enum import IntEnum
from math import sqrt

import numpy as np

from explorer.arrays import Bools, Floats, Ints
from explorer.geometry.lp.surface import project
from explorer.kernels import helper, kernel


class Measure(IntEnum):
    """A way to measure distance. The numbers are stored in run files."""

    CHORD = 0
    LP = 1  # AGE-MOEA, Eq. 5
    TWO_CHORD = 2  # AGE-MOEA-II, Eq. 11–13, between points on the surface
    TABLE = 3  # the "points" are the rows of a distance matrix

    @property
    def label(self) -> str:
        return ("Euclidean distance", "Lp distance", "two-chord geodesic", "given distance")[self]


def prepared(points: Floats, measure: Measure, p: float) -> Floats:
    """The points between which `measure` is taken: their projections, for the geodesic."""
    return np.array(project(points, p) if measure == Measure.TWO_CHORD else points, order="C")


def distance_matrix(a: Floats, b: Floats, measure: Measure, p: float) -> Floats:
    """The distance from each row of `a` to each row of `b`."""
    points = prepared(np.vstack([a, b]), measure, p)
    return _matrix(points, len(a), int(measure), float(p))


@kernel
def _matrix(points: Floats, split: int, measure: int, p: float) -> Floats:
    matrix = np.empty((split, len(points) - split))
    for i in range(split):
        for j in range(split, len(points)):
            matrix[i, j - split] = distance(points, i, j, measure, p)
    return matrix


@helper
def distance(points: Floats, a: int, b: int, measure: int, p: float) -> float:
    if measure == Measure.TWO_CHORD:
        return _two_chords(points, a, b, p)
    if measure == Measure.TABLE:
        return points[a, b]
    exponent = p if measure == Measure.LP else 2.0
    total = 0.0
    for j in range(points.shape[1]):
        total += abs(points[a, j] - points[b, j]) ** exponent
    return total ** (1 / exponent)


@helper
def _two_chords(points: Floats, a: int, b: int, p: float) -> float:
    """Panichella 2022, Eq. 11–13: by way of the midpoint, projected onto the surface."""
    power_sum = from_a = from_b = apart = 0.0
    for j in range(points.shape[1]):
        power_sum += abs(points[a, j] + points[b, j]) ** p
    shrink = power_sum ** (-1 / p) if power_sum > 0 else 0.0
    for j in range(points.shape[1]):
        middle = (points[a, j] + points[b, j]) * shrink
        from_a += (points[a, j] - middle) ** 2
        from_b += (points[b, j] - middle) ** 2
        apart += abs(points[a, j] - points[b, j])
    return sqrt(from_a) + sqrt(from_b) if apart > 0 else 0.0


@helper
def may_be_within(
    points: Floats, a: int, reach: Floats, among: Bools, measure: int, p: float
) -> Ints:
    """Those of `among` that may be within their `reach` of point `a`. This spares most powers.

    No path is shorter than the chord, and neither is an Lp distance with p ≤ 2. For a larger p,
    Hölder's inequality gives ‖v‖p ≥ M^(1/p − 1/2) ‖v‖₂.
    """
    n_obj = 0 if measure == Measure.TABLE else points.shape[1]
    slack = 1 - 1e-9  # rounding must not lift a bound above its distance
    if measure == Measure.LP and p > 2:
        slack *= n_obj ** (2 / p - 1)
    rows, count = np.empty(len(points), np.int64), 0
    for i in range(len(points)):
        square = 0.0
        for j in range(n_obj):
            square += (points[i, j] - points[a, j]) ** 2
        rows[count] = i
        count += among[i] & (slack * square <= reach[i] ** 2)
    return rows[:count]
