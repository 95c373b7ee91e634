"""Distance along the unit Lp surface."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.geometry.lp.curvature import HIGHEST_P, LOWEST_P
from explorer.geometry.lp.geodesic_solver import chain_lengths, chain_through, doubled, length, taut
from explorer.geometry.lp.surface import project
from explorer.parameters import Parameter

EXPONENT = Parameter("p", "p", None, LOWEST_P, HIGHEST_P)


def geodesic_distance(a: ArrayLike, b: ArrayLike, p: float, exact: bool = False) -> Any:
    """The distance along the unit Lp surface between the projections of `a` and `b` onto it.

    Args:
        a, b: points with no negative coordinate, or arrays of them that broadcast.
        exact: the shortest path within the positive orthant, found numerically. Otherwise the two
            chords through the projected midpoint (Panichella 2022, Eq. 11–13).

    Returns:
        A float, or an array with a distance for each pair.

    >>> [round(geodesic_distance([0, 1], [1, 0], 2, exact), 4) for exact in (False, True)]
    [1.5307, 1.5708]
    """
    starts, ends = _on_surface(a, b, p)
    if exact:
        pairs = zip(*(each.reshape(-1, starts.shape[-1]) for each in (starts, ends)), strict=True)
        lengths = [length(_shortest_chain(start, end, float(p))) for start, end in pairs]
        distances = np.reshape(lengths, starts.shape[:-1])
    else:
        middle = project((starts + ends) / 2, p)
        chords = np.linalg.norm(starts - middle, axis=-1) + np.linalg.norm(ends - middle, axis=-1)
        distances = np.where((starts == ends).all(axis=-1), 0.0, chords)
    return float(distances) if distances.ndim == 0 else distances


def geodesic_path(a: ArrayLike, b: ArrayLike, p: float) -> Floats:
    """Points along the shortest path from the projection of `a` to that of `b`."""
    return _shortest_chain(*_on_surface(a, b, p), float(p))


def quick_geodesics(a: Floats, b: Floats, p: float) -> Floats:
    """Geodesic distances for thousands of pairs of rows: one start and at most 24 links each."""
    starts, ends = _on_surface(a, b, p)
    return chain_lengths(starts, ends, float(p), 0.08, 24)


def _on_surface(a: ArrayLike, b: ArrayLike, p: float) -> tuple[Floats, Floats]:
    EXPONENT.check(p)
    try:
        one, other = np.asarray(a, dtype=float), np.asarray(b, dtype=float)
        usable = one.shape[-1] == other.shape[-1] >= 2
        both = np.array(np.broadcast_arrays(one, other))
    except (TypeError, ValueError, IndexError):
        usable = False
    if not usable:
        raise InputError("a and b must be points with the same number of coordinates, 2 or more.")
    if not np.isfinite(both).all() or (both < 0).any():
        raise InputError("a and b must be finite and not negative. Subtract the ideal point first.")
    if not both.any(axis=-1).all():
        raise InputError("The origin has no projection onto the surface. Choose another point.")
    starts, ends = np.ascontiguousarray(project(both, p))
    return starts, ends


def _shortest_chain(a: Floats, b: Floats, p: float) -> Floats:
    if np.array_equal(a, b):
        return np.array([a, b])
    if tuple(b) < tuple(a):  # the same arithmetic both ways round
        return _shortest_chain(b, a, p)[::-1].copy()
    rough = [taut(chain_through(a, via, b, 32, p), p, 1e-5) for via in _waypoints(a, b, p)]
    # Coarse links cut corners, so the two best routes are compared again with finer ones.
    finalists = [_refined(chain, p) for chain in sorted(rough, key=length)[:2]]
    chain = _refined(min(finalists, key=length), p)
    return _refined(chain, p) if len(a) == 2 else chain  # cheap, and a small p makes a sharp bend


def _refined(chain: Floats, p: float) -> Floats:
    for _ in range(2):
        chain = taut(doubled(chain, p), p, 1e-6)
    return chain


def _waypoints(a: Floats, b: Floats, p: float) -> list[Floats]:
    """Beyond the plane and the sphere the surface has a bump, and a way round on every side."""
    middle = (a + b) / 2
    if 1 <= p <= 2 or len(a) == 2:
        return [middle]
    axes = np.flatnonzero(np.abs(a - b) > 0)
    lean = np.linalg.norm(a - b) / 4 * np.eye(len(a))[axes[np.argsort(-middle[axes])][:4]]
    extreme = np.maximum(a, b) if p > 2 else np.minimum(a, b)
    return [middle, extreme, *(middle + (lean if p > 2 else -lean))]
