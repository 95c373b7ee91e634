"""Local rates of trade-off, from the tangents of a front."""

import numpy as np
from scipy.spatial import KDTree

from explorer.arrays import Floats
from explorer.geometry.shape.local import fit_quadratics, neighbour_count
from explorer.geometry.shape.outline import Outline

_AHEAD = 2  # landmarks
_NEGLIGIBLE = 1e-6  # beside a unit vector


def rates_at(outline: Outline, points: Floats) -> Floats:
    """For each point, entry [a, b] is da/db in normalised units, or NaN where b cannot change."""
    n_obj, landmarks = points.shape[1], outline.nearest(points)
    rates = np.full((len(points), n_obj, n_obj), np.nan)
    pieces, dimensions = outline.piece[landmarks], outline.local_dimension[landmarks]
    for piece, dimension in {*zip(pieces.tolist(), dimensions.tolist(), strict=True)}:
        if dimension:
            rows = (pieces == piece) & (dimensions == dimension)
            members = outline.points[outline.members[piece]]
            count = min(neighbour_count(dimension), len(members))
            around = members[KDTree(members).query(points[rows], range(1, count + 1))[1]]
            rates[rows] = _rates(fit_quadratics(points[rows], around, dimension).tangents)
    return rates


def rates_ahead(outline: Outline, point: Floats, improved: int) -> Floats:
    """On a curve, each da/db towards a lower b alone: the two sides of a corner differ.

    NaN at the end of the curve.
    """
    members = outline.points[outline.members[outline.piece[outline.nearest(point[None])[0]]]]
    ahead = members[members[:, improved] < point[improved]]
    if not len(ahead):
        return np.full(len(point), np.nan)
    nearest = np.linalg.norm(ahead - point, axis=1).argsort(kind="stable")[:_AHEAD]
    step = ahead[nearest].mean(axis=0) - point
    return step / step[improved]


def _rates(tangents: Floats) -> Floats:
    dimension, n_obj = tangents.shape[1:]
    directions = np.linalg.svd(tangents)[2]
    if dimension == n_obj - 1:
        normal = directions[:, -1]
        rates = -normal[:, None] / _unless_negligible(normal)[..., None]
        return np.where(np.eye(n_obj, dtype=bool), 1.0, rates)
    along = directions[:, :dimension]
    return along.mT @ along / _unless_negligible(np.linalg.norm(along, axis=1))[:, None] ** 2


def _unless_negligible(values: Floats) -> Floats:
    return np.where(np.abs(values) > _NEGLIGIBLE, values, np.nan)
