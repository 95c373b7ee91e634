"""Pictures of what users bring: a front from a file, and a problem made of formulas."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from explorer.arrays import Bools
from explorer.figures.common import style
from explorer.figures.common.front_surface import FAR, SURFACE, front_surface, knee_marks
from explorer.figures.common.space import Space, box_around, thinned
from explorer.files.front import KINDS, Front
from explorer.geometry.dominance import front_rows
from explorer.geometry.shape.description import FrontShape
from explorer.problems.formulas.probe import Probe

_DUPLICATES = style.Style("Duplicates", style.INK, "square-open", 12, opacity=0.6)


def front_figure(
    space: Space, front: Front, kinds: Collection[str], shape: FrontShape
) -> go.Figure:
    """The rows of these kinds, each kind thinned on its own. A point's id is its line."""
    F = front.minimised
    if space.has_parallel:  # a file's columns have their own units
        space = replace(space, box=box_around(F))

    def points(chosen: Bools, look: style.Style) -> list[style.Trace]:
        rows = np.flatnonzero(chosen)
        if not len(rows):
            return []
        text = [style.escape(front.set_names[number]) for number in front.set_of[rows]]
        return space.points(F[rows], look, front.lines[rows], text=text if many else None)

    many = len(front.set_names) > 1
    best, dominated, duplicates, infeasible = (_drawn(front, kind, kinds) for kind in KINDS)
    traces = points(infeasible, style.INFEASIBLE)
    traces += points(dominated, style.BEHIND.named("Dominated"))
    if 1 < len(front.set_names) <= len(style.SERIES):
        for number, name in enumerate(front.set_names):
            look = style.series_style(number, style.escape(name))
            traces += points(best & (front.set_of == number), look)
    else:
        traces += points(best, style.FRONT.named("Non-dominated"))
    traces += points(best & shape.far, FAR)
    traces += points(duplicates, _DUPLICATES)
    if "non-dominated" in kinds and not space.has_parallel:
        faint = replace(SURFACE, name="Surface", colour=style.SKY, opacity=0.55, width=2)
        traces = front_surface(space, shape, faint) + traces + knee_marks(space, shape, front.lines)
    return space.figure(traces)


def _drawn(front: Front, kind: str, kinds: Collection[str]) -> Bools:
    drawn = np.zeros(len(front.F), dtype=bool)
    if kind in kinds:
        rows = np.flatnonzero(front.kinds == KINDS.index(kind))
        drawn[rows[thinned(len(rows))]] = True
    return drawn


def probe_figure(space: Space, probe: Probe) -> go.Figure:
    best = np.zeros(len(probe.F), dtype=bool)
    best[front_rows(probe.F, np.where(probe.feasible, 0.0, 1.0))] = True
    groups = (
        (probe.defined & ~probe.feasible, style.INFEASIBLE),
        (probe.feasible & ~best, style.BEHIND.named("Dominated")),
        (best, style.FRONT.named("Non-dominated")),
    )
    return space.figure(
        [
            trace
            for rows, look in groups
            if rows.any()
            for trace in space.points(probe.F[rows], look)
        ],
        uirevision=None,  # edited formulas may put the points anywhere, so a zoom ends with them
    )
