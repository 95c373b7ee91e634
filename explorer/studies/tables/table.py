"""The table of a study for one indicator: summaries, tests and ranks."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from explorer.indicators import INDICATORS, MOST_EXACT_OBJECTIVES
from explorer.phrases import counted, listed
from explorer.studies import statistics
from explorer.studies.results import InstanceResults, sign_of
from explorer.studies.statistics import ALPHA, Friedman, quantile
from explorer.studies.study import Instance, Statistic, Study, StudyColumn

BETTER, SIMILAR, WORSE, TOO_FEW = "+", "≈", "−", "?"
SUMMARY_NAMES = {"median": "median (IQR)", "mean": "mean (SD)"}


@dataclass(frozen=True)
class Entry:
    """One algorithm on one problem. `centre` and `spread` are None where undefined.

    Attributes:
        undefined: the runs without a value, such as those that found nothing feasible.
        median_seed: the seed of the middle run; of two, the better.
        evaluations: the most that a run spent; 0 if that is not known.
        mark, p: the test against the reference column, with Holm's correction; empty if none.
    """

    runs: int
    undefined: int
    centre: float | None
    spread: float | None
    median_seed: int
    evaluations: int
    mark: str = ""
    p: float | None = None
    best: bool = False


class Line(NamedTuple):
    """A row of the table. `entries` has the columns with at least one finished run."""

    instance: Instance
    entries: dict[str, Entry]


@dataclass(frozen=True)
class Table:
    """`friedman` ranks the columns over the problems on which all have runs, if there are two.

    Where one run is all that was meant, nothing is `tested`, and the figures are its values.
    """

    title: str
    indicator: str
    summary: Statistic
    against: str
    columns: list[str]
    lines: list[Line]
    friedman: Friedman | None
    notes: list[str]
    tested: bool = True

    def tally(self, column: str) -> str:
        """The counts of better, similar and worse; empty for the reference column."""
        marks = Counter(line.entries[column].mark for line in self.lines if column in line.entries)
        if not any(counts := [marks[mark] for mark in (BETTER, SIMILAR, WORSE)]) and marks[TOO_FEW]:
            return "too few runs"
        return "" if column == self.against else "/".join(map(str, counts))

    @property
    def caption(self) -> str:
        indicator = INDICATORS[self.indicator]
        way = "higher" if indicator.larger_is_better else "lower"
        if not self.tested:
            return f"{indicator.label}; {way} is better."
        opening = f"{indicator.label}, {SUMMARY_NAMES[self.summary]}; {way} is better."
        if len(self.columns) < 2:
            return opening
        return (
            f"{opening} {BETTER}, {SIMILAR} and {WORSE}: better than, not told apart from, and "
            f"worse than {self.against}, by rank-sum tests at {ALPHA:g} with Holm's correction "
            "within each row."
        )

    @property
    def verdict(self) -> str:
        """What the Friedman test says, or nothing if there is none."""
        if self.friedman is None:
            return ""
        ranks, p = self.friedman.ranks, self.friedman.p
        leaders = [c for c, rank in zip(self.columns, ranks, strict=True) if rank == min(ranks)]
        verb = "has" if len(leaders) == 1 else "share"
        finding = "the algorithms differ" if p < ALPHA else "that could be chance"
        test = f"; {finding} (Friedman p = {p:.3g})" if self.tested else ", with one run on each"
        return (
            f"{' and '.join(leaders)} {verb} the best mean rank, {min(ranks):.2f}, over "
            f"{self.friedman.problems} problems{test}."
        )


def tabulate(
    study: Study,
    rows: Iterable[InstanceResults],
    indicator: str,
    *,
    summary: Statistic | None = None,
    against: str | None = None,
) -> Table:
    """The table of `rows`, which are let go of one by one."""
    summary, columns = summary or study.summary, study.columns
    labels = [column.label for column in columns]
    against = next(label for label in (against, study.against, labels[-1]) if label in labels)
    lines, remarks, tested = [], Counter[str](), len(study.seeds) > 1
    for row in rows:
        entries = _entries(row, columns, indicator, summary, against if tested else None)
        lines.append(Line(row.instance, entries))
        remarks.update(_remarks(row, columns, indicator))
    complete = [line for line in lines if len(line.entries) == len(columns)]
    costs = [[_cost(line.entries[label], indicator) for label in labels] for line in complete]
    ranks = statistics.friedman(costs) if len(complete) > 1 and len(columns) > 1 else None
    notes = [*_warnings(study, lines, indicator), *remarks, *study.notes]
    return Table(study.title, indicator, summary, against, labels, lines, ranks, notes, tested)


def summarise(
    row: InstanceResults, column: StudyColumn, indicator: str, summary: Statistic
) -> Entry | None:
    """None if the column has no run with this indicator."""
    costs = row.costs(column, indicator)
    if not len(costs):
        return None
    undefined = int(np.isinf(costs).sum())
    if summary == "median":
        centre, spread = quantile(costs, 0.5), quantile(costs, 0.75) - quantile(costs, 0.25)
    elif undefined:
        centre = spread = np.inf
    else:
        centre, spread = float(costs.mean()), float(costs.std(ddof=1)) if len(costs) > 1 else 0.0
    middle = np.argsort(costs, kind="stable")[(len(costs) - 1) // 2]
    return Entry(
        runs=len(costs),
        undefined=undefined,
        centre=sign_of(indicator) * centre + 0.0 if np.isfinite(centre) else None,
        spread=spread if np.isfinite(spread) and len(costs) > 1 else None,
        median_seed=list(row.runs(column))[middle],
        evaluations=max(row.evaluations(column)),
    )


def mark_of(p: float, lower: bool, least_p: float) -> str:
    """`least_p` is the best that so many runs could have given."""
    if least_p >= ALPHA:
        return TOO_FEW
    return SIMILAR if p >= ALPHA else BETTER if lower else WORSE


def _entries(
    row: InstanceResults,
    columns: list[StudyColumn],
    indicator: str,
    summary: Statistic,
    against: str | None,
) -> dict[str, Entry]:
    entries = {c.label: e for c in columns if (e := summarise(row, c, indicator, summary))}
    costs = {c.label: row.costs(c, indicator) for c in columns if c.label in entries}
    theirs = costs.get(against, np.empty(0)) if against else np.empty(0)
    rivals = [label for label in entries if label != against and len(theirs)]
    tests = [statistics.rank_sum(costs[label], theirs) for label in rivals]
    adjusted = statistics.holm([test.p for test in tests])
    least = statistics.holm([statistics.least_p(len(costs[k]), len(theirs)) for k in rivals])
    for label, test, p, least_p in zip(rivals, tests, adjusted, least, strict=True):
        entries[label] = replace(entries[label], mark=mark_of(p, test.lower, least_p), p=p)
    centres = {label: _cost(entry, indicator) for label, entry in entries.items()}
    if len(set(centres.values())) < 2:
        return entries
    return {k: replace(e, best=centres[k] == min(centres.values())) for k, e in entries.items()}


def _cost(entry: Entry, indicator: str) -> float:
    return np.inf if entry.centre is None else sign_of(indicator) * entry.centre


def _remarks(row: InstanceResults, columns: list[StudyColumn], indicator: str) -> Iterable[str]:
    where, label = row.instance.label, INDICATORS[indicator].label
    if not row.offers(indicator):
        yield f"{where} has no known true front, so it has no {label}. Use HV."
    outside = [c.label for c in columns if set(row.scores(c, indicator).values()) - {None} == {0}]
    if indicator == "hv" and outside:
        yield (
            f"On {where}, every run of {listed(outside)} lies outside the reference box, so its HV "
            "is 0 however far out it is. Look at a distance such as IGD, or at the fronts."
        )
    for column in columns:
        scores = list(row.scores(column, indicator).values())
        if None in scores:
            yield (
                f"{column.label} on {where}: {label} is undefined for {scores.count(None)} of "
                f"{counted(len(scores), 'run')}, which found too few feasible points and rank last."
            )
        notes = Counter(run.readings[column.stage].note for run in row.runs(column).values())
        for note, count in notes.items():
            if note:
                yield f"{column.label} on {where}, {counted(count, 'run')}: {note}"


def _warnings(study: Study, lines: list[Line], indicator: str) -> Iterable[str]:
    needed = statistics.fewest_seeds(len(study.columns) - 1)
    if any(entry.mark == TOO_FEW for line in lines for entry in line.entries.values()):
        yield f"{TOO_FEW} stands for too few runs: no outcome of so few could be significant."
    if 1 < len(study.seeds) < needed:
        yield (
            f"With {counted(len(study.seeds), 'seed')} no difference can be significant. "
            f"Use at least {needed}."
        )
    if any(c.newton_is_extra for c in study.configs) and not all(
        c.newton_is_extra for c in study.configs
    ):
        yield "Budgets are not equal: where Newton's cost is extra, only “run on” gets as much."
    if indicator == "hv" and any(
        line.entries and line.instance.problem.n_obj > MOST_EXACT_OBJECTIVES for line in lines
    ):
        yield f"With more than {MOST_EXACT_OBJECTIVES} objectives HV is an estimate."
