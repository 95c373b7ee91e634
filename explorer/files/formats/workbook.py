"""Reading .xlsx workbooks."""

import io
import re
import zipfile
from typing import Any

from explorer.files.sheet import check_size
from explorer.files.text.splitting import MAX_ROWS_ABOVE, Comment, Grid
from explorer.files.unpacking import byte_limit, check_bytes, reading, unpacked_size

_XML_FACTOR = 4  # the markup is several times the size of the numbers
_FILLED_CELL = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)[^>]*+(?<!/)>""")
_FAR_CELL = r"""\sr\s*=\s*["'](?:[A-Za-z]{2}|[A-Za-z]?(?:\d{7}|[5-9]\d{5}))"""


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return "xl/workbook.xml" in archive.namelist()


def worksheets(data: bytes, archive: zipfile.ZipFile) -> dict[str, list[list[Any]]]:
    """Each worksheet's rows. A formula's cell holds the value that was last saved for it."""
    from python_calamine import CalamineWorkbook

    check_bytes(unpacked_size(archive), "Unpacked, the workbook", _XML_FACTOR * byte_limit())
    with reading(".xlsx"):
        for name in archive.namelist():
            _check_extent(archive.read(name))
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in book.sheet_names
        }


def _check_extent(xml: bytes) -> None:
    """calamine sets aside the whole rectangle up to the last cell, however few cells are filled."""
    from pyarrow import compute, large_binary, scalar

    check_size(xml.count(b"</row>") - MAX_ROWS_ABOVE)
    # Arrow's regular expressions scan a long sheet several times faster than Python's.
    far = compute.match_substring_regex(scalar(xml, large_binary()), _FAR_CELL).as_py()
    if far and b"sheetData" in xml and (cells := _FILLED_CELL.findall(xml)):
        letters = max({column.upper() for column, _ in cells}, key=lambda name: (len(name), name))
        width = sum((letter - ord("@")) * 26**k for k, letter in enumerate(letters[::-1][:5]))
        check_size(max(int(row) for _, row in cells) - MAX_ROWS_ABOVE, width)


def grid_of(values: list[list[Any]]) -> Grid:
    grid = Grid([], [], [])
    for line, cells in enumerate(values, start=1):
        row = [repr(x).removesuffix(".0") if type(x) is float else str(x).strip() for x in cells]
        if not any(row):
            grid.blanks.append(line)
        elif row[0].startswith(("# ", "% ")) and not any(row[1:]):
            grid.comments.append(Comment(line, row[0][2:]))
        else:
            grid.rows.append(row)
            grid.lines.append(line)
    while grid.rows and not any(row[-1] for row in grid.rows):
        for row in grid.rows:
            row.pop()
    return grid
