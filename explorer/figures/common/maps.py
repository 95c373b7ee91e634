"""Flat maps of a front, side by side. They need no WebGL, so a page can have many."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from explorer.arrays import Floats, Ints
from explorer.figures.common.style import (
    GREY,
    GRID,
    INK,
    SELECTED,
    Trace,
    escape,
    make_figure,
    stands_for,
)
from explorer.geometry.lp.surface import project


def colour_bar(title: str, **settings: Any) -> dict[str, Any]:
    place = {"thickness": 12, "len": 0.8, "outlinewidth": 0, "xpad": 4}
    return {"title": {"text": title, "side": "right"}, **place, **settings}


def front_maps(
    points: Floats,
    ids: Ints | None,
    panels: Mapping[str, Floats],
    names: Sequence[str],
    colours: dict[str, Any],
    *,
    columns: int,
    marked: Floats | None = None,
) -> go.Figure:
    """A map for each panel's values, on the one colour axis `colours`. NaN is drawn as a cross.

    Two objectives are drawn as they are. More are seen from the ideal point: each objective pulls
    a point towards its corner of a polygon.
    """
    corners, rows = _corners(len(names)), -(-len(panels) // columns)
    places, traces = _flattened(points, corners), []
    layout: dict[str, Any] = {"annotations": []}
    table = {} if ids is None else {"id": ids}
    table |= {f"{escape(name)}, normalised": x for name, x in zip(names, points.T, strict=True)}
    for index, (title, values) in enumerate(panels.items()):
        suffix, (row, column) = str(index + 1) if index else "", divmod(index, columns)
        left, top = column / columns, 1 - row / rows
        room = (0.2 if "<br>" in title else 0.13) / rows
        hidden = {"visible": False, "fixedrange": True}
        layout[f"xaxis{suffix}"] = {**hidden, "domain": (left, left + 0.97 / columns)}
        vertical = {"domain": (max(top - 1 / rows, 0), top - room), "scaleanchor": f"x{suffix}"}
        layout[f"yaxis{suffix}"] = hidden | vertical
        where = {"x": left + 0.485 / columns, "y": top, "xref": "paper", "yref": "paper"}
        anchors = {"xanchor": "center", "yanchor": "top", "showarrow": False}
        layout["annotations"].append({"text": title, **where, **anchors})
        panel = [*map(stands_for, _outline(corners, names)), *_dots(places, ids, values, table)]
        if marked is not None:
            ring = {"symbol": SELECTED.symbol, "size": 16, "color": INK, "line": {"width": 2}}
            panel.append(
                stands_for(_trace(_flattened(marked, corners), mode="markers", marker=ring))
            )
        traces += [trace | {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"} for trace in panel]
    return make_figure(traces, coloraxis=colours, showlegend=False, dragmode=False, **layout)


def _corners(n_obj: int) -> Floats:
    if n_obj == 2:
        return np.eye(2)
    angles = np.pi / 2 - 2 * np.pi * np.arange(1, n_obj + 1) / n_obj
    return np.column_stack([-np.cos(angles), np.sin(angles)])


def _flattened(points: Floats, corners: Floats) -> Floats:
    return points if len(corners) == 2 else project(points, 1) @ corners


def _trace(places: Floats, **settings: Any) -> Trace:
    return {
        "type": "scatter",
        "x": places[:, 0],
        "y": places[:, 1],
        "hoverinfo": "skip",
        **settings,
    }


def _outline(corners: Floats, names: Sequence[str]) -> list[Trace]:
    flat = len(corners) == 2
    edge = np.insert(corners, 1, 0, axis=0) if flat else np.vstack([corners, corners[:1]])
    labels = {"text": [escape(name) for name in names], "textfont": {"size": 12}}
    return [
        _trace(edge, mode="lines", line={"color": GRID, "width": 1.5}),
        _trace(1.18 * corners, mode="text", cliponaxis=False, **labels),
    ]


def _dots(places: Floats, ids: Ints | None, values: Floats, table: dict[str, Any]) -> list[Trace]:
    known, traces = np.isfinite(values), []
    coloured = {"color": values[known], "coloraxis": "coloraxis", "size": 8}
    for rows, marker, text in (
        (known, coloured, "%{marker.color:.3~g}"),
        (~known, {"color": GREY, "symbol": "x", "size": 7}, "no value"),
    ):
        label = {"hoverinfo": "all", "hovertemplate": f"{text}<extra></extra>"}
        clickable = {} if ids is None else {"customdata": ids[rows], "name": "Points"}
        trace = _trace(places[rows], mode="markers", marker=marker, **label, **clickable)
        columns = [(name, x[rows]) for name, x in (table | {"value": values}).items()]
        traces.append(stands_for(trace, columns))
    return traces
