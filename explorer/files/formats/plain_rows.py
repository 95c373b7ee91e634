"""The quick way through a long table of nothing but numbers.

Its first lines are read like any file's. If they are plain numbers, and so is the rest, the rest
is appended as one matrix. Anything else is left to the full reader.
"""

import io
from collections.abc import Callable
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.files.formats.workbook import grid_of
from explorer.files.sheet import Hints, Sheet, check_size
from explorer.files.text.detection import sheet_of
from explorer.files.text.splitting import Grid, split_text

HEAD_LINES = 2_000


def sheet_of_text(text: str, hints: Hints) -> Sheet:
    check_size(text.count("\n") // 3)
    *head, tail = text.split("\n", HEAD_LINES)
    if len(head) == HEAD_LINES and hints.decimal != "," and not set("[(") & set(head[-1]):
        grid = split_text("\n".join(head))
        if sheet := _extended(grid, hints, lambda width: _parsed(tail, grid.separator, width)):
            return sheet
    return sheet_of(split_text(text), hints)


def sheet_of_cells(rows: list[list[Any]], hints: Hints) -> Sheet:
    head, tail = rows[:HEAD_LINES], rows[HEAD_LINES:]
    if tail and hints.decimal != "," and set(map(type, chain.from_iterable(tail))) <= {float, int}:
        matrix = np.array(tail, dtype=float)
        if sheet := _extended(grid_of(head), hints, lambda _: matrix):
            return sheet
    return sheet_of(grid_of(rows), hints)


def _extended(grid: Grid, hints: Hints, rest: Callable[[int], Floats | None]) -> Sheet | None:
    try:
        head = sheet_of(grid, hints)
    except InputError:
        return None
    count, width = len(head.lines), len(head.columns)
    unbroken = count > HEAD_LINES // 2 and head.lines[0] + count == HEAD_LINES + 1
    plain = all(np.isfinite(column.numbers).all() for column in head.columns)
    if not (unbroken and plain) or "," in "".join(chain.from_iterable(grid.rows[-count:])):
        return None
    matrix = rest(width)
    if matrix is None or matrix.shape[1] != width or len(grid.rows[-1]) != width:
        return None
    check_size(count + len(matrix), width)
    pairs = zip(head.columns, matrix.T, strict=True)
    columns = tuple(c._replace(numbers=np.r_[c.numbers, more]) for c, more in pairs)
    rows = np.arange(count + len(matrix))
    headings = {name: np.full(len(rows), values[0]) for name, values in head.headings.items()}
    return replace(
        head, columns=columns, lines=head.lines[0] + rows, blocks=0 * rows, headings=headings
    )


def _parsed(text: str, separator: str, width: int) -> Floats | None:
    import pyarrow
    from pyarrow import csv

    data = text.rstrip().encode(errors="replace")
    if data.translate(None, b"0123456789.eE+-\n" + separator.encode()):
        return None
    names = list(map(str, range(width)))
    try:
        table = csv.read_csv(
            io.BytesIO(data),
            csv.ReadOptions(column_names=names, use_threads=False),
            csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
            csv.ConvertOptions(
                column_types=dict.fromkeys(names, pyarrow.float64()), null_values=[]
            ),
        )
    except pyarrow.ArrowInvalid:
        return None
    return np.array([column.to_numpy() for column in table.columns]).T
