"""The view in which the Sandbox's points are moved. Every page with that source has it."""

import operator
import secrets
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

import streamlit as st

from explorer.algorithms.decision import Decision
from explorer.analysis.sandbox.state import Sandbox
from explorer.figures.animation.base import to_json
from explorer.figures.selection.sandbox import picture
from explorer.problems.from_front import front_spec
from explorer.runs.spec import RunSpec
from explorer.ui import on_screen
from explorer.ui.components.sandbox_controls import choose_layers, choose_rule, edit_table
from explorer.ui.components.scene import fill, mount
from explorer.ui.components.solution import note_explanations
from explorer.ui.components.sources import choose_space
from explorer.ui.layout import errors_shown
from explorer.ui.navigation import page
from explorer.ui.server.moves import MOVES, Movable
from explorer.ui.server.services import services, visitor
from explorer.ui.state import current_run
from explorer.ui.state import sandbox as state
from explorer.ui.state.address import Views
from explorer.ui.state.heavy_work import in_worker
from explorer.ui.state.memo import memoised
from explorer.ui.state.run_address import algorithm_named

_LABEL = "The Sandbox's points"
_POINTS_PER_PLACE = 5  # so that a run on a sketch has something to choose


def move_view(*usual_layers: str) -> Views:
    """A line for a page's views. The layers are those that it opens with."""
    return {"move": ("Move the points", lambda *_: _show(usual_layers))}


def _show(usual_layers: tuple[str, ...]) -> None:
    sandbox = state.current()
    with st.container():
        layers = choose_layers(sandbox, usual_layers)
    entry = choose_rule(sandbox) if "why" in layers else None
    space = choose_space(sandbox.objectives)
    shown = Movable(replace(sandbox, layers=layers), space, entry)
    if space.flat:
        _editor(shown)
        fold = st.expander("Table", icon=":material/table:", key="sandbox-table", on_change="rerun")
        if fold.open:
            with fold:
                edit_table(sandbox)
    else:
        left, right = st.columns([3, 2])
        with left:
            _editor(shown)
        with right:
            edit_table(sandbox)
    with st.container(), errors_shown():
        _offers(sandbox)


def _editor(shown: Movable) -> None:
    sandbox, entry = shown.sandbox, shown.entry
    call = partial(in_worker, "Selecting") if shown.needs_worker else operator.call
    identity = sandbox.identity, sandbox.places, entry and (entry.name, entry.digest)
    with st.container():
        decided = memoised("sandbox", identity, partial(shown.decide, sandbox, call))
    drawn = picture(sandbox, shown.space, decided)
    height = fill(14.5 if shown.space.flat else 23)  # in space, the sentences stand below
    token, held = secrets.token_urlsafe(12), state.held()
    # A move against the one before may still be on its way.
    st.session_state["movables"] = [*st.session_state.get("movables", [])[-3:], shown]
    services().movables[visitor().id, token] = shown
    subject = f"sandbox {shown.sandbox.box.tolist()}"
    still = {"figure": to_json(drawn["figure"]), "label": _LABEL, "subject": subject}
    on_screen.note("pictures", lambda: still | {"name": "sandbox", "height": height})
    if isinstance(decided, Decision):
        note_explanations(sandbox.pool, decided)
    if drawn["sentences"] and "sentences" not in on_screen.cues().hidden:
        on_screen.note("findings", lambda: " ".join(filter(None, chain(*drawn["sentences"]))))
    data: dict[str, Any] = {
        "picture": to_json(drawn),
        "label": _LABEL,
        "subject": subject,
        "height": height,
    }
    data |= {"url": f"{MOVES}/{token}", "taken": held.taken, "canUndo": bool(held.past)}
    data |= {"problem": held.problem, "layers": shown.sandbox.layers}
    mount("sandbox", data, lambda event: state.take(event["edits"]), script="sandbox.js")


def _offers(sandbox: Sandbox) -> None:
    with st.container(horizontal=True):
        learn = st.button("Let the gas learn this front", icon=":material/hub:")
        run = st.button("Run an algorithm on this front", icon=":material/play_arrow:")
    if learn:
        state.open_on("neural-gas", sandbox, "growth")
    if run:
        problem = front_spec(sandbox, "Sandbox")
        size = max(len(problem.front) // _POINTS_PER_PLACE, 4)
        entry = algorithm_named(sandbox.rule)
        current_run.open_run(RunSpec.plan(entry, problem, pop_size=size, generations=60))
        st.switch_page(page("run"))
