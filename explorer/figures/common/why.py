"""The geometry that decided one candidate's fate, as its rule draws it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from explorer.algorithms.drawing import (
    MOST_OBJECTIVES,
    Boxes,
    Contour,
    LpSurface,
    Mark,
    Polyline,
    Ray,
    Shape,
)
from explorer.analysis.what_if import Selection
from explorer.arrays import Floats
from explorer.figures.common import style
from explorer.figures.common.layers import DIRECTIONS
from explorer.figures.common.polygons import Box, clipped, polygons
from explorer.figures.common.space import Space, box_around
from explorer.figures.common.style import Style, Trace
from explorer.figures.common.surfaces import lp_surface
from explorer.geometry.scalarising import contour
from explorer.runs.explanation import draw_candidate

LINK = Style("Decided by", style.INK, "diamond-open", 15, width=2)
MEASURED = Style("", style.VIOLET, opacity=0.3, width=3)
_DIRECTION = replace(DIRECTIONS, opacity=1.0, width=2.5)


def shapes_of(selection: Selection, row: int) -> list[Shape]:
    return draw_candidate(selection.rule, selection.pool, selection.decision, row)


def why_traces(space: Space, selection: Selection, row: int) -> list[Trace]:
    """They take no clicks, and belong under the points."""
    shapes, pool = shapes_of(selection, row), selection.pool
    if space.box is None:
        space = replace(space, box=box_around(pool.F))
    marks = [shape for shape in shapes if isinstance(shape, Mark)]
    places = pool.F[[mark.row for mark in marks]]
    texts = [f"#{pool.ids[other]}" + f": {note}" * bool(note) for other, note in marks]
    traces = shape_traces(space, shapes) + space.points(places, LINK)
    return traces + space.labels(places, texts, LINK, clear_of=pool.F[[row]])


def shape_traces(space: Space, shapes: Sequence[Shape], look: Style = MEASURED) -> list[Trace]:
    """All but the marks, cut to the space's box. Contours after the first are dashed."""
    assert space.box is not None
    traces, whole, dash = [], len(space.objectives) <= MOST_OBJECTIVES, "solid"
    for shape in shapes:
        match shape:
            case Boxes(title, low, high) if whole:
                traces += polygons(space, _faces(low, high, space.box), look.named(title))
            case Contour(title, kind, weights, ideal, level) if whole:
                faces = contour(kind, weights, ideal, level, space.box[1])
                if space.flat or dash == "solid":  # one sheet would hide another
                    traces += polygons(space, faces, replace(look, name=title, dash=dash))
                dash = "dash"
            case LpSurface(frame, p) if whole:
                traces += lp_surface(space, frame, p)
            case Ray(title, origin, step):
                reach = np.linalg.norm(space.box[1] - origin) / np.linalg.norm(step)
                way = clipped(np.array([origin, origin + reach * step]), space.box)
                traces += space.line(way, _DIRECTION.named(title))
            case Polyline(title, points, label):
                traces += space.line(points, look.named(title) if title else LINK.named(""))
                if label:
                    middle = points.mean(axis=0, keepdims=True).clip(*space.box)
                    traces += space.labels(middle, [label], look)
    return _named_once(traces)


def _faces(lows: Floats, highs: Floats, box: Box) -> list[Floats]:
    """Rectangles: the boxes themselves, or in three dimensions their sides."""
    square, faces = np.array([[0, 0], [1, 0], [1, 1], [0, 1]]), []
    sides = [square]
    if lows.shape[1] == 3:
        sides = [np.insert(square, j, end, axis=1) for j, end in product(range(3), (0, 1))]
    for low, high in zip(np.maximum(lows, box[0]), np.minimum(highs, box[1]), strict=True):
        if (low <= high).all():
            faces += [np.where(side, high, low) for side in sides]
    return faces


def _named_once(traces: list[Trace]) -> list[Trace]:
    names = [trace.get("name") for trace in traces]
    return [
        trace | {"showlegend": False} if name in names[:place] else trace
        for place, (trace, name) in enumerate(zip(traces, names, strict=True))
    ]
