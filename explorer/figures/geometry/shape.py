"""A front as it is: its surface, coloured by piece, bend or trade-off, with its knees."""

from dataclasses import replace
from typing import Any

import numpy as np
import plotly.graph_objects as go

from explorer.arrays import Floats, Ints
from explorer.figures.common import style
from explorer.figures.common.front_surface import (
    FAR,
    VEIL,
    front_surface,
    knee_marks,
    surface_by_kind,
)
from explorer.figures.common.maps import colour_bar
from explorer.figures.common.space import Space, box_around
from explorer.figures.common.style import Style, Trace
from explorer.geometry.shape.description import FrontShape
from explorer.geometry.shape.local import CONCAVE, CONVEX
from explorer.geometry.shape.wording import MOST_NAMED, coordinates

_BENDS = (
    Style("Convex", style.BLUE),
    Style("Concave", style.VERMILION, "square"),
    Style("Flat", style.GREEN, "diamond"),
    Style("Saddle or unclear", style.GREY, "cross"),
)
_MOST_NAMED_PIECES = 7
_FAR_MARGIN = 0.12  # of the ranges
_SOLID: dict[str, Any] = {
    "opacity": 1,
    "line": {"width": 0},
}  # plotly outlines sized markers in white


def kinds_figure(space: Space, shape: FrontShape, ids: Ints, by: str, picked: int) -> go.Figure:
    """Coloured by "piece" or by "bend". `picked` is the row to ring."""
    kinds, looks = _pieces(shape) if by == "piece" else _bends(shape)
    traces = surface_by_kind(space, shape, kinds, looks)
    for kind, look in enumerate(looks):
        if len(rows := shape.landmarks[kinds == kind]):
            sizes = _marker_sizes(space, shape)[kinds == kind]
            traces += space.points(shape.F[rows], look, ids[rows], size=sizes, **_SOLID)
    return _figure(space, shape, ids, picked, traces)


def trade_off_figure(
    space: Space, shape: FrontShape, ids: Ints, pair: tuple[int, int], picked: int
) -> go.Figure:
    """Coloured by how much of the first objective one unit of the second is worth."""
    rows, names = shape.landmarks, shape.objectives.names
    rates = np.abs(shape.trade_offs_at(rows)[:, pair[0], pair[1]])
    logs = np.log10(np.where(rates > 0, rates, np.nan))
    known = np.isfinite(logs)
    traces = front_surface(space, shape, replace(VEIL, colour=style.GREY), values=logs)
    sizes = _marker_sizes(space, shape)
    if not known.all():
        look = Style("No rate", style.GREY, "cross")
        traces += space.points(
            shape.F[rows[~known]], look, ids[rows[~known]], size=sizes[~known], **_SOLID
        )
    (rated,) = space.points(
        shape.F[rows[known]],
        style.POINTS.named(""),
        ids[rows[known]],
        text=[f"rate {rate:.3g}" for rate in rates[known]],
        size=sizes[known],
        **_SOLID,
        color=logs[known],
        coloraxis="coloraxis",
    )
    title = style.escape(f"{names[pair[0]]} for one unit of {names[pair[1]]}")
    columns = space.columns(shape.F[rows[known]], ids[rows[known]])
    traces.append(style.stands_for(rated, [*columns, (title, rates[known])]))
    return _figure(space, shape, ids, picked, traces, coloraxis=_log_colours(logs[known], title))


def _log_colours(logs: Floats, title: str) -> dict[str, Any]:
    low, high = np.quantile(logs, [0.05, 0.95]) if len(logs) else (0.0, 0.0)
    room = max(0.1 - (high - low) / 2, 0)  # or a plane's rounding errors would fill the scale
    ticks = np.linspace(low - room, high + room, 5)
    bar = colour_bar(title, tickvals=ticks, ticktext=[f"{10**tick:.3g}" for tick in ticks])
    return {"colorscale": style.SEQUENTIAL, "cmin": ticks[0], "cmax": ticks[-1], "colorbar": bar}


def _pieces(shape: FrontShape) -> tuple[Ints, list[Style]]:
    """The largest pieces have a colour each. Lone points and the rest share grey."""
    outline = shape.outline
    sizes = np.bincount(outline.piece)
    largest = np.argsort(-sizes, kind="stable")[:_MOST_NAMED_PIECES]
    named = np.sort(largest[sizes[largest] > 1])
    kind_of_piece = np.full(len(sizes), len(named))
    kind_of_piece[named] = np.arange(len(named))
    looks = [style.series_style(k, f"Piece {k + 1}") for k in range(len(named))]
    rest = "Lone points" if (np.delete(sizes, named) == 1).all() else "Smaller pieces"
    return kind_of_piece[outline.piece], [*looks, Style(rest, style.GREY)]


def _bends(shape: FrontShape) -> tuple[Ints, list[Style]]:
    bends = shape.outline.bends
    return np.select([bends.sign == CONVEX, bends.sign == CONCAVE, bends.flat], [0, 1, 2], 3), list(
        _BENDS
    )


def _marker_sizes(space: Space, shape: FrontShape) -> Floats:
    """Smaller the more there are, but large where a point is all there is."""
    count = len(shape.landmarks)
    drawn = np.isin(np.arange(count), np.concatenate([part.ravel() for part in shape.mesh]))
    return np.where(
        drawn,
        9.0 if count <= 150 else 4.0 if space.flat else 5.5 if count <= 600 else 3.0,
        10.0 if space.flat or count <= 300 else 7.0,
    ) * (1 if space.flat else 1.6)  # in space, plotly draws listed sizes smaller


def _far_marks(space: Space, shape: FrontShape, ids: Ints, places: Floats) -> list[Trace]:
    """Just beyond the front, on the side where they lie. A label gives the true place."""
    rows = np.flatnonzero(shape.far)
    far = shape.F[rows]
    (marks,) = space.points(places, FAR)
    first = np.unique(far, axis=0, return_index=True)[1]
    first = first[:1] if len(first) > MOST_NAMED else first  # in a crowd, labels would overlap
    names = [f"far: {coordinates(point)}" for point in shape.objectives.flip(far[first])]
    labels = space.labels(places[first], names, FAR, clear_of=shape.F[shape.landmarks])
    return [style.stands_for(marks, space.columns(far, ids[rows])), *labels]


def _figure(
    space: Space, shape: FrontShape, ids: Ints, picked: int, traces: list[Trace], **layout: Any
) -> go.Figure:
    near = shape.F[shape.landmarks]
    pinned = np.clip(shape.F[shape.far], *box_around(near, margin=_FAR_MARGIN))
    space = replace(space, box=box_around(near, pinned))
    if len(pinned):
        traces = traces + _far_marks(space, shape, ids, pinned)
    ring = space.points(shape.F[[picked]], replace(style.SELECTED, name="", size=28))
    return space.figure(traces + knee_marks(space, shape, ids) + ring, **layout)
