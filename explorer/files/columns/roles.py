"""What each column of a sheet is for, going by its name and its values."""

import re
import unicodedata
from dataclasses import dataclass

import numpy as np

from explorer.arrays import Bools
from explorer.files.columns.constraints import CONSTRAINT
from explorer.files.columns.fields import holds_variables
from explorer.files.sheet import Column, Remark, Sheet
from explorer.files.text.splitting import spread

MAXIMISED_SUFFIX = " (max)"

_MAXIMISED = re.compile(r"(?<=\S)\s?[(（]max[)）]$", re.IGNORECASE)
_OBJECTIVE = re.compile(r"(f|obj|objective|value|fitness)[ _.-]?\d+( \(.*\))?|values_.+")
_VARIABLE = re.compile(r"(x|var|variable|dec)[ _.-]?\d+( \(.*\))?|params_.+")
_NOT_OBJECTIVE = re.compile(
    rf"{_VARIABLE.pattern}|{CONSTRAINT.pattern}|(user_attrs|system_attrs)_.+"
    r"|crowd(ing)?([ _]?dist(ance)?)?|(is[ _]?)?(pareto([ _]?optimal)?|(non[ _-]?)?dominated)"
)
_COUNTED = r"row|point|solution|sol|trial|evaluation|eval|individual|ind|design|sample|candidate"
_COUNTER = re.compile(
    r"|#|unnamed: \d+|\.\.\.1|index|idx|id|no\.?|nr\.?|number|born|line|nfe|n_evals?|.+[ _.]id"
    rf"|({_COUNTED})([ _.]?(id|no\.?|nr\.?|num|number|index|idx|#))?"
    r"|((pareto|front|nd|domination)[ _]?)?rank|front([ _]?(no|number|index))?"
)
_GROUP = re.compile(
    r"(run|seed|set|group|rep|replicate|repetition|fold|instance|n_gen|gen|generation|iter"
    r"|iteration|algorithm|problem)([ _]?(id|no|number))?"
)
_MOST_EMPTY = 1 / 3  # of an objective's cells, in rows where the other objectives have values
_DECORATED_NUMBER = re.compile(r"[$€£(]? ?[-+]?\d[\d.,]*( ?[^\W\d]{1,4}| ?[%$€£)-])?")


def without_direction(label: str) -> str:
    """A label that this changes is that of a maximised objective.

    >>> without_direction("range (MAX)")
    'range'
    """
    return _MAXIMISED.sub("", label)


@dataclass(frozen=True)
class Roles:
    """Positions of columns. The remarks explain the choice of objectives."""

    objectives: tuple[int, ...]
    groups: tuple[int, ...]
    remarks: tuple[Remark, ...]


def likely_roles(sheet: Sheet) -> Roles:
    numeric = [i for i, column in enumerate(sheet.columns) if column.is_numeric]
    declared = [i for i in numeric if sheet.columns[i].role == "objective"]
    free = [i for i in numeric if not sheet.columns[i].role and len(declared) < 2]
    named = declared + [i for i in free if _OBJECTIVE.fullmatch(_key(sheet.columns[i]))]
    plausible = declared + [i for i in free if not _is_bookkeeping(sheet, i)]
    choices = named, _mostly_filled(sheet, plausible), plausible
    objectives = next((found for found in choices if len(found) >= 2), None)
    if objectives is None:  # names mislead, but an index is never an objective
        objectives = [i for i in numeric if not (i == 0 and _is_index(sheet))]
    is_log = unfinished_trials(sheet) is not None
    groups = [
        i
        for i, column in enumerate(sheet.columns)
        if i not in objectives and not is_log and _is_group(column)
    ]
    remarks = _left_out(sheet, objectives, plausible, groups)
    remarks += _suspects(sheet, objectives) if objectives != named else []
    if doubtful := [i for i in objectives if i not in plausible and i not in named]:
        guess = f"For want of others, these were taken as objectives: {_listed(sheet, doubtful)}."
        remarks.append(Remark(guess, doubtful=True))
    return Roles(tuple(objectives), tuple(groups), tuple(remarks))


def unfinished_trials(sheet: Sheet) -> Bools | None:
    """The rows of an Optuna export whose state is not COMPLETE, or None for any other sheet."""
    columns = {_key(column): column for column in sheet.columns}
    state = columns.get("state")
    marked = any(name.startswith(("values_", "datetime_start")) for name in columns)
    if not (state and state.text and marked):
        return None
    return np.array([not cell.upper().endswith("COMPLETE") for cell in state.text])


def _key(column: Column) -> str:
    """The name in lower case, with "SolutionId" as "solution_id"."""
    name = unicodedata.normalize("NFKC", column.name)
    return re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name).casefold()


