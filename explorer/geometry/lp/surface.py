"""The unit Lp surface, Σ aᵢᵖ = 1, in the positive orthant."""

from math import prod

import numpy as np

from explorer.arrays import Floats
from explorer.kernels import kernel


def lp_norm(points: Floats, p: float) -> Floats:
    """The Lp norm along the last axis.

    >>> float(lp_norm(np.array([3.0, 4.0]), 2))
    5.0
    """
    shape = points.shape[:-1]
    rows = np.array(points, dtype=float, order="C").reshape(prod(shape), points.shape[-1])
    return _norms(rows, float(p)).reshape(shape)


@kernel
def _norms(rows: Floats, p: float) -> Floats:
    """Compiled, since NumPy's power rounds differently from one processor to the next."""
    norms = np.empty(len(rows))
    for i in range(len(rows)):
        largest = total = 0.0  # dividing by the largest entry avoids overflow
        for j in range(rows.shape[1]):
            largest = max(largest, abs(rows[i, j]))
        for j in range(rows.shape[1]):
            total += 1.0 if abs(rows[i, j]) == largest else (abs(rows[i, j]) / largest) ** p
        norms[i] = largest * total ** (1 / p)
    return norms


def project(points: Floats, p: float) -> Floats:
    """Slide points along their rays onto the surface (Panichella 2022, Eq. 14).

    The origin has no ray, and stays.
    """
    norms = lp_norm(points, p)
    return points / (norms + (norms == 0))[..., None]


def spread_over_surface(weights: Floats, p: float) -> Floats:
    """Map points of the unit simplex onto the surface so that they cover all of it.

    Below p = 1, projecting would leave the long spikes towards the axes almost empty.
    """
    return weights ** (1 / p) if p < 1 else project(weights, p)


def nearest_direction(points: Floats, direction: Floats) -> int:
    """The row whose ray makes the least angle with `direction`."""
    return int((project(points, 2) @ direction).argmax())
