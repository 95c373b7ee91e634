"""Still figures of the Selection page: a what-if, a life, a whole run, its findings and a diff."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import plotly.graph_objects as go

from explorer.analysis.checks import Finding
from explorer.analysis.flags import SelectionHistory
from explorer.analysis.lineage import Life
from explorer.analysis.what_if import Selection
from explorer.arrays import Bools, Floats, Ints
from explorer.figures.common import style
from explorer.figures.common.convergence import FLAGGED
from explorer.figures.common.line_charts import Chart, curve, dots, log_axis, stacked
from explorer.figures.common.maps import colour_bar
from explorer.figures.common.space import Space, box_around, thinned
from explorer.figures.selection.marks import pool_space
from explorer.phrases import counted
from explorer.runs.record import Run

MOST_ANCESTORS = 400


def what_if_figure(space: Space, recorded: Selection, would: Bools) -> go.Figure:
    """`would` says which of the recorded pool the other rule keeps."""
    pool, was = recorded.pool, recorded.decision.survived
    space, valid, traces = pool_space(space, recorded), np.isfinite(pool.violation), []
    for rows, look in (
        (~was & ~would, style.Style("Neither", style.GREY, size=5)),
        (was & would, style.FRONT.named("Both")),
        (was & ~would, replace(style.DROPPED, name="Only as recorded", size=11, opacity=1.0)),
        (~was & would, replace(style.OFFSPRING, name="Only in the what-if", size=13)),
    ):
        traces += space.points(pool.F[rows & valid], look, pool.ids[rows & valid])
    return space.figure(traces)


def life_figure(space: Space, run: Run, life: Life, depth: int) -> go.Figure:
    """A solution, its children, and its ancestors so many steps back, joined to their parents."""
    table = run.solutions

    def drawable(ids: Ints) -> Ints:
        return ids[np.isfinite(table.violation[ids])]

    own = drawable(np.array([life.solution]))
    ancestors = drawable(np.concatenate([own[:0], *life.ancestors[:depth]]))
    ancestors, children = (
        ancestors[thinned(len(ancestors), MOST_ANCESTORS)],
        drawable(life.children),
    )
    context = run.generation(life.birth).front().F
    space = replace(
        space, box=box_around(table.F[np.concatenate([own, ancestors, children])], context)
    )
    young = np.concatenate([own, ancestors]).repeat(2)
    old = table.parents[young[::2]].ravel()
    known = np.isin(old, ancestors)
    traces = space.points(context, replace(style.TRUE_FRONT, name="The front at its birth", size=5))
    traces += space.segments(
        table.F[old[known]], table.F[young[known]], replace(style.GUIDE, opacity=1.0)
    )
    births = table.birth[ancestors]
    text = [f"born in generation {birth}" for birth in births]
    traces += space.points(
        table.F[ancestors],
        style.FRONT.named(""),
        ancestors,
        text=text,
        color=births,
        coloraxis="coloraxis",
    )
    traces += space.points(table.F[children], style.OFFSPRING.named("Children"), children)
    traces += space.points(table.F[own], style.SELECTED.named(f"#{life.solution}"))
    colours = {"colorscale": style.SEQUENTIAL, "colorbar": colour_bar("ancestor's generation")}
    return space.figure(traces, coloraxis=colours)


def history_figure(history: SelectionHistory, tracked: Sequence[Chart] = ()) -> go.Figure:
    """Each recorded quantity over the generations. A click gives a generation's number."""
    numbers = np.arange(1, len(history.survival) + 1)
    series: tuple[tuple[str, Floats, dict[str, Any], str], ...] = (
        ("Hypervolume", history.hypervolume, {}, "indicator"),
        ("Offspring that survive", history.survival, {"tickformat": ".0%"}, ""),
        ("Candidates on the first front", history.first_front, {}, ""),
        ("New extreme points", history.new_extremes, {"tickformat": "d", "nticks": 2}, ""),
        ("p", history.p, log_axis(history.p), "p"),
        ("Growth of the scale", history.stretch, log_axis(history.stretch), "normalisation"),
    )
    charts = []
    for title, values, axis, kind in series:
        if np.isfinite(values).any():
            flagged = np.array([f.generation for f in history.flags if f.kind == kind], dtype=int)
            known = numbers[np.isfinite(values)]
            line = curve(known, values[known - 1], replace(style.FRONT, width=1.8)) | {
                "customdata": known
            }
            marks = dots(flagged, values[flagged - 1], FLAGGED, legend=False)
            charts.append(Chart(title, [line, marks | {"customdata": flagged}], axis))
    return stacked([*charts, *tracked], len(numbers))


def findings_figure(groups: Mapping[str, list[Finding]], generations: int) -> go.Figure:
    """A row of marks for each kind, at the generations that have it. A click gives a generation."""
    traces = []
    for kind, group in groups.items():
        numbers, counts = np.unique([each.generation for each in group], return_counts=True)
        known = all(each.by_design for each in group)
        look = (
            style.Style(kind, style.GREY, size=8)
            if known
            else replace(style.DROPPED, name=kind, size=9)
        )
        label = {
            "text": [counted(count, "finding") for count in counts.tolist()],
            "customdata": numbers,
        }
        hover = {"hovertemplate": "generation %{x}: %{text}<extra></extra>"}
        traces.append(
            dots(numbers, numbers, look, legend=False)
            | {"y": [kind] * len(numbers)}
            | label
            | hover
        )
    return style.make_figure(
        traces,
        xaxis=style.axis_2d("generation", range=(0, generations + 1)),
        yaxis=style.axis_2d(type="category", range=(len(groups) - 0.5, -0.5)),
    )


def changes_figure(changed: Ints) -> go.Figure:
    """How many survivors differ in each generation. A click gives a generation's number."""
    numbers = np.arange(1, len(changed) + 1)
    marks = dots(numbers, changed, replace(style.FRONT, size=6), legend=False) | {
        "customdata": numbers
    }
    vertical = style.axis_2d(
        "survivors that differ", range=(-0.05 * (top := max(changed.max(), 4)), 1.1 * top)
    )
    line = curve(numbers, changed, replace(style.FRONT, width=1.5))
    return style.make_figure([line, marks], xaxis=style.axis_2d("generation"), yaxis=vertical)
