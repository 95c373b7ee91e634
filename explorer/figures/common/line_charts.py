"""Small charts over the generations, stacked on one x-axis."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import plotly.graph_objects as go

from explorer.figures.common.style import FRONT, GREY, Style, Trace, axis_2d, make_figure


@dataclass(frozen=True)
class Chart:
    title: str
    traces: list[Trace]
    axis: dict[str, Any] = field(default_factory=dict)


def curve(x: Any, y: Any, style: Style = FRONT, *, legend: bool = False) -> Trace:
    """A line; None or NaN leaves a gap."""
    line = {"color": style.colour, "width": style.width, "dash": style.dash}
    return _series(x, y, style, legend) | {"mode": "lines", "line": line}


def dots(x: Any, y: Any, style: Style, *, legend: bool = True) -> Trace:
    marker = {"color": style.colour, "symbol": style.symbol, "size": style.size}
    return _series(x, y, style, legend) | {"mode": "markers", "marker": marker}


def _series(x: Any, y: Any, style: Style, legend: bool) -> Trace:
    return {
        "type": "scatter",
        "x": np.asarray(x, dtype=float),
        "y": np.asarray(y, dtype=float),
        "name": style.name,
        "showlegend": legend,
        "opacity": style.opacity,
        "hovertemplate": "%{x:.5~g}: %{y:.4~g}<extra></extra>",
    }


def log_axis(values: Any) -> dict[str, Any]:
    """A logarithmic axis, if the values are positive and span enough to need one."""
    known = np.asarray(values, dtype=float)
    known = known[np.isfinite(known)]
    wide = len(known) and known.min() > 0 and known.max() > 5 * known.min()
    if not wide:
        return {}
    return {
        "type": "log",
        "dtick": "D2" if known.max() < 50 * known.min() else None,
        "tickformat": "~g",
    }


def stacked(
    charts: Sequence[Chart],
    last: float,
    *,
    x_title: str = "generation",
    marks: Sequence[tuple[float, str]] = (),
) -> go.Figure:
    """The charts from top to bottom. Each of `marks` is a labelled line across them all."""
    share, traces, notes = 1 / len(charts), [], []
    layout: dict[str, Any] = {}
    for index, chart in enumerate(charts):
        name, top = f"y{index + 1}" if index else "y", 1 - index * share
        domain = max(top - share, 0), top - 0.24 * share
        look = {"domain": domain, "nticks": 4, "fixedrange": True, **chart.axis}
        layout[name.replace("y", "yaxis")] = axis_2d(**look)
        traces += [trace | {"yaxis": name} for trace in chart.traces]
        place = {"xref": "paper", "yref": "paper", "x": 0, "y": domain[1], "yanchor": "bottom"}
        notes.append(
            {"text": f"<b>{chart.title}</b>", "showarrow": False, "xanchor": "left", **place}
        )
    shapes = []
    for x, text in marks:
        line = {"color": GREY, "dash": "dash", "width": 1.5}
        shapes.append(
            {"type": "line", "x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1, "line": line}
        )
        place = {"x": x, "yref": "paper", "y": 1, "xanchor": "right", "yanchor": "top"}
        notes.append({"text": text, "showarrow": False, **place})
    layout["xaxis"] = axis_2d(
        x_title, range=(0, max(last, 2)), anchor=name, fixedrange=True, nticks=6
    )
    return make_figure(traces, annotations=notes, shapes=shapes, font={"size": 13}, **layout)
