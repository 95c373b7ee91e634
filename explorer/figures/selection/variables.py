"""LMEA's kinds of variable, the clouds of probes behind one of them, and its budget."""

from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from explorer.algorithms.rivals.lmea.analysis import SPREADS, STRAIGHT
from explorer.analysis.variable_kinds import VariableKinds
from explorer.figures.common import style
from explorer.figures.common.line_charts import dots
from explorer.figures.common.space import Space, box_around

CONVERGING = style.Style("Convergence", style.BLUE, size=11)
SPREADING = style.Style("Diversity", style.AMBER, "diamond", 13)
_RESIDUALS = 1e-6, 1e6  # drawn within these


def kinds_figure(kinds: VariableKinds, chosen: int) -> go.Figure:
    """A click gives a variable's number."""
    names, residuals = kinds.run.variables.names, kinds.residuals.clip(*_RESIDUALS)
    traces = []
    for own, look in ((kinds.groups != SPREADS, CONVERGING), (kinds.groups == SPREADS, SPREADING)):
        rows = np.flatnonzero(own)
        text = [
            style.escape(names[k]) + f", group {kinds.groups[k] + 1}" * int(kinds.groups[k] >= 0)
            for k in rows
        ]
        label = {"text": text, "customdata": rows, "hovertemplate": "%{text}<extra></extra>"}
        traces.append(dots(kinds.angles[rows], residuals[rows], look) | label)
    ring = dots(kinds.angles[[chosen]], residuals[[chosen]], style.SELECTED, legend=False)
    line = {"color": style.GREY, "dash": "dash"}
    limit = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": STRAIGHT, "y1": STRAIGHT}
    return style.make_figure(
        [*traces, ring | {"hoverinfo": "skip", "hovertemplate": None}],
        shapes=[limit | {"line": line}],
        xaxis=style.axis_2d("angle to the diagonal", range=(-3, 93), ticksuffix="°"),
        yaxis=style.axis_2d("bend: straight below the line", type="log", nticks=6, tickformat="~g"),
    )


def clouds_figure(space: Space, kinds: VariableKinds, variable: int) -> go.Figure:
    table, clouds = kinds.run.solutions, kinds.clouds(variable)
    defined = [ids[np.isfinite(table.violation[ids])] for ids in clouds]
    box = box_around(table.F[clouds.ravel()])
    space, traces = replace(space, box=box, parallel=False), []
    for k, ids in enumerate(defined):
        look = replace(
            style.series_style(k, f"#{table.parents[clouds[k, 0], 0]}"), symbol="circle", size=7
        )
        traces += space.points(table.F[ids], look)
    return space.figure(traces + space.line(np.array(box), replace(style.GUIDE, name="Diagonal")))


def budget_figure(spent: dict[str, int], budget: int) -> go.Figure:
    bars = [
        {"type": "bar", "orientation": "h", "x": [count], "y": [0], "name": f"{phase}: {count:,}"}
        | {"marker": {"color": colour}, "hoverinfo": "name"}
        for (phase, count), colour in zip(
            spent.items(),
            (style.GREY, style.PINK, style.VIOLET, style.BLUE, style.AMBER),
            strict=True,
        )
    ]
    axes = {"xaxis": style.axis_2d("evaluations", range=(0, budget)), "yaxis": {"visible": False}}
    return style.make_figure(bars, barmode="stack", **axes).update_layout(
        legend_traceorder="normal"
    )
