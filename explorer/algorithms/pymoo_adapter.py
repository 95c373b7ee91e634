"""The catalogue's algorithms as pymoo algorithms, for `pymoo.optimize.minimize`."""

from typing import Any

import numpy as np
from pymoo.core.algorithm import Algorithm
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.termination.max_eval import MaximumFunctionCallTermination
from pymoo.termination.max_gen import MaximumGenerationTermination
from pymoo.util.display.multi import MultiObjectiveOutput

from explorer.algorithms.catalogue import find_algorithm
from explorer.algorithms.interface import PYMOO, Setup, require_no_history
from explorer.algorithms.preparation import Preparation
from explorer.algorithms.solutions import evaluated
from explorer.algorithms.survival import RuleSurvival
from explorer.brief import brief
from explorer.errors import InputError
from explorer.limits import MAX_POPULATION
from explorer.parameters import resolve, whole_number
from explorer.problems.base import ArrayProblem
from explorer.problems.domain import as_expected, domain_of
from explorer.problems.external import check_problem
from explorer.problems.rebuild import has_equalities


def get_algorithm(
    name: str, *, pop_size: int = 100, engine: str = PYMOO, **parameters: float | None
) -> "PymooAdapter":
    """A catalogue algorithm for `pymoo.optimize.minimize`, or for ask and tell.

    With the same seed and generations it gives the same solutions as `explorer.run`.
    """
    entry = find_algorithm(name, engine)
    size = whole_number("pop_size", pop_size, 2, MAX_POPULATION)
    return PymooAdapter(
        entry.name, size, resolve(entry.parameters, parameters, entry.title), engine
    )


def get_survival(name: str, *, engine: str = PYMOO, **parameters: float | None) -> RuleSurvival:
    """A catalogue algorithm's selection rule, for the `survival=` of any pymoo algorithm.

    Eight need their own history, and are refused: MOEA/D, TS-MOEA-EPF, RVEA, RVEA-iGNG, DEA-GNG,
    CLIA, GFM-MOEA and LMPFE.
    """
    entry = find_algorithm(name, engine)
    require_no_history(entry.rules[0])
    return RuleSurvival(entry.rules[0], resolve(entry.parameters, parameters, entry.title))


@brief("name", "pop_size")
class PymooAdapter(Algorithm):
    """A catalogue algorithm as a pymoo `Algorithm`."""

    def __init__(
        self, name: str, pop_size: int, parameters: dict[str, float], engine: str = PYMOO
    ) -> None:
        super().__init__(output=MultiObjectiveOutput())
        self.name, self.pop_size, self.parameters = name, pop_size, parameters
        self.engine, self._asked_size = engine, pop_size

    def _setup(self, problem: Problem, **options: Any) -> None:
        check_problem(problem)
        self.pop_size = find_algorithm(self.name).real_size(self.pop_size, problem.n_obj)

    def _initialize_infill(self) -> Population:
        # pymoo settles the termination only after `_setup`.
        entry = find_algorithm(self.name, self.engine)
        seed = int(self.random_state.integers(2**32)) if self.seed is None else self.seed
        horizon = self._horizon() if entry.scheduled else 0
        setup = Setup(
            self.problem, self.pop_size, seed, self.parameters, horizon, asked_size=self._asked_size
        )
        formulas = self.problem.spec.formulas if isinstance(self.problem, ArrayProblem) else ""
        self._optimiser, self._variables = entry.start(setup), domain_of(self.problem).variables
        self._prepare = Preparation(self.problem, seed, projection=has_equalities(formulas))
        self._count = 0
        return self._infill()

    def _horizon(self) -> int:
        if isinstance(self.termination, MaximumGenerationTermination):
            return int(self.termination.n_max_gen) * self.pop_size
        if isinstance(self.termination, MaximumFunctionCallTermination):
            return int(self.termination.n_max_evals)
        raise InputError(
            f"{self.name} follows a schedule, so it must know its budget. "
            "Terminate by ('n_gen', ...) or ('n_eval', ...)."
        )

    def _infill(self) -> Population:
        asked = self._optimiser.ask()
        if not len(asked.X):
            raise InputError(f"{self.name} found no new solution. Allow crossover or mutation.")
        self._asked = self._prepare(asked)
        if isinstance(self.problem, ArrayProblem):
            return Population.new(X=self._asked.X)
        return Population.new(X=as_expected(self.problem, self._variables, self._asked.X))

    def _initialize_advance(self, infills: Any = None, **options: Any) -> None:
        self._known: dict[int, Any] = {}
        self._advance(infills)

    def _advance(self, infills: Any = None, **options: Any) -> bool:
        F, G, H = (np.array(infills.get(n), dtype=float).reshape(len(infills), -1) for n in "FGH")
        plain = isinstance(self.problem, ArrayProblem)
        X = (
            np.array(infills.get("X"), dtype=float)
            if plain
            else self._variables.numbers(infills.get("X"))
        )
        born = evaluated(self._asked._replace(X=X), F, G, H, self._count, self.n_iter)
        self._count += len(born)
        for individual, violation in zip(infills, born.violation, strict=True):
            individual.CV = np.array([violation])
        self._known.update(zip(born.ids.tolist(), infills, strict=True))
        outcome = self._optimiser.tell(born, 0.0)
        if outcome is None:
            return False
        self.pop = Population.create(*(self._known[i] for i in outcome.population.tolist()))
        # An algorithm with an archive can bring back a candidate that it once dropped.
        wanted = [*outcome.decision.ids.tolist(), *outcome.decision.model.get("archive", ())]
        self._known = {i: self._known[i] for i in wanted}
        return True
