"""Putting a pool through a rule again: its own, another, or one with p or the distance changed."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from explorer.algorithms.catalogue import RULES
from explorer.algorithms.decision import Decision, Pool
from explorer.algorithms.interface import Context, Rule, recorded_rng
from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.geometry.distances import Measure
from explorer.geometry.dominance import front_rows
from explorer.runs.record import Run


@dataclass(frozen=True, eq=False)
class Selection:
    """A pool, the places that it competed for, and what was decided."""

    pool: Pool
    places: int
    decision: Decision
    parameters: Mapping[str, float] = field(default_factory=dict)

    @classmethod
    def recorded(cls, run: Run, generation: int) -> Self:
        view = run.generation(generation)
        return cls(view.pool, run.spec.real_pop_size, view.decision, run.spec.parameters)

    @classmethod
    def made(cls, pool: Pool, places: int, rule: Rule) -> Self:
        """Thin a pool that has no history."""
        _require_no_history(rule)
        return cls(pool, places, rule.decide(pool, places, Context(np.random.default_rng(0))))

    @property
    def rule(self) -> Rule:
        return RULES[self.decision.rule]

    def again(
        self, rule: Rule | None = None, *, p: float | None = None, measure: Measure | None = None
    ) -> Self:
        """Decide anew, from the same generator state. Its own rule gets back what it knew then.

        `p` and `measure` bear on the AGE family only.
        """
        own = rule is None or rule.name == self.decision.rule
        rule = rule or self.rule
        if not own:
            _require_no_history(rule)
        parameters = dict(self.parameters if own else {}) | ({} if p is None else {"fixed_p": p})
        memory = self.decision.model if own else {}
        context = Context(recorded_rng(self.decision), parameters, memory, measure)
        # In MOEA/D one solution can hold many places. Another rule gets as many as there were left.
        places = self.places if own else int(self.decision.survived.sum())
        return replace(self, places=places, decision=rule.decide(self.pool, places, context))

    def surviving_front(self) -> Floats:
        kept = self.decision.survived
        F = self.pool.F[kept]
        return F[front_rows(F, self.pool.violation[kept])]


def _require_no_history(rule: Rule) -> None:
    if rule.needs:
        raise InputError(
            f"{rule.title} cannot judge this pool: it needs {rule.needs}. Choose another rule."
        )
