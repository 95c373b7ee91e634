"""One figure for each kind of result."""

from dataclasses import replace
from typing import Any

import numpy as np
import plotly.graph_objects as go

from explorer.errors import InputError
from explorer.execution.live_run import LiveRun
from explorer.figures.common import style
from explorer.figures.common.space import Space, box_around, thinned
from explorer.figures.common.surfaces import lp_surface
from explorer.figures.data import front_figure
from explorer.figures.geometry.shape import kinds_figure
from explorer.figures.newton.result import BEFORE, REFINED
from explorer.figures.run import RunAnimation, View
from explorer.files.front import Front
from explorer.files.reader import as_front
from explorer.files.summary import summarise
from explorer.geometry.lp.fitting import LpFit
from explorer.geometry.shape.choice import choose
from explorer.geometry.shape.description import FrontShape
from explorer.newton.result import Refinement, front_of
from explorer.objectives import Objectives
from explorer.parameters import whole_number
from explorer.runs.record import Run

_HEIGHT = 520


def figure_of(x: Any, generation: int | None, axes: tuple[int, ...]) -> go.Figure:
    if isinstance(x, Run):
        figure = _of_run(x, len(x) if generation is None else generation, axes)
    elif generation is not None:
        raise InputError("Only a run has generations.")
    elif isinstance(x, FrontShape):
        space = replace(_space(x.objectives, axes), parallel=False)
        by = "piece" if x.outline.main_pieces > 1 else "bend"
        figure = kinds_figure(space, x, np.arange(len(x.F)), by, choose(x))
    elif isinstance(x, LpFit):
        figure = _of_fit(x, axes)
    elif isinstance(x, Refinement):
        figure = _of_refinement(x, axes)
    else:
        figure = _of_front(as_front(x), axes)
    # The app gives its figures the theme's background; here none is known.
    checked = go.Figure([trace.to_plotly_json() for trace in figure.data], figure.layout)
    return checked.update_layout(height=_HEIGHT, paper_bgcolor="white")


def _space(objectives: Objectives, axes: tuple[int, ...]) -> Space:
    if len(objectives) <= 3:
        return Space(objectives)
    if len(set(axes)) != 3:
        raise InputError("axes names three different objectives, counted from 0.")
    return Space(
        objectives, tuple(whole_number("An axis", j, 0, len(objectives) - 1) for j in axes)
    )


def _of_run(run: Run, number: int, axes: tuple[int, ...]) -> go.Figure:
    index = run.generation(number).number - 1
    view = View(("true front", "surface"), _space(run.objectives, axes).axes, follow=True)
    animation = RunAnimation(LiveRun(run), view)
    base, frame = animation.base_figure(), animation.frame(index)
    return go.Figure([*base.data, *frame.traces], base.layout).update_layout(frame.layout)


def _of_front(front: Front, axes: tuple[int, ...]) -> go.Figure:
    kinds = "non-dominated", "dominated"
    return front_figure(_space(front.objectives, axes), front, kinds, summarise(front).shape)


def _of_fit(fit: LpFit, axes: tuple[int, ...]) -> go.Figure:
    space = replace(_space(Objectives.numbered(len(fit.frame.ideal)), axes), parallel=False)
    look = style.MODEL.named(f"Lp surface, {fit.curvature}")
    traces = lp_surface(space, fit.frame, fit.p, look, radius=fit.radius)
    if fit.F is not None:
        traces += space.points(fit.F[thinned(len(fit.F))], style.FRONT.named("Points"))
    return space.figure(traces)


def _of_refinement(refinement: Refinement, axes: tuple[int, ...]) -> go.Figure:
    before, after = front_of(refinement.before).F, refinement.F
    if not len(before) + len(after):
        raise InputError("This refinement has no feasible point to draw.")
    space = _space(refinement.objectives or Objectives.numbered(after.shape[1]), axes)
    space = replace(space, box=box_around(before, after))
    return space.figure(space.points(before, BEFORE) + space.points(after, REFINED))
