"""LMPFE's division of a front into regions, and the exponents of each (Tian et al. 2023)."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import cdist

from explorer.arrays import Floats, Ints
from explorer.geometry.angles import nearest_rows
from explorer.geometry.dominance import pareto_ranks
from explorer.geometry.models.power_surface import fit_power_surface


def divide(points: Floats, count: int, rng: np.random.Generator) -> Floats:
    """The centres of up to `count` regions of points in the unit box.

    It starts from the pieces that links as long as the widest gap to a nearest neighbour make.
    """
    distances = cdist(points, points)
    radius = np.sort(distances, axis=1)[:, :2].max()
    labels = connected_components(distances <= radius, directed=False)[1]
    groups = [np.flatnonzero(labels == label) for label in range(labels.max() + 1)]
    first_sizes = list(map(len, groups))
    while len(groups) > count:
        smallest = int(np.argmin(first_sizes))
        members, _ = groups.pop(smallest), first_sizes.pop(smallest)
        homes = nearest_rows(points[members], _centres(points, groups))[0]
        groups = [np.append(group, members[homes == k]) for k, group in enumerate(groups)]
    while len(groups) < count:
        largest = int(np.argmax(list(map(len, groups))))
        members = np.sort(groups[largest])
        one = members[distances[members[rng.integers(len(members))], members].argmax()]
        other = members[distances[one, members].argmax()]
        if distances[one, other] == 0:
            break
        nearer = distances[one, members] <= distances[other, members]
        groups = [*groups[:largest], *groups[largest + 1 :], members[nearer], members[~nearer]]
    return _centres(points, groups)


def _centres(points: Floats, groups: Sequence[Ints]) -> Floats:
    """As in PlatEMO, a lone point's centre is on the diagonal, at the mean of its coordinates."""
    means = (points[group].mean(axis=0 if len(group) > 1 else None) for group in groups)
    return np.array([np.broadcast_to(mean, points.shape[1]) for mean in means])


def fit_regions(points: Floats, centres: Floats) -> Floats:
    """A row of exponents for each region. The last front of a region with several is left out."""
    n_obj, region = points.shape[1], nearest_rows(points, centres)[0]
    exponents, usable = np.ones(centres.shape), np.ones(len(points), dtype=bool)
    for k in np.unique(region):
        ranks = pareto_ranks(points[region == k])
        usable[region == k] = ranks < max(ranks.max(), 1)
    eligible = np.flatnonzero(usable)
    for k in np.unique(region) if len(eligible) > n_obj else ():
        places = np.flatnonzero(region[eligible] == k)
        if len(places) <= n_obj:
            places = cdist(centres[[k]], points[eligible])[0].argsort(kind="stable")[: n_obj + 1]
        # PlatEMO reads these places among the eligible as rows of the whole population.
        exponents[k] = fit_power_surface(points[places], weighted=False)[0]
    return exponents
