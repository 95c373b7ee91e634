"""What each column of a sheet is for, going by its name and its values."""

import re
import unicodedata
from dataclasses import dataclass

import numpy as np

from explorer.arrays import Bools
from explorer.files.columns.constraints import CONSTRAINT, is_verdict
from explorer.files.columns.directions import minimised_twins
from explorer.files.columns.fields import holds_variables
from explorer.files.options import Option
from explorer.files.sheet import Column, Remark, Sheet
from explorer.files.text.splitting import spread

GENERATION = r"(n_)?(gen|generation|iter|iteration)([ _]?(id|no|number))?"
REPETITION = r"(run|seed|rep|repl|replicate|repetition|instance)([ _]?(id|no|number))?"
SET = r"(set|group|fold)([ _]?(id|no|number))?"

_OBJECTIVE = re.compile(r"(f|obj|objective|value|fitness)[ _.-]?\d+( \(.*\))?|values_.+")
_WITH_SUFFIX = re.compile(r"(?:f|obj|objective)[ _]?(\d+)(?![ _-]?(?:score|m[ai]cro))(?:[ _:-].+)?")
_WITH_PREFIX = re.compile(r"out:.+|(output|obj|objective)[ _.:]\D.*")
_VARIABLE = re.compile(
    r"(x|var|variable|dec)[ _.-]?\d+([ _:].+)?|in:.+|params_.+"
    r"|lr|learning[ _]rate|batch[ _]size|dropout|weight[ _]decay|(n|num)_layers"
)
_INPUT = re.compile(r"(input|param|parameter|var|config)[_.:/].+")
_NOT_OBJECTIVE = re.compile(
    rf"{_VARIABLE.pattern}|{CONSTRAINT.pattern}|(user_attrs|system_attrs)_.+"
    r"|crowd(ing)?([ _]?dist(ance)?)?|(is[ _]?)?(pareto([ _]?optimal)?|(non[ _-]?)?dominated)"
)
_COUNTED = r"row|point|solution|sol|trial|evaluation|eval|individual|ind|design|sample|candidate"
_COUNTER = re.compile(
    r"|#|unnamed: \d+|\.\.\.1|index|idx|id|no\.?|nr\.?|number|born|line|nfe|n_?evals?|.+[ _.]id"
    rf"|({_COUNTED})([ _.]?(id|no\.?|nr\.?|num|number|index|idx|#))?"
    r"|((pareto|front|nd|domination)[ _]?)?rank|front([ _]?(no|number|index))?"
)
_GROUP = re.compile(rf"{GENERATION}|{REPETITION}|{SET}|(algorithm|problem)([ _]?(id|no|number))?")
_AVERAGE = re.compile(r"(?<![a-z])(avg|average|mean|median|std)(?![a-z])")
_STATISTIC = re.compile(rf"{_AVERAGE.pattern}|(?<![a-z])(min|max|best|worst)(?![a-z])")
_MOST_UNDOUBTED = 3  # of more columns, some are likely to be variables
_MOST_EMPTY = 1 / 3  # of an objective's cells, in rows where the other objectives have values
_DECORATED_NUMBER = re.compile(r"[$€£(]? ?[-+]?\d[\d.,]*( ?[^\W\d]{1,4}| ?[%$€£)-])?")


@dataclass(frozen=True)
class Roles:
    """Positions of columns. The remarks explain the choice of objectives.

    `refusal` says why the table holds no front, unless the user chooses objectives all the same.
    """

    objectives: tuple[int, ...]
    groups: tuple[int, ...]
    remarks: tuple[Remark, ...]
    refusal: str = ""


def likely_roles(sheet: Sheet) -> Roles:
    twins = minimised_twins(sheet)
    numeric = [i for i, c in enumerate(sheet.columns) if c.is_numeric and i not in twins.values()]
    declared = [i for i in numeric if sheet.columns[i].role == "objective" or i in twins]
    free = [i for i in numeric if not (sheet.columns[i].role or i in twins) and len(declared) < 2]
    named = declared + _named_as_objectives(sheet, free, 2 - len(declared))
    inputs = {i for i, column in enumerate(sheet.columns) if _INPUT.fullmatch(_key(column))}
    inputs = inputs if len(inputs) > 1 else set()  # alone, input_power may well be an objective
    plausible = declared + [i for i in free if not (i in inputs or _is_bookkeeping(sheet, i))]
    choices = named, _well_filled(sheet, plausible), plausible
    objectives = next((found for found in choices if len(found) >= 2), None)
    refusal = _why_no_front(sheet, plausible) if len(named) < 2 else ""
    if objectives is None:  # names mislead, but an index is never an objective
        objectives = [i for i in numeric if not (i == 0 and _is_index(sheet))]
    is_log = unfinished_trials(sheet) is not None
    groups = [
        i
        for i, column in enumerate(sheet.columns)
        if i not in objectives and not is_log and _is_group(column)
    ]
    guessed = objectives != named
    remarks = _left_out(sheet, objectives, plausible, groups, guessed)
    doubts = _suspects(sheet, objectives, plausible) if guessed else []
    if doubts:
        columns = tuple(sheet.labels[i] if sheet.columns[i].name else i for i in objectives)
        option = Option("To choose, edit", "objectives", columns)
        remarks.append(Remark(" ".join(doubts), True, option))
    return Roles(() if refusal else tuple(objectives), tuple(groups), tuple(remarks), refusal)


