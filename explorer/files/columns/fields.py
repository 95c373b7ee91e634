"""The columns that one field of a list of records gives: one for a number, more for a vector."""

import re
from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np

from explorer.files.sheet import Column, Role, check_size
from explorer.files.text.numerals import column_of_text

_NONE = type(None)
_VECTORS: tuple[tuple[str, Role, str], ...] = (
    (r"f|fs|fx|fvals?|objs?|objectives?|(objective_?)?values|pop_?objs?|costs?|fitness(es)?",
     "objective", "f"),
    (r"x|xs|vars?|(decision_?)?variables|(pop_?)?decs?|position|param(eter)?s|genes|genome",
     "variable", "x"),
    (r"g|(pop_?)?cons?|constraints", "other", "g"),
    (r"h", "other", "h"),
)  # fmt: skip


def holds_objectives(name: str) -> bool:
    return _meaning(name)[0] == "objective"


def holds_variables(name: str) -> bool:
    return _meaning(name)[0] == "variable"


def _meaning(name: str) -> tuple[Role, str]:
    """What a vector of this name is, and the stem of its columns' names."""
    known = (entry[1:] for entry in _VECTORS if re.fullmatch(entry[0], name, re.IGNORECASE))
    return next(known, ("other", f"{name} "))


def columns_of(name: str, cells: Any) -> list[Column]:
    """`cells` is a list or an array, with a value for each row.

    >>> [column.name for column in columns_of("", [{"id": 7, "objectives": [1.5, 2]}])]
    ['id', 'f1', 'f2']
    """
    check_size(len(cells))
    if isinstance(cells, np.ndarray):
        if cells.dtype.kind in "iuf" and cells.ndim < 3:
            numbers = cells.astype(float)
            if cells.ndim == 1:
                return [Column(name, numbers)]
            return _numbered(name, [Column("", column) for column in numbers.T])
        cells = cells.tolist() if cells.ndim < 3 else []
    kinds = set(map(type, cells)) - {_NONE}
    if not kinds:
        return []
    if kinds <= {int, float}:
        return [Column(name, np.array(cells, dtype=float))]
    if kinds == {dict}:
        return _of_records(name, [cell or {} for cell in cells])
    if kinds <= {list, np.ndarray}:
        return _of_vectors(name, [() if cell is None else cell for cell in cells])
    return [column_of_text(name, ["" if cell is None else str(cell) for cell in cells])]


def _of_records(name: str, records: Sequence[dict[str, Any]]) -> list[Column]:
    keys = dict.fromkeys(chain.from_iterable(records))
    check_size(len(records), len(keys))
    columns = [c for key in keys for c in columns_of(key, [each.get(key) for each in records])]
    role, stem = _meaning(name)
    if not name:
        return columns
    if role != "other":
        return [column._replace(role=role) for column in columns]
    if stem == "g":
        return [c._replace(name=f"g{j} ({c.name})", role=role) for j, c in enumerate(columns, 1)]
    return [c if c.role else c._replace(name=f"{name}.{c.name}") for c in columns]


def _of_vectors(name: str, vectors: Sequence[Any]) -> list[Column]:
    lengths = set(map(len, vectors))
    width = max(lengths)
    check_size(len(vectors), width)
    if len(lengths) > 1:
        vectors = [[*vector, *[None] * (width - len(vector))] for vector in vectors]
    if any(isinstance(vector, np.ndarray) for vector in vectors[:1]):
        vectors = [np.asarray(vector).tolist() for vector in vectors]
    parts = [columns_of("", [vector[j] for vector in vectors]) for j in range(width)]
    blank = Column("", np.full(len(vectors), np.nan))
    return _numbered(name, [column for part in parts for column in part or [blank]])


def _numbered(name: str, columns: Sequence[Column]) -> list[Column]:
    role, stem = _meaning(name)
    if len(columns) == 1 and stem == f"{name} ":
        return [columns[0]._replace(name=name)]
    return [column._replace(name=f"{stem}{j}", role=role) for j, column in enumerate(columns, 1)]
