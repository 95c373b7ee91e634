"""Putting a pool through a rule again: its own, another, or one with p or the distance changed."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np

from explorer.algorithms.age import FIXED_P
from explorer.algorithms.catalogue import ALGORITHMS
from explorer.algorithms.decision import Decision, Pool
from explorer.algorithms.interface import (
    AlgorithmEntry,
    Context,
    Moment,
    Rule,
    State,
    recorded_rng,
    require_no_history,
)
from explorer.algorithms.learners import rule_for_any_run
from explorer.algorithms.outside.copying import copied
from explorer.algorithms.outside.entries import AnyAlgorithm, entry_for
from explorer.algorithms.outside.failure import RuleError
from explorer.algorithms.outside.observation import FOREIGN, LOGGED
from explorer.arrays import Bools, Floats, Ints
from explorer.errors import InputError
from explorer.geometry.dominance import front_rows
from explorer.geometry.lp.curvature import Status
from explorer.geometry.lp.distances import Measure
from explorer.runs.explanation import decision_table
from explorer.runs.record import Run

if TYPE_CHECKING:
    from pandas import DataFrame


class Units(NamedTuple):
    """Other units for the objectives: one number, or one for each of them."""

    factors: float | tuple[float, ...] = 1.0
    offsets: float | tuple[float, ...] = 0.0

    def of(self, F: Floats) -> Floats:
        return F if self == AS_RECORDED else F * np.array(self.factors) + np.array(self.offsets)


AS_RECORDED = Units()


@dataclass(frozen=True, eq=False)
class Selection:
    """A pool, the places that it competed for, and what was decided."""

    pool: Pool
    places: int
    decision: Decision
    rule: Rule
    parameters: Mapping[str, float] = field(default_factory=dict)
    X: Floats | None = None
    moment: Moment = field(default_factory=Moment)

    @classmethod
    def recorded(cls, run: Run, generation: int) -> Self:
        view, parameters = run.generation(generation), run.spec.parameters
        if view.decision.model.get("p_status") == Status.FORCED:  # as in a branch
            parameters = parameters | {"fixed_p": float(view.decision.model["p"])}
        size = run.spec.real_pop_size
        moment = Moment(view.number, view.evaluations, horizon_of(run), size, run.bounds)
        X, rule = run.solutions.X[view.decision.ids], run.rule_of(generation)
        return cls(view.pool, size, view.decision, rule, parameters, X, moment)

    @classmethod
    def made(cls, pool: Pool, places: int, rule: Rule) -> Self:
        """Thin a pool that has no history."""
        require_no_history(rule)
        context = Context(np.random.default_rng(0), moment=Moment(pop_size=places))
        return cls(pool, places, rule.decide(pool, places, context), rule, moment=context.moment)

    def again(
        self,
        rule: Rule | None = None,
        *,
        p: float | None = None,
        measure: Measure | None = None,
        settings: Mapping[str, float] | None = None,
        state: State | None = None,
    ) -> Self:
        """Decide anew, from the same generator state. Its own rule gets back its model.

        `p` and `measure` bear on the AGE family only, and `settings` on another rule. A `Replay`
        has the `state` for a rule that remembers; without one, the rule starts afresh.
        """
        own = rule is None or rule.name == self.decision.rule
        rule = rule or self.rule
        if not own:
            require_no_history(rule)
        parameters = self.parameters if own else settings or {}
        context = Context(
            recorded_rng(self.decision),
            dict(parameters) | ({} if p is None else {"fixed_p": p}),
            self.decision.model if own else {},
            measure,
            self.X,
            self.moment,
            {} if state is None else state,
        )
        # In MOEA/D one solution can hold many places. Another rule gets as many as there were left.
        places = self.places if own else int(self.decision.survived.sum())
        return replace(
            self, places=places, rule=rule, decision=rule.decide(self.pool, places, context)
        )

    def surviving_front(self) -> Floats:
        kept = self.decision.survived
        F = self.pool.F[kept]
        return F[front_rows(F, self.pool.violation[kept])]


def horizon_of(run: Run) -> int:
    """The evaluations that were planned. Of a run that was only watched, those that it has."""
    watched = run.generation(1).decision.rule in (FOREIGN.name, LOGGED.name)
    return run.spec.horizon or (run.evaluations if watched else run.spec.planned_evaluations)


def parameters_of(run: Run, entry: AlgorithmEntry) -> Mapping[str, float]:
    """The run's own algorithm keeps its settings. Any other goes by its defaults."""
    made_it = run.last.decision.rule in {rule.name for rule in entry.rules}
    return run.spec.parameters if made_it else {}


