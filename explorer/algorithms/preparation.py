"""What happens to points between an algorithm's asking for them and their evaluation."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from pymoo.core.problem import Problem
from pymoo.core.repair import Repair

from explorer.algorithms.novelty import Novelty
from explorer.algorithms.solutions import Offspring
from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.problems.base import ArrayProblem
from explorer.problems.domain import as_expected, domain_of
from explorer.problems.projection import project

OwnRepair: TypeAlias = Callable[[Any], Any] | Repair


class Preparation:
    """Starting points, rounding, new points for copies, and repairs, in that order.

    Its random numbers are not the algorithm's.

    Args:
        avoid_copies: off for a user's own algorithm, which is left to ask for what it likes.
        projection: move points onto the equalities of a problem made of formulas.
        retold: so many first points come from a record, and were prepared then.
    """

    def __init__(
        self,
        problem: Problem,
        seed: int,
        *,
        avoid_copies: bool = True,
        projection: bool = False,
        initial: Floats | None = None,
        repair: OwnRepair | None = None,
        retold: int = 0,
    ) -> None:
        self._problem, self._domain = problem, domain_of(problem)
        self._rng, self._repair = np.random.default_rng([seed, 1]), repair
        self._projection, self._initial = projection, None if retold else initial
        self._retold = retold
        discrete = avoid_copies and not self._domain.variables.all_real
        self.novelty = Novelty(self._domain, self._rng) if discrete else None

    def __call__(self, offspring: Offspring) -> Offspring:
        if self._retold > 0:
            self._retold -= len(offspring.X)
            if self.novelty:
                self.novelty.note(offspring.X)
            return offspring
        X, problem, given = self._domain.snapped(offspring.X), self._problem, 0
        if self._initial is not None:
            if (given := len(self._initial)) > len(X):
                raise InputError(f"There are {given:,} starting points for {len(X):,} places.")
            X, self._initial = np.vstack([self._initial, X[given:]]), None
        if self.novelty:
            self.novelty.note(X[:given])
            X = np.vstack([X[:given], self.novelty.renewed(X[given:])])
        if isinstance(problem, ArrayProblem):
            X = problem.repair(X, self._rng) if problem.repair else X
            X = project(problem, X) if self._projection else X
        if self._repair is not None:
            X = self._repaired(X, offspring.typed)
        return offspring if X is offspring.X else offspring.moved_to(X)

    def _repaired(self, X: Floats, typed: Any) -> Floats:
        variables, lower, upper = self._domain
        points = as_expected(self._problem, variables, X)
        if isinstance(typed, np.ndarray) and typed.ndim == 2 and typed.dtype.kind in "biu":
            points = X.astype(typed.dtype)
        if isinstance(self._repair, Repair):
            result = self._repair._do(self._problem, points, random_state=self._rng)
        else:
            result = self._repair(points)  # type: ignore[misc]
        repaired = variables.numbers(result) if np.ndim(result) else np.empty(0)
        if repaired.shape != X.shape or not np.isfinite(repaired).all():
            raise InputError(
                f"repair must return its {len(X)} points of {X.shape[1]} variables, with no NaN."
            )
        if len(outside := np.flatnonzero(((repaired < lower) | (repaired > upper)).any(axis=0))):
            raise InputError(f"repair moved {variables.names[outside[0]]} out of its bounds.")
        return self._domain.snapped(repaired)
