"""The Sandbox's controls: where its points come from, its rule, its layers and its table."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from explorer.algorithms.catalogue import ALGORITHMS
from explorer.algorithms.interface import AlgorithmEntry
from explorer.analysis.sandbox.address import PRESETS, from_query, lp_sandbox
from explorer.analysis.sandbox.state import (
    CONTOURS,
    IGD_FRONTS,
    LAYERS,
    LONGEST_NAME,
    LpFront,
    Sandbox,
    free_names,
)
from explorer.errors import InputError
from explorer.figures.selection.sandbox import layers_for
from explorer.files.front import Front
from explorer.files.reader import Reading
from explorer.geometry.lp.sandbox import RANGES, SANDBOX
from explorer.runs.query import PYTHON
from explorer.ui import on_screen
from explorer.ui.layout import escape_markdown, show_error
from explorer.ui.server.services import visitor
from explorer.ui.state import sandbox as state
from explorer.ui.state.callbacks import with_value
from explorer.ui.state.run_address import algorithm_menu, algorithm_named

_MOST_PASTED = 100_000  # characters
_NAME = "Name"


def choose_sandbox() -> Sandbox:
    """In the sidebar: a preset, a made-up front with its sliders, or a pasted table."""
    sandbox = state.current()
    state.write_address()
    on_screen.set_names({} if sandbox.lp else dict(enumerate(sandbox.names)))
    starts = {word: title for word, (title, _) in PRESETS.items()} | {"lp": "An Lp surface"}
    starts |= {"upload": "Your front"} if visitor().front else {}
    with st.sidebar:
        if sandbox.origin:
            st.caption(escape_markdown(sandbox.origin.note))
        menu = partial(st.selectbox, options=list(starts), format_func=starts.__getitem__)
        start = "lp" if sandbox.lp else None
        _control(partial(menu, placeholder="Choose other points"), "Start from", start, _started)
        if sandbox.lp:
            _lp_sliders(sandbox.lp)
        with st.expander("Paste a table"), st.form("sandbox.paste", border=False):
            hint = "Name, cost, mass\nA, 1, 9\nB, 4, 4"
            st.text_area(
                "A row for each point", key="sandbox.text", placeholder=hint, max_chars=_MOST_PASTED
            )
            st.form_submit_button("Take these points", on_click=with_value("sandbox.text", _paste))
    return sandbox


def _control(
    widget: Callable[..., Any], label: str, value: Any, edit: Callable[[Sandbox, Any], Sandbox]
) -> None:
    """A widget that shows a part of the Sandbox, and edits it."""
    key = f"sandbox.{label}"
    st.session_state[key] = value
    widget(label, key=key, on_change=with_value(key, partial(_apply, edit)))


def _apply(edit: Callable[[Sandbox, Any], Sandbox], value: Any) -> None:
    now = state.held()
    try:
        if now.sandbox and value is not None:
            state.change(edit(now.sandbox, value))
    except InputError as error:
        st.toast(escape_markdown(error), icon=":material/block:", duration="long")


def _setting(name: str) -> Callable[[Sandbox, Any], Sandbox]:
    return lambda sandbox, value: replace(sandbox, **{name: value})


def _like(before: Sandbox, points: Sandbox) -> Sandbox:
    """New points under the same rule and layers."""
    kept = {name: getattr(before, name) for name in ("rule", "layers", "weights", "contour")}
    return replace(points, **kept)


def _started(before: Sandbox, word: str) -> Sandbox:
    if word == "upload" and (front := visitor().front):
        return _like(before, sandbox_of(front))
    if word in PRESETS:
        return _like(before, from_query({"preset": word}))
    return _like(before, from_query({"objectives": str(min(len(before.objectives), 3))}))


def sandbox_of(front: Front) -> Sandbox:
    """All its feasible rows, dominated or not."""
    rows = np.flatnonzero(~front.infeasible)
    names = [name[:LONGEST_NAME] for name in front.point_names.values()]
    names = [names[row] for row in rows] if names else []
    return Sandbox.of(front.minimised[rows], names, front.objectives)


def _paste(text: str) -> None:
    def pasted(before: Sandbox, text: str) -> Sandbox:
        front = Reading().front(text.encode(errors="replace"))
        for doubt in front.doubts:
            st.toast(escape_markdown(doubt.text), duration="long")
        return _like(before, sandbox_of(front))

    _apply(pasted, text)


def _lp_sliders(lp: LpFront) -> None:
    looks: dict[str, tuple[str, dict[str, Any]]] = {
        "true_p": ("True p", {"step": 0.05}),
        "objectives": ("Objectives", {}),
        "points": ("Points", {}),
        "noise": ("Radial noise", {"step": 0.25, "format": "%g%%"}),
    }

    def remade(name: str, before: Sandbox, value: Any) -> Sandbox:
        return _like(before, lp_sandbox((before.lp or lp)._replace(**{name: value})))

    for name in SANDBOX:
        (label, look), (low, high) = looks[name], RANGES[name]
        slider = partial(st.slider, min_value=low, max_value=high, **look)
        _control(slider, label, getattr(lp, name), partial(remade, name))


def choose_rule(sandbox: Sandbox) -> AlgorithmEntry:
    """With its number of places. The menu leaves out the rules that need a run's history."""
    needy = {name for name, entry in ALGORITHMS.items() if entry.rules[0].needs}
    titles = {word: title for word, title in algorithm_menu().items() if word not in needy}
    titles.setdefault(sandbox.rule, sandbox.rule.removeprefix(PYTHON))
    with st.sidebar:
        menu = partial(st.selectbox, options=list(titles), format_func=titles.__getitem__)
        _control(menu, "Rule", sandbox.rule, _setting("rule"))
        if len(sandbox.F) > 1:
            slider = partial(st.slider, min_value=1, max_value=len(sandbox.F))
            _control(slider, "Places", sandbox.places, _setting("keep"))
    return algorithm_named(sandbox.rule)