def is_variable(column: Column) -> bool:
    """For a column that is no objective."""
    named = _VARIABLE.fullmatch(_key(column)) or holds_variables(column.name)
    return column.role == "variable" or bool(named)


def _mostly_filled(sheet: Sheet, positions: list[int]) -> list[int]:
    """A column that is often empty where others are not is an optional parameter."""
    empty = {i: float(np.isnan(sheet.columns[i].numbers).mean()) for i in positions}
    return [i for i in positions if empty[i] - min(empty.values()) <= _MOST_EMPTY]


def _is_whole(column: Column) -> bool:
    numbers = column.numbers[np.isfinite(column.numbers)]
    return bool((numbers == np.rint(numbers)).all())


def _counts_rows(column: Column) -> bool:
    first, count = column.numbers[0], len(column.numbers)
    return (
        count >= 4 and first in (0, 1) and np.array_equal(column.numbers, first + np.arange(count))
    )


def _is_index(sheet: Sheet) -> bool:
    """Whether the first column is the one that pandas and R leave without a name."""
    first = sheet.columns[0]
    unnamed = not first.name or _key(first) == "index" or _key(first).startswith("unnamed")
    return sheet.has_names and unnamed and _is_whole(first)


def _is_bookkeeping(sheet: Sheet, position: int) -> bool:
    column = sheet.columns[position]
    if not column.name:
        return position == 0 and (_is_index(sheet) or _counts_rows(column))
    key = _key(column)
    counter = _COUNTER.fullmatch(key) or _GROUP.fullmatch(key)
    return bool(_NOT_OBJECTIVE.fullmatch(key) or (counter and _is_whole(column)))


def _is_group(column: Column) -> bool:
    named = bool(_GROUP.fullmatch(_key(column)))
    if column.role and not named:
        return False
    if column.text is None:
        return (
            named and _is_whole(column) and 1 < len(np.unique(column.numbers)) < len(column.numbers)
        )
    distinct = len(set(column.text))
    most = len(column.text) - 1 if named else len(column.text) // 2
    return 1 < distinct <= most and not (
        _NOT_OBJECTIVE.fullmatch(_key(column)) or _has_units(column)
    )


def _has_units(column: Column) -> bool:
    sample = spread(column.text or [], 50)
    return 2 * sum(bool(_DECORATED_NUMBER.fullmatch(cell)) for cell in sample) > len(sample)


def _listed(sheet: Sheet, positions: list[int]) -> str:
    more = f" and {len(positions) - 6} more" if len(positions) > 6 else ""
    return ", ".join(repr(sheet.labels[i]) for i in positions[:6]) + more


def _left_out(
    sheet: Sheet, objectives: list[int], plausible: list[int], groups: list[int]
) -> list[Remark]:
    used = {*objectives, *groups}
    unused = [i for i in range(len(sheet.columns)) if i not in used]
    remarks = []
    if unused:
        guessed = not sheet.has_names or not used.issuperset(plausible)
        remarks.append(Remark(f"Not taken as objectives: {_listed(sheet, unused)}.", guessed))
    for i in unused:
        column = sheet.columns[i]
        if column.text and _has_units(column):
            cause = f"{sheet.labels[i]!r} holds text such as {column.text[0][:30]!r}."
            remarks.append(Remark(f"{cause} To use it, leave only the numbers.", doubtful=True))
        elif column.text and _OBJECTIVE.fullmatch(_key(column)):
            remarks.append(Remark(f"{sheet.labels[i]!r} holds too few numbers to be used.", True))
    return remarks


def _suspects(sheet: Sheet, objectives: list[int]) -> list[Remark]:
    """Doubts about columns that were taken as objectives for want of a reason not to."""
    remarks = []
    if len(objectives) > 3:
        cause = (
            "names do not say what the columns are" if sheet.has_names else "columns have no names"
        )
        wide = len(objectives) > len(sheet.lines) and not sheet.has_names
        remarks.append(
            f"The {cause}, so {len(objectives)} were taken as "
            "objectives. If some are variables, choose the objectives."
            + " If each column is a point, have the table transposed."
            * wide
        )
    for i in objectives if len(objectives) > 2 else []:
        column = sheet.columns[i]
        if _looks_like_numbering(column) and not _OBJECTIVE.fullmatch(_key(column)):
            remarks.append(
                f"{sheet.labels[i]!r} was taken as an objective, but may number the rows or sets. "
                "If so, choose the objectives."
            )
    return [Remark(text, doubtful=True) for text in remarks]


def _looks_like_numbering(column: Column) -> bool:
    numbers = column.numbers
    if len(numbers) < 4 or numbers[0] not in (0, 1) or not 1 < numbers[-1] <= len(numbers):
        return False
    return bool(((numbers[1:] == numbers[:-1]) | (numbers[1:] == numbers[:-1] + 1)).all())
