"""What a piece looks like around each of its points: dimension, tangents and bend."""

from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np
from scipy.spatial import KDTree

from explorer.arrays import Bools, Floats, Ints
from explorer.geometry.shape.heights import height_of, place_of

THIN = 0.2  # a spread below this share of the widest is no dimension
FLAT = 0.1  # a curvature below this, a radius of ten ranges, is none
SURE = 3.0  # standard errors
_MOST_FULL_QUADRATIC = 4  # dimensions; beyond it only the mean curvature is fitted
_SCALES = (1, 3, 9)
CONVEX, NEITHER, CONCAVE = -1, 0, 1


def neighbours_of(points: Floats, count: int) -> tuple[Floats, Ints]:
    """Distances to, and rows of, each point's nearest. The first is the point itself."""
    return KDTree(points).query(points, range(1, min(count, len(points)) + 1))


def local_dimensions(points: Floats) -> Ints:
    """The directions in which each point's neighbours spread, by principal components."""
    if len(points) < 2:
        return np.zeros(len(points), dtype=int)
    # Among few points, a large neighbourhood would reach round a curve's bends.
    count = int(np.clip(len(points) // 4, 2 * points.shape[1], 5 * points.shape[1]))
    around = place_of(points)[neighbours_of(points, count)[1]]
    spreads = np.linalg.svd(around - around.mean(axis=1, keepdims=True), compute_uv=False)
    return (spreads > THIN * spreads[:, :1]).sum(axis=1)


def dimension_of(local: Ints) -> int:
    """The most that a third of the points reach, as rims and corners look thinner than they are."""
    return int(np.quantile(local, 2 / 3, method="lower"))


@dataclass(frozen=True)
class Bends:
    """A row a point.

    Attributes:
        sign: CONVEX, CONCAVE or NEITHER.
        flat, saddle: it is NEITHER for this reason, and not because it is unclear.
        curvature: the mean of the principal curvatures at the finest scale; convex is positive.
        scatter: how far its neighbours lie from the quadratic through them; NaN if too few.
    """

    sign: Ints
    flat: Bools
    saddle: Bools
    curvature: Floats
    scatter: Floats


@dataclass(frozen=True)
class Quadratics:
    """Local fits of the height. `tangents` has a row for each direction along the front."""

    tangents: Floats
    curvatures: Floats
    uncertainty: Floats
    scatter: Floats


def _term_count(dimension: int) -> int:
    full = dimension <= _MOST_FULL_QUADRATIC
    return 1 + dimension + (dimension * (dimension + 1) // 2 if full else 1)


def neighbour_count(dimension: int) -> int:
    return 3 * _term_count(dimension)


def fit_quadratics(centres: Floats, around: Floats, dimension: int) -> Quadratics:
    """`around` holds the neighbours of each centre. With too few for a bend, the fit is linear."""
    count = around.shape[1]
    spokes = place_of(around - centres[:, None])
    middled = spokes - spokes.mean(axis=1, keepdims=True)
    axes = np.linalg.eigh(middled.mT @ middled)[1][..., ::-1][..., :dimension]
    along = spokes @ axes
    reach = np.maximum(np.abs(along).max(axis=(1, 2)), 1e-12)[:, None, None]
    along = along / reach
    curved = count >= _term_count(dimension)
    pairs = list(combinations_with_replacement(range(dimension), 2))
    full = dimension <= _MOST_FULL_QUADRATIC
    second = [along[..., a] * along[..., b] for a, b in pairs] if full else [(along**2).sum(axis=2)]
    design = np.dstack([np.ones(along.shape[:2]), along, *(second if curved else ())])
    inverse = np.linalg.inv(design.mT @ design + 1e-10 * np.eye(design.shape[2]))
    weights = inverse @ (design.mT @ (around - centres[:, None]))  # a column an objective
    tangents = weights[:, 1 : 1 + dimension] / reach
    spare = count - design.shape[2]
    misfit = height_of(around - centres[:, None] - design @ weights)
    scatter = (
        np.sqrt((misfit**2).sum(axis=1) / spare) if spare > 0 else np.full(len(misfit), np.nan)
    )
    if not curved:
        unknown = np.full(len(centres), np.inf)
        return Quadratics(tangents, np.zeros((len(centres), dimension)), unknown, scatter)

    bends = height_of(weights[:, 1 + dimension :])
    hessian = np.zeros((len(centres), dimension, dimension))
    for k, (a, b) in enumerate(pairs if full else [(j, j) for j in range(dimension)]):
        hessian[:, a, b] += bends[:, k if full else 0]
        hessian[:, b, a] += bends[:, k if full else 0]
    unit = reach[:, 0, 0] ** 2 * np.sqrt(1 + (height_of(tangents) ** 2).sum(axis=1))
    variance = np.diagonal(inverse, axis1=1, axis2=2)[:, 1 + dimension :].max(axis=1)
    uncertainty = 2 * np.nan_to_num(scatter) * np.sqrt(np.abs(variance)) / unit
    return Quadratics(tangents, np.linalg.eigvalsh(hessian) / unit[:, None], uncertainty, scatter)


def bends_of(points: Floats, dimensions: Ints) -> Bends:
    """Each point's bend, at the finest of three scales at which it is clear."""
    size = len(points)
    flat, saddle = np.zeros((2, size), dtype=bool)
    bends = Bends(np.zeros(size, dtype=int), flat, saddle, np.zeros(size), np.full(size, np.nan))
    tree = KDTree(points)
    for dimension in np.unique(dimensions[dimensions > 0]).tolist():
        rows = np.flatnonzero(dimensions == dimension)
        for scale in _SCALES:
            count = min(scale * neighbour_count(dimension), size)
            around = points[tree.query(points[rows], range(1, count + 1))[1]]
            fits = fit_quadratics(points[rows], around, dimension)
            if scale == _SCALES[0]:
                bends.curvature[rows] = fits.curvatures.mean(axis=1)
                bends.scatter[rows] = fits.scatter
            rows = rows[~_settle(bends, rows, fits)]
            if count == size or not len(rows):
                break
    return bends


def _settle(bends: Bends, rows: Ints, fits: Quadratics) -> Bools:
    """Note the bends that these fits make clear, and say which those are."""
    doubt = SURE * fits.uncertainty
    least, most = fits.curvatures.min(axis=1), fits.curvatures.max(axis=1)
    inwards, outwards = most > np.maximum(doubt, FLAT), -least > np.maximum(doubt, FLAT)
    flat = ~inwards & ~outwards & (doubt < FLAT)
    bends.sign[rows] = np.select([inwards & ~outwards, outwards & ~inwards], [CONVEX, CONCAVE])
    bends.flat[rows], bends.saddle[rows] = flat, inwards & outwards
    return inwards | outwards | flat
