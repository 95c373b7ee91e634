"""Rules as users write them: sound ones, and one planted with each fault."""

import numpy as np
from moocore import pareto_rank
from pymoo.core.survival import Survival
from scipy.spatial.distance import cdist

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


def learning(F, n, rng, X, generation, progress, state, theta=2.0, keep=30):
    """A student's rule. It keeps an archive, bends its vectors towards it, and smooths p."""
    seen = np.vstack([state.get("archive", F[:0]), F])
    seen = np.unique(seen[pareto_rank(seen) == 0], axis=0)
    archive = state["archive"] = seen[np.argsort(-crowding(seen), kind="stable")[:keep]]
    ideal, scale = archive.min(axis=0), np.maximum(np.ptp(archive, axis=0), 1e-9)
    vectors = state.setdefault("vectors", rng.dirichlet(np.ones(F.shape[1]), n))
    aims = (archive - ideal) / scale
    vectors += 0.1 * (aims[cdist(vectors, aims, "cosine").argmin(axis=1)] - vectors)
    middle = np.clip(np.median(aims.mean(axis=1)), 0.1, 0.9)
    p = state["p"] = 0.8 * state.get("p", 1.0) + 0.2 * np.log(F.shape[1]) / -np.log(middle)
    rank, room = ranks_and_room(F)
    off = cdist((F - ideal) / scale + 1e-9, vectors, "cosine").min(axis=1)
    score = room - theta * progress * off - 0.05 * X[:, generation % X.shape[1]]
    drawings = {"p": p, "ideal": ideal, "scale": scale, "vectors": vectors * scale}
    return Kept(np.lexsort((-score, rank))[:n], score, off=off, archive=archive, **drawings)


class Smoothing:
    """A callable object that keeps its state on itself, and a module that cannot be copied."""

    def __init__(self):
        self.centre, self.library = None, np

    def __call__(self, F, n, pull=0.5):
        self.centre = F.mean(axis=0) if self.centre is None else (3 * self.centre + F[-1]) / 4
        rank, room = ranks_and_room(F)
        far = np.linalg.norm((F - self.centre) / np.ptp(F, axis=0), axis=1)
        return np.lexsort((-room - pull * far, rank))[:n]


class SmoothingSurvival(Survival):
    def __init__(self):
        super().__init__()
        self.rule = Smoothing()

    def _do(self, problem, pop, n_survive=None, algorithm=None, **_):
        pull = algorithm.n_gen / algorithm.termination.n_max_gen + pop.get("X").mean()
        return pop[self.rule(pop.get("F"), n_survive, pull)]


def _greedy(F, points, n, *, updates=True):
    """The better fronts; within one, the ends and then the point farthest from those kept."""
    rank = pareto_rank(F)
    first = np.flatnonzero(rank == 0)
    kept = list(dict.fromkeys(first[[*F[first].argmin(axis=0), *F[first].argmax(axis=0)]]))[:n]
    distances = cdist(points, points)
    gap = distances[kept].min(axis=0)
    while len(kept) < n:
        kept.append(np.lexsort((-gap, rank, np.isin(np.arange(len(F)), kept)))[0])
        gap = np.minimum(gap, distances[kept[-1]]) if updates else gap
    return kept


def greedy(F, n):
    return _greedy(F, (F - F.min(axis=0)) / np.ptp(F, axis=0), n)


def never_updates(F, n):
    return _greedy(F, (F - F.min(axis=0)) / np.ptp(F, axis=0), n, updates=False)


def divides_by_the_maximum(F, n):
    return _greedy(F, (F - F.min(axis=0)) / F.max(axis=0), n)
