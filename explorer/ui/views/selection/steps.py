"""A selection step by step, with a table of its candidates and one candidate's explanation."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from explorer.algorithms.drawing import MOST_OBJECTIVES
from explorer.algorithms.outside.drawings import layers_in
from explorer.analysis.used_model import own_layer_names
from explorer.analysis.what_if import Selection
from explorer.figures.selection.close_up import close_up
from explorer.figures.selection.marks import pool_box
from explorer.figures.selection.steps import SelectionAnimation
from explorer.files.writing.tables import csv_bytes
from explorer.runs.explanation import decision_table, explain_candidate, telling_row
from explorer.ui import on_screen
from explorer.ui.components.downloads import download
from explorer.ui.components.own_layers import choose_hidden_layers
from explorer.ui.components.scene import fill, player, scene
from explorer.ui.components.solution import note_explanations
from explorer.ui.layout import remark
from explorer.ui.state import address
from explorer.ui.state.callbacks import with_value
from explorer.ui.state.memo import memoised
from explorer.ui.views.selection.source import SelectionSource, open_in_sandbox


def steps_view(source: SelectionSource) -> None:
    row = source.row if source.picked.ids else _opening_row(source)
    picture, words = st.columns([3, 2])
    with picture:
        _animation(source, row)
    with words:
        if row is None and source.picked.ids:
            st.info(f"#{source.picked.last} is no candidate in this generation. Click one that is.")
        elif row is None:
            st.info("Click a point, or a row of the table, to read why it lived or died.")
        else:
            explanation(source.selection, row)
        with st.container():
            if row is not None:
                _close_up(source, row)
            if row is not None and not source.picked.ids:
                st.caption("Click a point, or a row of the table, to see another decision.")
        _table(source)
    note_explanations(source.selection.pool, source.selection.decision)


def _opening_row(source: SelectionSource) -> int | None:
    """The decision shown until a point is clicked. A lesson's step chooses its own."""
    if "lesson" in st.query_params:
        return None
    pool, decision = source.selection.pool, source.selection.decision
    low, high = pool_box(source.selection)
    in_sight = np.all((low <= pool.F) & (high >= pool.F), axis=1)
    return telling_row(pool, decision, np.asarray(in_sight))


def _close_up(source: SelectionSource, row: int) -> None:
    selection = source.selection
    if len(source.space.objectives) <= MOST_OBJECTIVES and selection.pool.violation[row] == 0:
        figure = close_up(source.space, selection, row)
        label = f"A close-up of #{selection.pool.ids[row]}"
        scene(figure, "close-up", label, height="20rem", on_pick=source.picked.add)


def _choose_column(selection: Selection) -> str | None:
    """Which of the rule's numbers colours the outcome, if any."""
    names = {f"by-{name}": name for name in selection.decision.numbers()}
    with st.sidebar:
        options = {"fate": "Kept or dropped"} | names
        return names.get(address.choice("Colour by", options, "colour", kind="menu"))


def _animation(source: SelectionSource, row: int | None) -> None:
    column = _choose_column(source.selection)
    layers = layers_in(source.selection.decision.model, len(source.space.objectives))
    hidden = choose_hidden_layers(own_layer_names(source.run) if source.run else list(layers))
    identity = source.identity, source.space.axes, row, column, hidden
    animation = memoised(
        "steps",
        identity,
        lambda: SelectionAnimation(source.selection, source.space, row, column, hidden),
    )
    # A new selection opens on its outcome; after that the animation stays where the user leaves it.
    position = memoised("step", source.identity, lambda: {"index": len(animation) - 1})
    player(
        lambda: animation,
        identity,
        "selection",
        "The selection, step by step",
        index=position["index"],
        selected=[] if row is None else [source.selection.pool.ids[row]],
        height=fill(11),
        on_rest=lambda index: position.update(index=index),
        on_pick=source.picked.add,
    )


def explanation(selection: Selection, row: int, lead: str = "") -> None:
    verdict, _, grounds = explain_candidate(selection.pool, selection.decision, row).partition(" ")
    with st.container(border=True):
        remark(f"{lead}#{selection.pool.ids[row]}: {verdict}", grounds)


def _table(source: SelectionSource) -> None:
    selection, objectives = source.selection, source.space.objectives
    solutions = source.run.solutions if source.run else None
    table = memoised(
        "table",
        source.identity,
        lambda: decision_table(selection.pool, selection.decision, objectives, solutions),
    )
    brief = pd.DataFrame(
        {
            "id": table["id"],
            "fate": np.where(table["survived"], "kept", "dropped"),
            "reason": table["reason"],
            "front": table["rank"] + 1,
            "score": table["score"],
        }
    )
    if names := on_screen.names():
        table = table.assign(name=[names[each] for each in selection.pool.ids.tolist()])
        brief.insert(0, "name", table["name"])
        del brief["id"]
    if selection.rule.observed:  # its own numbers are all that explains it
        first = table.columns.get_loc("order") + 1
        own = table.iloc[:, first : first + len(selection.decision.parts)]
        brief = brief.join(own.rename(columns={name: f"{name} (its own)" for name in brief}))
        brief = brief.dropna(axis=1, how="all")
        brief["reason"] = brief.pop("reason")
    on_screen.note("tables", lambda: brief)
    key = f"candidates.{hash(source.identity)}"
    rows = [] if source.row is None else [source.row]
    st.session_state[key] = {"selection": {"rows": rows, "cells": []}}

    def on_select(table: Mapping[str, Any]) -> None:
        chosen = table["selection"]
        for row in [row for row, _ in chosen["cells"]] or chosen["rows"]:
            source.picked.add(int(selection.pool.ids[row]))

    st.dataframe(
        brief,
        key=key,
        on_select=with_value(key, on_select),
        selection_mode=("single-row", "single-cell"),  # a row alone is chosen by its checkbox only
        hide_index=True,
        height=290,
        row_height=28,
        placeholder="–",
        column_config={
            "score": st.column_config.NumberColumn(
                format="%.3g", help=f"The {selection.rule.score_name}."
            )
        },
    )
    with st.container(horizontal=True):
        stem = f"generation-{source.generation}" if source.run else "selection"
        download("Full table", lambda: csv_bytes(table), stem, ".csv")
        if source.run is None:
            kept = objectives.flip(selection.pool.F[np.flatnonzero(selection.decision.survived)])
            download(
                "Kept points",
                lambda: csv_bytes(pd.DataFrame(kept, columns=objectives.labels)),
                "thinned",
                ".csv",
            )
        if st.query_params.get("source") != "sandbox":
            open_in_sandbox(source)
