"""The regular polygon of MaF8 and MaF9: unit radius, clockwise, its last vertex at (0, 1)."""

from functools import cache
from typing import Any

import numpy as np

from explorer.arrays import Bools, Floats

ON_EDGE = 1e-12


def _on_circle(steps: Floats, sides: int) -> Floats:
    angle = 2 * np.pi * steps / sides
    return np.stack([np.sin(angle), np.cos(angle)], axis=-1)


def vertices(sides: int) -> Floats:
    return _on_circle(np.arange(1.0, sides + 1), sides)


def edge_distances(X: Any, sides: int) -> Any:
    """Signed distances to the line through each vertex and the next; negative inside."""
    x, y = _on_circle(np.arange(1.5, sides + 1), sides).T
    return X[:, :1] * x + X[:, 1:] * y - np.cos(np.pi / sides)


def contains(X: Floats, sides: int) -> Bools:
    return (edge_distances(X, sides) <= ON_EDGE).all(axis=1)


def forbidden(X: Floats, sides: int) -> Bools:
    """Which points lie outside the polygon, in a region that would be Pareto optimal too."""
    result = np.zeros(len(X), dtype=bool)
    outside = np.flatnonzero(~contains(X, sides))
    for normals, offsets in _forbidden_regions(sides) if len(outside) else ():
        beyond = np.einsum("pd,red->pre", X[outside], normals) - offsets
        result[outside] |= (beyond <= ON_EDGE).all(axis=2).any(axis=1)
    return result


@cache
def _forbidden_regions(sides: int) -> tuple[tuple[Floats, Floats], ...]:
    """The outward normals and offsets of the regions' edges, for each length of chain.

    A region spans a chain of edges and its mirror image in the point where the two edges next
    to the chain meet. Its convex hull adds only a part of the polygon, so the hull is used.
    """
    regions = []
    first = np.arange(sides, dtype=float)[:, None]
    for length in range(1, (sides + 1) // 2 - 1):
        ends = _on_circle(first + np.array([0, length]), sides)
        reach = np.cos(np.pi / sides) / np.cos(np.pi * (length + 1) / sides)
        meeting = reach * _on_circle(first + length / 2, sides)
        corners = np.concatenate([ends, 2 * meeting - ends], axis=1)
        along = np.roll(corners, -1, axis=1) - corners
        normals = np.stack([along[..., 1], -along[..., 0]], axis=-1)
        regions.append((normals, (normals * corners).sum(axis=2)))
    return tuple(regions)