class Replay:
    """An algorithm's selection, put to the pools of a run. Ask for generations in rising order.

    A rule that remembers is first given all the earlier pools, each with its random numbers. On
    its own run that brings back the very state that it had.

    Args:
        units: those in which it sees every pool.
    """

    def __init__(self, run: Run, entry: AlgorithmEntry, units: Units = AS_RECORDED) -> None:
        self._run, self._entry, self._units = run, entry, units
        self._state: State = {}
        self._seen = 0

    def selection(
        self, generation: int, *, p: float | None = None, measure: Measure | None = None
    ) -> Selection:
        recorded = self._recorded(generation)
        own = (rule for rule in self._entry.rules if rule.name == recorded.decision.rule)
        rule = next(own, None) or self._rule
        if rule.remembers:
            self._catch_up(generation, rule)
        return self._decide(recorded, rule, p=p, measure=measure)

    def state_before(self, generation: int) -> State:
        """A copy, so a call with it leaves no trace."""
        if self._rule.remembers:
            self._catch_up(generation, self._rule)
        return copied(self._state)

    @cached_property
    def _rule(self) -> Rule:
        return rule_for_any_run(self._entry)

    def _recorded(self, generation: int) -> Selection:
        recorded = Selection.recorded(self._run, generation)
        return replace(recorded, pool=replace(recorded.pool, F=self._units.of(recorded.pool.F)))

    def _catch_up(self, generation: int, rule: Rule) -> None:
        if self._seen >= generation:
            self._state, self._seen = {}, 0
        while self._seen < generation - 1:
            self._decide(self._recorded(self._seen + 1), rule)

    def _decide(self, recorded: Selection, rule: Rule, **changes: Any) -> Selection:
        generation = recorded.moment.generation
        settings = parameters_of(self._run, self._entry)
        try:
            decided = recorded.again(rule, settings=settings, state=self._state, **changes)
        except RuleError as error:
            raise error.in_generation(generation) from error.__cause__
        self._seen = generation if rule.remembers else self._seen
        return decided


def same_copies(F: Floats, was: Bools, would: Bools) -> Bools:
    """`would`, but wherever it keeps one copy of a point in place of another, with that other."""
    matched, lost = would.copy(), defaultdict[bytes, list[int]](list)
    for row in np.flatnonzero(was & ~would).tolist():
        lost[F[row].tobytes()].append(row)
    for row in np.flatnonzero(would & ~was).tolist():
        if copies := lost[F[row].tobytes()]:
            matched[row], matched[copies.pop()] = False, True
    return matched


def changed_survivors(F: Floats, was: Bools, would: Bools) -> int:
    """How many survivors differ, if copies of a point count as the same."""
    would = same_copies(F, was, would)
    return int(max((was & ~would).sum(), (would & ~was).sum()))


def checked_p(rule: Rule, p: float | None) -> float | None:
    if p is not None and not (rule.name in ALGORITHMS and ALGORITHMS[rule.name].fits_p):
        raise InputError(f"{rule.title} has no p to force. Choose a rule of the AGE family.")
    return None if p is None else FIXED_P.check(p)


def decision_under(
    run: Run, entry: AlgorithmEntry, generation: int, p: float | None, measure: Measure | None
) -> Decision:
    """For a worker, which cannot send a `Selection` back with its rule."""
    return Replay(run, entry).selection(generation, p=p, measure=measure).decision


def thinned_by(entry: AlgorithmEntry, pool: Pool, places: int) -> Decision:
    """Likewise, for a pool that has no history."""
    return Selection.made(pool, places, entry.rules[0]).decision


def what_if(run: Run, generation: int, other: AnyAlgorithm, p: float | None) -> "DataFrame":
    entry = entry_for(other, run.spec.engine)
    selection = Replay(run, entry).selection(generation, p=checked_p(entry.rules[0], p))
    return decision_table(selection.pool, selection.decision, run.objectives, run.solutions)


def changes(run: Run, entry: AlgorithmEntry, p: float | None = None) -> Ints:
    """`changed_survivors` in each generation, with every recorded pool put through `entry`."""
    replay, counts = Replay(run, entry), []
    for number in range(1, len(run) + 1):
        other, was = replay.selection(number, p=p), run.generation(number).decision.survived
        counts.append(changed_survivors(other.pool.F, was, other.decision.survived))
    return np.array(counts)


def diff(run: Run, other: AnyAlgorithm) -> "DataFrame":
    from pandas import DataFrame

    changed = changes(run, entry_for(other, run.spec.engine))
    return DataFrame({"generation": np.arange(1, len(changed) + 1), "changed": changed})
