"""Recording any pymoo algorithm. Who survived is known; why, in general, is not."""

import copy

import numpy as np
from pymoo.core.algorithm import Algorithm
from pymoo.core.individual import Individual
from pymoo.core.problem import Problem

from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.driver import PymooOptimiser, pool_of
from explorer.algorithms.interface import Context, Rule
from explorer.algorithms.reasons import Reason
from explorer.arrays import Ints
from explorer.errors import InputError


def start_foreign(
    algorithm: Algorithm, problem: Problem, seed: int, termination: tuple[str, int]
) -> PymooOptimiser:
    """An optimiser around a copy of `algorithm`, which stays as it is."""
    if algorithm.is_initialized:
        raise InputError("This algorithm object has already run. Pass a fresh one.")
    own = copy.deepcopy(algorithm)
    try:
        own.setup(problem, seed=seed, termination=termination)
    except Exception as error:  # pymoo refuses with bare Exception and assert
        raise InputError(f"{type(algorithm).__name__} refuses this problem: {error}") from error
    return PymooOptimiser(own, _record_decision)


def _record_decision(individuals: list[Individual], population: Ints) -> Decision:
    pool = pool_of(individuals)
    draft = Draft(pool, len(population))
    kept = np.isin(pool.ids, population)
    draft.reason[:] = np.where(kept, Reason.KEPT_UNEXPLAINED, Reason.DROPPED_UNEXPLAINED)
    return draft.finish(FOREIGN.name, {})


def _select(pool: Pool, n: int, context: Context) -> Decision:
    raise InputError("The rule of an algorithm from outside the catalogue cannot be replayed.")


def _describe(decision: Decision, row: int) -> str:
    return "This algorithm is not in the catalogue, so its scores and reasons are not known."


FOREIGN = Rule(
    "foreign", "A pymoo algorithm", _select, _describe, "score", needs="the algorithm object itself"
)
