"""Angles between points, as seen from the origin."""

from math import asin, sqrt

import numpy as np
from scipy.spatial.distance import cdist

from explorer.arrays import Floats, Ints
from explorer.kernels import helper, kernel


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
    rays = on_simplex(np.array(points, dtype=float, order="C"))
    return rays / np.linalg.norm(rays, axis=1, keepdims=True)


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
    return angle_of(np.sort(distances_apart(unit_rays(vectors)))[:, :count])


def distances_apart(points: Floats) -> Floats:
    """From each point to each other, with infinity on the diagonal."""
    distances = np.sqrt(_squared_distances(points, points))
    np.fill_diagonal(distances, np.inf)
    return distances


def nearest_rows(points: Floats, targets: Floats) -> tuple[Ints, Floats]:
    """For each point the nearest target, the earliest of equals, and how far it is."""
    squares = _squared_distances(points, targets)
    nearest = squares.argmin(axis=1)
    return nearest, np.sqrt(squares[np.arange(len(points)), nearest])


def _squared_distances(points: Floats, targets: Floats) -> Floats:
    return np.fmin(cdist(points, targets, "sqeuclidean"), np.inf)  # NaN counts as far away


@helper
def squares_from(columns: Floats, point: Floats, squares: Floats) -> None:
    """The squared distances from a point to all. With an objective a row, the loops vectorise."""
    for i in range(len(squares)):
        squares[i] = 0.0
    for j in range(len(columns)):
        own = point[j]
        for i in range(len(squares)):
            squares[i] += (columns[j, i] - own) ** 2
