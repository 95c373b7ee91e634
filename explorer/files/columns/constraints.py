"""Which rows of a sheet are infeasible, going by its columns of constraints."""

import re
from collections.abc import Collection
from typing import Literal, NamedTuple, get_args

import numpy as np

from explorer.arrays import Floats
from explorer.errors import unknown
from explorer.files.options import Option
from explorer.files.sheet import Column, Remark, Sheet
from explorer.problems.feasibility import EQUALITY_TOLERANCE

Sign = Literal["negative", "positive"]
"""The sign of a constraint that holds: negative in pymoo and Optuna, positive in jMetal."""

_VIOLATION = r"cv|((overall|total)[ _])?((constr|constraint)[ _]?)?violations?"
_FLAG = r"((is[ _]?)?(in)?feas(ible|ibility)?|constraints?[ _]?(ok|met|satisfied))( ?\?| \(.*\))?"
_OPTUNA = r"system_attrs_constraints(:.+)?"
_INEQUALITY = r"(g|con|cons|constr|constraint)[ _.-]?\d+( \(.*\))?|constraints?"
_EQUALITY = r"h[ _.-]?\d+"
CONSTRAINT = re.compile("|".join((_VIOLATION, _FLAG, _OPTUNA, _INEQUALITY, _EQUALITY)))

_YES = ("true", "yes", "y", "t", "1", "wahr", "ja", "vrai", "oui")
_NO = ("false", "no", "n", "f", "0", "falsch", "nein", "faux", "non")
_FEASIBLE = ("feasible", "ok", "pass", "passed", "valid", "✓", "✔")
_INFEASIBLE = ("infeasible", "not feasible", "not ok", "fail", "failed", "invalid", "✗", "✘")
_LISTED_NUMBER = re.compile(r"(?<![\w.])[-+]?(?:inf|nan|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)", re.I)


class Feasibility(NamedTuple):
    """`violation` is 0 for a feasible row. `columns` are the labels that it comes from."""

    violation: Floats
    columns: list[str]
    remarks: list[Remark]


def feasibility(sheet: Sheet, objectives: Collection[int], sign: Sign | None) -> Feasibility:
    """Stated limits always count. Else a verdict is believed before the constraints' own values."""
    if sign not in (None, *get_args(Sign)):
        raise unknown("constraint sign", str(sign), get_args(Sign))

    def named(pattern: str) -> dict[str, Column]:
        return {
            label: column
            for j, (label, column) in enumerate(zip(sheet.labels, sheet.columns, strict=True))
            if j not in objectives
            and column.role != "variable"
            and not column.limits
            and re.fullmatch(pattern, column.name, re.IGNORECASE)
        }

    parts = {label: np.abs(c.numbers) for label, c in named(_VIOLATION).items() if c.is_numeric}
    verdicts = {label: column for label, column in named(".*").items() if is_verdict(column)}
    remarks = []
    for label, column in (named(_FLAG) | verdicts).items():
        marks = _of_flag(column)
        if is_flag := not np.isnan(marks).all():
            parts[label] = marks
        remarks += _unknown_words(label, column, marks, is_flag)
    parts |= {label: _excess(column, 1) for label, column in named(_OPTUNA).items()}
    if not parts:
        inequalities = {label: c for label, c in named(_INEQUALITY).items() if _has_numbers(c)}
        factor = -1 if sign == "positive" else 1
        parts = {label: _excess(column, factor) for label, column in inequalities.items()}
        remarks += [_assumed_sign(inequalities)] if inequalities and sign is None else []
        gaps = {label: np.abs(c.numbers) for label, c in named(_EQUALITY).items()}
        # Where no row comes near zero, h1 is more likely a height than an equality.
        parts |= {
            label: np.maximum(gap - EQUALITY_TOLERANCE, 0)
            for label, gap in gaps.items()
            if (gap <= EQUALITY_TOLERANCE).any()
        }
    with np.errstate(over="ignore"):
        for label, column in zip(sheet.labels, sheet.columns, strict=True):
            for limit in column.limits:
                parts[label] = parts.get(label, 0) + limit.violation(column.numbers)
        total = sum(parts.values(), np.zeros(len(sheet.lines)))
    return Feasibility(np.where(np.isnan(total), np.inf, total), list(parts), remarks)


def _has_numbers(column: Column) -> bool:
    return column.text is None or any(cell.startswith(("[", "(")) for cell in column.text[:100])


def is_verdict(column: Column) -> bool:
    """Whether it says "feasible" or "infeasible" in every row, whatever its name."""
    words = ("feasible", "infeasible")
    return column.text is not None and all(cell.casefold() in words for cell in column.text)


def _of_flag(column: Column) -> Floats:
    """1 where the row is marked infeasible, 0 where feasible, and NaN where it is not marked."""
    yes = float("infeas" in column.name.casefold())
    if column.text is None:
        known = column.numbers[~np.isnan(column.numbers)]
        is_flag = np.isin(known, (0, 1)).all()
        return np.abs(column.numbers + yes - 1) if is_flag else np.full(len(column.numbers), np.nan)
    meanings = (_YES, yes), (_NO, 1 - yes), (_FEASIBLE, 0.0), (_INFEASIBLE, 1.0)
    marks = {word: mark for words, mark in meanings for word in words}
    return np.array([marks.get(cell.casefold(), np.nan) for cell in column.text])


def _unknown_words(label: str, column: Column, marks: Floats, is_flag: bool) -> list[Remark]:
    cells = (column.cells[row] for row in np.flatnonzero(np.isnan(marks)).tolist())
    word = next((str(cell) for cell in cells if cell != "" and cell == cell), None)
    if word is None:
        return []
    fate = "Such rows count as infeasible" if is_flag else "The column is not used"
    return [Remark(f"{label!r} holds {word[:30]!r}, which is neither yes nor no. {fate}.", True)]


def _excess(column: Column, factor: int) -> Floats:
    """How far past zero it is. A cell of text lists several values, as in "[-0.2, 0.3]"."""
    if column.text is None:
        return np.maximum(factor * column.numbers, 0)
    lists = ([factor * float(x) for x in _LISTED_NUMBER.findall(cell)] for cell in column.text)
    return np.array([sum(x for x in row if not x <= 0) if row else np.nan for row in lists])


def _assumed_sign(columns: dict[str, Column]) -> Remark:
    """It is no guess if every value is negative or every value is zero."""
    values = np.concatenate([column.numbers for column in columns.values()])
    names = ", ".join(map(repr, list(columns)[:6])) + ", …" * (len(columns) > 6)
    text = f"A constraint ({names}) is taken to hold when it is negative or zero, as in pymoo."
    if (values < 0).all() or (values == 0).all():
        return Remark(text)
    return Remark(text, True, Option("For jMetal's sign", "constraint_sign", "positive"))
