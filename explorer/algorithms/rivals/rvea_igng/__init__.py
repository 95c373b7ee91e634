"""RVEA-iGNG (Liu, Jin, Heiderich, Rodemann and Yu 2022): RVEA with a neural gas for vectors."""

from functools import partial
from typing import Any

import numpy as np

from explorer.algorithms.decision import Pool
from explorer.algorithms.generational import Members
from explorer.algorithms.interface import AlgorithmEntry, Outcome, Rule, Setup
from explorer.algorithms.rivals.rvea import PENALTY_RATE, penalty_of
from explorer.algorithms.rivals.rvea_igng.learning import Learner
from explorer.algorithms.rivals.rvea_igng.selection import RULE, choose, screen
from explorer.algorithms.rivals.scheduled import VARIATION, VECTORS, Scheduled
from explorer.arrays import Ints
from explorer.geometry.directions import one_for_each_direction


class _Loop(Scheduled):
    """The pool is the population, the archive and the children, so an old solution can return."""

    def __init__(self, rule: Rule, setup: Setup) -> None:
        super().__init__(rule, setup)
        size = max(setup.asked_size, setup.pop_size)
        self._learner = Learner(size, setup.problem.n_obj, self.planned_generations)
        self._archive: Ints = np.empty(0, np.int64)
        self._parents: Ints = np.empty(0, np.int64)

    def mates(self, count: int) -> Ints:
        return self.variation.draw(count, len(self.population.ids))

    def select(self, candidates: Members, pool: Pool) -> Outcome:
        n, learner, ideal = self.setup.pop_size, self._learner, self.ideal_point(candidates, pool)
        memory: dict[str, Any] = {
            "ideal": ideal,
            "parents": self._parents,
            "archive_before": self._archive,
        }
        screening = screen(pool, n, memory)
        rows, self._archive = screening.candidates, pool.ids[screening.archive]
        if len(rows) and not len(learner.graph):
            learner.start(pool.F[pool.violation == 0], self.rng)
        if len(rows) and self.generation > 1:
            seen = pool.ids[rows], pool.F[rows], pool.F[screening.archive]
            memory |= learner.learn(*seen, ideal, self.generation)
            memory |= {"directions": learner.vectors, "penalty": penalty_of(self)}
        decision = choose(screening, n, {**memory, **learner.to_arrays()})
        self._parents = self.adopt(candidates, decision).ids
        self.carried = candidates.rows(np.union1d(self.kept, screening.archive))
        return Outcome(self._parents, decision)


RVEA_IGNG = AlgorithmEntry(
    name=RULE.name,
    title=RULE.title,
    description="RVEA whose vectors are the nodes of a gas that grows and sheds its idlest third.",
    citation="Liu, Jin, Heiderich, Rodemann and Yu, IEEE Transactions on Cybernetics 2022",
    start=partial(_Loop, RULE),
    rules=(RULE,),
    parameters=(*VARIATION, PENALTY_RATE),
    real_size=one_for_each_direction,
    scheduled=True,
    normalises=False,
    record_weight=5,
    family=VECTORS,
    has_gas=True,
)
