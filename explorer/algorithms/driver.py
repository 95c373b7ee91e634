"""Driving a pymoo algorithm by ask and tell, with ids and parents attached to its individuals."""

import warnings
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga3 import comp_by_cv_then_random
from pymoo.algorithms.moo.sms import cv_and_dom_tournament
from pymoo.constraints.adaptive import AttachConfigEvaluator
from pymoo.core.algorithm import Algorithm
from pymoo.core.individual import Individual

from explorer.algorithms.decision import Decision, Pool
from explorer.algorithms.interface import Outcome
from explorer.algorithms.solutions import NOBODY, Offspring, Solutions
from explorer.arrays import Floats, Ints
from explorer.errors import InputError
from explorer.problems.domain import domain_of
from explorer.problems.variables import Variables

_WORST = 1e30  # what pymoo sees in place of NaN or infinity
_TAG = "explorer_solution"
_PARENTS = "explorer_parents"

DecisionRecorder = Callable[[list[Individual], Ints], Decision]
"""From a generation's parents and offspring, and the ids that survived, to its decision."""


class PymooOptimiser:
    """An `Optimiser` around a pymoo algorithm that has been set up."""

    def __init__(self, algorithm: Algorithm, record_decision: DecisionRecorder) -> None:
        self._algorithm, self._record_decision = algorithm, record_decision
        self.rng: np.random.Generator = algorithm.random_state
        self._candidates: list[Individual] = []
        self._tolerance = 0.0
        self._variables = domain_of(algorithm.problem).variables
        mating = getattr(algorithm, "mating", None)
        if hasattr(getattr(mating, "crossover", None), "n_parents"):  # not so for mixed variables
            mating.crossover = _ParentTracker(mating.crossover)  # type: ignore[union-attr]
        selection = getattr(mating, "selection", None)
        if getattr(selection, "func_comp", None) is comp_by_cv_then_random:
            selection.func_comp = _less_violation_or_chance  # type: ignore[union-attr]
        if getattr(selection, "func_comp", None) is cv_and_dom_tournament:
            selection.func_comp = _sms_tournament  # type: ignore[union-attr]

    def ask(self) -> Offspring:
        self._asked = self._algorithm.ask()
        if self._asked is None or (isinstance(self._asked, np.ndarray) and not len(self._asked)):
            return Offspring(np.empty((0, self._algorithm.problem.n_var)), np.empty((0, 2), int))
        self._newcomers = [self._asked] if isinstance(self._asked, Individual) else self._asked
        X, typed = self._points([individual.X for individual in self._newcomers])
        parents = [each.data.pop(_PARENTS, (NOBODY, NOBODY)) for each in self._newcomers]
        known = {
            row: _values(each) for row, each in enumerate(self._newcomers) if _is_evaluated(each)
        }
        return Offspring(
            X, np.array(parents), typed, known if self._algorithm.n_iter == 1 else None
        )

    def _points(self, values: list[Any]) -> tuple[Floats, Any]:
        """As numbers, and as they are if they are not real."""
        if isinstance(values[0], np.ndarray) and values[0].dtype.kind == "f":
            return np.array(values, dtype=float), None
        try:
            typed = np.array(values)
        except ValueError:  # of different lengths
            typed = np.fromiter(values, dtype=object, count=len(values))
        return self._variables.numbers(values), typed

    def tell(self, born: Solutions, tolerance: float) -> Outcome | None:
        algorithm, generation = self._algorithm, self._algorithm.n_iter
        _hand_over(born, self._newcomers, self._variables)
        self._candidates.extend(self._newcomers)
        changed = self._newcomers if tolerance == self._tolerance else self._candidates
        for individual in changed:
            violation = individual.data[_TAG][1]
            individual.CV = np.array([0.0 if violation <= tolerance else min(violation, _WORST)])
        self._tolerance = tolerance
        if isinstance(algorithm.evaluator, AttachConfigEvaluator):  # its share of an evaluation
            for individual in self._newcomers:
                individual.config = algorithm.evaluator.config
        algorithm.evaluator.n_eval += len(born)
        with warnings.catch_warnings():  # NSGA-III switches warnings off for the whole process
            algorithm.tell(infills=self._asked)
        if algorithm.n_iter == generation:
            return None
        population = ids_of(kept := kept_by(algorithm))
        decision = self._record_decision([*self._candidates, *kept], population)
        self._candidates = kept
        return Outcome(population, decision)


