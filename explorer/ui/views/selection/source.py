"""The selection on screen, and the candidate that the user is asking about."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import streamlit as st

from explorer.algorithms.decision import Pool
from explorer.analysis.sandbox import outcome
from explorer.analysis.sandbox.from_run import pool_sandbox
from explorer.analysis.sandbox.state import MOST_POINTS
from explorer.analysis.shrinking import SmallPool
from explorer.analysis.what_if import Selection, thinned_by
from explorer.errors import InputError
from explorer.figures.common.space import Space, thinned
from explorer.limits import MAX_POPULATION
from explorer.phrases import counted
from explorer.runs.logged import not_recorded
from explorer.runs.record import Run
from explorer.ui import on_screen
from explorer.ui.components.sandbox_controls import choose_rule, sandbox_of
from explorer.ui.components.sources import (
    choose_generation,
    choose_run,
    choose_space,
    uploaded_front,
    uploaded_points,
)
from explorer.ui.layout import note_thinning
from explorer.ui.state import address, current_run
from explorer.ui.state import sandbox as sandbox_state
from explorer.ui.state.heavy_work import place_for
from explorer.ui.state.memo import memoised
from explorer.ui.state.picking import Picked
from explorer.ui.state.run_address import algorithm_menu, algorithm_named


@dataclass(frozen=True)
class SelectionSource:
    """`run` is None for points with no history. `identity` changes whenever the selection does."""

    selection: Selection
    space: Space
    picked: Picked
    identity: Hashable
    run: Run | None = None
    generation: int = 0

    @property
    def row(self) -> int | None:
        """The picked candidate's row, if it is in this pool."""
        solution = self.picked.last
        return None if solution is None else self.selection.decision.row_of(solution)


def run_of(source: SelectionSource) -> Run:
    if source.run is None:
        raise InputError("An uploaded front has no history. Take the points from the run instead.")
    return source.run


def go_to(source: SelectionSource, view: str, generation: int, solution: int | None = None) -> None:
    """From a callback."""
    current_run.set_generation(generation)
    address.set_choice("view", view)
    if solution is not None:
        source.picked.add(solution)


def choose_selection(source: str) -> SelectionSource:
    if source == "upload":
        return _thinned_upload()
    run = choose_run(algorithm="age-moea-ii", problem="dtlz2").run
    number = choose_generation(run)
    picked = Picked("solution", run)
    wanted = address.incoming("solution") or ""
    if wanted.isdecimal() and len(wanted) < 12:
        picked.add(int(wanted))
    elif address.taken_back("solution"):
        picked.ids.clear()
    address.write({"solution": None if picked.last is None else str(picked.last)})
    if run.is_logged:
        st.caption(f"{not_recorded(run)} What is shown is who entered and left, and who dominates.")
    selection = Selection.recorded(run, number)
    return SelectionSource(
        selection, choose_space(run.objectives), picked, (run, number), run, number
    )


def open_in_sandbox(source: SelectionSource, small: SmallPool | None = None) -> None:
    """A button for this pool, or for the part of a run's pool that shows a finding."""
    hint = "Move its points, and see whether the rule changes its mind."
    if not st.button("Open in the Sandbox", icon=":material/drag_pan:", help=hint):
        return
    if (run := source.run) is None:
        opened = replace(sandbox_of(uploaded_front()), keep=source.selection.places)
        opened = replace(opened, rule=str(address.chosen("thin")))
    else:
        generation = small.generation if small else source.generation
        work = pool_sandbox, run.without_problem(), generation, small
        opened = place_for(run.algorithm)("Opening the pool", *work)
        if (name := f"#{source.picked.last}") in opened.names:
            opened = opened.choosing(name)
    sandbox_state.open_on("selection", opened)


def sandbox_selection() -> SelectionSource:
    sandbox = sandbox_state.current()
    entry = choose_rule(sandbox)
    identity = sandbox.identity, sandbox.rule, entry.digest, sandbox.places
    work = partial(place_for(entry), "Selecting", outcome.decision, sandbox, entry)
    with st.container():
        selection = outcome.selection(sandbox, memoised("thinned", identity, work))
    picked = Picked("row", (sandbox.names, sandbox.chosen))
    for name in () if picked.ids else sandbox.chosen:
        picked.add(sandbox.row_of(name))
    return SelectionSource(selection, choose_space(sandbox.objectives), picked, identity)


def _thinned_upload() -> SelectionSource:
    """Of a small table, the dominated rows compete too."""
    points, front = uploaded_points(), uploaded_front()
    best, is_small = len(points.F), len(front.F) <= MOST_POINTS
    rows = np.flatnonzero((front.kinds == 0) | ((front.kinds == 1) & is_small))
    count, rows = len(rows), rows[thinned(len(rows), 2 * MAX_POPULATION)]
    if count < 3:
        raise InputError(
            f"Your front has {counted(count, 'point')} to choose from: too few to thin."
        )
    on_screen.set_names(front.point_names if is_small else {})
    with st.sidebar:
        note_thinning(count, len(rows))
        word = address.choice(
            "Thin it with", algorithm_menu(), "thin", kind="menu", default="age-moea-ii"
        )
        keep = address.slider("Points to keep", "keep", 2, len(rows), max(min(best // 2, 100), 2))
    pool = replace(Pool.of_points(front.minimised[rows]), ids=front.lines[rows])
    entry = algorithm_named(word)
    identity = points.identity, word, entry.digest, keep
    work = partial(place_for(entry), "Selecting", thinned_by, entry, pool, keep)
    with st.container():
        selection = Selection(pool, keep, memoised("thinned", identity, work), entry.rules[0])
    return SelectionSource(
        selection, choose_space(points.objectives), Picked("line", points.identity), identity
    )
