"""The tables that set a reproduction beside its paper, for the page and for the report."""

import math
from collections.abc import Sequence

from explorer.indicators import INDICATORS
from explorer.studies.papers.catalogue import PublishedValue
from explorer.studies.papers.reproduction import (
    TOLERANCE,
    CellComparison,
    ClaimResult,
    Reproduction,
)
from explorer.studies.study import Instance, Study
from explorer.studies.tables.exports import (
    FormattedEntry,
    FormattedTable,
    entry_text,
    format_number,
)
from explorer.studies.tables.table import BETTER, SIMILAR, SUMMARY_NAMES, TOO_FEW, WORSE


def share(matches: Sequence[CellComparison], *, by_median: bool = False) -> str:
    met = sum(match.met_by_median if by_median else match.met for match in matches)
    return f"{met} of {len(matches)} ({met / len(matches):.0%})" if matches else "–"


def headline(result: Reproduction) -> str:
    return (
        f"{result.paper.method} is within {TOLERANCE:.0%} of the paper, or better, in "
        f"{share(result.own())} of the figures compared."
    )


def gap_text(match: CellComparison) -> FormattedEntry:
    """Bold where it misses."""
    if match.gap is None:
        return FormattedEntry("–")
    size = f"{abs(match.gap):.1%} " if math.isfinite(match.gap) else ""
    words = "same" if size == "0.0% " else f"{size}{'worse' if match.gap > 0 else 'better'}"
    return FormattedEntry(words, not match.met)


def published_text(theirs: PublishedValue | None) -> FormattedEntry:
    if theirs is None:
        return FormattedEntry("–")
    value, spread = theirs
    return FormattedEntry(
        f"{value:.5g}" + ("" if spread is None else f" ({format_number(spread, 2)})")
    )


def _place(instance: Instance) -> list[FormattedEntry]:
    return [FormattedEntry(instance.title), FormattedEntry(str(instance.problem.n_obj))]


def _cells(match: CellComparison) -> list[FormattedEntry]:
    ours = entry_text(match.ours)
    return [
        FormattedEntry(str(match.ours.runs)),
        ours,
        published_text(match.theirs),
        gap_text(match),
    ]


def method_sheet(result: Reproduction, indicator: str) -> FormattedTable | None:
    """The paper's own method. An indicator other than the first has only its published figures."""
    study = result.paper.full
    body = [
        [*_place(match.instance), *_cells(match)]
        for match in result.matches
        if (match.column, match.indicator) == (result.paper.method, indicator)
        and (match.theirs is not None or indicator == study.indicators[0])
    ]
    ours = f"Our {INDICATORS[indicator].label}, {SUMMARY_NAMES[study.summary]}"
    return (
        FormattedTable(["Problem", "M", "Seeds", ours, "Paper", "Ours is"], body, [], [])
        if body
        else None
    )


def baseline_sheet(result: Reproduction) -> FormattedTable | None:
    """Every other column, on the paper's first indicator."""
    study = result.paper.full
    order = [column.label for column in study.columns if column.label != result.paper.method]
    matches = [
        m for m in result.matches if m.column in order and m.indicator == study.indicators[0]
    ]
    matches.sort(key=lambda match: -order.index(match.column))
    body = [
        [FormattedEntry(match.column), *_place(match.instance), *_cells(match)] for match in matches
    ]
    ours = f"Our {INDICATORS[study.indicators[0]].label}, {SUMMARY_NAMES[study.summary]}"
    head = ["Algorithm", "Problem", "M", "Seeds", ours, "Paper", "Ours is"]
    return FormattedTable(head, body, [], []) if body else None


def side_by_side(result: Reproduction, study: Study, indicator: str) -> FormattedTable:
    """A row for every problem of a part of the paper's study, whether it has been run or not."""
    paper, ours = result.paper, [column.label for column in study.columns]
    others = [label for label in ours if label != paper.method]
    cited = list(dict.fromkeys(c.baseline for c in paper.claims if c.baseline not in ours))
    found = {(m.instance.label, m.column): m for m in result.matches if m.indicator == indicator}

    def pair(instance: Instance, column: str) -> list[FormattedEntry]:
        match = found.get((instance.label, column))
        theirs = published_text(paper.figure(indicator, instance, column))
        return [entry_text(match.ours if match else None), theirs]

    body = []
    for instance in study.instances:
        own = found.get((instance.label, paper.method))
        line = [*_place(instance), *pair(instance, paper.method)]
        line.append(gap_text(own) if own else FormattedEntry("–"))
        line += [text for column in others for text in pair(instance, column)]
        body.append(line + [pair(instance, column)[1] for column in cited])
    head = ["Problem", "M", f"{paper.method}: ours", "paper", "ours is"]
    head += [words for column in others for words in (f"{column}: ours", "paper")]
    head += [f"{column}: paper" for column in cited]
    note = (
        f"{INDICATORS[indicator].label}. Ours: {SUMMARY_NAMES[study.summary]} of up to "
        f"{len(study.seeds)} runs. The paper's {paper.source}. A miss by more than "
        f"{TOLERANCE:.0%} is in bold."
    )
    return FormattedTable(head, body, [], [note])


def claim_sheet(result: Reproduction, *, run_only: bool = False) -> FormattedTable:
    findings = [finding for finding in result.findings if finding.marks or not run_only]
    head = ["Claim", "The paper's count", "Its figures, on the problems run"]
    head += [f"Here {BETTER}/{SIMILAR}/{WORSE}", "Verdict"]
    return FormattedTable(head, list(map(_claim_line, findings)), [], [])


def verdict_sheet(results: Sequence[Reproduction]) -> FormattedTable:
    """Every paper's claims, without what its own figures say."""
    sheets = [claim_sheet(result) for result in results]
    head = [*sheets[0].head[:2], *sheets[0].head[3:]]
    body = [[*line[:2], *line[3:]] for sheet in sheets for line in sheet.body]
    note = (
        f"{BETTER}/{SIMILAR}/{WORSE} counts the problems on which it is better, similar and worse."
    )
    return FormattedTable(head, body, [], [note])


def _claim_line(finding: ClaimResult) -> list[FormattedEntry]:
    claim, (both, wins) = finding.claim, finding.in_paper
    where = "" if claim.n_obj is None else f" at M = {claim.n_obj}"
    said = f"{claim.method} beats {claim.baseline} in {INDICATORS[claim.indicator].label}{where}"
    marks = "/".join(str(finding.marks[mark]) for mark in (BETTER, SIMILAR, WORSE))
    return [
        FormattedEntry(said),
        FormattedEntry(claim.published),
        FormattedEntry(f"better on {wins} of {both}" if both else "–"),
        FormattedEntry(marks if finding.marks.total() > finding.marks[TOO_FEW] else "–"),
        FormattedEntry(finding.verdict, finding.verdict == "does not hold"),
    ]
