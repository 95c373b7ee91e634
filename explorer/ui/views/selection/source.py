"""The selection on screen, and the candidate that the user is asking about."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

from explorer.algorithms.decision import Pool
from explorer.analysis.what_if import Selection, thinned_by
from explorer.errors import InputError
from explorer.figures.common.space import Space, thinned
from explorer.limits import MAX_POPULATION
from explorer.runs.logged import not_recorded
from explorer.runs.record import Run
from explorer.ui.components.sources import (
    choose_generation,
    choose_run,
    choose_source,
    choose_space,
    uploaded_points,
)
from explorer.ui.layout import note_thinning
from explorer.ui.state import address, current_run
from explorer.ui.state.heavy_work import place_for
from explorer.ui.state.memo import memoised
from explorer.ui.state.picking import Picked
from explorer.ui.state.run_address import algorithm_menu, algorithm_named


@dataclass(frozen=True)
class SelectionSource:
    """`run` is None for an uploaded front. `identity` changes whenever the selection does."""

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


def choose_selection() -> SelectionSource:
    if choose_source() == "upload":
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


def _thinned_upload() -> SelectionSource:
    points = uploaded_points()
    rows = thinned(len(points.F), 2 * MAX_POPULATION)
    if len(rows) < 3:
        raise InputError(f"Your front has {len(rows)} non-dominated points: too few to thin.")
    with st.sidebar:
        note_thinning(len(points.F), len(rows))
        word = address.choice(
            "Thin it with", algorithm_menu(), "thin", kind="menu", default="age-moea-ii"
        )
        keep = address.slider(
            "Points to keep", "keep", 2, len(rows), max(min(len(rows) // 2, 100), 2)
        )
    pool = replace(Pool.of_points(points.F[rows]), ids=points.ids[rows])
    entry = algorithm_named(word)
    identity = points.identity, word, entry.digest, keep
    work = partial(place_for(entry), "Selecting", thinned_by, entry, pool, keep)
    with st.container():
        selection = Selection(pool, keep, memoised("thinned", identity, work), entry.rules[0])
    return SelectionSource(
        selection, choose_space(points.objectives), Picked("line", points.identity), identity
    )