def _named_as_objectives(sheet: Sheet, positions: list[int], needed: int) -> list[int]:
    """Those like f1; failing that like f1_loss, if no number occurs twice; or like out:cost."""
    keys = {i: _key(sheet.columns[i]) for i in positions}
    plain = [i for i, key in keys.items() if _OBJECTIVE.fullmatch(key)]
    numbers = {i: found[1] for i, key in keys.items() if (found := _WITH_SUFFIX.fullmatch(key))}
    suffixed = list(numbers) if len(set(numbers.values())) == len(numbers) else []
    prefixed = [i for i, key in keys.items() if _WITH_PREFIX.fullmatch(key)]
    if set(plain) <= set(suffixed) and len(suffixed) >= needed:
        return suffixed
    return prefixed if len(plain) < needed <= len(prefixed) else plain


def _why_no_front(sheet: Sheet, plausible: list[int]) -> str:
    keys = list(map(_key, sheet.columns))
    generation = next((i for i, key in enumerate(keys) if re.fullmatch(GENERATION, key)), None)
    if generation is not None and len(set(sheet.columns[generation].cells)) == len(sheet.lines):
        statistics = [i for i, key in enumerate(keys) if _STATISTIC.search(key)]
        if set(plausible) <= set(statistics) and any(_AVERAGE.search(key) for key in keys):
            return (
                f"The file holds statistics of each generation ({_listed(sheet, statistics)}), "
                "and not solutions. Save the population, with a row a solution."
            )
    if len(plausible) == 1 and not any(map(_has_units, sheet.columns)):
        key = keys[plausible[0]]
        if generation is not None or _OBJECTIVE.fullmatch(key) or key in ("f", "fitness"):
            return (
                f"The file has one objective, {_listed(sheet, plausible)}, and a front needs two "
                "or more. If another column is one, choose the objectives."
            )
    return ""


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
    key = _key(column)
    named = _VARIABLE.fullmatch(key) or _INPUT.fullmatch(key) or holds_variables(column.name)
    return column.role == "variable" or bool(named)


def _well_filled(sheet: Sheet, positions: list[int]) -> list[int]:
    """A column that is often empty where others are not is an optional parameter.

    Where the choice is a guess, one empty cell is enough, so that no row is lost to the guess.
    """
    allowed = 0 if sheet.has_names and len(positions) > _MOST_UNDOUBTED else _MOST_EMPTY
    empty = {i: float(np.isnan(sheet.columns[i].numbers).mean()) for i in positions}
    return [i for i in positions if empty[i] - min(empty.values()) <= allowed]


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
    if column.limits:
        return True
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
        _NOT_OBJECTIVE.fullmatch(_key(column)) or _has_units(column) or is_verdict(column)
    )


def _has_units(column: Column) -> bool:
    """Numbers with signs or units that were not read. In a variable they are only labels."""
    sample = [] if is_variable(column) else spread(column.text or [], 50)
    return 2 * sum(bool(_DECORATED_NUMBER.fullmatch(cell)) for cell in sample) > len(sample)


def _listed(sheet: Sheet, positions: list[int]) -> str:
    more = f" and {len(positions) - 6} more" if len(positions) > 6 else ""
    return ", ".join(repr(sheet.labels[i]) for i in positions[:6]) + more


def _left_out(
    sheet: Sheet, objectives: list[int], plausible: list[int], groups: list[int], guessed: bool
) -> list[Remark]:
    used = {*objectives, *groups}
    unused = [i for i in range(len(sheet.columns)) if i not in used]
    remarks = []
    if unused:
        doubtful = not sheet.has_names or not (guessed or used.issuperset(plausible))
        remarks.append(Remark(f"Not taken as objectives: {_listed(sheet, unused)}.", doubtful))
    for i in unused:
        column = sheet.columns[i]
        if column.text and _has_units(column) and (guessed or _OBJECTIVE.fullmatch(_key(column))):
            cause = f"{sheet.labels[i]!r} holds text such as {column.text[0][:30]!r}."
            remarks.append(
                Remark(f"{cause} To use it, give every cell the same unit, or none.", doubtful=True)
            )
        elif column.text and _OBJECTIVE.fullmatch(_key(column)):
            remarks.append(Remark(f"{sheet.labels[i]!r} holds too few numbers to be used.", True))
    return remarks


def _suspects(sheet: Sheet, objectives: list[int], plausible: list[int]) -> list[str]:
    """Doubts about columns that were taken as objectives for want of a reason not to."""
    doubts = []
    if unlikely := [i for i in objectives if i not in plausible]:
        doubts.append(
            f"For want of others, these were taken as objectives: {_listed(sheet, unlikely)}."
        )
    elif len(plausible) > _MOST_UNDOUBTED:
        cause = (
            "names do not say what the columns are" if sheet.has_names else "columns have no names"
        )
        doubts.append(
            f"The {cause}, so {len(objectives)} were taken as objectives. If some are variables, "
            "choose the objectives."
        )
        if len(objectives) > len(sheet.lines) and not sheet.has_names:
            doubts.append("If each column is a point, have the table transposed.")
    if gappy := [i for i in plausible if i not in objectives]:
        doubts.append(f"Left out for their empty cells: {_listed(sheet, gappy)}.")
    for i in objectives if len(objectives) > 2 else []:
        column = sheet.columns[i]
        if _looks_like_numbering(column) and not _OBJECTIVE.fullmatch(_key(column)):
            doubts.append(
                f"{sheet.labels[i]!r} was taken as an objective, but may number the rows or sets."
            )
    return doubts


def _looks_like_numbering(column: Column) -> bool:
    numbers = column.numbers
    if len(numbers) < 4 or numbers[0] not in (0, 1) or not 1 < numbers[-1] <= len(numbers):
        return False
    return bool(((numbers[1:] == numbers[:-1]) | (numbers[1:] == numbers[:-1] + 1)).all())
