"""Finding the least or largest entry inside a kernel, several entries at a time.

Floats that are not negative are in the order of their bits, and negative ones come below them all.
A search among integers vectorises; one among floats does not, because of NaN.
"""

from math import sqrt

import numpy as np

from explorer.arrays import Floats
from explorer.kernels import lean_helper


@lean_helper
def first_least(values: Floats) -> int:
    """`argmin` of values that are not negative."""
    bits = _least_bits(values)
    return _first_between(values, bits, bits)


@lean_helper
def first_least_root(squares: Floats) -> int:
    """`first_least` of the square roots, which it does not take. Close squares can share one."""
    first = last = _least_bits(squares)
    while last < _bits(np.inf) and sqrt(_float(last + 1)) == sqrt(_float(first)):
        last += 1
    return _first_between(squares, first, last)


@lean_helper
def first_largest(values: Floats) -> int:
    """`argmax` of values whose largest is not negative."""
    bits = _largest_bits(values)
    return _first_between(values, bits, bits)


@lean_helper
def first_largest_root(squares: Floats) -> int:
    """`first_largest` of the square roots, which it does not take."""
    first = last = _largest_bits(squares)
    while first > 0 and sqrt(_float(first - 1)) == sqrt(_float(last)):
        first -= 1
    return _first_between(squares, first, last)


@lean_helper
def least(values: Floats) -> float:
    """`min` of values that are not negative."""
    return _float(_least_bits(values))


@lean_helper
def _least_bits(values: Floats) -> int:
    bits = _bits(np.inf)
    for i in range(len(values)):
        bits = min(bits, _bits(values[i]))
    return bits


@lean_helper
def _largest_bits(values: Floats) -> int:
    bits = _bits(values[0])
    for i in range(len(values)):
        bits = max(bits, _bits(values[i]))
    return bits


@lean_helper
def _first_between(values: Floats, low: int, high: int) -> int:
    last = first = len(values) - 1
    for i in range(len(values)):
        first = min(first, i if low <= _bits(values[i]) <= high else last)
    return first


@lean_helper
def _bits(value: float) -> int:
    return np.float64(value).view(np.int64)  # type: ignore[return-value]


@lean_helper
def _float(bits: int) -> float:
    return np.int64(bits).view(np.float64)
