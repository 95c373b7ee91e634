"""Evenly spread points that stand for a front, so that neither crowds nor size change its shape."""

import numpy as np

from explorer.arrays import Floats, Ints

MOST_SAMPLED = 10_000
MOST_LANDMARKS = 2_000
FINEST_SPACING = 0.002


def sample_rows(points: Floats) -> Ints:
    """All rows, or a fixed random part of them with each objective's ends and the lowest point."""
    if len(points) <= MOST_SAMPLED:
        return np.arange(len(points))
    drawn = np.random.default_rng(0).choice(len(points), MOST_SAMPLED, replace=False)
    ends = points.argmin(axis=0), points.argmax(axis=0), [points.sum(axis=1).argmin()]
    return np.unique(np.concatenate([drawn, *ends]))


def landmark_rows(points: Floats) -> Ints:
    """Farthest-point sampling (Gonzalez 1985), until the rest are within FINEST_SPACING."""
    squares, columns = (points**2).sum(axis=1), np.ascontiguousarray(-2 * points.T)
    gaps, rows = np.full(len(points), np.inf), [int(points.sum(axis=1).argmin())]
    while len(rows) < MOST_LANDMARKS:
        np.minimum(gaps, points[rows[-1]] @ columns + squares + squares[rows[-1]], out=gaps)
        farthest = int(gaps.argmax())
        if gaps[farthest] < FINEST_SPACING**2:
            break
        rows.append(farthest)
    return np.sort(rows)
