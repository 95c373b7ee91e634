"""Points' names in place of their numbers, in any figure."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from explorer.figures.common.style import INK, Trace, escape, stands_for
from explorer.phrases import with_names

MOST_LABELLED = 30
_NUMBER = "#%{customdata}"


def named_figure(figure: go.Figure, names: Mapping[int, str]) -> go.Figure:
    if not names:
        return figure
    traces = named([trace.to_plotly_json() for trace in figure.data], names)
    return go.Figure(traces, figure.layout.to_plotly_json(), _validate=False)


def named(traces: list[Trace], names: Mapping[int, str]) -> list[Trace]:
    """Names in hover labels and texts, and beside the points if these are few."""
    if not names:
        return traces
    names = {solution: escape(name) for solution, name in names.items()}
    written = {text.strip().partition(":")[0] for trace in traces for text in _texts(trace)}
    renamed, labels = [], []
    for trace in traces:
        if texts := _texts(trace):
            trace = trace | {"text": [with_names(text, names) for text in texts]}
        if _NUMBER in trace.get("hovertemplate", ""):
            ids = np.asarray(trace["customdata"]).tolist()
            hover = trace["hovertemplate"].replace(_NUMBER, "%{hovertext}")
            own = [names.get(each, f"#{each}") for each in ids]
            trace = trace | {"hovertemplate": hover, "hovertext": own}
            rows = [row for row, each in enumerate(ids) if f"#{each}" not in written]
            if rows and len(names) <= MOST_LABELLED and trace["mode"] == "markers":
                labels.append(_labels(trace, rows))
        renamed.append(trace)
    return renamed + labels


def _texts(trace: Trace) -> list[str]:
    return list(trace["text"]) if trace.get("mode") == "text" else []


def _labels(trace: Trace, rows: list[int]) -> Trace:
    """Always on the same side, as one that changed sides would jump while a point is dragged."""
    kept = ("type", "legendgroup", "scene", "xaxis", "yaxis")
    labels = {key: trace[key] for key in kept if key in trace}
    labels |= {axis: np.asarray(trace[axis])[rows] for axis in "xyz" if axis in trace}
    labels |= {"mode": "text", "hoverinfo": "skip", "showlegend": False}
    labels["text"] = [f"\u2003{trace['hovertext'][row]}" for row in rows]
    labels["textposition"] = ["top right"] * len(rows)
    labels["textfont"] = {"color": INK, "size": 17}
    return stands_for(labels if "z" in trace else labels | {"cliponaxis": False})
