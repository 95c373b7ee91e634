"""Writing tables. Every CSV file that leaves the program is made here."""

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pandas import DataFrame

# A spreadsheet set to another separator starts a new cell after a semicolon, tab or line break,
# whatever the quotes say. So a formula is defused there too, not only at the start of the text.
_FORMULA_START = re.compile(r"(^|[;\t\r\n])(?=[ \"]*[=+\-@＝＋－＠])")


def csv_bytes(frame: "DataFrame") -> bytes:
    """`frame` as UTF-8 CSV, without its index. Numbers read back to the same bits.

    Text that a spreadsheet would run as a formula gets a leading apostrophe. A table with text
    beyond ASCII gets a byte-order mark, without which Excel garbles it.

    >>> import pandas as pd
    >>> csv_bytes(pd.DataFrame({"=1+1": [-0.1], "note": ["@home"]}))
    b"'=1+1,note\\r\\n-0.1,'@home\\r\\n"
    """
    text = _as_text(frame, "\r\n")
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="replace")


def csv_records(frame: "DataFrame") -> list[str]:
    """The header and each row of `csv_bytes`, for a browser to choose among."""
    pieces, records = _as_text(frame, "\r\n").split("\r\n")[:-1], list[str]()
    for piece in pieces:
        if records and records[-1].count('"') % 2:  # a line break within a quoted cell
            records[-1] += f"\r\n{piece}"
        else:
            records.append(piece)
    return records


def _as_text(frame: "DataFrame", line_end: str) -> str:
    table = frame.copy(deep=False)
    for position, dtype in enumerate(table.dtypes):
        if dtype.kind not in "biuf":
            table.isetitem(position, table.iloc[:, position].astype(object).map(_inert))
    header = [_inert(str(name)) for name in table.columns]
    return table.to_csv(index=False, header=header, lineterminator=line_end)


def _inert(cell: object) -> object:
    return _FORMULA_START.sub(r"\1'", cell) if isinstance(cell, str) else cell
