"""Trying a rule on one pool in ways that should not change whom it keeps."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, SupportsIndex

import numpy as np

from explorer.algorithms.decision import Pool
from explorer.algorithms.interface import Context, State
from explorer.algorithms.outside.failure import RuleError
from explorer.analysis.what_if import AS_RECORDED, Selection, Units, changed_survivors
from explorer.arrays import Bools, Ints
from explorer.runs.record import Run

Observation = tuple[str, SupportsIndex, str]
"""A kind of finding, the row of the pool that it is about, and a sentence."""
StateIn = Callable[[Units], State]
"""A copy of the rule's state at this pool, had it seen all earlier pools in these units."""

PROBES = "order-dependent", "scale-dependent", "shift-dependent", "not-repeatable"
_JITTER = 1e-9  # of each range: far above rounding errors, and far below what a rule should weigh
_SEEDS = 20
_FACTOR = 1024.0  # a power of two changes no digit


class RuleProbe(NamedTuple):
    """`how` opens a sentence."""

    kind: str
    how: str
    units: Units = AS_RECORDED
    reorders: bool = False

    def order(self, size: int) -> Ints:
        return np.random.default_rng(0).permutation(size) if self.reorders else np.arange(size)


UNCHANGED = RuleProbe("", "")


def probes_for(run: Run) -> list[RuleProbe]:
    """The shift is a round number, 10 to 100 times the first objective's range at the end."""
    name, others = run.objectives.names[0], len(run.objectives) - 1
    values = run.last.pool.F[run.last.pool.violation == 0, 0]
    shift = float(10 ** np.ceil(np.log10((np.ptp(values) if len(values) else 0) or 1) + 1))
    way = "lowered" if run.objectives.maximise[0] else "raised"
    scaled, shifted = Units((_FACTOR, *[1.0] * others)), Units(offsets=(shift, *[0.0] * others))
    return [
        RuleProbe("not-repeatable", "Called again with the same random numbers"),
        RuleProbe("order-dependent", "With the rows in another order", reorders=True),
        RuleProbe("scale-dependent", f"With {name} multiplied by {_FACTOR:g}", scaled),
        RuleProbe("shift-dependent", f"With {name} {way} by {shift:g}", shifted),
    ]


def probe(selection: Selection, probes: list[RuleProbe], state_in: StateIn) -> list[Observation]:
    """Of a rule that is not repeatable, nothing else can be told."""
    try:
        trial = Trial(without_ties(selection), state_in)
    except RuleError as error:
        return [("not-repeatable", 0, f"Given this pool again, {error}")]
    again, *others = probes
    return trial.findings(again) or [found for each in others for found in trial.findings(each)]


def without_ties(selection: Selection) -> Selection:
    """The points are moved apart by a hair, so that no exact tie is left to be broken."""
    pool = selection.pool
    spans = np.ptp(pool.F[pool.violation == 0], axis=0)
    F = pool.F + _JITTER * spans * np.random.default_rng(0).random(pool.F.shape)
    return replace(selection, pool=replace(pool, F=F))


class Trial:
    """`selection` is decided anew, with a fresh generator, and probes are compared with that."""

    def __init__(self, selection: Selection, state_in: StateIn) -> None:
        self._given, self._state_in = selection, state_in
        pool, context = self.inputs(UNCHANGED)
        decision = selection.rule.select(pool, selection.places, context)
        self._draws = context.rng.random() != np.random.default_rng(0).random()
        self.selection = replace(selection, decision=decision)

    def findings(self, probe: RuleProbe) -> list[Observation]:
        try:
            changed = self._changed(probe, 0)
            # A rule that draws at random may well draw other points from other rows.
            if changed and probe.reorders and self._draws and self._depends_on_the_seed():
                return []
        except RuleError as error:
            return [(probe.kind, 0, f"{probe.how}, {error}")]
        if not changed:
            return []
        (count, row), kept = changed, self.selection.decision.survived.sum()
        gone = self._given.pool.ids[row]
        return [
            (probe.kind, row, f"{probe.how}, {count} of the {kept} survivors change; #{gone} goes.")
        ]

    def inputs(self, probe: RuleProbe, seed: int = 0) -> tuple[Pool, Context]:
        selection, pool = self._given, self._given.pool
        order = probe.order(len(pool))
        F, X = probe.units.of(pool.F[order]), None if selection.X is None else selection.X[order]
        context = Context(
            np.random.default_rng(seed),
            selection.parameters,
            X=X,
            moment=selection.moment,
            state=self._state_in(probe.units),
        )
        return Pool(pool.ids[order], F, pool.violation[order], pool.is_offspring[order]), context

    def survivors(self, probe: RuleProbe, seed: int = 0) -> Bools:
        pool, context = self.inputs(probe, seed)
        decision = self._given.rule.select(pool, self._given.places, context)
        return decision.survived[probe.order(len(pool)).argsort()]

    def _depends_on_the_seed(self) -> bool:
        return any(self._changed(UNCHANGED, seed) for seed in range(1, _SEEDS))

    def _changed(self, probe: RuleProbe, seed: int) -> tuple[int, int] | None:
        """How many survivors change, and a row that goes."""
        decision, kept = self.selection.decision, self.survivors(probe, seed)
        before = decision.survived
        count = changed_survivors(self._given.pool.F, before, kept)
        lost, gained = (np.sort(decision.score[rows]) for rows in (before & ~kept, kept & ~before))
        if not count or (probe.reorders and np.array_equal(lost, gained)):  # equal scores
            return None
        return count, int((before & ~kept).argmax())
