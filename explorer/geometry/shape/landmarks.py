"""Evenly spread points that stand for a front, so that neither crowds nor size change its shape."""

import numpy as np

from explorer.arrays import Floats, Ints
from explorer.geometry.diversity.farthest import pick_farthest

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
    lowest = np.array([points.sum(axis=1).argmin()])
    found = pick_farthest(points, lowest, min(len(points), MOST_LANDMARKS))
    return np.sort(found.picks[found.gap[found.picks] >= FINEST_SPACING])
