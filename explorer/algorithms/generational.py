"""The elitist loop that any selection rule can sit in (Panichella 2022, Algorithm 1)."""

import numpy as np

from explorer.algorithms.decision import Decision, Pool
from explorer.algorithms.interface import Context, Outcome, Rule, Setup
from explorer.algorithms.solutions import Offspring, Solutions
from explorer.algorithms.variation import Variation
from explorer.arrays import NamedArrays


class Generational:
    """N parents make N children, and `rule` keeps N of them all."""

    def __init__(self, rule: Rule, setup: Setup, rng: np.random.Generator | None = None) -> None:
        self._rule, self._setup = rule, setup
        self._rng = rng or np.random.default_rng(setup.seed)
        self._variation = Variation(setup.problem, setup.parameters, self._rng)
        self._population: Solutions | None = None
        self._memory: NamedArrays = {}

    def ask(self) -> Offspring:
        n = self._setup.pop_size
        if self._population is None:
            return self._variation.sample(n)
        pairs = self._variation.tournament(n, self._rank, self._score)
        return self._variation.breed(self._population, pairs, n)

    def tell(self, born: Solutions, tolerance: float) -> Outcome:
        candidates = born if self._population is None else Solutions.join(self._population, born)
        return self.select(candidates, Pool.of(candidates, born.birth[0], tolerance))

    def select(self, candidates: Solutions, pool: Pool) -> Outcome:
        context = Context(self._rng, self._setup.parameters, self._memory)
        decision = self._rule.decide(pool, self._setup.pop_size, context)
        self._memory = decision.model
        return Outcome(self.adopt(candidates, decision).ids, decision)

    def adopt(self, candidates: Solutions, decision: Decision) -> Solutions:
        """Make a decision's survivors the parents."""
        kept = np.flatnonzero(decision.survived)
        self._population, self._rank = candidates[kept], decision.rank[kept]
        guides = self._rule.score_chooses_parents and decision.rule == self._rule.name
        self._score = decision.score[kept] if guides else None
        return self._population
