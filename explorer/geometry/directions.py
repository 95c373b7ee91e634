"""Evenly spread directions on the unit simplex (Das and Dennis 1998; Deb and Jain 2014)."""

from itertools import combinations
from math import comb

import numpy as np

from explorer.arrays import Floats


def simplex_lattice(n_obj: int, divisions: int) -> Floats:
    """Every vector of multiples of 1/`divisions` that sums to 1.

    >>> simplex_lattice(2, 2).tolist()
    [[0.0, 1.0], [0.5, 0.5], [1.0, 0.0]]
    """
    slots = divisions + n_obj - 1
    bars = np.array(list(combinations(range(slots), n_obj - 1)))
    return (np.diff(bars, axis=1, prepend=-1, append=slots) - 1) / divisions


def uniform_directions(at_most: int, n_obj: int) -> Floats:
    """The finest lattice of at most `at_most` directions, but never fewer than the axes.

    A lattice too coarse to have interior points gets a second, shrunken one inside it.

    >>> len(uniform_directions(100, 3)), len(uniform_directions(275, 10))
    (91, 275)
    """
    outer = max(_finest_division(at_most, n_obj), 1)
    directions = simplex_lattice(n_obj, outer)
    inner = _finest_division(at_most - len(directions), n_obj) if outer < n_obj else 0
    if inner:
        directions = np.vstack([directions, (simplex_lattice(n_obj, inner) + 1 / n_obj) / 2])
    return directions


def one_for_each_direction(pop_size: int, n_obj: int) -> int:
    return len(uniform_directions(pop_size, n_obj))


def off_the_faces(directions: Floats) -> Floats:
    """With every entry at least 10⁻⁶, as PlatEMO has its vectors."""
    return np.maximum(directions, 1e-6)


def _finest_division(at_most: int, n_obj: int) -> int:
    divisions = 0
    while comb(divisions + n_obj, n_obj - 1) <= at_most:
        divisions += 1
    return divisions
