"""Extreme points: far out, and at wide angles to the diagonal and to each other (Algorithm 3)."""

from math import sqrt

import numpy as np

from explorer.arrays import Floats, Ints
from explorer.kernels import kernel


@kernel
def find_extremes(points: Floats, rows: Ints) -> Ints:
    """Up to M of `rows`, in the order of picking. The points are normalised.

    A point's merit is its largest value times 1 − cos of its least angle to the diagonal and to
    the picks.
    """
    n_obj = points.shape[1]
    picked, merit = np.empty(min(n_obj, len(rows)), np.int64), np.full(len(rows), np.inf)
    last, last_length = np.full(n_obj, 1.0), sqrt(n_obj)
    for turn in range(len(picked)):
        best, best_length = 0, 0.0
        for k in range(len(rows)):
            square = product = largest = 0.0
            for j in range(n_obj):
                value = points[rows[k], j]
                square, product = square + value * value, product + value * last[j]
                largest = max(largest, value)
            lengths = sqrt(square) * last_length
            merit[k] = min(merit[k], (1 - product / lengths) * largest if lengths > 0 else 0.0)
            if k == 0 or merit[k] > merit[best]:
                best, best_length = k, sqrt(square)
        picked[turn], merit[best] = rows[best], -np.inf
        last, last_length = points[rows[best]], best_length
    return picked
