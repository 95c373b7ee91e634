"""Angles between points, as seen from the origin."""

from functools import partial
from math import asin, sqrt

import numpy as np

from explorer.arrays import Floats, Ints
from explorer.geometry.sums import row_lengths
from explorer.kernels import helper, kernel, lean_helper


@kernel
def on_simplex(points: Floats) -> Floats:
    """Each row over its sum. The origin counts as the diagonal.

    The sum is of absolute values, so that points past the ideal point keep rays of their own.
    """
    directions = np.empty(points.shape)
    for i in range(len(points)):
        total = 0.0
        for j in range(points.shape[1]):
            total += abs(points[i, j])
        for j in range(points.shape[1]):
            directions[i, j] = points[i, j] / total if total > 0 else 1 / points.shape[1]
    return directions


def unit_rays(points: Floats) -> Floats:
    """Directions of length 1. The origin counts as the diagonal."""
    return _unit_rays(np.array(points, dtype=float, order="C"))


@partial(kernel, error_model="numpy")
def _unit_rays(points: Floats) -> Floats:
    rays = on_simplex(points)
    for i, length in enumerate(row_lengths(rays)):
        for j in range(rays.shape[1]):
            rays[i, j] /= length
    return rays


def angle_of(chords: Floats) -> Floats:
    """From chords, because the arc cosine of a product cannot tell small angles apart."""
    return 2 * np.arcsin(np.minimum(chords / 2, 1))


@helper
def angle_from_square(square: float) -> float:
    """`angle_of` for one squared chord."""
    return 2 * asin(min(sqrt(square) / 2, 1.0))


def associate(points: Floats, vectors: Floats) -> tuple[Ints, Floats]:
    """For each point, the vector at the least angle to it, and that angle in radians.

    >>> associate(np.array([[3.0, 0.0], [1.0, 2.0]]), np.eye(2))[0].tolist()
    [0, 1]
    """
    nearest, distances = nearest_rows(unit_rays(points), unit_rays(vectors))
    return nearest, angle_of(distances)


def nearest_angles(vectors: Floats, count: int) -> Floats:
    """A row for each vector, with its angles to the `count` nearest others, nearest first."""
    return angle_of(np.sqrt(_least_squares_apart(np.array(unit_rays(vectors).T, order="C"), count)))


def nearest_rows(points: Floats, targets: Floats) -> tuple[Ints, Floats]:
    """For each point the nearest target, the earliest of equals, and how far it is."""
    return _nearest(np.array(points.T, dtype=float, order="C"), np.array(targets, order="C"))


@lean_helper
def squares_from(columns: Floats, point: Floats, squares: Floats) -> None:
    """The squared distances from a point to all. With an objective a row, the loops vectorise."""
    if not len(columns):
        for i in range(len(squares)):
            squares[i] = 0.0
        return
    own, others = point[0], columns[0]
    for i in range(len(squares)):
        squares[i] = (others[i] - own) ** 2
    for j in range(1, len(columns)):
        own, others = point[j], columns[j]
        for i in range(len(squares)):
            squares[i] += (others[i] - own) ** 2


@kernel
def _nearest(columns: Floats, targets: Floats) -> tuple[Ints, Floats]:
    size = columns.shape[1]
    nearest, least, squares = np.zeros(size, np.int64), np.full(size, np.inf), np.empty(size)
    for k in range(len(targets)):
        squares_from(columns, targets[k], squares)
        for i in range(size):
            nearest[i] = k if squares[i] < least[i] else nearest[i]
            least[i] = squares[i] if squares[i] < least[i] else least[i]
    for i in range(size):
        least[i] = sqrt(least[i])
    return nearest, least


@kernel
def _least_squares_apart(columns: Floats, count: int) -> Floats:
    size = columns.shape[1]
    least, squares = np.full((count, size), np.inf), np.empty(size)
    for other in range(size):
        squares_from(columns, columns[:, other], squares)
        squares[other] = np.inf
        for place in range(count):
            held = least[place]
            for i in range(size):
                held[i], squares[i] = min(held[i], squares[i]), max(held[i], squares[i])
    return least.T.copy()
