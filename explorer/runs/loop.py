"""The generations of a run, one at a time: ask, evaluate, tell."""

from collections.abc import Iterator
from itertools import count

import numpy as np
from pymoo.core.problem import Problem

from explorer.algorithms.evaluation import Evaluator
from explorer.algorithms.interface import AlgorithmEntry, Setup
from explorer.algorithms.outside.entries import has_own_operators
from explorer.algorithms.outside.failure import RuleError
from explorer.algorithms.preparation import OwnRepair, Preparation
from explorer.algorithms.solutions import Offspring, Solutions, evaluate
from explorer.errors import InputError
from explorer.problems.domain import as_found, domain_of
from explorer.problems.external import check_problem
from explorer.runs.generation import Step
from explorer.runs.spec import OWN_REPAIR, RunSpec
from explorer.runs.starting_points import Known

_ROUNDING = 1e-9  # of a variable's range


def require_algorithm(spec: RunSpec, algorithm: AlgorithmEntry | None) -> AlgorithmEntry:
    if (entry := algorithm or spec.entry) is None:
        raise InputError(
            f"{spec.algorithm} is not in the catalogue and its code is not at hand, so it cannot "
            "be run again. Give it with explorer.load(path, algorithm=...) or --algorithm."
        )
    return entry


class Loop(Iterator[Step]):
    """Once it is through, `ending` says why, unless the budget was simply spent.

    Args:
        known: solutions that are looked up, not evaluated.
        first_values: those of starting points that are already evaluated.
        own_termination: see `Setup`.
    """

    def __init__(
        self,
        spec: RunSpec,
        problem: Problem,
        known: Solutions | None = None,
        algorithm: AlgorithmEntry | None = None,
        *,
        repair: OwnRepair | None = None,
        first_values: Known | None = None,
        own_termination: bool = False,
    ) -> None:
        self._spec, self._problem, self._known, self._repair = spec, problem, known, repair
        self._first_values, self._own_termination = first_values, own_termination
        self._steps, self._done, self.ending = self._generations(algorithm), 0, ""

    def __next__(self) -> Step:
        try:
            step = next(self._steps)
        except RuleError as error:
            raise error.in_generation(self._done + 1) from error.__cause__
        self._done += 1
        return step

    def _begin(self, algorithm: AlgorithmEntry) -> None:
        spec, problem, ours = self._spec, self._problem, not has_own_operators(algorithm)
        if ours:
            check_problem(problem)
        if OWN_REPAIR in spec.versions and self._repair is None:
            raise InputError(
                "This run had a repair. Give it again: explorer.load(path, repair=...)."
            )
        self._domain, self._horizon = domain_of(problem), spec.horizon or spec.planned_evaluations
        self._size = spec.real_pop_size
        sizes = self._size, spec.seed, spec.parameters, self._horizon, spec.generations
        self._optimiser = algorithm.start(
            Setup(problem, *sizes, self._own_termination, spec.pop_size)
        )
        self._prepare = Preparation(
            problem,
            spec.seed,
            avoid_copies=ours,
            projection=spec.projection,
            initial=np.array(spec.initial) if spec.initial else None,
            repair=self._repair,
            retold=algorithm.retold,
        )
        self._evaluator = Evaluator(problem, remember=self._prepare.novelty is not None)
        self._variables = self._domain.variables

    def _generations(self, algorithm: AlgorithmEntry | None) -> Iterator[Step]:
        spec = self._spec
        self._begin(require_algorithm(spec, algorithm))
        budget, spent, first_tolerance = spec.evaluations or np.inf, 0, 0.0
        for generation in count(1):
            batches: list[Solutions] = []
            tolerance = first_tolerance * max(1 - 2 * spent / self._horizon, 0.0)
            outcome = None
            while outcome is None:
                offspring = self._optimiser.ask()
                if not len(offspring.X):
                    self._end_for_want_of_points(generation)
                    return
                if spent + len(offspring.X) > budget:
                    if generation > 1:
                        return
                    raise InputError(
                        f"The first population has {len(offspring.X):,} points, but the budget "
                        f"is {budget:,} evaluations."
                    )
                batches.append(self._solutions(offspring, spent, generation))
                if spec.epsilon_constraints and not spent:
                    tolerance = first_tolerance = _mean_violation(batches[0])
                spent += len(offspring.X)
                outcome = self._optimiser.tell(batches[-1], tolerance)
            born = Solutions.join(*batches)
            found = self._variables if generation == 1 else None
            yield Step(born, *outcome, tolerance, found, self._evaluator.output_names)
            # A generation that comes in pieces must not be begun in vain. The catalogue's take
            # up to a population; of another's, the size is guessed from the last.
            expected = self._size if spec.entry else len(born) if len(batches) > 1 else 1
            if generation == spec.generations or spent + expected > budget or self._is_over():
                return

    def _solutions(self, offspring: Offspring, first_id: int, generation: int) -> Solutions:
        if not first_id and offspring.typed is not None:
            self._variables = as_found(self._variables, offspring.typed)
        offspring = self._prepare(offspring)
        if self._known is not None and first_id < len(self._known):
            recalled = self._recalled(self._known, offspring, first_id)
            self._evaluator.recall(recalled.X, recalled.F, recalled.G, recalled.H, recalled.outputs)
            return recalled
        if not first_id and self._first_values:
            unmoved = (offspring.X[: len(self._spec.initial)] == self._spec.initial).all(axis=1)
            known = {row: values for row, values in self._first_values.items() if unmoved[row]}
            offspring = offspring._replace(known=known)
        return evaluate(self._evaluator, offspring, first_id, generation)

    def _recalled(self, known: Solutions, offspring: Offspring, first_id: int) -> Solutions:
        recalled = known[np.arange(first_id, min(first_id + len(offspring.X), len(known)))]
        # Another processor differs in the last digits. The record's own values then carry on.
        rounding = _ROUNDING * np.nan_to_num(self._domain.upper - self._domain.lower, nan=1.0)
        if (
            recalled.X.shape != offspring.X.shape
            or (abs(recalled.X - offspring.X) > rounding).any()
        ):
            own = "its code keeps state in a global or draws random numbers of its own, or "
            raise InputError(
                "This run cannot be continued: replaying it gives other solutions, so "
                f"{'' if self._spec.entry else own}it was made with other versions or on another "
                "kind of machine. Run it anew."
            )
        return recalled

    def _is_over(self) -> bool:
        if (novelty := self._prepare.novelty) and novelty.exhausted:
            self.ending = f"All {novelty.size:,} points that the variables allow have been tried."
        elif getattr(self._optimiser, "stopped", False):
            self.ending = "The algorithm's own termination ended the run."
        return bool(self.ending)

    def _end_for_want_of_points(self, generation: int) -> None:
        title = self._spec.algorithm_title
        if generation == 1 or self._variables.all_real:
            raise InputError(
                f"{title} asked for no new solution in generation {generation}. Allow crossover "
                "or mutation; an algorithm that evaluates outside ask and tell cannot be recorded."
            )
        self.ending = f"{title} found no point that it had not tried, in generation {generation}."


def _mean_violation(solutions: Solutions) -> float:
    finite = solutions.violation[np.isfinite(solutions.violation)]
    return float(finite.mean()) if len(finite) else 0.0
