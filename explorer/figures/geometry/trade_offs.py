"""The linked pictures of the Trade-offs view. assets/scene/trade_offs.js ties them together."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from explorer.arrays import Floats, Ints
from explorer.figures.common import style
from explorer.figures.common.style import axis_2d, escape, make_figure
from explorer.objectives import Objectives


def parallel_figure(F: Floats, objectives: Objectives) -> go.Figure:
    """An axis an objective, in its own units, with the best value at the bottom."""
    dimensions = []
    for j, values in enumerate(objectives.flip(F).T):
        low, high = float(values.min()), float(values.max())
        ends = [low, high] if high > low else [low - 0.5, low + 0.5]
        dimensions.append(
            {
                "name": str(j),
                "label": escape(objectives.labels[j]),
                "values": values.tolist(),
                "range": ends[::-1] if objectives.maximise[j] else ends,
                "tickformat": _tick_format(*ends),
            }
        )
    crowded = sum(map(len, objectives.labels)) > 60
    trace = {
        "type": "parcoords",
        "dimensions": dimensions,
        "labelangle": -20 * crowded,
        "labelfont": {"size": 14},
        "tickfont": {"size": 12},
        "rangefont": {"color": style.CLEAR},
        "unselected": {"line": {"color": style.GREY, "opacity": 0.08}},
    }
    return make_figure([trace], margin={"l": 60, "r": 60, "t": 70 if crowded else 45, "b": 14})


def _tick_format(low: float, high: float) -> str:
    """Enough digits to tell the ticks apart, however far from zero they lie."""
    return f",.{3 + int(np.log10(max(abs(low), abs(high), high - low) / (high - low)))}~r"


def projection_figure(points: Floats, names: list[str], ids: Ints) -> go.Figure:
    """Normalised points on their first two principal components, with an arrow an objective."""
    centred = points - points.mean(axis=0)
    variances, directions = np.linalg.eigh(centred.T @ centred)
    axes = np.zeros((points.shape[1], 2))
    axes[:, : min(2, len(variances))] = directions[:, ::-1][:, :2]
    axes *= np.where(axes[np.abs(axes).argmax(axis=0), [0, 1]] < 0, -1, 1)
    places, shares = centred @ axes, np.append(variances[::-1], 0) / max(variances.sum(), 1e-300)
    reach = 1.15 * max(np.abs(places).max(), 1e-9) / np.linalg.norm(axes, axis=1).max()
    arrow = {"x": 0, "y": 0, "axref": "x", "ayref": "y", "arrowside": "start", "startarrowhead": 2}
    arrows = [
        {"text": escape(name), "ax": x, "ay": y, "arrowcolor": style.GREY, "font": {"size": 12}}
        | arrow
        for name, (x, y) in zip(names, (reach * axes).tolist(), strict=False)
    ]
    trace = {
        "type": "scatter",
        "mode": "markers",
        "name": "Points",
        "x": places[:, 0].tolist(),
        "y": places[:, 1].tolist(),
        "customdata": ids.tolist(),
        "hovertemplate": "<b>#%{customdata}</b><extra></extra>",
    }
    plain: dict[str, Any] = {"showticklabels": False, "showgrid": False}
    return make_figure(
        [trace],
        xaxis=axis_2d(f"principal components: {shares[:2].sum():.0%} of the spread", **plain),
        yaxis=axis_2d(scaleanchor="x", **plain),
        annotations=arrows,
        showlegend=False,
        font={"size": 11, "color": style.INK},
        dragmode="lasso",
    )
