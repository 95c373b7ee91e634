"""Distances between normalised points, as compiled kernels with a cheap lower bound."""

from enum import IntEnum
from functools import partial

import numpy as np

from explorer.arrays import Floats, Ints
from explorer.geometry.lp.surface import project
from explorer.kernels import kernel, lean_helper, lean_kernel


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
    return np.ascontiguousarray(project(points, p) if measure == Measure.TWO_CHORD else points)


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


@partial(kernel, inline="always")
def distance(points: Floats, a: int, b: int, measure: int, p: float) -> float:
    if measure == Measure.TWO_CHORD:
        return _two_chords(points, a, b, _onto_surface(_power_sum(points, a, b, p), p))
    if measure == Measure.TABLE:
        return points[a, b]
    exponent = p if measure == Measure.LP else 2.0
    total = 0.0
    for j in range(points.shape[1]):
        total += abs(points[a, j] - points[b, j]) ** exponent
    return total ** (1 / exponent)


@lean_helper
def distances_to(points: Floats, rows: Ints, b: int, measure: int, p: float, out: Floats) -> None:
    """Write the `distance` from each of `rows` to point `b`."""
    if measure != Measure.TWO_CHORD:
        for k in range(len(rows)):
            out[k] = distance(points, rows[k], b, measure, p)
        return
    for k in range(len(rows)):  # a loop for each step, so that no power waits for the one before
        out[k] = _power_sum(points, rows[k], b, p)
    for k in range(len(rows)):
        out[k] = _onto_surface(out[k], p)
    for k in range(len(rows)):
        out[k] = _two_chords(points, rows[k], b, out[k])


@partial(kernel, inline="always")
def _power_sum(points: Floats, a: int, b: int, p: float) -> float:
    total = 0.0
    for j in range(points.shape[1]):
        total += abs(points[a, j] + points[b, j]) ** p
    return total


@partial(kernel, inline="always")
def _onto_surface(power_sum: float, p: float) -> float:
    return power_sum ** (-1 / p) if power_sum > 0 else 0.0


@partial(kernel, inline="always")
def _two_chords(points: Floats, a: int, b: int, shrink: float) -> float:
    from_a = from_b = apart = 0.0
    for j in range(points.shape[1]):
        middle = (points[a, j] + points[b, j]) * shrink
        from_a += (points[a, j] - middle) ** 2
        from_b += (points[b, j] - middle) ** 2
        apart += abs(points[a, j] - points[b, j])
    return np.sqrt(from_a) + np.sqrt(from_b) if apart > 0 else 0.0


@lean_kernel
def squared_lower_bounds(columns: Floats, a: int, measure: int, p: float, out: Floats) -> None:
    """Write a bound on the squared distance from point `a` to every point, without any power.

    No path is shorter than the chord, and neither is an Lp distance with p ≤ 2. For a larger p,
    Hölder's inequality gives ‖v‖p ≥ M^(1/p − 1/2) ‖v‖₂.
    """
    for i in range(len(out)):
        out[i] = 0.0
    if measure == Measure.TABLE:
        return
    slack = 1 - 1e-9  # rounding must not lift a bound above its distance
    if measure == Measure.LP and p > 2:
        slack *= len(columns) ** (2 / p - 1)
    for j in range(len(columns)):
        origin = columns[j, a]
        for i in range(len(out)):
            out[i] += slack * (columns[j, i] - origin) ** 2
