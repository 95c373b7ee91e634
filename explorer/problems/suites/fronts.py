"""Deterministic samples of the fronts that several suites share.

They follow the conventions of PlatEMO (Tian et al. 2017), on which published tables rest.
"""

import moocore
import numpy as np

from explorer.arrays import Floats
from explorer.geometry.directions import uniform_directions
from explorer.problems.suites.shapes import nested_products, sphere

FRONT_SIZE = 10_000
LARGEST_GRID = 20_000


def unit_interval(start: float = 0.0) -> Floats:
    return np.linspace(start, 1, FRONT_SIZE)


def simplex_front(n_obj: int) -> Floats:
    return uniform_directions(FRONT_SIZE, n_obj)


def interior_directions(n_obj: int) -> Floats:
    """The simplex with its zeros raised a little, for constructions that divide by them."""
    return np.maximum(simplex_front(n_obj), 1e-6)


def sphere_front(n_obj: int) -> Floats:
    directions = simplex_front(n_obj)
    return directions / np.linalg.norm(directions, axis=1, keepdims=True)


def inverted_sphere_front(n_obj: int) -> Floats:
    return 1 - sphere_front(n_obj)


def arc_front(n_obj: int) -> Floats:
    """The quarter circle on which all angles of the sphere but the first are 45°."""
    position = np.full((FRONT_SIZE, n_obj - 1), 0.5)
    position[:, 0] = np.arctan2(1 - unit_interval(), unit_interval()) * 2 / np.pi
    return sphere(position)


def bowl_factors(directions: Floats) -> tuple[Floats, Floats]:
    """The factors 1 - cos and 1 - sin of the points where rays meet `shapes.bowl`."""
    count = directions.shape[1] - 1
    a, b = np.empty((2, len(directions), count))
    later = np.ones(len(directions))
    for i in reversed(range(count)):
        ratio = directions[:, count - i] / directions[:, 0] * later
        a[:, i] = 1 / (1 + ratio + np.sqrt(2 * ratio))
        b[:, i] = ratio * a[:, i]
        later = later * a[:, i]
    return a, b


def bowl_front(n_obj: int) -> Floats:
    return nested_products(*bowl_factors(interior_directions(n_obj)))


def unit_cube(dimensions: int) -> Floats:
    """The coarsest grid of at least FRONT_SIZE points, or a thinner sample if that is too large."""
    side = 2
    while side**dimensions < FRONT_SIZE:
        side += 1
    if side**dimensions > LARGEST_GRID:
        return _scattered_cube(dimensions)
    return np.indices((side,) * dimensions).reshape(dimensions, -1).T / (side - 1)


def _scattered_cube(dimensions: int) -> Floats:
    """A Halton sequence, with the far corner so that the sample has the cube's extent."""
    from scipy.stats import qmc

    return np.vstack(
        [qmc.Halton(dimensions, scramble=False).random(FRONT_SIZE - 1), np.ones(dimensions)]
    )


def non_dominated(F: Floats) -> Floats:
    return F[moocore.is_nondominated(F, keep_weakly=True)]
