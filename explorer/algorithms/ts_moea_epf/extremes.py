"""Extreme points: far out, and at wide angles to the diagonal and to each other (Algorithm 3)."""

from math import sqrt

import numpy as np

from explorer.arrays import Floats, Ints
from explorer.kernels import kernel


@kernel
def find_extremes(points: Floats, rows: Ints) -> Ints:
    """Up to M of `rows`, in the order of picking. The points are normalised."""
    n_obj = points.shape[1]
    lengths, reach = np.zeros(len(rows)), np.zeros(len(rows))
    for k, row in enumerate(rows):
        for value in points[row]:
            lengths[k] += value * value
            reach[k] = max(reach[k], value)
        lengths[k] = sqrt(lengths[k])

    picked = np.empty(min(n_obj, len(rows)), np.int64)
    merit = np.full(len(rows), np.inf)
    last, last_length = np.ones(n_obj), sqrt(n_obj)
    for turn in range(len(picked)):
        best = 0
        for k, row in enumerate(rows):
            product, scale = 0.0, lengths[k] * last_length
            for j in range(n_obj):
                product += points[row, j] * last[j]
            merit[k] = min(merit[k], (1 - product / scale) * reach[k] if scale > 0 else 0.0)
            if merit[k] > merit[best]:
                best = k
        picked[turn], merit[best] = rows[best], -np.inf
        last, last_length = points[rows[best]], lengths[best]
    return picked
