"""Shrinking the pool of a finding to the few points that still show it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from explorer.algorithms.decision import Pool
from explorer.algorithms.interface import require_no_history
from explorer.algorithms.outside.failure import RuleError
from explorer.analysis.checks import (
    KINDS,
    NEGLIGIBLE,
    Finding,
    findings_in_record,
    findings_of,
    states_of,
)
from explorer.analysis.probes import RuleProbe, StateIn, Trial, probes_for, without_ties
from explorer.analysis.pytest_case import pytest_case
from explorer.analysis.what_if import Selection
from explorer.arrays import Bools, Floats, Ints
from explorer.brief import brief
from explorer.errors import InputError, unknown
from explorer.geometry.dominance import pareto_ranks
from explorer.phrases import counted
from explorer.runs.record import Run

FEW = 8
NO_TEST = "The rule shows this only with a state that cannot be written into a test."
_DRAWS = 40  # of each size
_MOST_TRIED = 3  # generations
_DIGITS = 4  # of each objective's range; with fewer, distances would tie


@brief("kind", "F", "n")
@dataclass(frozen=True)
class SmallPool:
    """A few candidates of one generation, on which the rule still shows a finding.

    Attributes:
        F: minimised, and rounded if the finding survives that.
        n: the places that they compete for.
        kept: whom the rule keeps.
        kept_otherwise: whom it keeps in another order, in other units or a second time, if the
            finding is of such a kind.
        pytest_case: a Python file whose test fails for as long as the rule does this. It is empty
            for a rule of the catalogue, and for an object that needs the state it keeps on itself.
    """

    kind: str
    generation: int
    ids: Ints
    F: Floats
    n: int
    kept: Bools
    kept_otherwise: Bools | None
    sentence: str
    pytest_case: str

    @property
    def file_name(self) -> str:
        """For the pytest case, such as test_kept_dominated.py."""
        return f"test_{self.kind.replace('-', '_')}.py"


@dataclass(frozen=True)
class _Symptom:
    """A kind of finding, and how to look for it in a selection that is decided anew."""

    kind: str
    run: Run
    probe: RuleProbe | None
    state_in: StateIn

    def shown_by(self, selection: Selection) -> tuple[Trial, str] | None:
        with suppress(RuleError):  # many a rule fails on a few points, which is another matter
            trial = Trial(selection, self.state_in)
            if self.probe is None:
                found = findings_in_record(trial.selection, self.run.objectives)
                texts = [f.text for f in found if f.kind == self.kind and f.harm >= NEGLIGIBLE]
            elif (trial.survivors(self.probe) != trial.selection.decision.survived).any():
                texts = [text for *_, text in trial.findings(self.probe)]
            else:
                texts = []
            return (trial, texts[0]) if texts else None
        return None


def shrink(run: Run, kind: str) -> SmallPool:
    if kind not in KINDS:
        raise unknown("kind of finding", kind, KINDS)
    found = [each for each in findings_of(run) if each.kind == kind]
    if not found:
        raise InputError(f"This run has no finding of the kind {kind}. run.check() lists them.")
    return shrink_first(run, found)


def shrink_first(run: Run, findings: list[Finding]) -> SmallPool:
    """The pool of the first of these findings that the rule repeats; serious ones come first."""
    firsts: dict[int, Finding] = {}
    for each in sorted(findings, key=lambda each: each.is_minor):
        firsts.setdefault(each.generation, each)
    for finding in list(firsts.values())[:_MOST_TRIED]:
        if small := _shrunk(run, finding):
            return small
    raise InputError(
        "Given these pools again, the rule does not repeat the finding, or only in a way that is "
        "of no consequence. So there is nothing to shrink."
    )


def _shrunk(run: Run, finding: Finding) -> SmallPool | None:
    """A rule that remembers is first tried with an empty state, which makes the plainer test."""
    whole = Selection.recorded(run, finding.generation)
    require_no_history(whole.rule)
    probe = next((each for each in probes_for(run) if each.kind == finding.kind), None)
    whole = without_ties(whole) if probe else whole
    culprit = int(np.flatnonzero(whole.pool.ids == finding.id)[0])
    states: list[StateIn] = [lambda _: {}]
    states += [partial(states_of(run), finding.generation)] * whole.rule.remembers
    for state_in in states:
        symptom = _Symptom(finding.kind, run, probe, state_in)
        if start := next(filter(None, map(symptom.shown_by, _starts(whole, culprit))), None):
            small = _without_needless_rows(start[0].selection, symptom)
            if shown := symptom.shown_by(_rounded(small)) or symptom.shown_by(small):
                return _small_pool(symptom, finding.generation, *shown, len(whole.pool))
    return None


def _starts(whole: Selection, culprit: int) -> Iterator[Selection]:
    """Random handfuls around the finding's point, the smallest first, and at last the whole."""
    rng = np.random.default_rng(0)
    others = np.setdiff1d(np.flatnonzero(np.isfinite(whole.pool.violation)), culprit)
    for size in range(2, min(FEW, len(others)) + 1):
        for _ in range(_DRAWS):
            rows = np.sort([culprit, *rng.choice(others, size - 1, replace=False)])
            yield from filter(_is_fair, (_part(whole, rows, n) for n in range(size - 1, 0, -1)))
    yield whole


