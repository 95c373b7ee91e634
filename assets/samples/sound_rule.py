"""A selection rule to start from: pareto-explorer --algorithm sound_rule.py:farthest_first"""

import numpy as np
from moocore import pareto_rank

import explorer


def farthest_first(F: np.ndarray, n: int) -> explorer.Kept:
    """Keep the better fronts, and within a front always the point farthest from those kept."""
    rank, ranges = pareto_rank(F), np.ptp(F, axis=0)
    points = (F - F.min(axis=0)) / np.where(ranges > 0, ranges, 1)
    ends = [np.lexsort((points.sum(axis=1), rank, column))[0] for column in points.T]
    gap, waiting, kept = np.full(len(F), np.inf), np.ones(len(F), dtype=bool), []
    while len(kept) < n:
        best = [row for row in ends if waiting[row]] or np.lexsort((-gap, rank, ~waiting))
        kept.append(best[0])
        waiting[best[0]] = False
        distances = np.linalg.norm(points - points[best[0]], axis=1)
        gap[waiting] = np.minimum(gap, distances)[waiting]
    return explorer.Kept(kept, score=gap, rank=rank)
