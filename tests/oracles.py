"""Plain, slow versions of what the package does fast. They share no code with it."""

import math

import numpy as np
import pytest
from pymoo.core.problem import Problem

import explorer
from explorer.algorithms.catalogue import ALGORITHMS, NATIVE_ALGORITHMS


def dominates(a, b):
    return bool(np.all(a <= b) and np.any(a < b))


def ranks(F):
    """Peel off the non-dominated points, again and again."""
    beats = (F[:, None] <= F[None]).all(axis=2) & (F[:, None] < F[None]).any(axis=2)
    found, level = np.full(len(F), -1), 0
    while (left := found < 0).any():
        found[left & ~beats[left].any(axis=0)] = level
        level += 1
    return found


def norm(a, p):
    return math.fsum(abs(value) ** p for value in a) ** (1 / p)


def chord(a, b, p):
    return math.dist(a, b)


def lp(a, b, p):
    return norm(a - b, p)


def two_chords(a, b, p):
    a, b = a / norm(a, p), b / norm(b, p)
    middle = (a + b) / norm(a + b, p)
    return math.dist(a, middle) + math.dist(b, middle)


def greedy(points, starts, n, distance, p):
    """The picks in order, and every point's score, from the whole distance matrix."""
    table = np.array([[distance(a, b, p) for b in points] for a in points])
    picks, scores = list(starts), dict.fromkeys(starts, math.inf)
    while waiting := [i for i in range(len(points)) if i not in picks]:
        scores |= {i: np.sort(table[i, picks])[:2].sum() / norm(points[i], p) for i in waiting}
        if len(picks) >= n:
            break
        picks.append(max(waiting, key=scores.get))
    return picks, np.array([scores[i] for i in range(len(points))])


def lp_front(p, n_obj, count, seed=0):
    """The corners and random points of the unit Lp surface."""
    inner = np.random.default_rng(seed).dirichlet(np.ones(n_obj), count - n_obj) ** (1 / p)
    return np.vstack([np.eye(n_obj), inner])


class Toy(Problem):
    """Objectives, and perhaps a constraint, as functions of x and y."""

    def __init__(self, objectives, constraint=None, lower=0.0, upper=1.0):
        self.functions = objectives, constraint
        n_obj = len(objectives(np.ones(1), np.ones(1)))
        bounds = {"xl": np.full(2, lower), "xu": np.full(2, upper)}
        super().__init__(n_var=2, n_obj=n_obj, n_ieq_constr=int(constraint is not None), **bounds)

    def _evaluate(self, X, out, *args, **kwargs):
        objectives, constraint = self.functions
        out["F"] = np.column_stack(np.broadcast_arrays(*objectives(*X.T), X[:, 0])[:-1])
        if constraint:
            out["G"] = constraint(*X.T)


EVERY_ALGORITHM = [*ALGORITHMS, *(f"{name} native" for name in NATIVE_ALGORITHMS)]


def both_engines(name):
    return pytest.mark.parametrize("algorithm", [name, f"{name} native"])


def quick_settings(algorithm):
    """TS-MOEA-EPF reaches its second stage early, and LMEA its cycles."""
    return {
        "ts-moea-epf": {"switch": 0.5, "training_iterations": 10},
        "lmea": {"probed_solutions": 1, "probes": 3, "trials": 1},
    }.get(algorithm, {})


def quick_run(algorithm, problem, pop_size=16, generations=8, **more):
    """A name may be followed by its engine."""
    if isinstance(algorithm, str) and algorithm.endswith(" native"):
        algorithm, more = algorithm.removesuffix(" native"), more | {"engine": "native"}
    settings = quick_settings(algorithm) | more
    return explorer.run(algorithm, problem, pop_size=pop_size, generations=generations, **settings)


def some_slow(cases, *quick):
    """Parameters of which `make test` runs only the quick ones."""
    return [case if case in quick else pytest.param(case, marks=pytest.mark.slow) for case in cases]
