"""Fronts that a visitor made elsewhere, compared like a study's."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from explorer.files.reader import Reading
from explorer.files.text.splitting import split_line
from explorer.studies.outside import overview
from explorer.studies.outside.collection import Collection
from explorer.studies.outside.comparison import Comparison, compare
from explorer.studies.outside.measuring import parse_point
from explorer.ui.layout import escape_markdown
from explorer.ui.server import tasks
from explorer.ui.server.services import visitor
from explorer.ui.state import address
from explorer.ui.state.heavy_work import for_visitor
from explorer.ui.state.memo import memoised
from explorer.ui.views.compare import study_control
from explorer.ui.views.compare.uploaded_files import Uploads

TITLE = "Your fronts"

_MOST_WARNINGS = 12
_MOST_ROWS_UNFOLDED = 4


def comparison_of(given: Uploads) -> Comparison:
    """It shows what was understood. Its controls go into the sidebar."""
    study, front = study_control.own(), visitor().front
    with st.sidebar:
        with st.expander("How to read the files"):
            reading = _choose_reading(given)
        point_text = _kept(given, st.text_input, "HV reference point", "", placeholder="Automatic")
        beside = study and address.toggle("Beside your study's runs", "beside")
        against = front and address.toggle(
            f"{escape_markdown(front.name)} as reference", "reference"
        )
    read = partial(for_visitor, "Reading the files", tasks.collection, given.files, reading)
    with st.container():
        collection = memoised("collection", (given, reading), read)
        _show_overview(collection)
    point = parse_point(point_text)

    def measured() -> Comparison:
        whole = (
            collection.beside(study.study, study_control.store())
            if study and beside
            else collection
        )
        references = {("", len(front.objectives)): front} if front and against else {}
        return for_visitor("Measuring the fronts", compare, whole, TITLE, references, point)

    ours = (study, study.finished) if study and beside else None
    with st.container():
        return memoised("comparison", (given, reading, ours, against and front, point), measured)


def _show_overview(collection: Collection) -> None:
    table = pd.DataFrame(overview.holdings(collection)).rename(columns=str.capitalize)
    warnings = [doubt.text for doubt in collection.doubts] + overview.mismatches(collection)
    if len(warnings) > _MOST_WARNINGS:
        warnings[_MOST_WARNINGS:] = [f"And {len(warnings) - _MOST_WARNINGS:,} more."]
    if any(doubt.option for doubt in collection.doubts):
        warnings.append("To settle a guess, use “How to read the files” in the sidebar.")
    unfolded = bool(warnings) or len(table) <= _MOST_ROWS_UNFOLDED
    with st.expander(escape_markdown(overview.headline(collection)), expanded=unfolded):
        st.dataframe(table, hide_index=True, row_height=28)
    if warnings:
        st.warning("  \n".join(map(escape_markdown, warnings)))


def _choose_reading(given: Uploads) -> Reading:
    def columns(label: str) -> tuple[str, ...] | None:
        text = _kept(given, st.text_input, label, "", placeholder="Names, between commas")
        return tuple(filter(None, split_line(text, ","))) or None

    objectives, maximised = columns("Objectives"), columns("Maximised")
    positive = _kept(given, st.toggle, "Constraints hold when positive", False)
    return Reading(objectives, maximised, constraint_sign="positive" if positive else None)


def _kept(given: Uploads, widget: Callable[..., Any], label: str, default: Any, **more: Any) -> Any:
    """A control whose value is kept with the files."""
    key = f"results.{label}"
    if key not in st.session_state:
        st.session_state[key] = given.choices.get(label, default)
    given.choices[label] = widget(label, key=key, **more)
    return given.choices[label]
