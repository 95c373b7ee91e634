"""Where a page's points come from: a generation of the run, a sandbox, or the uploaded front."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from explorer.algorithms.wording import no_feasible_solution
from explorer.arrays import Floats, Ints, NamedArrays, first_row_of
from explorer.errors import InputError
from explorer.execution.live_run import LiveRun
from explorer.figures.common.space import Space
from explorer.geometry.dominance import pareto_ranks
from explorer.geometry.lp.sandbox import RANGES, SANDBOX, sandbox_front
from explorer.geometry.models.catalogue import FrontModels
from explorer.geometry.shape.description import FrontShape
from explorer.objectives import Objectives
from explorer.problems.catalogue import true_p
from explorer.runs.record import Run
from explorer.ui import on_screen
from explorer.ui.components.run_form import run_form
from explorer.ui.components.run_status import require_a_generation, run_status, run_summary
from explorer.ui.layout import escape_markdown
from explorer.ui.server.services import visitor
from explorer.ui.state import address, current_run
from explorer.ui.state.callbacks import with_value
from explorer.ui.state.memo import memoised

_SETTLE_SECONDS = 1.0


@dataclass(frozen=True, eq=False)
class Points:
    """Distinct non-dominated points, minimised. `identity` changes whenever they do.

    Attributes:
        behind: the dominated points beside them. None for the sandbox, where all count.
        details: makes the variables, or a file's other columns, with a value a row.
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

    @property
    def is_sandbox(self) -> bool:
        return self.behind is None

    def row_of(self, solution: int | None) -> int | None:
        return first_row_of(self.ids, solution)


def choose_source(*, sandbox: bool = False, default: str = "run") -> str:
    """In the sidebar: "run", "sandbox" or "upload", of those that are on offer."""
    options = {"run": "Run"} | ({"sandbox": "Sandbox"} if sandbox else {})
    options |= {"upload": "Your front"} if visitor().front else {}
    if len(options) == 1:
        return "run"
    with st.sidebar:
        return address.choice(
            "Points from", options, "source", kind="tabs", default=default, width="stretch"
        )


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
    source = choose_source(sandbox=True, default="sandbox" if sandbox_p else "run")
    if source == "upload":
        return uploaded_points()
    if source == "sandbox":
        return _sandbox_points({**SANDBOX, "true_p": sandbox_p or SANDBOX["true_p"]})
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


def uploaded_points() -> Points:
    """The visitor's front. A point's id is its line in the file."""
    front = visitor().front
    if front is None:
        raise InputError("There is no front of yours. Upload one on the Data page.")
    st.sidebar.caption(f"{escape_markdown(front.name)}: {len(front.best):,} non-dominated points")
    best = front.kinds == 0
    return Points(
        front.best,
        front.lines[best],
        front.objectives,
        (front,),
        behind=front.minimised[front.dominated],
        details=lambda: {name: values[best] for name, values in front.other_columns.items()},
    )


def _sandbox_points(usual: Mapping[str, float]) -> Points:
    def slider(label: str, name: str, **settings: Any) -> Any:
        low, high = RANGES[name]
        return address.slider(label, name, low, high, usual[name], **settings)

    with st.sidebar:
        p = slider("True p", "true_p", step=0.05)
        n_obj, count = slider("Objectives", "objectives"), slider("Points", "points")
        noise = slider("Radial noise", "noise", step=0.25, format="%g%%")
    F = sandbox_front(p, n_obj, count, noise=noise / 100)
    return Points(F, np.arange(count), Objectives.numbered(n_obj), (p, n_obj, count, noise), p)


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
