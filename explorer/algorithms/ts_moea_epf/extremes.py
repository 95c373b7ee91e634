"""Extreme points: far out, and at wide angles to the diagonal and to each other (Algorithm 3)."""

from functools import partial
from math import sqrt

import numpy as np

from explorer.arrays import Floats, Ints
from explorer.kernels import kernel


@partial(kernel, error_model="numpy")
def find_extremes(points: Floats, rows: Ints) -> Ints:
    """Up to M of `rows`, in the order of picking. The points are normalised."""
    n_obj, size = points.shape[1], len(rows)
    columns = np.empty((n_obj, size))  # so that the loops vectorise
    lengths, reach = np.zeros(size), np.zeros(size)
    for j in range(n_obj):
        for k in range(size):
            columns[j, k] = value = points[rows[k], j]
            lengths[k] += value * value
            reach[k] = max(reach[k], value)
    for k in range(size):
        lengths[k] = sqrt(lengths[k])

    picked = np.empty(min(n_obj, size), np.int64)
    merit, products = np.full(size, np.inf), np.empty(size)
    last, last_length = np.ones(n_obj), sqrt(n_obj)
    for turn in range(len(picked)):
        products[:] = 0.0
        for j in range(n_obj):
            along = last[j]
            for k in range(size):
                products[k] += columns[j, k] * along
        for k in range(size):
            scale = lengths[k] * last_length
            wide = (1 - products[k] / scale) * reach[k]
            merit[k] = min(merit[k], wide if scale > 0 else 0.0)
        best = merit.argmax()
        picked[turn], merit[best] = rows[best], -np.inf
        last, last_length = points[rows[best]], lengths[best]
    return picked
