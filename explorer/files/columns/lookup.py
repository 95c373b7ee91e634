"""Finding the columns that a user names, and giving them the roles that the user states."""

import re
from collections.abc import Iterable
from dataclasses import replace
from numbers import Integral

from explorer.errors import InputError, unknown
from explorer.files.columns.directions import without_direction
from explorer.files.columns.limits import parse_limit
from explorer.files.sheet import Sheet

Columns = str | int | Iterable[str | int]
Constraints = str | Iterable[str]


def as_list(columns: Columns) -> list[str | int]:
    if isinstance(columns, Iterable) and not isinstance(columns, str):
        return list(columns)
    return [columns]


def positions_of(sheet: Sheet, columns: Columns) -> list[int]:
    return [position_of(sheet, column) for column in as_list(columns)]


def position_of(sheet: Sheet, column: object) -> int:
    """A column by its name, in any case and with or without its unit, or by its position from 0."""
    count = len(sheet.columns)
    if isinstance(column, str):
        if column in sheet.labels:
            return sheet.labels.index(column)
        wanted = column.strip().casefold()
        bare = [without_direction(label).casefold() for label in sheet.labels]
        for position, label in enumerate(sheet.labels):
            if wanted in (label.casefold(), bare[position]):
                return position
        unitless = [re.sub(r" ?[(\[][^()\[\]]*[)\]]$", "", label) for label in bare]
        if wanted.isdecimal() and len(wanted) < 10:
            column = int(wanted)
        elif unitless.count(wanted) == 1:
            return unitless.index(wanted)
        else:
            raise unknown("column", column, sheet.labels[:50])
    if isinstance(column, bool) or not (
        isinstance(column, Integral) and -count <= int(column) < count
    ):
        raise InputError(
            f"There is no column {column}. Give a name, or a number from 0 to {count - 1}."
        )
    return int(column) % count


def with_roles(sheet: Sheet, variables: Columns | None, constraints: Constraints | None) -> Sheet:
    """The sheet with these columns as variables, and with limits such as "Stress <= 250"."""
    columns = list(sheet.columns)
    for position in positions_of(sheet, () if variables is None else variables):
        columns[position] = columns[position]._replace(role="variable")
    for name, limit in map(parse_limit, as_list(() if constraints is None else constraints)):
        column = columns[position := position_of(sheet, name)]
        if not column.is_numeric:
            raise InputError(f"{sheet.labels[position]!r} holds text, so it cannot have a limit.")
        columns[position] = column._replace(limits=(*column.limits, limit))
    return replace(sheet, columns=tuple(columns))
