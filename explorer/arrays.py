"""Array types, and the check that every public function puts its points through."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.errors import InputError

Floats = NDArray[np.float64]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]
NamedArrays = Mapping[str, NDArray[Any]]


def as_points(values: ArrayLike, name: str = "F") -> Floats:
    """`values` as a finite, contiguous matrix with one point a row."""
    try:
        points = np.ascontiguousarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be a table of numbers, one point a row.") from error
    if points.ndim != 2:
        raise InputError(f"{name} must have one point a row, but its shape is {points.shape}.")
    if not np.isfinite(points).all():
        broken = np.flatnonzero(~np.isfinite(points).all(axis=1))
        raise InputError(
            f"{name} holds NaN or infinity in {len(broken)} of its rows, first in row "
            f"{broken[0]}. Remove those rows."
        )
    return points


def matvec(matrices: Floats, vectors: Floats) -> Floats:
    """Each matrix times its vector. NumPy has this and `vecmat` only from 2.2."""
    return (matrices @ vectors[..., None])[..., 0]


def vecmat(vectors: Floats, matrices: Floats) -> Floats:
    return (vectors[..., None, :] @ matrices)[..., 0, :]


def first_row_of(ids: Ints, wanted: int | None) -> int | None:
    rows = np.flatnonzero(ids == wanted)
    return int(rows[0]) if len(rows) else None


def lexical_order(F: Floats) -> Ints:
    """The rows by the first column, ties by the next, and equal rows as they stand."""
    order = np.argsort(F[:, 0])
    first = F[order, 0]
    return order if (first[1:] != first[:-1]).all() else np.lexsort(F.T[::-1])
