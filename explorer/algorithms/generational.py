"""The elitist loop that any selection rule can sit in (Panichella 2022, Algorithm 1)."""

from typing import NamedTuple, Self

import numpy as np

from explorer.algorithms.decision import Decision, Pool
from explorer.algorithms.interface import Context, Moment, Outcome, Rule, Setup, State, recorded_rng
from explorer.algorithms.solutions import Offspring, Solutions
from explorer.algorithms.variation import Variation
from explorer.arrays import Floats, Ints, NamedArrays
from explorer.problems.domain import domain_of


class Members(NamedTuple):
    """The columns of `Solutions` that a loop carries from one generation to the next."""

    ids: Ints
    X: Floats
    F: Floats
    violation: Floats

    @classmethod
    def of(cls, table: Solutions) -> Self:
        return cls(table.ids, table.X, table.F, table.violation)

    def rows(self, rows: Ints) -> Self:
        return type(self)(*[column.take(rows, axis=0) for column in self])  # type: ignore[arg-type]

    def joined(self, others: Self) -> Self:
        return type(self)(*map(np.concatenate, zip(self, others, strict=True)))  # type: ignore[arg-type]

    def pool(self, first_child: int, tolerance: float) -> Pool:
        """As `Pool.of` gives it, if the children have the ids from `first_child`."""
        violation = self.violation
        if tolerance:
            violation = np.where(violation <= tolerance, 0.0, violation)
        return Pool(self.ids, self.F, violation, self.ids >= first_child)


class Generational:
    """N parents make N children, and `rule` keeps N of them all.

    An algorithm that mates otherwise overrides `mates`, and one that learns overrides `knowledge`.
    """

    population: Members

    def __init__(self, rule: Rule, setup: Setup, rng: np.random.Generator | None = None) -> None:
        self.rule, self.setup = rule, setup
        self.rng = rng or np.random.default_rng(setup.seed)
        self.variation = Variation(setup.problem, setup.parameters, self.rng)
        self.memory: NamedArrays = {}
        self.carried: Members | None = None
        self.state: State = {}
        self.spent = self.told = 0
        self._bounds = domain_of(setup.problem).bounds

    def ask(self) -> Offspring:
        n = self.setup.pop_size
        if self.carried is None:
            return self.variation.sample(n)
        return self.variation.breed(self.population, self.mates(n), n)

    def mates(self, count: int) -> Ints:
        """Pairs of rows of the population, enough for `count` children."""
        decision, kept = self.decision, self.kept
        guides = self.rule.score_chooses_parents and decision.rule == self.rule.name
        score = decision.score.take(kept) if guides else None
        return self.variation.tournament(count, decision.rank.take(kept), score)

    def tell(self, born: Solutions, tolerance: float) -> Outcome:
        self.count(born)
        children = Members.of(born)
        candidates = children if self.carried is None else self.carried.joined(children)
        return self.select(candidates, candidates.pool(born.ids[0], tolerance))

    def count(self, born: Solutions) -> None:
        self.spent, self.told = self.spent + len(born), self.told + 1

    def knowledge(self, candidates: Members, pool: Pool) -> NamedArrays:
        """What the rule is given beside this pool. For a replay, its model must hold that too."""
        return self.memory

    def select(self, candidates: Members, pool: Pool) -> Outcome:
        context = self._context(self.rng, self.knowledge(candidates, pool), candidates)
        decision = self.rule.decide(pool, self.setup.pop_size, context)
        self.memory = decision.model
        return Outcome(self.adopt(candidates, decision).ids, decision)

    def follow(self, candidates: Members, pool: Pool, decision: Decision) -> None:
        """Adopt a decision that was made elsewhere. A rule that remembers gets to see its pool."""
        if self.rule.remembers:
            context = self._context(recorded_rng(decision), {}, candidates)
            self.rule.select(pool, int(decision.survived.sum()), context)
        self.adopt(candidates, decision)

    def _context(
        self, rng: np.random.Generator, memory: NamedArrays, candidates: Members
    ) -> Context:
        setup = self.setup
        moment = Moment(self.told, self.spent, setup.horizon, setup.pop_size, self._bounds)
        return Context(rng, setup.parameters, memory, None, candidates.X, moment, self.state)

    def adopt(self, candidates: Members, decision: Decision) -> Members:
        """Make a decision's survivors the parents, and carry them into the next pool."""
        self.decision, self.kept = decision, decision.survived.nonzero()[0]
        self.population = self.carried = candidates.rows(self.kept)
        return self.population
