"""What stage one knows of a pool before it selects: fronts, normalisation, extreme points."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from explorer.algorithms.decision import Pool
from explorer.algorithms.ts_moea_epf.epsilon import cell_widths, epsilon_ranks, with_cells
from explorer.algorithms.ts_moea_epf.extremes import find_extremes
from explorer.arrays import Floats, Ints
from explorer.geometry.dominance import distinct_rows, pareto_ranks
from explorer.geometry.lp.surface import lp_norm
from explorer.kernels import kernel

_ROUNDING = 1e-14  # a range this small beside the values is rounding noise
_FARTHEST = 1e50  # normalised values beyond it would overflow once squared twice
_LEAST_RANGE = 1 / _FARTHEST**2


@dataclass(frozen=True)
class Ranking:
    """Rows are those of the pool, which has at least one feasible candidate.

    Attributes:
        rank: ε-fronts of the distinct feasible candidates, then one front of copies, then the
            infeasible ones, least violation first.
        distinct: the rows of the distinct feasible candidates, in lexicographic order.
        original: for a copy, the row that it repeats; -1 for the others.
        remoteness: for an outlier, its distance from the ideal point over the first front's
            mean; NaN for the others.
        widths, keys: the cells of ε-dominance, and each feasible row's keys.
        points: normalised by Eq. 11; 0 for an infeasible row.
    """

    rank: Ints
    distinct: Ints
    original: Ints
    remoteness: Floats
    widths: Floats
    keys: Floats
    ideal: Floats
    scale: Floats
    points: Floats
    extremes: Ints

    @property
    def first(self) -> Ints:
        return self.distinct[self.rank[self.distinct] == 0]


def rank_pool(pool: Pool, ideal: Floats, parameters: Mapping[str, float]) -> Ranking:
    """Lines 12 and 13 of Algorithm 1. `ideal` is no worse than any feasible candidate."""
    feasible = pool.violation == 0
    F = np.array(pool.F, dtype=float, order="C")
    F[~feasible] = ideal
    distinct, original = distinct_rows(F, feasible.nonzero()[0])
    unique = F.take(distinct, axis=0)
    widths = cell_widths(unique, ideal, parameters["epsilon"])
    keys = with_cells(F, widths)
    rank = np.zeros(len(pool), np.int32)
    rank[distinct] = epsilon_ranks(keys.take(distinct, axis=0))

    first = distinct[rank[distinct] == 0]
    lengths = lp_norm(F.take(first, axis=0) - ideal, 2)
    mean = lengths.mean()
    outlying = lengths > parameters["outlier_factor"] * mean
    remoteness = np.full(len(pool), np.nan)
    remoteness[first[outlying]], rank[first[outlying]] = lengths[outlying] / mean, 1
    first = first[~outlying]

    rank[original >= 0] = rank.max() + 1
    if not feasible.all():
        rank[~feasible] = rank.max() + 1 + pareto_ranks(F[~feasible], pool.violation[~feasible])
    scale = scale_of(F.take(first, axis=0), unique, ideal)
    points = normalised(F, ideal, scale)
    extremes = find_extremes(points, first)
    return Ranking(
        rank, distinct, original, remoteness, widths, keys, ideal, scale, points, extremes
    )


def scale_of(front: Floats, others: Floats, ideal: Floats) -> Floats:
    """The divisors of Eq. 11. Where the front has no extent, that of the others, or else 1."""
    noise = np.maximum(_ROUNDING * np.abs(ideal), _LEAST_RANGE)
    extent, wider = front.max(axis=0) - ideal, others.max(axis=0) - ideal
    return np.where(extent > noise, extent, np.where(wider > noise, wider, 1.0))


@kernel
def normalised(F: Floats, ideal: Floats, scale: Floats) -> Floats:
    """Eq. 11."""
    points = np.empty(F.shape)
    for row in range(len(F)):
        for j in range(len(ideal)):
            points[row, j] = max(min((F[row, j] - ideal[j]) / scale[j], _FARTHEST), -_FARTHEST)
    return points
