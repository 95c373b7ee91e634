"""A table as a paper would print it, whose entries can be clicked."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

import streamlit as st

from explorer.filesystem import bundled
from explorer.page_names import PAGES
from explorer.studies.tables.exports import FormattedTable
from explorer.ui.navigation import page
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
    tints: Mapping[Spot, str] | None = None,
    on_pick: Callable[[Spot], object] | None = None,
) -> None:
    """Past `height` the table scrolls. Its notes are the caller's to show.

    A tint is "good", "weak" or "poor".
    """
    component = st.components.v2.component(
        "explorer_sheet", js=_asset("sheet.js"), css=_asset("sheet.css"), isolate_styles=False
    )
    widget = f"sheet.{key}"

    def on_change(state: Mapping[str, Any]) -> None:
        event = state.get("pick")
        if on_pick and event and (spot := (event["row"], event["column"])) in pickable:
            on_pick(spot)

    data = {"head": sheet.head, "body": sheet.body, "foot": sheet.foot, "label": label}
    choice: dict[str, Any] = {"height": height, "pickable": list(pickable), "picked": picked}
    choice["tints"] = {f"{row},{column}": tint for (row, column), tint in (tints or {}).items()}
    component(key=widget, data=data | choice, on_pick_change=with_value(widget, on_change))


def show_links(*pages: str) -> None:
    """To the pages on which to look at the run that a click has opened."""
    for name in pages:
        st.page_link(page(name), label=f":blue[{dict(PAGES)[name]}]")