def kept_by(algorithm: Algorithm) -> list[Individual]:
    """Its population; or its archive, where that is its result and the population only searches."""
    if algorithm.archive is None or set(map(id, algorithm.opt)) <= set(map(id, algorithm.pop)):
        return algorithm.pop.tolist()
    return list(dict.fromkeys(algorithm.opt))


def ids_of(individuals: Iterable[Individual]) -> Ints:
    try:
        return np.array([individual.data[_TAG][0] for individual in individuals])
    except KeyError:
        raise InputError(
            "This algorithm evaluates solutions outside ask and tell, so its run cannot be "
            "recorded. Use pymoo.optimize.minimize for it."
        ) from None


def pool_of(individuals: Any) -> Pool:
    """The pool of individuals that have been told, in their order, each once."""
    distinct = list(dict(zip(ids_of(individuals).tolist(), individuals, strict=True)).values())
    births = np.array([individual.data[_TAG][2] for individual in distinct])
    F = np.array([individual.F for individual in distinct])
    violation = np.array([individual.CV[0] for individual in distinct])
    violation[violation == _WORST] = np.inf
    return Pool(ids_of(distinct), F, violation, births == births.max())


def _hand_over(born: Solutions, individuals: Iterable[Individual], variables: Variables) -> None:
    valid = np.isfinite(born.violation)[:, None]
    F, G, H = (np.where(valid, values, _WORST) for values in (born.F, born.G, born.H))
    tags = zip(born.ids.tolist(), born.violation.tolist(), born.birth.tolist(), strict=True)
    for row, (individual, tag) in enumerate(zip(individuals, tags, strict=True)):
        individual.X, individual.F = _like(individual.X, born.X[row], variables), F[row]
        individual.G, individual.H = G[row], H[row]
        individual.data[_TAG] = tag
        individual.evaluated.update("FGH")


def _like(before: Any, point: Floats, variables: Variables) -> Any:
    """The point as it was evaluated, in the type that the operators gave it."""
    if isinstance(before, np.ndarray) and before.dtype.kind in "biuf":
        return point.astype(float if before.dtype.kind == "f" else before.dtype)
    if isinstance(before, dict) and (variables.numbers([before])[0] != point).any():
        return {name: x.tolist()[0] for name, x in variables.columns(point[None]).items()}
    return before


def _is_evaluated(individual: Individual) -> bool:
    return "F" in individual.evaluated and len(individual.F) > 0


def _values(individual: Individual) -> tuple[Floats, Floats, Floats]:
    return individual.F, individual.G, individual.H


class _ParentTracker:
    """A crossover that writes the first two parents' ids on each child."""

    def __init__(self, crossover: Any) -> None:
        self._crossover = crossover
        self.n_parents, self.n_offsprings = crossover.n_parents, crossover.n_offsprings

    def __call__(self, problem: Any, matings: Any, **options: Any) -> Any:
        children = self._crossover(problem, matings, **options)
        couples = [(*ids_of(mating).tolist(), NOBODY)[:2] for mating in matings]
        for k, child in enumerate(children):  # every mating's first child, then every second
            child.data[_PARENTS] = couples[k % len(couples)]
        return children

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._crossover, name)


def _less_violation_or_chance(pop: Any, pairs: Ints, random_state: Any, **_: Any) -> Ints:
    """NSGA-III's tournament. pymoo's own breaks equal violations with an unseeded generator."""
    winners = []
    for pair in pairs:
        first, second = (pop[row].CV[0] for row in pair)
        winners.append(random_state.choice(pair) if first == second else pair[int(second < first)])
    return np.array(winners)[:, None]


def _sms_tournament(*arguments: Any, **options: Any) -> Ints:
    """pymoo's own has a decorator that keeps it from being pickled."""
    return cv_and_dom_tournament(*arguments, **options)
