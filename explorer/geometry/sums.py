"""Sums along short rows, where NumPy takes longer to begin each row than to add it up.

Seeded runs hang on the last bit, so the terms are added in NumPy's order. That holds for rows of up
to 128 entries, far more than there can be objectives; for longer ones the rounding differs.
"""

from math import sqrt

import numpy as np

from explorer.arrays import Floats
from explorer.kernels import kernel, lean_helper

_PARTIAL_SUMS = 8


@kernel
def row_means(rows: Floats) -> Floats:
    """`rows.mean(axis=1)`."""
    means = np.empty(len(rows))
    for i in range(len(rows)):
        means[i] = _sum(rows[i]) / rows.shape[1]
    return means


@kernel
def row_lengths(rows: Floats) -> Floats:
    """`np.sqrt((rows**2).sum(axis=1))`."""
    lengths, squares = np.empty(len(rows)), np.empty(rows.shape[1])
    for i in range(len(rows)):
        for j in range(len(squares)):
            squares[j] = rows[i, j] ** 2
        lengths[i] = sqrt(_sum(squares))
    return lengths


@lean_helper
def _sum(terms: Floats) -> float:
    """Eight partial sums are added in pairs, and then the terms that were left over."""
    total, shared_out = 0.0, len(terms) - len(terms) % _PARTIAL_SUMS
    if shared_out:
        total += _four_partial_sums(terms[:shared_out]) + _four_partial_sums(terms[4:shared_out])
    for j in range(shared_out, len(terms)):
        total += terms[j]
    return total


@lean_helper
def _four_partial_sums(terms: Floats) -> float:
    a = b = c = d = 0.0
    for j in range(0, len(terms), _PARTIAL_SUMS):
        a, b, c, d = a + terms[j], b + terms[j + 1], c + terms[j + 2], d + terms[j + 3]
    return (a + b) + (c + d)
