"""A file of starting points."""

from typing import Any

import numpy as np

from explorer.errors import InputError
from explorer.files.formats.dispatch import choose_sheet, read_sheets
from explorer.files.sheet import Hints


def points_in(data: bytes) -> Any:
    """Columns by name, or a matrix if they have none, as `starting_points` takes them."""
    sheets = read_sheets(data, Hints())
    sheet = choose_sheet(sheets, next((name for name in sheets if name.upper() == "X"), None))
    if sheet.dropped:
        raise InputError(f"The starting points are not whole. {sheet.dropped[0]}")
    if sheet.has_names:
        return {label: c.cells for label, c in zip(sheet.labels, sheet.columns, strict=True)}
    return np.column_stack([column.numbers for column in sheet.columns])
