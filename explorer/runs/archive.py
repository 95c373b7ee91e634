"""The best of everything that a run evaluated, whether or not its selection kept it."""

import numpy as np

from explorer.algorithms.solutions import Solutions
from explorer.arrays import Floats, Ints
from explorer.geometry.covering import even_rows, k_medians, nearest_distinct_rows
from explorer.geometry.dominance import distinct_rows
from explorer.geometry.large_fronts import are_dominated
from explorer.geometry.normalisation import unit_box
from explorer.geometry.resistant import dominance_resistant

_THINNED_PER_PICK, _FEWEST_THINNED = 15, 500


def archive_of(solutions: Solutions) -> Solutions:
    """The distinct feasible non-dominated ones, in the order in which they were found."""
    rows = np.sort(distinct_rows(solutions.F, np.flatnonzero(solutions.violation == 0))[0])
    return solutions[rows[~are_dominated(solutions.F[rows])]]


def even_sample(F: Floats, count: int) -> Ints:
    """Up to `count` rows that favour no place for having been searched longer.

    Dominance-resistant points are left out, or they would be picked for being far.
    """
    rows = np.flatnonzero(~dominance_resistant(F))
    return rows[even_rows(unit_box(F[rows]).apply(F[rows]), count)]


def representatives(F: Floats, count: int) -> Ints:
    """`count` rows of a non-dominated set, or all it has, from which the rest are least far."""
    if count >= len(F):
        return np.arange(len(F))
    sample = even_sample(F, max(_THINNED_PER_PICK * count, _FEWEST_THINNED))
    points = unit_box(F[sample]).apply(F)
    if count >= len(sample):  # only resistant points are left to fill up with, the nearest first
        others = np.setdiff1d(np.arange(len(F)), sample)
        nearest = others[points[others].max(axis=1).argsort()[: count - len(sample)]]
        return np.union1d(sample, nearest)
    centres = k_medians(points[sample], count)
    return np.sort(sample[nearest_distinct_rows(points[sample], centres)])
