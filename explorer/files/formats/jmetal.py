"""jMetal's pairs of files: FUN has the objectives, and VAR the variables of the same rows."""

import re
from dataclasses import replace

from explorer.errors import InputError
from explorer.files.formats.dispatch import choose_sheet, read_sheets
from explorer.files.sheet import Hints, Remark, Sheet, check_size
from explorer.files.text.decoding import decode
from explorer.files.text.numerals import column_of_text
from explorer.files.unpacking import decompressed

_FUN = re.compile(r"(?<![A-Za-z])FUN(?![A-Za-z])")


def variables_file(name: str) -> str | None:
    """
    >>> variables_file("FUN3.tsv"), variables_file("FUNNY.csv")
    ('VAR3.tsv', None)
    """
    return _FUN.sub("VAR", name, count=1) if _FUN.search(name) else None


def with_variables(objectives: Sheet, name: str, data: bytes, hints: Hints) -> Sheet:
    """The FUN sheet, with the columns of the VAR file `name` after its own."""
    try:
        variables = _variables(data, hints)
        if len(variables.lines) != len(objectives.lines):
            raise InputError(
                f"It has {len(variables.lines):,} rows, not {len(objectives.lines):,}."
            )
    except InputError as error:
        remark = Remark(f"The variables in {name} were not used. {error}", doubtful=True)
        return replace(objectives, remarks=(*objectives.remarks, remark))
    own = [
        column if objectives.has_names else column._replace(name=f"f{j}", role="objective")
        for j, column in enumerate(objectives.columns, 1)
    ]
    more = [c._replace(name=f"x{j}", role="variable") for j, c in enumerate(variables.columns, 1)]
    remark = Remark(f"The variables are taken from {name}.")
    return replace(objectives, columns=(*own, *more), remarks=(*objectives.remarks, remark))


def _variables(data: bytes, hints: Hints) -> Sheet:
    """A single variable, or a string of bits, makes no table for the usual reader."""
    words = decode(decompressed(data), hints.encoding)[0].split("\n")
    cells = [word.strip(" \t,") for word in words if word.strip()]
    if not cells or any(re.search(r"[\s,;]", cell) for cell in cells):
        return choose_sheet(read_sheets(data, hints), None)
    check_size(len(cells))
    column = column_of_text("", cells)
    are_bits = all(re.fullmatch("[01]{2,}", cell) for cell in cells)
    return Sheet.of_columns([column._replace(text=cells) if are_bits else column])
