"""Summaries and tests. Values are costs: lower is better, and infinity is a run with no result."""

from collections.abc import Sequence
from math import comb
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from explorer.arrays import Floats

ALPHA = 0.05
_MOST_EXACT = 30  # runs on each side; beyond it the normal approximation is as good


def quantile(values: Floats, share: float) -> float:
    """The linearly interpolated quantile, which infinite values elsewhere do not spoil.

    >>> quantile(np.array([1, 2, np.inf]), 0.5), quantile(np.array([1, 2, np.inf]), 0.75)
    (2.0, inf)
    """
    ordered, position = np.sort(values), share * (len(values) - 1)
    low, high = float(ordered[int(np.floor(position))]), float(ordered[int(np.ceil(position))])
    return low if low == high else low + (high - low) * (position % 1)


def interval(costs: Floats, summary: str) -> tuple[float, float] | None:
    """A 95% confidence interval: Student's for the "mean", by order statistics for the "median".

    None if the runs are too few for it, or too many of them have no result.
    """
    if summary == "median":
        low, high = stats.quantile_test(costs).confidence_interval(1 - ALPHA)
    elif len(costs) > 1 and np.isfinite(costs).all():
        margin = stats.t.isf(ALPHA / 2, len(costs) - 1) * stats.sem(costs)
        low, high = costs.mean() - margin, costs.mean() + margin
    else:
        return None
    return (float(low), float(high)) if np.isfinite([low, high]).all() else None


class RankSum(NamedTuple):
    """`lower` says whether the first sample tends to be the lower."""

    p: float
    lower: bool


def rank_sum(one: ArrayLike, other: ArrayLike) -> RankSum:
    """Wilcoxon's two-sided rank-sum test: exact without ties, else normal with corrections."""
    first, second = np.asarray(one, dtype=float), np.asarray(other, dtype=float)
    distinct = len(np.unique(np.concatenate([first, second])))
    if distinct == 1:
        return RankSum(1.0, False)
    exact = distinct == len(first) + len(second) and max(len(first), len(second)) <= _MOST_EXACT
    u, p = stats.mannwhitneyu(first, second, method="exact" if exact else "asymptotic")
    return RankSum(float(p), bool(u < len(first) * len(second) / 2))


def holm(p_values: Sequence[float]) -> list[float]:
    """Holm's (1979) adjusted p-values, in the order given.

    >>> holm([0.04, 0.01])
    [0.04, 0.02]
    """
    order = np.argsort(p_values)
    scaled = np.asarray(p_values)[order] * np.arange(len(order), 0, -1)
    adjusted = np.empty(len(order))
    adjusted[order] = np.maximum.accumulate(scaled).clip(max=1)
    return adjusted.tolist()


def least_p(runs: int, other_runs: int) -> float:
    """The p of a rank-sum test in which every run of one side beats every run of the other."""
    return min(2 / comb(runs + other_runs, runs), 1.0)


def fewest_seeds(comparisons: int) -> int:
    """The fewest runs a side with which one of that many comparisons can be significant.

    >>> fewest_seeds(1), fewest_seeds(2)
    (4, 5)
    """
    seeds = 1
    while comparisons * least_p(seeds, seeds) >= ALPHA:
        seeds += 1
    return seeds


class Friedman(NamedTuple):
    """The mean rank of each column, 1 being the best, and the test that all are equal."""

    ranks: list[float]
    statistic: float
    p: float
    problems: int


def friedman(costs: ArrayLike) -> Friedman:
    """Friedman's test, corrected for ties, of a problems × algorithms table.

    Unlike SciPy's, it takes two algorithms and tables that are all ties.
    """
    ranks = stats.rankdata(costs, axis=1)
    problems, algorithms = ranks.shape
    centred = ranks - (algorithms + 1) / 2
    variation = (centred**2).sum()
    statistic = (algorithms - 1) * (centred.sum(axis=0) ** 2).sum() / variation if variation else 0
    p = stats.chi2.sf(statistic, algorithms - 1)
    return Friedman(ranks.mean(axis=0).tolist(), float(statistic), float(p), problems)
