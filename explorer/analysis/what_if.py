"""Putting a pool through a rule again: its own, another, or one with p or the distance changed."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Self

import numpy as np

from explorer.algorithms.age import FIXED_P
from explorer.algorithms.catalogue import ALGORITHMS
from explorer.algorithms.decision import Decision, Pool
from explorer.algorithms.interface import Context, Rule, recorded_rng, require_no_history
from explorer.algorithms.outside.entries import AnyAlgorithm, rule_for
from explorer.algorithms.outside.failure import RuleError
from explorer.arrays import Bools, Floats, Ints
from explorer.errors import InputError
from explorer.geometry.dominance import front_rows
from explorer.geometry.lp.curvature import Status
from explorer.geometry.lp.distances import Measure
from explorer.runs.explanation import decision_table
from explorer.runs.record import Run

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False)
class Selection:
    """A pool, the places that it competed for, and what was decided."""

    pool: Pool
    places: int
    decision: Decision
    rule: Rule
    parameters: Mapping[str, float] = field(default_factory=dict)

    @classmethod
    def recorded(cls, run: Run, generation: int) -> Self:
        view, parameters = run.generation(generation), run.spec.parameters
        if view.decision.model.get("p_status") == Status.FORCED:  # as in a branch
            parameters = parameters | {"fixed_p": float(view.decision.model["p"])}
        rule = run.rule_of(generation)
        return cls(view.pool, run.spec.real_pop_size, view.decision, rule, parameters)

    @classmethod
    def made(cls, pool: Pool, places: int, rule: Rule) -> Self:
        """Thin a pool that has no history."""
        require_no_history(rule)
        return cls(pool, places, rule.decide(pool, places, Context(np.random.default_rng(0))), rule)

    def again(
        self, rule: Rule | None = None, *, p: float | None = None, measure: Measure | None = None
    ) -> Self:
        """Decide anew, from the same generator state. Its own rule gets back what it knew then.

        `p` and `measure` bear on the AGE family only.
        """
        own = rule is None or rule.name == self.decision.rule
        rule = rule or self.rule
        if not own:
            require_no_history(rule)
        parameters = dict(self.parameters if own else {}) | ({} if p is None else {"fixed_p": p})
        memory = self.decision.model if own else {}
        context = Context(recorded_rng(self.decision), parameters, memory, measure)
        # In MOEA/D one solution can hold many places. Another rule gets as many as there were left.
        places = self.places if own else int(self.decision.survived.sum())
        return replace(
            self, places=places, rule=rule, decision=rule.decide(self.pool, places, context)
        )

    def surviving_front(self) -> Floats:
        kept = self.decision.survived
        F = self.pool.F[kept]
        return F[front_rows(F, self.pool.violation[kept])]


def changed_survivors(F: Floats, was: Bools, would: Bools) -> int:
    """How many survivors differ, if copies of a point count as the same."""
    rows = np.flatnonzero(was != would)
    lost, gained = (Counter(F[row].tobytes() for row in rows[kept[rows]]) for kept in (was, would))
    return max((lost - gained).total(), (gained - lost).total())


def checked_p(rule: Rule, p: float | None) -> float | None:
    if p is not None and not (rule.name in ALGORITHMS and ALGORITHMS[rule.name].fits_p):
        raise InputError(f"{rule.title} has no p to force. Choose a rule of the AGE family.")
    return None if p is None else FIXED_P.check(p)


def replayed(run: Run, generation: int, rule: Rule, p: float | None = None) -> Selection:
    try:
        return Selection.recorded(run, generation).again(rule, p=p)
    except RuleError as error:
        raise error.in_generation(generation) from error.__cause__


def what_if(run: Run, generation: int, other: AnyAlgorithm, p: float | None) -> "DataFrame":
    rule = rule_for(other, run.spec.engine)
    selection = replayed(run, generation, rule, checked_p(rule, p))
    return decision_table(selection.pool, selection.decision, run.objectives, run.solutions)


def changes(run: Run, rule: Rule, p: float | None = None) -> Ints:
    """`changed_survivors` in each generation, with every recorded pool put through `rule`."""
    counts = []
    for number in range(1, len(run) + 1):
        other, was = replayed(run, number, rule, p), run.generation(number).decision.survived
        counts.append(changed_survivors(other.pool.F, was, other.decision.survived))
    return np.array(counts)


def diff(run: Run, other: AnyAlgorithm) -> "DataFrame":
    from pandas import DataFrame

    changed = changes(run, rule_for(other, run.spec.engine))
    return DataFrame({"generation": np.arange(1, len(changed) + 1), "changed": changed})
