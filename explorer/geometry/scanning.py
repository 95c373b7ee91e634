"""Finding the least or largest entry inside a kernel, several entries at a time.

Floats that are not negative are in the order of their bits, and negative ones come below them all.
A search among integers vectorises; one among floats does not, because of NaN.
"""

import numpy as np

from explorer.arrays import Floats
from explorer.kernels import lean_helper


@lean_helper
def first_least(values: Floats) -> int:
    """`argmin` of values that are not negative."""
    least = _bits(np.inf)
    for i in range(len(values)):
        least = min(least, _bits(values[i]))
    return _first_with(values, least)


@lean_helper
def first_largest(values: Floats) -> int:
    """`argmax` of values whose largest is not negative."""
    largest = _bits(values[0])
    for i in range(len(values)):
        largest = max(largest, _bits(values[i]))
    return _first_with(values, largest)


@lean_helper
def _first_with(values: Floats, bits: int) -> int:
    last = first = len(values) - 1
    for i in range(len(values)):
        first = min(first, i if _bits(values[i]) == bits else last)
    return first


@lean_helper
def _bits(value: float) -> int:
    return np.float64(value).view(np.int64)  # type: ignore[return-value]
