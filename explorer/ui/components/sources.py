"""Where a page's points come from: a generation of the run, a sandbox, or the uploaded front."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from explorer.algorithms.wording import no_feasible_solution
from explorer.analysis.sandbox.state import Sandbox
from explorer.arrays import Floats, Ints, NamedArrays, first_row_of
from explorer.errors import InputError
from explorer.execution.live_run import LiveRun
from explorer.figures.common.space import Space
from explorer.files.front import Front
from explorer.geometry.dominance import front_rows, pareto_ranks
from explorer.geometry.models.catalogue import FrontModels
from explorer.geometry.shape.description import FrontShape
from explorer.objectives import Objectives
from explorer.problems.catalogue import true_p
from explorer.runs.record import Run
from explorer.ui import on_screen
from explorer.ui.components.run_form import run_form
from explorer.ui.components.run_status import require_a_generation, run_status, run_summary
from explorer.ui.components.sandbox_controls import choose_sandbox
from explorer.ui.layout import escape_markdown
from explorer.ui.server.services import visitor
from explorer.ui.state import address, current_run
from explorer.ui.state import sandbox as sandbox_state
from explorer.ui.state.callbacks import with_value
from explorer.ui.state.memo import memoised
from explorer.ui.state.sandbox import NOTHING

_SETTLE_SECONDS = 1.0


@dataclass(frozen=True, eq=False)
class Points:
    """Distinct non-dominated points, minimised. `identity` changes whenever they do.

    Attributes:
        behind: the dominated points beside them. None for a made-up Lp front, where all count.
        details: makes the variables, or a file's other columns, with a value a row.
        sandbox: the one that they are from, if any.
    """

    F: Floats
    ids: Ints
    objectives: Objectives
    identity: tuple[object, ...]
    true_p: float | None = None
    run: Run | None = None
    generation: int = 0
    behind: Floats | None = None
    details: Callable[[], NamedArrays] = dict
    sandbox: Sandbox | None = None

    @property
    def is_made_up(self) -> bool:
        return self.behind is None

    def row_of(self, solution: int | None) -> int | None:
        return first_row_of(self.ids, solution)


def choose_source(*, default: str = "run", usual: Mapping[str, str] = NOTHING) -> str:
    """In the sidebar: "run", "sandbox" or "upload". `usual` is the Sandbox's first address.

    Points of one's own in the Sandbox follow to the next page, until another run is opened.
    """
    options = {"run": "Run", "sandbox": "Sandbox"}
    options |= {"upload": "Your front"} if visitor().front else {}
    held, here = sandbox_state.held(), st.session_state.get("page")
    sandbox_state.follow_address(usual)
    page, run = held.shown_on or (here, "")
    if page != here and run == current_run.token() and "lesson" not in st.query_params:
        address.set_choice("source", "sandbox")
    was_shown = st.query_params.get("source") == "sandbox"
    with st.sidebar:
        source = address.choice(
            "Points from", options, "source", kind="tabs", default=default, width="stretch"
        )
    is_own = source == "sandbox" and not sandbox_state.current(usual).lp
    held.shown_on = (here, current_run.token()) if is_own else None
    if was_shown and source != "sandbox":
        sandbox_state.write_address(shown=False)
    return source


def choose_run(*, wait: bool = True, **example: object) -> LiveRun:
    """The current run, or else the example, with a fold in the sidebar to change it.

    It has at least one generation. With `wait`, a short run gets a moment to finish.
    """
    live = current_run.live_run_or(**example)
    with st.sidebar:
        st.caption(run_summary(live.run))
        with st.expander("Change the run"):
            run_form(live.run.spec)
    require_a_generation(live)
    if wait:
        live.wait(_SETTLE_SECONDS)
    if live.growing or not live.complete:
        run_status(live)
    return live


def choose_generation(run: Run) -> int:
    """A slider in the sidebar for the current generation."""
    count, number, live = len(run), current_run.generation(), current_run.live_run()
    number = min(number, count)
    on_screen.note("positions", lambda: f"Generation {number} of {count}")
    if live and live.growing:
        st.sidebar.caption(f"Generation {number}, while the run goes on.")
    elif count > 1:
        key = f"generation.{count}"  # a slider whose end moves would report a move of its own
        st.session_state[key] = number
        moved = with_value(key, current_run.set_generation)
        st.sidebar.slider("Generation", 1, count, key=key, on_change=moved)
    return number


def choose_points(*, sandbox_p: float | None = None, **example: Any) -> Points:
    """The controls for all three sources, and the points that they name.

    With `sandbox_p` the sandbox opens at that p, unless another source is chosen.
    """
    usual = {"true_p": str(sandbox_p)} if sandbox_p else NOTHING
    source = choose_source(default="sandbox" if sandbox_p else "run", usual=usual)
    if source == "upload":
        return uploaded_points()
    if source == "sandbox":
        return sandbox_points()
    run = choose_run(**example).run
    return generation_points(run, choose_generation(run))


def generation_points(run: Run, number: int) -> Points:
    generation = run.generation(number)
    front, violation = generation.front(), generation.violation
    behind = generation.F[(pareto_ranks(generation.F, violation) > 0) & (violation == 0)]
    return Points(
        front.F,
        front.ids,
        run.objectives,
        (run, number),
        true_p(run.spec.problem),
        run,
        number,
        behind,
        lambda: run.details(front),
    )


def _require_some(points: Points) -> None:
    if points.run and not len(points.F):
        raise InputError(no_feasible_solution(points.run.generation(points.generation).violation))


def shape_of(points: Points) -> FrontShape:
    """Its first rows are those of the points."""

    describe = partial(FrontShape.of_all, points.F, points.objectives, points.behind)
    _require_some(points)
    return memoised("shape", points.identity, describe)


def models_of(points: Points) -> FrontModels:
    """The models fitted to the points; InputError says why if there can be none."""
    _require_some(points)
    return memoised("models", points.identity, lambda: FrontModels(points.F))


def uploaded_front() -> Front:
    if (front := visitor().front) is None:
        raise InputError("There is no front of yours. Upload one on the Data page.")
    return front


def uploaded_points() -> Points:
    """The visitor's front. A point's id is its line in the file."""
    front = uploaded_front()
    st.sidebar.caption(f"{escape_markdown(front.name)}: {len(front.best):,} non-dominated points")
    on_screen.note("sources", lambda: front.name)
    best = front.kinds == 0
    return Points(
        front.best,
        front.lines[best],
        front.objectives,
        (front,),
        behind=front.minimised[front.dominated],
        details=lambda: {name: values[best] for name, values in front.other_columns.items()},
    )


def sandbox_points() -> Points:
    """A point's id is its row in the Sandbox."""
    sandbox = choose_sandbox()
    F, objectives, identity = sandbox.F, sandbox.objectives, sandbox.identity
    if sandbox.lp:
        return Points(
            F, np.arange(len(F)), objectives, identity, sandbox.lp.true_p, sandbox=sandbox
        )
    violation = sandbox.pool.violation
    rows, behind = front_rows(F, violation), (pareto_ranks(F, violation) > 0) & (violation == 0)
    details = {"name": np.array(sandbox.names, dtype=object)[rows]}.copy
    return Points(
        F[rows], rows, objectives, identity, behind=F[behind], details=details, sandbox=sandbox
    )


def choose_space(objectives: Objectives) -> Space:
    """For more than three objectives, a sidebar control for the three that are drawn in 3-D."""
    count = len(objectives)
    if count <= 3:
        return Space(objectives)
    with st.sidebar:
        numbers = address.choices(
            "Axes of the 3-D view",
            {str(j + 1): label for j, label in enumerate(objectives.labels)},
            "axes_3d",
            ["1", "2", "3"],
            kind="menu",
            key=f"axes.{count}",
            max_selections=3,
        )
    chosen = [int(number) - 1 for number in numbers]
    if len(chosen) < 3:
        st.sidebar.caption("Until you choose three, the first free objectives fill in.")
    return Space(objectives, tuple(dict.fromkeys([*chosen, 0, 1, 2]))[:3])
