"""Our results beside a paper's figures, and whether its claims hold on them."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from explorer.arrays import Floats
from explorer.studies.papers.catalogue import Claim, Paper, PublishedValue
from explorer.studies.results import InstanceResults, sign_of
from explorer.studies.statistics import interval, least_p, rank_sum
from explorer.studies.study import Instance, Statistic, StudyColumn
from explorer.studies.tables.table import BETTER, TOO_FEW, WORSE, Entry, mark_of, summarise

TOLERANCE = 0.05


@dataclass(frozen=True)
class CellComparison:
    """One cell of ours, with the paper's if it has one. `median` is ours, whatever the paper uses.

    Attributes:
        costs, summary: our runs, lower being better, and the statistic that sums them up.
        unrefined: the runs to which Newton's method was not applied, for want of points.
    """

    instance: Instance
    column: str
    indicator: str
    ours: Entry
    median: float | None
    theirs: PublishedValue | None
    costs: Floats = field(compare=False)
    summary: Statistic
    unrefined: int

    @cached_property
    def interval(self) -> tuple[float, float] | None:
        """The 95% confidence interval of our figure, if the runs give one."""
        ends = interval(self.costs, self.summary)
        return (-ends[1], -ends[0]) if ends is not None and sign_of(self.indicator) < 0 else ends

    def shortfall(self, ours: float | None) -> float | None:
        """How much worse a value is than the paper's, as a share of it; below 0 if better."""
        if self.theirs is None:
            return None
        if ours is None:
            return np.inf
        gap = sign_of(self.indicator) * (ours - self.theirs.value)
        return gap / self.theirs.value if self.theirs.value else gap and np.sign(gap) * np.inf

    @property
    def gap(self) -> float | None:
        return self.shortfall(self.ours.centre)

    @property
    def met(self) -> bool:
        return self.gap is not None and self.gap <= TOLERANCE

    @property
    def within_chance(self) -> bool:
        """Whether the paper's figure lies in our interval."""
        if self.theirs is None or self.interval is None:
            return False
        return self.interval[0] <= self.theirs.value <= self.interval[1]

    @property
    def met_by_median(self) -> bool:
        gap = self.shortfall(self.median)
        return gap is not None and gap <= TOLERANCE


class ClaimResult(NamedTuple):
    """A claim on the problems that were run.

    Attributes:
        marks: how often the method is better than, similar to and worse than the baseline,
            and how often the runs are too few to say.
        in_paper: of these problems, those where the paper has both figures, and those of them
            where its method's is the better.
    """

    claim: Claim
    marks: Counter[str]
    in_paper: tuple[int, int]

    @property
    def verdict(self) -> str:
        """Problems with too few runs for a test count only if they could not change it."""
        if not self.marks:
            return "not run"
        wins, losses, unknown = (self.marks[mark] for mark in (BETTER, WORSE, TOO_FEW))
        at_best, at_worst = self._given(wins + unknown, losses), self._given(wins, losses + unknown)
        return at_best if at_best == at_worst else "too few runs"

    def _given(self, wins: int, losses: int) -> str:
        if wins <= losses:
            return "does not hold"
        return (
            "holds" if 2 * wins > self.marks.total() or not self.claim.majority else "holds in part"
        )


@dataclass(frozen=True)
class Reproduction:
    paper: Paper
    matches: list[CellComparison]
    findings: list[ClaimResult]
    runs: int
    seconds: float

    def own(self, *, many: bool | None = None) -> list[CellComparison]:
        """The method's cells that have a published figure: with more than 3 objectives, or not."""
        return [
            match
            for match in self.matches
            if match.column == self.paper.method
            and match.theirs is not None
            and many in (None, match.instance.problem.n_obj > 3)
        ]

    def baselines(self) -> list[CellComparison]:
        return [m for m in self.matches if m.column != self.paper.method and m.theirs is not None]


def reproduce(paper: Paper, rows: Iterable[InstanceResults]) -> Reproduction:
    """Set finished rows of the paper's study beside what it published."""
    columns = {column.label: column for column in paper.full.columns}
    published = {(address.indicator, address.column) for address in paper.figures}
    indicators = [name for name in paper.full.indicators if (name, paper.method) in published]
    marks: dict[Claim, Counter[str]] = {claim: Counter() for claim in paper.claims}
    in_paper: dict[Claim, list[bool]] = {claim: [] for claim in paper.claims}
    matches: list[CellComparison] = []
    runs, seconds = 0, 0.0
    for row in rows:
        runs += len(row)
        seconds += sum(run.seconds for each in row.outcomes.values() for run in each.values())
        found = (_match(paper, row, c, name) for name in indicators for c in columns.values())
        matches += filter(None, found)
        for claim in paper.claims:
            if mark := _mark(paper, claim, row, columns):
                marks[claim][mark] += 1
                in_paper[claim] += _published_win(paper, claim, row.instance)
    findings = [
        ClaimResult(c, marks[c], (len(in_paper[c]), sum(in_paper[c]))) for c in paper.claims
    ]
    return Reproduction(paper, matches, findings, runs, seconds)


def _match(
    paper: Paper, row: InstanceResults, column: StudyColumn, indicator: str
) -> CellComparison | None:
    ours = summarise(row, column, indicator, paper.full.summary)
    median = summarise(row, column, indicator, "median")
    if ours is None or median is None:
        return None
    theirs = paper.figure(indicator, row.instance, column.label)
    sample = row.costs(column, indicator), paper.full.summary
    unrefined = sum(bool(run.readings[column.stage].note) for run in row.runs(column).values())
    return CellComparison(
        row.instance, column.label, indicator, ours, median.centre, theirs, *sample, unrefined
    )


def _mark(paper: Paper, claim: Claim, row: InstanceResults, columns: dict[str, StudyColumn]) -> str:
    """How the method fares against the baseline on one problem; empty if that is not known."""
    method, indicator = columns[claim.method], claim.indicator
    ours = summarise(row, method, indicator, paper.full.summary)
    if ours is None or claim.n_obj not in (None, row.instance.problem.n_obj):
        return ""
    own, rival = (row.costs(column, indicator) for column in (method, columns[claim.baseline]))
    return mark_of(*rank_sum(own, rival), least_p(len(own), len(rival))) if len(rival) else ""


def _published_win(paper: Paper, claim: Claim, instance: Instance) -> list[bool]:
    method = paper.figure(claim.indicator, instance, claim.method)
    baseline = paper.figure(claim.indicator, instance, claim.baseline)
    if method is None or baseline is None:
        return []
    return [sign_of(claim.indicator) * (method.value - baseline.value) < 0]
