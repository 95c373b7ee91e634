"""What the baselines share: pymoo's operators, and a rule in the place of its survival."""

from types import MappingProxyType
from typing import Any

import numpy as np
from pymoo.core.algorithm import Algorithm
from pymoo.core.problem import Problem
from pymoo.core.termination import NoTermination
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM

from explorer.algorithms.decision import Decision
from explorer.algorithms.driver import DecisionRecorder, PymooOptimiser, pool_of
from explorer.algorithms.interface import Context, Rule, Setup
from explorer.algorithms.survival import RuleSurvival
from explorer.arrays import NamedArrays
from explorer.geometry.directions import uniform_directions


def operators(setup: Setup) -> dict[str, Any]:
    settings = setup.parameters
    return {
        "crossover": SBX(eta=settings["eta_c"], prob=settings["p_crossover"]),
        "mutation": PM(eta=settings["eta_m"], prob_var=settings.get("p_mutation")),
    }


def one_for_each_direction(pop_size: int, n_obj: int) -> int:
    return len(uniform_directions(pop_size, n_obj))


def drive(algorithm: Algorithm, setup: Setup, record_decision: DecisionRecorder) -> PymooOptimiser:
    # pymoo sees only the box: the rules deal with constraints themselves.
    problem = setup.problem
    box = Problem(n_var=problem.n_var, n_obj=problem.n_obj, xl=problem.xl, xu=problem.xu)
    algorithm.setup(box, seed=setup.seed, termination=NoTermination())
    return PymooOptimiser(algorithm, record_decision)


def drive_with_rule(kind: type[Algorithm], rule: Rule, setup: Setup, *given: Any) -> PymooOptimiser:
    survival = _RecordedSurvival(rule, setup.parameters)
    algorithm = kind(*given, pop_size=setup.pop_size, survival=survival, **operators(setup))
    return drive(algorithm, setup, lambda *_: survival.decision)


class _RecordedSurvival(RuleSurvival):
    """Within a run: the candidates have their ids, and the rule remembers its last model."""

    _memory: NamedArrays = MappingProxyType({})

    def _decide(self, pop: Any, n: int, rng: np.random.Generator) -> Decision:
        decision = self._rule.decide(pool_of(pop), n, Context(rng, self._parameters, self._memory))
        self._memory = decision.model
        return decision
