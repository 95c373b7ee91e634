"""A study's table as text, Markdown and CSV, and every single run as CSV."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import pandas as pd

from explorer.files.writing.tables import csv_bytes
from explorer.indicators import INDICATORS
from explorer.studies.results import InstanceResults
from explorer.studies.study import Study
from explorer.studies.tables.table import BETTER, SIMILAR, TOO_FEW, WORSE, Entry, Table


class FormattedEntry(NamedTuple):
    """What an entry of a printed table says."""

    words: str
    bold: bool = False


def format_number(value: float | None, digits: int = 4) -> str:
    """
    >>> cases = (0.5,), (1234.0,), (0.00002, 2), (0,), (None,)
    >>> tuple(format_number(*case) for case in cases)
    ('0.5000', '1234', '2.0e-5', '0', 'undefined')
    """
    if not value:
        return "undefined" if value is None else "0"
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value:#.{digits}g}").removesuffix(".")


def entry_text(entry: Entry | None) -> FormattedEntry:
    if entry is None:
        return FormattedEntry("–")
    spread = "" if entry.spread is None else f" ({format_number(entry.spread, 2)})"
    return FormattedEntry(
        f"{format_number(entry.centre)}{spread} {entry.mark}".rstrip(), entry.best
    )


class FormattedTable(NamedTuple):
    """A table ready to print. Its first two columns are the problem and M."""

    head: list[str]
    body: list[list[FormattedEntry]]
    foot: list[list[FormattedEntry]]
    notes: list[str]


def sheet_of(table: Table) -> FormattedTable:
    body = [
        [FormattedEntry(line.instance.title), FormattedEntry(str(line.instance.problem.n_obj))]
        + [entry_text(line.entries.get(column)) for column in table.columns]
        for line in table.lines
    ]
    foot = []
    if len(table.columns) > 1 and table.tested:
        foot.append([f"{BETTER}/{SIMILAR}/{WORSE}", "", *map(table.tally, table.columns)])
    if table.friedman:
        foot.append(["Friedman rank", "", *(f"{rank:.2f}" for rank in table.friedman.ranks)])
    runs = sorted({entry.runs for line in table.lines for entry in line.entries.values()}) or [0]
    count = f"{runs[0]}" if len(runs) == 1 else f"{runs[0]} to {runs[-1]}"
    notes = [f"{table.caption} Runs behind each figure: {count}.", table.verdict, *table.notes]
    foot_texts = [[FormattedEntry(words) for words in line] for line in foot]
    return FormattedTable(
        ["Problem", "M", *table.columns], body, foot_texts, list(filter(None, notes))
    )


def markdown(table: Table) -> str:
    sheet = sheet_of(table)
    grid = markdown_grid(sheet.head, [*sheet.body, *sheet.foot])
    return "\n\n".join([f"## {plain(table.title)}", grid, *map(plain, sheet.notes)]) + "\n"


def markdown_grid(head: Sequence[str], body: Iterable[Sequence[FormattedEntry | str]]) -> str:
    def written(cell: FormattedEntry | str) -> str:
        words, bold = FormattedEntry(cell) if isinstance(cell, str) else cell
        return f"**{plain(words)}**" if bold else plain(words)

    lines = [map(written, head), ["---"] * len(head), *(map(written, cells) for cells in body)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def plain(text: str) -> str:
    """Text that Markdown shows as it is."""
    return re.sub(r"[\\`*_\[\]<>|$&~#]", r"\\\g<0>", text)


def table_csv(table: Table) -> bytes:
    """A row for each problem and algorithm. Marks are words, as + would open a formula."""
    words = {BETTER: "better", SIMILAR: "similar", WORSE: "worse", TOO_FEW: "too few runs", "": ""}
    centre, spread = ("median", "iqr") if table.summary == "median" else ("mean", "sd")
    names = ["problem", "n_obj", "algorithm", "indicator", centre, spread, "runs", "undefined"]
    names += ["evaluations", "median_seed", "against", "result", "p_holm"]
    records = [
        (
            *(line.instance.title, line.instance.problem.n_obj, column, table.indicator),
            *(entry.centre, entry.spread, entry.runs, entry.undefined, entry.evaluations or None),
            *(entry.median_seed, table.against, words[entry.mark], entry.p),
        )
        for line in table.lines
        for column, entry in line.entries.items()
    ]
    return csv_bytes(pd.DataFrame(records, columns=names))


def runs_csv(study: Study, rows: Iterable[InstanceResults]) -> bytes:
    """A row for each run, with every indicator."""
    names = ["problem", "n_obj", "n_var", "algorithm", "seed", "evaluations", "seconds"]
    frames = []
    for row in rows:
        problem, records = row.instance.problem, []
        for column in study.columns:
            scores = [row.scores(column, name) for name in INDICATORS]
            records += [
                (
                    *(row.instance.title, problem.n_obj, problem.n_var or None, column.label, seed),
                    *(run.readings[column.stage].evaluations[-1] or None, run.seconds or None),
                    *(values.get(seed) for values in scores),
                )
                for seed, run in row.runs(column).items()
            ]
        frames.append(pd.DataFrame(records, columns=[*names, *INDICATORS]))
    return csv_bytes(pd.concat([frame for frame in frames if len(frame)] or frames))
