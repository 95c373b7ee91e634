"""Running any pymoo algorithm by ask and tell. Who survived is known; why, in general, is not."""

import copy
from collections.abc import Callable
from contextlib import AbstractContextManager

import numpy as np
from pymoo.core.algorithm import Algorithm
from pymoo.core.individual import Individual

from explorer.algorithms.decision import Decision
from explorer.algorithms.driver import PymooOptimiser, ids_of, pool_of
from explorer.algorithms.interface import Outcome, Setup
from explorer.algorithms.outside.observation import FOREIGN, NumbersLeft, observed_decision
from explorer.algorithms.solutions import Offspring, Solutions
from explorer.arrays import Ints
from explorer.errors import InputError


class ObservedAlgorithm:
    """An optimiser around a copy of `algorithm`, which stays as it is. `guard` wraps each step."""

    def __init__(
        self, algorithm: Algorithm, guard: Callable[[], AbstractContextManager[None]], setup: Setup
    ) -> None:
        if algorithm.is_initialized:
            raise InputError("This algorithm object has already run. Pass a fresh one.")
        own = copy.deepcopy(algorithm)
        budget = ("n_gen", setup.generations) if setup.generations else ("n_eval", setup.horizon)
        termination = own.termination if setup.own_termination else budget
        try:
            own.setup(setup.problem, seed=setup.seed, termination=termination)
        except Exception as error:  # pymoo refuses with bare Exception and assert
            raise InputError(f"{type(algorithm).__name__} refuses this problem: {error}") from error
        self._driven, self._guard = PymooOptimiser(own, self._decision), guard
        self._numbers, self._algorithm, self._own_end = NumbersLeft(), own, setup.own_termination
        self.rng = self._driven.rng

    @property
    def stopped(self) -> bool:
        """By its own termination, or by a callback. A budget is the run's to keep."""
        forced = self._algorithm.termination.force_termination
        return (self._own_end or forced) and not self._algorithm.has_next()

    def ask(self) -> Offspring:
        with self._guard():
            return self._driven.ask()

    def tell(self, born: Solutions, tolerance: float) -> Outcome | None:
        with self._guard():
            return self._driven.tell(born, tolerance)

    def _decision(self, individuals: list[Individual], population: Ints) -> Decision:
        pool = pool_of(individuals)
        by_id = dict(zip(ids_of(individuals).tolist(), individuals, strict=True))
        numbers = self._numbers.read(list(by_id.values()), list(by_id))
        return observed_decision(FOREIGN.name, pool, np.isin(pool.ids, population), numbers)
