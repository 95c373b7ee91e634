"""Fronts and sets on them whose faults are known, made without the code that grades them."""

from functools import cache

import moocore
import numpy as np
from pymoo.operators.survival.rank_and_crowding.metrics import calc_crowding_distance
from sklearn.cluster import KMeans


def sample(shape, count, seed=0):
    """Uniformly random points of a "sphere", an "inverted" plane or a "curve" in 3-D."""
    rng = np.random.default_rng(seed)
    if shape == "sphere":
        points = np.abs(rng.normal(size=(count, 3)))
        return points / np.linalg.norm(points, axis=1, keepdims=True)
    if shape == "inverted":
        return 1 - rng.dirichlet(np.ones(3), count)
    angle = np.linspace(0, np.pi / 2, count) if not seed else rng.uniform(0, np.pi / 2, count)
    return np.column_stack([np.cos(angle) / 2**0.5, np.cos(angle) / 2**0.5, np.sin(angle)])


@cache
def front(shape):
    return sample(shape, 6000)


def half_of(shape):
    F = front(shape)
    return F[F[:, 2] <= np.median(F[:, 2])]


@cache
def best(shape, half=False, count=100):
    """scikit-learn's k-means, or on the curve equal steps, moved to the nearest front point."""
    F = half_of(shape) if half else front(shape)
    points = F / np.ptp(front(shape), axis=0)
    if shape == "curve":
        steps = np.linalg.norm(np.diff(points, axis=0), axis=1)
        along = np.cumsum([0, *np.sqrt(steps)])  # the best density is the root of the points'
        return F[np.searchsorted(along, (np.arange(count) + 0.5) / count * along[-1])]
    centres = KMeans(count, n_init=1, random_state=0).fit(points).cluster_centers_
    return F[np.linalg.norm(points - centres[:, None], axis=2).argmin(axis=1)]


def dropping(is_unwanted, since=1):
    """NSGA-II's survival, but from generation `since` on it puts unwanted points last."""

    def one_sided(F, n, generation):
        ranks, room = moocore.pareto_rank(F), np.zeros(len(F))
        for rank in np.unique(ranks):
            room[ranks == rank] = calc_crowding_distance(F[ranks == rank])
        return np.lexsort((-room, ranks, is_unwanted(F) & (generation >= since)))[:n]

    return one_sided
