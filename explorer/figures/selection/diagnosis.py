"""Figures of the Diagnosis view: what is missing, who was last there, and the grade over time."""

from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from explorer.analysis.diagnosis.result import Diagnosis
from explorer.analysis.what_if import Selection
from explorer.arrays import Floats, Ints
from explorer.figures.common import style
from explorer.figures.common.convergence import floor_line
from explorer.figures.common.line_charts import Chart, curve, log_axis, stacked
from explorer.figures.common.space import Space, box_around, thinned
from explorer.figures.common.style import Style, Trace
from explorer.figures.common.true_front import true_front_traces
from explorer.geometry.covering import even_rows
from explorer.geometry.grading.grade import PARTS

MISSING = Style("Missing", style.VERMILION, "square", 6, opacity=0.8)
PART_LOOKS = (
    Style("Distance", style.VIOLET, dash="dash"),
    Style("Missing", style.VERMILION),
    Style("Spacing", style.SKY, dash="dot"),
)
_REFERENCES = {"true front": "True front", "given": "Your front", "archive": "Archive"}
_MOST_PAINTED = 1_000


def missing_figure(space: Space, diagnosis: Diagnosis) -> go.Figure:
    """The result on its reference, with the missing regions painted."""
    assert diagnosis.run is not None
    front, result = diagnosis.reference.F, diagnosis.run.last.front()
    space = replace(space, box=box_around(front, _bulk(result.F, front))).facing(front)
    name = _REFERENCES[diagnosis.basis]
    if diagnosis.basis == "true front":
        traces = true_front_traces(space, diagnosis.run.true_front)
    else:
        drawn = front[thinned(len(front), 60 if space.has_parallel else _MOST_PAINTED)]
        traces = space.points(drawn, replace(style.TRUE_FRONT, name=name, size=4))
    if diagnosis.missing:
        lost = np.concatenate([region.rows for region in diagnosis.missing])
        most = 120 if space.has_parallel else _MOST_PAINTED
        traces += space.points(
            front[lost[even_rows(diagnosis.reference.points[lost], most)]], MISSING
        )
    return space.figure(traces + space.points(result.F, style.FRONT.named("Result"), result.ids))


def _bulk(F: Floats, front: Floats) -> Floats:
    """Without the few points that are so far off that they would squeeze the rest."""
    reach = np.maximum(np.quantile(F, 0.9, axis=0), front.max(axis=0)) - front.min(axis=0)
    return F[(F - front.min(axis=0) <= 2 * reach).all(axis=1)]


def last_members_figure(space: Space, selection: Selection, dropped: Ints, kept: Ints) -> go.Figure:
    """One selection. The region's members that it `dropped` are ringed, beside those it `kept`."""
    pool, survived = selection.pool, selection.decision.survived
    valid, went, stayed = (
        np.isfinite(pool.violation),
        np.isin(pool.ids, dropped),
        np.isin(pool.ids, kept),
    )
    space = replace(space, box=box_around(pool.F[valid & (survived | went)], margin=0.1))
    traces: list[Trace] = []
    for rows, look in (
        (valid & ~survived & ~went, Style("Dropped", style.GREY, "x", 5, opacity=0.6)),
        (valid & survived & ~stayed, style.FRONT.named("Kept")),
        (stayed, Style("Still in the region", MISSING.colour, "diamond", 12)),
        (went, replace(style.DROPPED, name="Dropped from the region", size=11, opacity=1.0)),
    ):
        traces += space.points(pool.F[rows], look, pool.ids[rows]) if rows.any() else []
    traces += space.points(pool.F[went], style.SELECTED.named(""))
    texts = [f"#{each}" for each in pool.ids[went]]
    return space.figure(
        traces + space.labels(pool.F[went], texts, style.SELECTED, clear_of=pool.F[valid])
    )


def grade_figure(diagnosis: Diagnosis, window: tuple[int, int] | None) -> go.Figure:
    """The IGD above its floor, and the three shares of the excess. A click gives a generation."""
    numbers, grades = np.array(list(diagnosis.history)), diagnosis.history.values()
    igds, last = [each.igd for each in grades], int(numbers[-1])
    lines = [curve(numbers, igds) | {"customdata": numbers}]
    lines += [floor_line(diagnosis.floor, last)] if diagnosis.floor else []
    shares = [
        curve(numbers, [each.parts[part] for each in grades], look, legend=True)
        | {"customdata": numbers, "hovertemplate": "%{x}: %{y:.0%}<extra></extra>"}
        for part, look in zip(PARTS, PART_LOOKS, strict=True)
    ]
    charts = [
        Chart(
            "IGD, with each range as 1" + " (dotted: best found)" * bool(diagnosis.floor),
            lines,
            log_axis([*igds, diagnosis.floor or igds[0]]),
        ),
        Chart("Shares of the excess", shares, {"tickformat": ".0%", "range": (-0.05, 1.05)}),
    ]
    marks = dict(zip(window, ("", "lost"), strict=True)) if window else {}
    return stacked(charts, last, marks=list(marks.items()))
