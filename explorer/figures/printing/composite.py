"""plotly's parallel coordinates and scatter matrix, rewritten as plain traces and panels."""

from itertools import combinations

import numpy as np
from matplotlib.colors import to_hex

from explorer.figures.common.style import GREY, INK
from explorer.figures.printing.values import Json, Scales, array, round_ticks

_SHADES = 32  # a plain line has one colour, so lines are grouped


def in_plain_traces(figure: Json) -> Json:
    kinds = {trace.get("type") for trace in figure["data"]}
    rewrite = _parallel if kinds == {"parcoords"} else _matrix if kinds == {"splom"} else None
    return figure | rewrite(figure) if rewrite else figure


def _parallel(figure: Json) -> Json:
    (trace,) = figure["data"]
    axes, values = trace["dimensions"], array(trace["line"]["color"])
    scale = Scales(figure).of(trace["line"], values)
    shades = np.round(np.asarray(scale.norm(values)) * _SHADES) / _SHADES

    def heights(axis: Json, numbers: object) -> np.ndarray:
        return (array(numbers) - axis["range"][0]) / (axis["range"][1] - axis["range"][0])

    def lines(x: np.ndarray, y: np.ndarray, **line: object) -> Json:
        """One for each row."""
        gaps = np.full((len(y), 1), np.nan)
        x, y = (np.hstack([each, gaps]).ravel() for each in np.broadcast_arrays(x, y))
        return {"x": x, "y": y, "line": line}

    rows = np.column_stack([heights(axis, axis["values"]) for axis in axes])
    data = [
        lines(np.arange(len(axes)), rows[shades == s], color=to_hex(scale.cmap(s)), width=1)
        for s in np.unique(shades)
    ]
    notes = []
    for j, axis in enumerate(axes):
        brushes = heights(axis, axis.get("constraintrange")).reshape(-1, 2)
        data.append(lines(np.array(j), brushes, color=INK, width=7))
        ticks, texts = round_ticks(*axis["range"])
        notes += [
            {"x": j, "y": y, "text": f"{text} ", "xanchor": "right"}
            for y, text in zip(heights(axis, ticks), texts, strict=True)
        ]
    names = {"tickvals": list(range(len(axes))), "ticktext": [axis["label"] for axis in axes]}
    layout = {
        "xaxis": {"range": (0, len(axes) - 1), "gridcolor": GREY, **names},
        "yaxis": {"range": (0, 1), "visible": False},
        "annotations": notes,
    }
    return {"data": data, "layout": figure["layout"] | layout}


def _matrix(figure: Json) -> Json:
    """The panels below the diagonal."""
    labels = [axis["label"] for axis in figure["data"][0]["dimensions"]]
    count, data, layout = len(labels) - 1, [], {}
    for k, (column, row) in enumerate(combinations(range(len(labels)), 2), start=1):
        for name, place, label, outer in (
            ("x", column, labels[column], row == count),
            ("y", count - row, labels[row], column == 0),
        ):
            layout[f"{name}axis{k}"] = {
                "domain": (place / count, (place + 0.86) / count),
                "title": label if outer else "",
                "showticklabels": outer,
                "nticks": 3,
            }
        for trace in figure["data"]:
            x, y = (trace["dimensions"][j]["values"] for j in (column, row))
            place_on = {"xaxis": f"x{k}", "yaxis": f"y{k}"}
            data.append({"mode": "markers", "x": x, "y": y, "marker": trace["marker"], **place_on})
    return {"data": data, "layout": layout}
