"""Finding where a grid's data starts, and what its columns are called."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from explorer.errors import InputError
from explorer.files.sheet import NoTableError, Remark, line_list
from explorer.files.text.numerals import is_missing, is_number
from explorer.files.text.splitting import MAX_ROWS_ABOVE, SPACES, Grid, split_line, spread
from explorer.files.text.units import are_units, with_unit


class RowPattern(NamedTuple):
    """What most rows look like: how many cells they have, and which of those are numbers."""

    width: int
    numeric: list[int]


@dataclass
class Header:
    """`start` is the first row of data. `names` is empty if the file gives none."""

    start: int
    names: list[str] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)


def usual_shape(grid: Grid) -> RowPattern:
    sample = [[is_number(cell) for cell in row] for row in spread(grid.rows, 100)]
    sample = [row for row in sample if sum(row) >= 2]
    if not sample:
        seen = (
            f" Line {grid.lines[-1]} reads {' '.join(grid.rows[-1])[:40]!r}." if grid.rows else ""
        )
        raise NoTableError(
            f"No row holds two numbers or more.{seen} Write one point a row, with its objectives "
            "as bare numbers between commas, semicolons, tabs or spaces."
        )
    widths = Counter(map(len, sample))
    width = max(widths, key=lambda width: (widths[width], width))
    usual = [row for row in sample if len(row) == width]
    counts = [sum(column) for column in zip(*usual, strict=True)]
    return RowPattern(width, [i for i, count in enumerate(counts) if 2 * count >= max(counts)])


def find_header(grid: Grid, shape: RowPattern, wanted: bool | None) -> Header:
    """The header of `grid`. `wanted` says whether a row of names is there, if the user knows."""
    top = grid.rows[:MAX_ROWS_ABOVE]
    first = next((i for i, row in enumerate(top) if _is_data(row, shape)), len(top))
    named = [i for i in range(first) if wanted is not False and _is_names(top[i], grid, shape)]
    if named and named[-1] + 1 < first and _is_sparse_units(top[named[-1] + 1]):
        named.append(named[-1] + 1)
    if named:
        header = _named_row(grid, shape, named)
    else:
        while first and _is_damaged_data(top[first - 1], shape):
            first -= 1
        header = _numbered_row(grid, first, wanted) or Header(first)
    if not header.names and wanted is not False:
        header.names = _names_in_comment(grid, shape, header.start)
        header.remarks += _unused_names(grid, shape, header)
    return header


def _is_data(row: list[str], shape: RowPattern) -> bool:
    if len(row) < shape.numeric[-1] + 1 or any(row[shape.width :]):
        return False
    cells = [row[i] for i in shape.numeric]
    numbers = sum(map(is_number, cells))
    return numbers >= 2 and numbers + sum(map(is_missing, cells)) == len(cells)


def _is_damaged_data(row: list[str], shape: RowPattern) -> bool:
    filled = [cell for cell in row if not is_missing(cell)]
    return all(map(is_number, filled)) or (len(row) == shape.width and any(map(is_number, row)))


def _aligned(row: list[str], grid: Grid, shape: RowPattern) -> list[str]:
    """R writes no name for its column of row names."""
    if len(row) != shape.width - 1:
        return row
    firsts = [cells[0] for cells in grid.rows[-20:] if len(cells) == shape.width and cells != row]
    has_row_names = len(set(firsts)) == len(firsts) and all(
        cell.isdecimal() or not is_number(cell) for cell in firsts
    )
    return ["", *row] if has_row_names and len(row) >= 2 else row


def _is_names(row: list[str], grid: Grid, shape: RowPattern) -> bool:
    row = _aligned(row, grid, shape)
    if len(row) <= shape.numeric[-1] or (grid.separator == SPACES and len(row) != shape.width):
        return False
    cells = [row[i] for i in shape.numeric]
    words = sum(not (is_number(cell) or is_missing(cell)) for cell in cells)
    numbers = [cell for cell in cells if is_number(cell)]
    if numbers:  # a year can be a name
        return words > len(numbers) and all(map(str.isdecimal, numbers))
    return words >= 2 or (words == 1 and len(cells) == 2 and bool(cells[1]))


def _is_sparse_units(row: list[str]) -> bool:
    """Too few words for a row of names, as where only one column has a unit."""
    return are_units([cell for cell in row if not is_missing(cell)]) and not any(
        map(is_number, row)
    )


def _named_row(grid: Grid, shape: RowPattern, named: list[int]) -> Header:
    last = named[-1]
    names = _aligned(grid.rows[last], grid, shape)
    top = last
    if last - 1 in named and are_units(names):
        top = last - 1
        above = _aligned(grid.rows[top], grid, shape)
        units = [*names, *[""] * len(above)]
        names = list(map(with_unit, above, units))
    skipped = f", and {line_list(grid.lines[:top])} above it skipped" if top else ""
    remark = Remark(f"Names are taken from line {grid.lines[top]}{skipped}.")
    return Header(last + 1, names, [remark])


def _numbered_row(grid: Grid, first: int, wanted: bool | None) -> Header | None:
    """A header of numbers: one that the user vouches for, or pandas' 0, 1, 2, ..."""
    if wanted is False or first >= len(grid.rows):
        return None
    row, line = grid.rows[first], grid.lines[first]
    below = grid.rows[first + 1 : first + 200]
    indexed = not row[0] and any(cells[0] for cells in below)
    counting = row[indexed:] == [str(i) for i in range(len(row) - indexed)]
    unnamed = Header(first + 1, ["index", *[""] * (len(row) - 1)] if indexed else [""] * len(row))
    if wanted or (counting and indexed):
        return unnamed if counting else Header(first + 1, row)
    if not (counting and below) or any(cell.isdecimal() for cells in below for cell in cells):
        return None
    # (0, 1) is the end point of many a front, whereas (0, 1, 2) is of none.
    header = unnamed if len(row) > 2 else Header(first)
    taken = "the names that pandas gives" if header is unnamed else "a point"
    doubt = f"Line {line} ({', '.join(row)}) was read as {taken}."
    header.remarks.append(Remark(f"{doubt} If that is wrong, say if there is a header.", True))
    return header


