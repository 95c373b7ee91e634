"""A made-up front with a known exponent."""

from types import MappingProxyType

import numpy as np

from explorer.arrays import Floats
from explorer.geometry.lp.surface import spread_over_surface

SANDBOX = MappingProxyType({"true_p": 2.0, "objectives": 3, "points": 120, "noise": 0.0})
"""The sandbox's settings in an address, and their defaults. The noise is in percent."""
RANGES = MappingProxyType(
    {"true_p": (0.3, 8.0), "objectives": (2, 10), "points": (12, 1000), "noise": (0.0, 10.0)}
)


def sandbox_front(p: float, n_obj: int, count: int, *, noise: float = 0.0, seed: int = 0) -> Floats:
    """The corners and random points of the unit Lp surface, each moved along its ray.

    `noise` is the standard deviation of that move, as a share of the point's distance.
    """
    rng = np.random.default_rng(seed)
    inner = spread_over_surface(rng.dirichlet(np.ones(n_obj), count - n_obj), p)
    return np.vstack([np.eye(n_obj), inner]) * (1 + noise * rng.standard_normal((count, 1)))
