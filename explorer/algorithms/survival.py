"""Our selection rules as pymoo Survivals."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from pymoo.core.problem import Problem
from pymoo.core.survival import Survival

from explorer.algorithms.decision import Decision, Pool
from explorer.algorithms.interface import Context, Rule
from explorer.brief import brief


@brief("name")
class RuleSurvival(Survival):
    """A rule in the place of any pymoo algorithm's `survival`. It judges each pool on its own.

    It writes `rank` and, as `crowding`, its score on the survivors, for NSGA-II's tournament.

    Attributes:
        decision: that of the latest call.
    """

    decision: Decision

    def __init__(self, rule: Rule, parameters: Mapping[str, float]) -> None:
        super().__init__(filter_infeasible=False)  # the rules put feasibility first themselves
        self.name, self._rule, self._parameters = rule.title, rule, parameters

    def _do(
        self, problem: Problem, pop: Any, *, n_survive: int, random_state: Any, **_: Any
    ) -> Any:
        self.decision = decision = self._decide(pop, n_survive, random_state)
        kept = np.flatnonzero(decision.survived)
        kept = kept[np.lexsort((decision.order[kept], decision.rank[kept]))]
        for row in kept:
            pop[row].data.update(rank=decision.rank[row], crowding=decision.score[row])
        self.opt = pop[kept[decision.rank[kept] == 0]]  # NSGA-III takes its result from here
        return pop[kept]

    def _decide(self, pop: Any, n: int, rng: np.random.Generator) -> Decision:
        F = np.array(pop.get("F"), dtype=float)
        violation = np.where(np.isfinite(F).all(axis=1), pop.get("CV")[:, 0], np.inf)
        pool = replace(
            Pool.of_points(F), violation=np.nan_to_num(violation, nan=np.inf, posinf=np.inf)
        )
        return self._rule.select(pool, n, Context(rng, self._parameters))
