"""From a grid of cells to a sheet of columns."""

import re
from collections.abc import Sequence
from dataclasses import replace
from operator import itemgetter

import numpy as np

from explorer.arrays import Ints, NamedArrays
from explorer.errors import InputError
from explorer.files.sheet import Dropped, Hints, Remark, Sheet, check_size
from explorer.files.text.conventions import recognise
from explorer.files.text.header import Header, find_header, usual_shape
from explorer.files.text.numerals import column_of, read_numbers
from explorer.files.text.splitting import HEADING, SPACES, Grid, spread
from explorer.files.text.units import shared_unit, with_unit, without_unit

_TOTAL = re.compile(r"(grand )?totals?:?|sum|summe|gesamt|mean|average", re.IGNORECASE)


def sheet_of(grid: Grid, hints: Hints) -> Sheet:
    """The table in `grid`: its names, numbers and sets."""
    grid, units = _without_units(grid)
    shape = usual_shape(grid)
    header = find_header(grid, shape, hints.header)
    convention = recognise(grid.comments, shape.numeric[-1] + 1)
    if convention and header.start and any(header.names):  # a row of names says more
        convention = None
    if convention:
        header = Header(0, convention.names, convention.remarks)
    width = max(shape.width, len(header.names))
    check_size(len(grid.rows) - header.start, width)
    # Where spaces separate, a missing cell would shift all those after it.
    may_be_short = grid.separator != SPACES or bool(convention and convention.ragged)
    rows, lines, repeats, dropped = _body(grid, header, width, may_be_short)
    if not rows:
        raise InputError(f"No row has the {width} cells of the table. Write one point a row.")

    cells = [list(map(itemgetter(position), rows)) for position in range(width)]
    numbers, remarks = read_numbers(cells, lines, hints.decimal)
    given = [" ".join(name.split()) for name in header.names] + [""] * width
    names = [with_unit(name, units.get(j, "")) for j, name in enumerate(given)]
    columns = list(map(column_of, names, numbers, cells))
    if convention:
        columns = list(map(convention.applied_to, columns))
    used = [i for i, column in enumerate(columns) if column.name or any(column.text or "0")]

    breaks = [*grid.blanks, *repeats, *(comment.line for comment in grid.comments)]
    if convention and convention.set_starts is not None:
        breaks = convention.set_starts
    blocks = _blocks(lines, breaks)
    return Sheet(
        tuple(columns[min(used, default=0) : max(used, default=0) + 1]),
        lines,
        blocks,
        (*grid.remarks, *header.remarks, *remarks, *_stray_gap(grid, lines, blocks)),
        tuple(dropped),
        _headings(grid, lines),
    )


def _without_units(grid: Grid) -> tuple[Grid, dict[int, str]]:
    """The grid without the unit that a whole column shares, and those units by position."""

    def column(rows: Sequence[list[str]], position: int) -> list[str]:
        return [row[position] for row in rows if position < len(row)]

    sample = spread(grid.rows, 20)
    likely = (j for j in range(max(map(len, sample), default=0)) if shared_unit(column(sample, j)))
    units = {j: unit for j in likely if (unit := shared_unit(column(grid.rows, j)))}
    if not units:
        return grid, {}
    rows = [[without_unit(c) if j in units else c for j, c in enumerate(row)] for row in grid.rows]
    remark = Remark(f"Units were read from the cells: {', '.join(units.values())}.")
    return replace(grid, rows=rows, remarks=[*grid.remarks, remark]), units


def _headings(grid: Grid, lines: Ints) -> NamedArrays:
    """For each row the latest "gen = 3" or "NFE=300" above it, if every row has one."""
    found: dict[str, list[tuple[int, int]]] = {}
    for line, text in grid.comments:
        if heading := HEADING.fullmatch(text):
            found.setdefault(heading[1].lower(), []).append((line, int(heading[2])))
    columns = {name: np.array(pairs).T for name, pairs in found.items()}
    return {
        name: values[np.searchsorted(at, lines) - 1].astype(float)
        for name, (at, values) in columns.items()
        if at[0] < lines[0]
    }


def _body(
    grid: Grid, header: Header, width: int, may_be_short: bool
) -> tuple[list[list[str]], Ints, list[int], list[Dropped]]:
    """The rows that fit the table and their lines, repeats of the header, and what is dropped."""
    rows, lines, repeats, misfits = [], [], [], []
    names = grid.rows[header.start - 1] if header.start and any(header.names) else None
    for row, line in zip(grid.rows[header.start :], grid.lines[header.start :], strict=True):
        if row == names:
            repeats.append(line)
        elif len(row) == width or (may_be_short and not any(row[width:])):
            rows.append(row if len(row) >= width else row + [""] * (width - len(row)))
            lines.append(line)
        else:
            misfits.append(line)
    dropped = [Dropped(f"the number of cells is not {width}", tuple(misfits))] if misfits else []
    if len(rows) > 2 and _is_total(rows[-1], rows[-2]):
        rows.pop()
        dropped.append(Dropped("it sums up the others", (lines.pop(),)))
    return rows, np.array(lines), repeats, dropped


def _is_total(row: list[str], previous: list[str]) -> bool:
    return any(_TOTAL.fullmatch(cell) and cell not in previous for cell in row)


def _blocks(lines: Ints, breaks: list[int]) -> Ints:
    blocks = np.searchsorted(np.sort(breaks), lines)
    double_spaced = bool(np.diff(blocks).all())
    return np.zeros_like(blocks) if double_spaced else blocks


def _stray_gap(grid: Grid, lines: Ints, blocks: Ints) -> list[Remark]:
    """One blank line in a whole table is as likely a slip as a border between two sets."""
    gaps = np.flatnonzero(np.diff(blocks))
    if len(gaps) != 1 or (line := lines[gaps[0]] + 1) not in grid.blanks:
        return []
    doubt = f"Line {line} is blank, so a new set starts after it."
    return [Remark(f"{doubt} If it means nothing, use the sets together.", doubtful=True)]
