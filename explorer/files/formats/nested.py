"""Finding the tables in nested data: JSON, MATLAB's structs and cells, the arrays of an .npz file.

A table is a matrix, a list of records, or columns of one length under their names. A list of
tables is one table, with a set for each.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from explorer.errors import InputError
from explorer.files.columns.fields import columns_of, holds_objectives, holds_variables
from explorer.files.formats.matrices import sheet_of_array
from explorer.files.options import Option
from explorer.files.sheet import Column, NoTableError, Remark, Sheet, check_size
from explorer.limits import MAX_OBJECTIVES

FRONT_NAMES = re.compile(
    r"pf|fronts?|(pareto|non[ _-]?dominated)([ _-]?(front|set|solutions))?|archive|rep", re.I
)
_MOST_TABLES = 1_000


def tables_in(value: Any, path: str = "") -> dict[str, Sheet]:
    """Each table by its path, such as "result.front"."""
    if isinstance(value, np.ndarray):
        try:
            return {path: sheet_of_array(value)}
        except NoTableError:
            return {}
    if isinstance(value, list):
        return _in_list(value, path)
    if not isinstance(value, dict):
        return {}
    if (frame := _data_frame(value)) is not None:
        return {path: frame}
    if value and all(key.isdecimal() for key in value):
        return _in_list([value[key] for key in sorted(value, key=int)], path)
    return _in_members(value, path) or _of_vectors(value, path)


def _in_members(members: Mapping[str, Any], path: str) -> dict[str, Sheet]:
    tables: dict[str, Sheet] = {}
    for key, value in members.items():
        name = f"{path}.{key}" if path else key
        found = tables_in(value, name)
        if (table := found.get(name)) and not table.has_names:
            joined = _with_companions(key, table, members) or _with_vectors(key, table, members)
            found[name] = joined or table
        tables |= found
        if len(tables) > _MOST_TABLES:
            raise InputError(f"The file holds over {_MOST_TABLES:,} tables. Save the front alone.")
    return tables


def _with_companions(key: str, matrix: Sheet, members: Mapping[str, Any]) -> Sheet | None:
    """A matrix of objectives, joined by whatever else has a row for each of its rows."""
    if len(matrix.columns) > MAX_OBJECTIVES:
        return None
    rows, stacked = len(matrix.lines), bool(matrix.blocks.any())
    beside = [
        column._replace(role=column.role or "other")
        for name, value in members.items()
        if name != key and not holds_objectives(name) and (cells := _rows(value, rows, stacked))
        for column in columns_of(name, cells[0])
    ]
    has_variables = any(column.role == "variable" for column in beside)
    if not (holds_objectives(key) or (has_variables and FRONT_NAMES.fullmatch(key))):
        return None
    check_size(rows, len(matrix.columns) + len(beside))
    named = [Column(f"f{j}", c.numbers, role="objective") for j, c in enumerate(matrix.columns, 1)]
    return replace(matrix, columns=(*named, *beside))


def _with_vectors(key: str, matrix: Sheet, members: Mapping[str, Any]) -> Sheet | None:
    """A matrix beside vectors with a number for each of its rows, which may be the objectives."""
    vectors = {name: _as_vector(value) for name, value in members.items() if _is_sequence(value)}
    beside = [
        columns[0]
        for name, vector in vectors.items()
        if len(vector) == len(matrix.lines) and not _is_sequence(vector[0])
        if len(columns := columns_of(name, vector)) == 1 and columns[0].is_numeric
    ]
    names = tuple(column.name for column in beside)
    has_rival = any(holds_objectives(name) and name not in names for name in vectors)
    if len(beside) < 2 or has_rival or FRONT_NAMES.fullmatch(key):
        return None
    check_size(len(matrix.lines), len(matrix.columns) + len(beside))
    passed = [repr(name) for name in members if name not in (key, *names)]
    note = f" Passed over: {', '.join(passed[:6])}{', …' * (len(passed) > 6)}." * bool(passed)
    others = ", ".join(map(repr, names[:6]))
    if holds_variables(key) or holds_variables(key.rpartition("_")[2]):
        own = columns_of("x", np.column_stack([column.numbers for column in matrix.columns]))
        remark = Remark(f"{key!r} was read as the variables, beside {others}.{note}")
    else:
        own = columns_of("f", np.column_stack([column.numbers for column in matrix.columns]))
        doubt = f"The matrix {key!r} was taken for the objectives, and not {others}.{note}"
        remark = Remark(doubt, True, Option("To take those", "objectives", names))
    return replace(matrix, columns=(*own, *beside), remarks=(remark,))


def _rows(value: Any, count: int, stacked: bool) -> tuple[Any] | None:
    """`value` as a sequence of `count` rows, if it is one."""
    if stacked and isinstance(value, np.ndarray) and value.ndim == 3:
        value = value.reshape(-1, value.shape[-1])
    elif stacked and isinstance(value, list) and all(map(_is_sequence, value)):
        value = [row for part in value for row in part]
    return (value,) if _is_sequence(value) and len(value) == count else None


def _is_sequence(value: Any) -> bool:
    return isinstance(value, list) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _of_vectors(members: Mapping[str, Any], path: str) -> dict[str, Sheet]:
    vectors = {key: _as_vector(value) for key, value in members.items() if _is_sequence(value)}
    rows = max(map(len, vectors.values()), default=0)
    whole = {key: vector for key, vector in vectors.items() if rows and len(vector) == rows}
    return _if_numeric([c for key, vector in whole.items() for c in columns_of(key, vector)], path)


def _as_vector(value: Any) -> Any:
    return value.ravel() if isinstance(value, np.ndarray) and 1 in value.shape else value


def _data_frame(members: Mapping[str, Any]) -> Sheet | None:
    """The forms in which pandas writes a table: split, by column, and by index."""
    names, data = members.get("columns"), members.get("data")
    if isinstance(names, list) and isinstance(data, list) and data:
        if not all(isinstance(row, list) and len(row) == len(names) for row in data):
            raise InputError(f"Not every row of the data has the {len(names)} columns named.")
        members = {str(name): [row[j] for row in data] for j, name in enumerate(names)}
    else:
        parts = list(members.values())
        if len(parts) < 2 or not all(isinstance(part, dict) and part for part in parts):
            return None
        if any(part.keys() != parts[0].keys() for part in parts):
            return None
        if not all(key.isdecimal() for key in parts[0]):
            return None if _in_members(parts[0], "") else _of_records(parts, "").get("")
        members = {name: [part[key] for key in parts[0]] for name, part in members.items()}
    columns = [c for name, cells in members.items() for c in columns_of(name, cells)]
    if all(column.name.isdecimal() for column in columns):
        columns = [column._replace(name="") for column in columns]
    return _if_numeric(columns, "").get("")


def _in_list(items: list[Any], path: str) -> dict[str, Sheet]:
    records = set(map(type, items)) == {dict}
    first = None if records else next((i for i in items if _is_sequence(i) and len(i)), None)
    if first is not None and not isinstance(first[0], list | dict | np.ndarray):
        return _of_rows(items, path)
    if first is not None:
        return _joined([(tables_in(item, path), {}) for item in items])
    if not records:
        return {}
    if any(_in_members(item, path) for item in (items[0], items[-1])) and not _is_point(items[0]):
        return _joined([(_in_members(item, path), item) for item in items])
    return _of_records(items, path)


def _is_point(record: Mapping[str, Any]) -> bool:
    return any(holds_objectives(key) and not tables_in(value) for key, value in record.items())


def _of_rows(rows: list[Any], path: str) -> dict[str, Sheet]:
    lengths = {len(row) if _is_sequence(row) else None for row in rows}
    if len(lengths) > 1:
        return {}
    words = [[isinstance(cell, str) for cell in row] for row in rows[:2]]
    if len(rows) > 1 and all(words[0]) and not all(words[1]):
        frame = _data_frame({"columns": rows[0], "data": rows[1:]})
        return {path: frame} if frame else {}
    return _if_numeric([column._replace(name="", role="") for column in columns_of("", rows)], path)


def _of_records(records: list[Any], path: str) -> dict[str, Sheet]:
    return _if_numeric(columns_of("", records), path)


def _if_numeric(columns: Sequence[Column], path: str) -> dict[str, Sheet]:
    if sum(column.is_numeric for column in columns) < 2:
        return {}
    check_size(len(columns[0].numbers), len(columns))
    return {path: Sheet.of_columns(columns)}


def _joined(parts: Sequence[tuple[dict[str, Sheet], Mapping[str, Any]]]) -> dict[str, Sheet]:
    """The tables of one name, end to end. A part's plain values go to each of its rows."""
    joined = {}
    for name in dict.fromkeys(name for tables, _ in parts for name in tables):
        sheets, records = zip(*((t[name], r) for t, r in parts if name in t), strict=True)
        if len({sheet.labels for sheet in sheets}) > 1:
            raise InputError(f"The parts of {name or 'the list'!r} do not have the same columns.")
        sizes = [len(sheet.lines) for sheet in sheets]
        check_size(sum(sizes), len(sheets[0].columns))
        columns = [_end_to_end(each) for each in zip(*(s.columns for s in sheets), strict=True)]
        plain = [{k: v for k, v in r.items() if isinstance(v, int | float | str)} for r in records]
        headings = {c.name: np.repeat(c.cells, sizes) for c in columns_of("", plain)}
        starts = np.cumsum([0, *(sheet.blocks[-1] + 1 for sheet in sheets)])
        blocks = np.concatenate([s.blocks + n for s, n in zip(sheets, starts, strict=False)])
        joined[name] = replace(Sheet.of_columns(columns), blocks=blocks, headings=headings)
    return joined


def _end_to_end(parts: Sequence[Column]) -> Column:
    numbers = np.concatenate([part.numbers for part in parts])
    if all(part.is_numeric for part in parts):
        return parts[0]._replace(numbers=numbers)
    return parts[0]._replace(numbers=numbers, text=[str(c) for part in parts for c in part.cells])
