"""Rules as users write them: sound ones, and one planted with each fault."""

import numpy as np
from moocore import pareto_rank
from pymoo.core.survival import Survival

from explorer import Kept
from explorer.algorithms.outside.entries import load_algorithm
from explorer.filesystem import bundled

SAMPLES = bundled("assets") / "samples"
SOUND, FAULTY = f"{SAMPLES}/sound_rule.py:farthest_first", f"{SAMPLES}/faulty_rule.py:crowded"


def sound_sample():
    return load_algorithm(SOUND)


def crowding(F):
    distance = np.zeros(len(F))
    for values in F.T:
        order, span = values.argsort(kind="stable"), np.ptp(values)
        if span:
            padded = np.concatenate([[-np.inf], values[order], [np.inf]])
            distance[order] += (padded[2:] - padded[:-2]) / span
    return distance / F.shape[1]


def ranks_and_room(F):
    rank, room = pareto_rank(F), np.zeros(len(F))
    for level in set(rank):
        room[rank == level] = crowding(F[rank == level]) if (rank == level).sum() > 2 else np.inf
    return rank, room


def nsga2(F, n):
    rank, room = ranks_and_room(F)
    return np.lexsort((-room, rank))[:n]


def scored_nsga2(F, n):
    rank, room = ranks_and_room(F)
    return Kept(nsga2(F, n), score=room, rank=rank, total=F.sum(axis=1))


def at_random_within_fronts(F, n, rng):
    return np.lexsort((rng.random(len(F)), pareto_rank(F)))[:n]


def ignores_fronts(F, n):
    return np.argsort(-crowding(F))[:n]


def forgets_the_ends(F, n):
    rank, room = ranks_and_room(F)
    return np.lexsort((-np.nan_to_num(room, posinf=0), rank))[:n]


def likes_copies(F, n):
    copies = (F[:, None] == F).all(axis=2).sum(axis=1)
    return np.lexsort((F[:, 0], pareto_rank(F), -copies))[:n]


def divides_by_zero(F, n):
    with np.errstate(invalid="ignore"):
        return Kept(nsga2(F, n), score=(F[:, 0] - F[:, 0].min()) / (F[:, 0] - F[:, 0].min()))


def takes_the_first(F, n):
    return np.argsort(pareto_rank(F), kind="stable")[:n]


def does_not_normalise(F, n):
    return np.lexsort((F.sum(axis=1), pareto_rank(F)))[:n]


def has_its_own_generator(F, n):
    return at_random_within_fronts(F, n, np.random.default_rng())


def normalises_in_place(F, n):
    F -= F.min(axis=0) - 1
    return nsga2(F, n)


class IgnoresConstraints(Survival):
    def __init__(self):
        super().__init__(filter_infeasible=False)

    def _do(self, problem, pop, n_survive=None, **_):
        return pop[nsga2(pop.get("F"), n_survive)]
