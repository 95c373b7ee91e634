"""NSGA-II's survival, with one bug to find: pareto-explorer --algorithm faulty_rule.py:crowded"""

import numpy as np
from moocore import pareto_rank

import explorer


def crowding_distance(F: np.ndarray) -> np.ndarray:
    """The gap between each point's two neighbours, averaged over the objectives."""
    distance = np.zeros(len(F))
    for values in F.T:
        order = values.argsort(kind="stable")
        if span := np.ptp(values):
            distance[order[1:-1]] += (values[order[2:]] - values[order[:-2]]) / span
            distance[order[[0, -1]]] = np.inf
    return distance / F.shape[1]


def crowded(F: np.ndarray, n: int) -> explorer.Kept:
    """Keep the better fronts, and of the last one the points with the most room."""
    rank, room = pareto_rank(F), np.zeros(len(F))
    for number in np.unique(rank):
        room[rank == number] = crowding_distance(F[rank == number])
    best_first = np.lexsort((rank, -room))
    return explorer.Kept(best_first[:n], score=room, rank=rank)
