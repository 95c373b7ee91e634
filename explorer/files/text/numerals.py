"""From cells of text to numbers, with a decimal point or a decimal comma."""

import math
import re
from collections.abc import Sequence

import numpy as np

from explorer.arrays import Floats, Ints
from explorer.errors import InputError
from explorer.files.sheet import Column, Remark

SPREADSHEET_ERROR = r"#(?:N/A|NV|DIV/0!|[A-Z]{3,6}[!?])"

_MISSING = re.compile(rf"(?i:|n/?a|none|null|missing|-+|\?|\.\.\.|…)|{SPREADSHEET_ERROR}")
_NOT_FINITE = re.compile(r"[-+]?(nan|inf|infinity|∞)", re.IGNORECASE)
_GAP = " \u00a0\u202f\u2009'’"


def _numeral(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(?:[1-9]\d{{0,2}}(?:[{thousands}{_GAP}]\d{{3}})+|\d+)"
    mantissa = rf"(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)"
    accountants = rf"\({mantissa}\)|{mantissa}-"
    scientific = rf"(?:\d+(?:[{decimal}]\d*)?|[{decimal}]\d+)[eEdD][-+−]?\d+"  # no thousands
    return re.compile(rf"[-+−–－]?(?:{mantissa}|{scientific})|{accountants}")


_WITH_POINT = _numeral(".．", ",")
_WITH_COMMA = _numeral(",", ".")
_AS_POINT = str.maketrans("−–－(dD．", "----ee.", ")," + _GAP)
_AS_COMMA = str.maketrans("−–－(dD,", "----ee.", ")." + _GAP)


def is_number(cell: str) -> bool:
    """Whether `cell` is a number with either decimal mark."""
    return bool(_WITH_POINT.fullmatch(cell) or _has_comma(cell) or _NOT_FINITE.fullmatch(cell))


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def _has_comma(cell: str) -> bool:
    # "1," is the start of a list and ",5" its end, far more often than they are numbers.
    return bool(_WITH_COMMA.fullmatch(cell)) and "," not in (cell[0], cell[-1])


def read_numbers(
    columns: Sequence[Sequence[str]], lines: Ints, decimal: str | None
) -> tuple[list[Floats], list[Remark]]:
    """The numbers in each column, NaN where there is none.

    Most cells can be read in one way only. One such as "1,234" follows `decimal`, or else the
    other cells of its column, or else those of the file.
    """
    if decimal:
        return [_numbers(cells, decimal) for cells in columns], []
    if not any("," in "".join(cells) for cells in columns):
        return [_numbers(cells, ".") for cells in columns], []
    shown = [_marks_shown(cells) for cells in columns]
    in_file = set().union(*shown)
    remarks = [Remark("Numbers have decimal commas.")] if "," in in_file else []
    numbers = []
    for cells, own in zip(columns, shown, strict=True):
        marks = own or in_file
        row = None if len(own) == 1 else _first_ambiguous(cells, "," in marks)
        if row is not None:
            remarks.append(_settled(cells[row], int(lines[row]), marks))
        numbers.append(_numbers(cells, "," if marks == {","} else "."))
    return numbers, remarks


def column_of(name: str, numbers: Floats, cells: Sequence[str]) -> Column:
    """It is numeric if most of its filled cells are numbers."""
    filled = [cell for cell in cells[:: max(len(cells) // 200, 1)] if not is_missing(cell)]
    numeric = np.isfinite(numbers).any() and 2 * sum(map(is_number, filled)) >= len(filled)
    return Column(name, numbers, None if numeric else cells)


def column_of_text(name: str, cells: Sequence[str]) -> Column:
    """For formats with types, in which a number given as text has a decimal point."""
    known = {cell: _plain_number(cell) for cell in set(cells)}
    return column_of(name, np.fromiter(map(known.__getitem__, cells), float, len(cells)), cells)


def _plain_number(cell: str) -> float:
    return _number(cell, ".") if len(cell) < 100 and "," not in cell else math.nan


def _marks_shown(cells: Sequence[str]) -> set[str]:
    """The decimal marks that some cell proves."""
    text = "".join(cells)
    marks = set()
    if "." in text and any(_WITH_POINT.fullmatch(cell) and not _has_comma(cell) for cell in cells):
        marks.add(".")
    if "," in text and any(_has_comma(cell) and not _WITH_POINT.fullmatch(cell) for cell in cells):
        marks.add(",")
    return marks


def _first_ambiguous(cells: Sequence[str], commas_seen: bool) -> int | None:
    for row, cell in enumerate(cells):
        suspect = "," in cell or (commas_seen and "." in cell)
        if suspect and _WITH_POINT.fullmatch(cell) and _WITH_COMMA.fullmatch(cell):
            return row
    return None


def _settled(cell: str, line: int, marks: set[str]) -> Remark:
    as_point, as_comma = _number(cell, "."), _number(cell, ",")
    if len(marks) != 1:
        raise InputError(
            f"Line {line}: {cell!r} may mean {as_point:g} or {as_comma:g}, and the file does not "
            "show which. Set the decimal mark."
        )
    value = as_comma if "," in marks else as_point
    return Remark(
        f"Line {line}: {cell!r} was read as {value:g}, going by the other columns. "
        "If that is wrong, set the decimal mark.",
        doubtful=True,
    )


def _numbers(cells: Sequence[str], decimal: str) -> Floats:
    text = "".join(cells)
    other = "." if decimal == "," else ","
    if other not in text and "_" not in text:  # Python would read the label "1_2" as 12
        plain = [cell.replace(",", ".") for cell in cells] if decimal == "," else cells
        try:
            return np.fromiter(map(float, plain), np.float64, len(cells))
        except ValueError:
            pass
    known = {cell: _number(cell, decimal) for cell in set(cells)}
    return np.fromiter(map(known.__getitem__, cells), np.float64, len(cells))


def _number(cell: str, decimal: str) -> float:
    if not (decimal == "," and _has_comma(cell)) and _WITH_POINT.fullmatch(cell):
        plain = cell.translate(_AS_POINT)
    elif _has_comma(cell):
        plain = cell.translate(_AS_COMMA)
    else:
        return math.nan
    return -float(plain[:-1]) if plain.endswith("-") else float(plain)