def _without_needless_rows(selection: Selection, symptom: _Symptom) -> Selection:
    """Ever shorter stretches of rows are left out, as in Zeller and Hildebrandt's ddmin.

    A survivor that is left out takes its place with it.
    """
    length = len(selection.pool) // 2
    while length:
        size, kept = len(selection.pool), selection.decision.survived
        for start in range(0, size, length):
            rows = np.r_[:start, start + length : size]
            smaller = _part(selection, rows, int(kept[rows].sum()))
            if _is_fair(smaller) and (shown := symptom.shown_by(smaller)):
                selection = shown[0].selection
                break
        else:
            length //= 2
    return selection


def _part(selection: Selection, rows: Ints, places: int) -> Selection:
    pool, X = selection.pool, selection.X
    part = Pool(pool.ids[rows], pool.F[rows], pool.violation[rows], pool.is_offspring[rows])
    return replace(selection, pool=part, places=places, X=None if X is None else X[rows])


def _is_fair(selection: Selection) -> bool:
    """Whether there is room for the ends of the front that is cut.

    Otherwise a sound rule too must lose a best value or break a tie, and the test could not pass.
    """
    pool, places = selection.pool, selection.places
    if not 0 < places < len(pool):
        return False
    rank = pareto_ranks(np.array(pool.F), pool.violation)
    cut = np.sort(rank)[places]
    left, F = places - (rank < cut).sum(), pool.F[rank == cut]
    return not left or left >= len(np.union1d(F.argmin(axis=0), F.argmax(axis=0)))


def _rounded(selection: Selection) -> Selection:
    """Only the objectives in which that makes no two values equal."""
    F = np.array(selection.pool.F)
    for values in F.T:
        if 0 < (span := np.ptp(values)) < np.inf:
            short = values.round(_DIGITS - 1 - int(np.floor(np.log10(span))))
            values[:] = short if len(set(short)) == len(set(values)) else values
    return replace(selection, pool=replace(selection.pool, F=F))


def _small_pool(
    symptom: _Symptom, generation: int, trial: Trial, text: str, whole_size: int
) -> SmallPool:
    selection, probe = trial.selection, symptom.probe
    pool, n = selection.pool, selection.places
    sentence = (
        f"{len(pool)} of the {whole_size} candidates of generation {generation} show it, with "
        f"{counted(n, 'place')}. {text}"
    )
    kept, otherwise = selection.decision.survived, trial.survivors(probe) if probe else None
    case = pytest_case(symptom.kind, trial, probe, sentence)
    return SmallPool(symptom.kind, generation, pool.ids, pool.F, n, kept, otherwise, sentence, case)
