"""Tables whose points stand in columns, as MATLAB's users often keep them."""

import numpy as np

from explorer.errors import InputError
from explorer.files.sheet import Column, Remark, Sheet, check_size
from explorer.limits import MAX_OBJECTIVES, MIN_OBJECTIVES


def oriented(sheet: Sheet, transpose: bool | None) -> Sheet:
    """The sheet with a point in each row. With None it is transposed if only that can be meant."""
    numeric = [column for column in sheet.columns if column.is_numeric]
    rows = len(sheet.lines)
    too_wide = MIN_OBJECTIVES <= rows <= MAX_OBJECTIVES < len(numeric) and not sheet.has_names
    if not (too_wide if transpose is None else transpose):
        return sheet
    if not numeric:
        raise InputError("The table has no column of numbers, so it cannot be transposed.")
    check_size(len(numeric), rows)
    names = sheet.columns[0].text or [""] * rows
    values = np.array([column.numbers for column in numeric]).T
    remark = Remark(
        f"The table was transposed: its {len(numeric):,} columns were read as points, and its "
        f"{rows:,} rows as their values.",
        doubtful=transpose is None,
    )
    losses = [Remark(str(dropped), doubtful=True) for dropped in sheet.dropped]
    return Sheet.of_columns(list(map(Column, names, values)), *sheet.remarks, *losses, remark)
