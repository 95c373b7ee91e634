"""Before and after a refinement, and how it fares beside the alternatives."""

from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from explorer.arrays import Floats
from explorer.figures.common import style
from explorer.figures.common.panels import panel_layout, panel_traces
from explorer.figures.common.space import Space, box_around, thinned
from explorer.figures.common.style import Style, Trace, axis_2d, make_figure, stands_for
from explorer.figures.common.true_front import true_front_traces
from explorer.indicators import INDICATORS
from explorer.newton.assessment import Assessment, ScoredSet

BEFORE = replace(style.FRONT, name="Before", symbol="circle-open")
REFINED = replace(style.OFFSPRING, name="After Newton", size=10)


def before_and_after(
    space: Space,
    other: ScoredSet,
    refined: Floats,
    true_front: Floats | None,
    reference: Floats | None = None,
    *,
    infeasible: Floats | None = None,
    apart: bool = False,
) -> go.Figure:
    """`other` and the refined set: overlaid, or `apart` in two panels that move as one.

    `infeasible` points are drawn with `other`.
    """
    known = [F for F in (other.F, refined, true_front, reference, infeasible) if F is not None]
    space = replace(space, box=box_around(*known), parallel=not apart)
    base_figure = true_front_traces(space, true_front)
    if reference is not None:
        base_figure += reference_traces(space, reference)
    left, right = (
        space.points(F, look, text=[look.name] * len(F))
        for F, look in ((other.F, BEFORE.named(other.label)), (refined, REFINED))
    )
    if infeasible is not None:
        left += space.points(infeasible, style.INFEASIBLE.named("Infeasible before"))
    if not apart:
        return space.figure(base_figure + left + right)
    return _two_panels(space, base_figure, left, right)


def reference_traces(space: Space, reference: Floats) -> list[Trace]:
    """The user's own reference set, smaller if it is dense enough to hide the points on it."""
    size = style.UPLOADED.size if len(reference) < 300 else 5
    return space.points(reference[thinned(len(reference), 1500)], style.UPLOADED, size=size)


def _two_panels(
    space: Space, base_figure: list[Trace], left: list[Trace], right: list[Trace]
) -> go.Figure:
    return make_figure(
        panel_traces(space, base_figure + left, base_figure + right), **panel_layout(space)
    )


def score_bars(assessment: Assessment, rival: ScoredSet | None) -> go.Figure:
    """The deciding indicator of each set, from zero."""
    measure, sets = assessment.measures[0], assessment.sets(rival)
    values = [each.scores[measure] for each in sets]
    looks: list[Style] = [BEFORE, REFINED, style.GUIDE, style.GUIDE]
    rows = -np.arange(len(sets))
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": [value or 0.0 for value in values],
        "y": rows,
        "width": 0.35,
        "marker": {"color": [look.colour for look in looks[: len(rows)]]},
        "hoverinfo": "skip",
    }
    notes = [
        {"text": f"{each.label}: <b>{'undefined' if value is None else f'{value:.3g}'}</b>"}
        | {"x": 0, "y": row + 0.18, "xanchor": "left", "yanchor": "bottom", "showarrow": False}
        for each, value, row in zip(sets, values, rows.tolist(), strict=True)
    ]
    better = "longer" if INDICATORS[measure].larger_is_better else "shorter"
    label = assessment.yardstick.label(measure)
    title = f"{label}: {better} is better"
    columns = ("set", [each.label for each in sets]), (label, values)
    return make_figure(
        [stands_for(bars, columns)],
        annotations=notes,
        xaxis=axis_2d(title, fixedrange=True, rangemode="tozero", showgrid=False, side="top"),
        yaxis={"visible": False, "fixedrange": True, "range": (-3.4, 0.7)},
    )
