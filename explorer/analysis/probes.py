"""Trying a rule on one pool in ways that should not change whom it keeps."""

from collections.abc import Callable
from typing import SupportsIndex

import numpy as np

from explorer.algorithms.decision import Pool
from explorer.algorithms.interface import Context, State
from explorer.algorithms.outside.failure import RuleError
from explorer.analysis.what_if import AS_RECORDED, Selection, Units, changed_survivors
from explorer.arrays import Bools, Floats, Ints
from explorer.objectives import Objectives

Observation = tuple[str, SupportsIndex, str]
"""A kind of finding, the row of the pool that it is about, and a sentence."""
StateIn = Callable[[Units], State]
"""A copy of the rule's state at this pool, had it seen all earlier pools in these units."""

_JITTER = 1e-9  # of each range: far above rounding errors, and far below what a rule should weigh
_SEEDS = 20
_FACTOR = 1024.0  # a power of two changes no digit


def probe(selection: Selection, objectives: Objectives, state_in: StateIn) -> list[Observation]:
    try:
        trial = _Trial(selection, state_in)
    except RuleError as error:
        return [("not-repeatable", 0, f"Given this pool again, {error}")]
    if unrepeatable := trial.compare("not-repeatable", "Called again with the same random numbers"):
        return unrepeatable
    order = np.random.default_rng(0).permutation(len(selection.pool))
    found = trial.compare("order-dependent", "With the rows in another order", order=order)
    # A rule that draws at random may well draw other points from other rows.
    if found and trial.draws and any(trial.compare("", "", seed=k) for k in range(1, _SEEDS)):
        found = []
    units = Units(factors=(_FACTOR, *[1.0] * (len(objectives) - 1)))
    how = f"With {objectives.names[0]} multiplied by {_FACTOR:g}"
    return found + trial.compare("scale-dependent", how, units=units)


class _Trial:
    """The points are first moved apart by a hair, so that no exact tie is left to be broken."""

    def __init__(self, selection: Selection, state_in: StateIn) -> None:
        self._selection, self._state_in, pool = selection, state_in, selection.pool
        spans = np.ptp(pool.F[pool.violation == 0], axis=0)
        self._F = pool.F + _JITTER * spans * np.random.default_rng(0).random(pool.F.shape)
        self._kept, self._score = self._decide(np.arange(len(pool)), AS_RECORDED, 0)

    def compare(
        self,
        kind: str,
        how: str,
        *,
        order: Ints | None = None,
        units: Units = AS_RECORDED,
        seed: int = 0,
    ) -> list[Observation]:
        pool, before = self._selection.pool, self._kept
        try:
            kept, _ = self._decide(np.arange(len(pool)) if order is None else order, units, seed)
        except RuleError as error:
            return [(kind, 0, f"{how}, {error}")]
        count = changed_survivors(pool.F, before, kept)
        lost, gained = (np.sort(self._score[rows]) for rows in (before & ~kept, kept & ~before))
        if not count or (
            kind == "order-dependent" and np.array_equal(lost, gained)
        ):  # equal scores
            return []
        row = int(np.flatnonzero(before & ~kept)[0])
        return [
            (
                kind,
                row,
                f"{how}, {count} of the {kept.sum()} survivors change; #{pool.ids[row]} goes.",
            )
        ]

    def _decide(self, order: Ints, units: Units, seed: int) -> tuple[Bools, Floats]:
        selection, pool = self._selection, self._selection.pool
        F, X = units.of(self._F[order]), None if selection.X is None else selection.X[order]
        tried = Pool(pool.ids[order], F, pool.violation[order], pool.is_offspring[order])
        context = Context(
            np.random.default_rng(seed),
            selection.parameters,
            X=X,
            moment=selection.moment,
            state=self._state_in(units),
        )
        decision, back = selection.rule.select(tried, selection.places, context), order.argsort()
        self.draws = context.rng.random() != np.random.default_rng(seed).random()
        return decision.survived[back], decision.score[back]