def choose_layers(sandbox: Sandbox, usual: tuple[str, ...]) -> tuple[str, ...]:
    offered = layers_for(len(sandbox.objectives))
    wanted = usual if sandbox.layers is None else sandbox.layers
    shown = tuple(word for word in wanted if word in offered)
    pills = partial(st.pills, options=offered, format_func=LAYERS.__getitem__)
    pills = partial(pills, selection_mode="multi", label_visibility="collapsed")
    _control(pills, "Layers", list(shown), lambda now, words: replace(now, layers=tuple(words)))
    with st.sidebar:
        if "weight" in shown:
            _weight_controls(sandbox)
        if "igd" in shown:
            ready = sandbox.igd_front if isinstance(sandbox.igd_front, str) else None
            menu = partial(st.selectbox, options=list(IGD_FRONTS), format_func=str.capitalize)
            menu = partial(menu, placeholder="Your own")
            _control(menu, "Reference front", ready, _setting("igd_front"))
    return shown


def _weight_controls(sandbox: Sandbox) -> None:
    def spread(before: Sandbox, count: int) -> Sandbox:
        weights = ((np.arange(count) + 0.5) / count).round(2)
        return replace(before, weights=tuple(weights.tolist()))

    titles = {word: kind.label[0].upper() + kind.label[1:] for word, kind in CONTOURS.items()}
    radio = partial(st.radio, options=list(titles), format_func=titles.__getitem__)
    _control(radio, "Scalarisation", sandbox.contour, _setting("contour"))
    _control(partial(st.slider, min_value=1, max_value=12), "Weights", len(sandbox.weights), spread)


def edit_table(sandbox: Sandbox) -> None:
    """A new row counts once all its numbers are there."""
    columns = [f"f{j}" for j in range(len(sandbox.objectives))]
    table = pd.DataFrame(sandbox.objectives.flip(sandbox.F), columns=columns)
    table.insert(0, _NAME, sandbox.names)
    titles = zip(columns, sandbox.objectives.labels, strict=True)
    config = {name: st.column_config.NumberColumn(title, format="%.5g") for name, title in titles}
    typed = st.data_editor(
        table,
        key=f"sandbox.table.{hash(sandbox.identity)}.{len(state.held().past)}",
        num_rows="dynamic",
        hide_index=True,
        row_height=28,
        placeholder="",
        column_config=config,
    )
    values = typed[columns].to_numpy(dtype=float, na_value=np.nan)
    if np.isnan(values).any():
        st.caption("The picture follows once every row has all its numbers.")
        return
    given = [name.strip() if isinstance(name, str) else "" for name in typed[_NAME]]
    spare = iter(free_names(len(given), given))
    names, F = tuple(name or next(spare) for name in given), sandbox.objectives.flip(values)
    if names != sandbox.names or not np.array_equal(F, sandbox.F):
        try:
            state.change(sandbox.with_points(F, names))
        except InputError as error:
            show_error(error)
        else:
            st.rerun()