def _names_in_comment(grid: Grid, shape: RowPattern, start: int) -> list[str]:
    """The names in a comment just above the data, where numpy.savetxt puts its header."""
    line = grid.lines[min(start, len(grid.lines) - 1)] - 1
    text = next((comment.text for comment in grid.comments if comment.line == line), "")
    for separator in (grid.separator, ",", SPACES):
        names = split_line(text, separator)
        plain = not any(is_number(name) or re.search("[=:]", name) for name in names)
        if len(names) == shape.width and plain and all(names[i] for i in shape.numeric[1:]):
            return names
    return []


def _unused_names(grid: Grid, shape: RowPattern, header: Header) -> list[Remark]:
    """Account for the rows above data that has no row of names."""
    if not header.start:
        return []
    above = [cell for cell in grid.rows[header.start - 1] if cell]
    line = grid.lines[header.start - 1]
    below = grid.rows[header.start : header.start + 20]
    whole = all(cell.lstrip("-").isdecimal() for row in below for cell in row if cell)
    if grid.separator == "," and whole and len(above) >= 2 and shape.width == 2 * len(above):
        raise InputError(
            f"Line {line} names {len(above)} columns, but the rows have {shape.width} cells: "
            "commas seem to mark both decimals and columns. Save the file with semicolons."
        )
    skipped = f"Skipped {line_list(grid.lines[: header.start])} above the data"
    if len(above) > 1 and not header.names:
        return [Remark(f"{skipped}: {len(above)} words cannot name {shape.width} columns.", True)]
    return [Remark(f"{skipped}.")]
