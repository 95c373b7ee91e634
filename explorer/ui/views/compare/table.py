"""A table as a paper would print it, whose entries can be clicked."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

import streamlit as st

from explorer.filesystem import bundled
from explorer.studies.tables.exports import FormattedTable
from explorer.ui.state.callbacks import with_value

Spot = tuple[int, int]
"""A row and a column of the sheet's body, from 0."""


@cache
def _asset(name: str) -> str:
    return (bundled("assets") / "compare" / name).read_text(encoding="utf-8")


def show_sheet(
    sheet: FormattedTable,
    key: str,
    label: str,
    *,
    height: str = "none",
    pickable: Sequence[Spot] = (),
    picked: Spot | None = None,
    on_pick: Callable[[Spot], object] | None = None,
) -> None:
    """Past `height` the table scrolls. Its notes are the caller's to show."""
    component = st.components.v2.component(
        "explorer_sheet", js=_asset("sheet.js"), css=_asset("sheet.css"), isolate_styles=False
    )
    widget = f"sheet.{key}"

    def on_change(state: Mapping[str, Any]) -> None:
        event = state.get("pick")
        if on_pick and event and (spot := (event["row"], event["column"])) in pickable:
            on_pick(spot)

    data = {"head": sheet.head, "body": sheet.body, "foot": sheet.foot, "label": label}
    choice = {"height": height, "pickable": list(pickable), "picked": picked}
    component(key=widget, data=data | choice, on_pick_change=with_value(widget, on_change))
