"""The rows of a file as they were understood."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import streamlit as st

from explorer.files.front import KINDS, Front
from explorer.files.sheet import Sheet
from explorer.ui.layout import escape_markdown
from explorer.ui.state.memo import memoised

ROW_KINDS = (*KINDS, "dropped")

_MOST_ROWS = 1_000
_MOST_COLUMNS = 40


def preview(sheet: Sheet, front: Front, kinds: Sequence[str]) -> None:
    """The rows of these kinds: the objectives first, then the file's other columns."""
    others = [position for position in range(len(sheet.columns)) if position not in front.columns]
    shown = [*front.columns, *others][:_MOST_COLUMNS]
    table = memoised("preview", (front, *kinds), lambda: _table(sheet, front, kinds, shown))
    titles = dict(enumerate(sheet.labels))
    for position, label in zip(front.columns, front.objectives.labels, strict=True):
        titles[position] = label if sheet.has_names else f"{label} = {titles[position]}"
    looks = {
        str(position): st.column_config.NumberColumn(titles[position], format="%.6g")
        if sheet.columns[position].is_numeric
        else st.column_config.TextColumn(titles[position])
        for position in shown
    }
    st.dataframe(table, column_config=looks, height=262, row_height=28, placeholder="")
    remarks = [remark.text for remark in front.remarks if not remark.doubtful]
    if len(table) == _MOST_ROWS or len(shown) < len(sheet.columns):
        remarks.append(f"The table stops at {_MOST_ROWS:,} rows and {_MOST_COLUMNS} columns.")
    st.caption(escape_markdown(" ".join(remarks)))


def raw_preview(sheet: Sheet) -> None:
    """The first rows in the file's own order of columns, with no verdict on them."""
    pairs = zip(sheet.labels[:_MOST_COLUMNS], sheet.columns, strict=False)
    cells = {label: column.cells[:_MOST_ROWS] for label, column in pairs}
    table = pd.DataFrame(cells, sheet.lines[:_MOST_ROWS]).rename_axis("line")
    looks = {label: st.column_config.NumberColumn(format="%.6g") for label in sheet.numeric_labels}
    st.dataframe(table, column_config=looks, height=206, row_height=28, placeholder="")


def _table(sheet: Sheet, front: Front, kinds: Sequence[str], shown: list[int]) -> pd.DataFrame:
    """Columns are keyed by position, since the file may call one "line" or "kind" too."""
    dropped = np.array([line for each in front.dropped for line in each.lines], dtype=int)
    codes = np.r_[front.kinds, np.full(len(dropped), ROW_KINDS.index("dropped"))]
    kind = pd.Series(pd.Categorical.from_codes(codes, ROW_KINDS), np.r_[front.lines, dropped])
    kind = kind[kind.isin(kinds)].sort_index().iloc[:_MOST_ROWS]
    rows = np.flatnonzero(np.isin(sheet.lines, kind.index)).tolist()
    cells = {str(j): [sheet.columns[j].cells[row] for row in rows] for j in shown}
    table = pd.DataFrame(cells, sheet.lines[rows]).reindex(kind.index).rename_axis("line")
    table.insert(0, "kind", kind.astype(str))
    return table
