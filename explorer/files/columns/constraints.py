"""Which rows of a sheet are infeasible, going by its columns of constraints."""

import re
from collections.abc import Collection
from typing import Literal, NamedTuple, get_args

import numpy as np

from explorer.arrays import Floats
from explorer.errors import unknown
from explorer.files.sheet import Column, Remark, Sheet
from explorer.problems.feasibility import EQUALITY_TOLERANCE

Sign = Literal["negative", "positive"]
"""The sign of a constraint that holds: negative in pymoo and Optuna, positive in jMetal."""

_VIOLATION = r"cv|((overall|total)[ _])?((constr|constraint)[ _]?)?violations?"
_FLAG = r"(is[ _]?)?(in)?feas(ible)?"
_OPTUNA = r"system_attrs_constraints(:.+)?"
_INEQUALITY = r"(g|con|cons|constr|constraint)[ _.-]?\d+( \(.*\))?|constraints?"
_EQUALITY = r"h[ _.-]?\d+"
CONSTRAINT = re.compile("|".join((_VIOLATION, _FLAG, _OPTUNA, _INEQUALITY, _EQUALITY)))

_TRUTH = {"true": 1.0, "yes": 1.0, "y": 1.0, "t": 1.0, "false": 0.0, "no": 0.0, "n": 0.0, "f": 0.0}
_LISTED_NUMBER = re.compile(r"(?<![\w.])[-+]?(?:inf|nan|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)", re.I)


class Feasibility(NamedTuple):
    """`violation` is 0 for a feasible row. `columns` are the labels that it comes from."""

    violation: Floats
    columns: list[str]
    remarks: list[Remark]


def feasibility(sheet: Sheet, objectives: Collection[int], sign: Sign | None) -> Feasibility:
    """A column that gives the verdict is believed before the constraints' own values."""
    if sign not in (None, *get_args(Sign)):
        raise unknown("constraint sign", str(sign), get_args(Sign))

    def named(pattern: str) -> dict[str, Column]:
        return {
            label: column
            for j, (label, column) in enumerate(zip(sheet.labels, sheet.columns, strict=True))
            if j not in objectives
            and column.role != "variable"
            and re.fullmatch(pattern, column.name, re.IGNORECASE)
        }

    parts = {label: np.abs(c.numbers) for label, c in named(_VIOLATION).items() if c.is_numeric}
    flags = {label: _of_flag(column) for label, column in named(_FLAG).items()}
    parts |= {label: values for label, values in flags.items() if values is not None}
    parts |= {label: _excess(column, 1) for label, column in named(_OPTUNA).items()}
    remarks = []
    if not parts:
        inequalities = {label: c for label, c in named(_INEQUALITY).items() if _has_numbers(c)}
        factor = -1 if sign == "positive" else 1
        parts = {label: _excess(column, factor) for label, column in inequalities.items()}
        remarks = [_assumed_sign(inequalities)] if inequalities and sign is None else []
        gaps = {label: np.abs(c.numbers) for label, c in named(_EQUALITY).items()}
        # Where no row comes near zero, h1 is more likely a height than an equality.
        parts |= {
            label: np.maximum(gap - EQUALITY_TOLERANCE, 0)
            for label, gap in gaps.items()
            if (gap <= EQUALITY_TOLERANCE).any()
        }
    with np.errstate(over="ignore"):
        total = sum(parts.values(), np.zeros(len(sheet.lines)))
    return Feasibility(np.where(np.isnan(total), np.inf, total), list(parts), remarks)


def _has_numbers(column: Column) -> bool:
    return column.text is None or any(cell.startswith(("[", "(")) for cell in column.text[:100])


def _of_flag(column: Column) -> Floats | None:
    """1 where the row is marked infeasible; None if the column is no flag after all."""
    truth = column.numbers
    if column.text is not None:
        truth = np.array([_TRUTH.get(cell.casefold(), np.nan) for cell in column.text])
    known = truth[~np.isnan(truth)]
    if not len(known) or not np.isin(known, (0, 1)).all():
        return None
    return truth if "infeas" in column.name.casefold() else 1 - truth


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
    return Remark(
        f"A constraint ({names}) is taken to hold when it is negative or zero, as in pymoo. "
        "For jMetal's sign, set the constraint sign to positive (--constraint-sign).",
        doubtful=not ((values < 0).all() or (values == 0).all()),
    )
