"""What the baselines share: pymoo's operators, and a rule in the place of its survival."""

from types import MappingProxyType
from typing import Any

import numpy as np
from pymoo.core.algorithm import Algorithm
from pymoo.core.crossover import Crossover
from pymoo.core.duplicate import NoDuplicateElimination
from pymoo.core.problem import Problem
from pymoo.core.termination import NoTermination
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.nom import NoMutation
from pymoo.operators.mutation.pm import PM

from explorer.algorithms.decision import Decision
from explorer.algorithms.driver import DecisionRecorder, PymooOptimiser, pool_of
from explorer.algorithms.interface import Context, Rule, Setup
from explorer.algorithms.survival import RuleSurvival
from explorer.algorithms.variation import Variation
from explorer.arrays import Floats, NamedArrays
from explorer.problems.domain import domain_of


def operators(setup: Setup) -> dict[str, Any]:
    settings = setup.parameters
    if not domain_of(setup.problem).variables.all_real:
        variation = Variation(setup.problem, settings, np.random.default_rng([setup.seed, 2]))
        return {
            "sampling": variation.sample(setup.pop_size).X,
            "crossover": _Breeding(variation),
            "mutation": NoMutation(),
        }
    return {
        "crossover": SBX(eta=settings["eta_c"], prob=settings["p_crossover"]),
        "mutation": PM(eta=settings["eta_m"], prob_var=settings.get("p_mutation")),
    }


class _Breeding(Crossover):
    """Our variation as pymoo's crossover, whose own operators each know one type of variable."""

    def __init__(self, variation: Variation) -> None:
        super().__init__(n_parents=2, n_offsprings=2, prob=1.0)
        self._variation = variation

    def _do(self, problem: Problem, X: Floats, **_: Any) -> Floats:
        pairs = np.arange(2 * X.shape[1]).reshape(2, -1).T.copy()
        children = self._variation.children(np.vstack(list(X)), pairs)
        return children.reshape(len(pairs), 2, -1).swapaxes(0, 1)


def drive(algorithm: Algorithm, setup: Setup, record_decision: DecisionRecorder) -> PymooOptimiser:
    # pymoo sees only the box: the rules deal with constraints themselves.
    variables, lower, upper = domain_of(setup.problem)
    box = Problem(n_var=len(lower), n_obj=setup.problem.n_obj, xl=lower, xu=upper)
    if not variables.all_real:  # the run itself replaces copies
        keep_all = NoDuplicateElimination()
        algorithm.initialization.eliminate_duplicates = algorithm.mating.eliminate_duplicates = (
            keep_all
        )
    algorithm.setup(box, seed=setup.seed, termination=NoTermination())
    return PymooOptimiser(algorithm, record_decision)


def drive_with_rule(kind: type[Algorithm], rule: Rule, setup: Setup, *given: Any) -> PymooOptimiser:
    survival = _RecordedSurvival(rule, setup.parameters)
    algorithm = kind(*given, pop_size=setup.pop_size, survival=survival, **operators(setup))
    return drive(algorithm, setup, survival.latest_decision)


class _RecordedSurvival(RuleSurvival):
    """Within a run: the candidates have their ids, and the rule remembers its last model."""

    _memory: NamedArrays = MappingProxyType({})

    def latest_decision(self, *_: object) -> Decision:
        return self.decision

    def _decide(self, pop: Any, n: int, rng: np.random.Generator) -> Decision:
        decision = self._rule.decide(pool_of(pop), n, Context(rng, self._parameters, self._memory))
        self._memory = decision.model
        return decision
