"""One candidate's drawing enlarged. Among a hundred points it is only a few pixels wide."""

from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from explorer.algorithms.drawing import Boxes, Mark, Polyline
from explorer.analysis.what_if import Selection
from explorer.arrays import Floats
from explorer.figures.common import style
from explorer.figures.common.space import Space
from explorer.figures.common.why import shapes_of, why_traces
from explorer.figures.selection.marks import pool_box

# As shares of the whole picture. Below the finest, the ticks are too long to read.
_FINEST, _USUAL, _WIDEST = 1e-5, 0.1, 0.5


def close_up(space: Space, selection: Selection, row: int) -> go.Figure:
    """Twice as wide as the drawing, and to scale as the rule normalised the objectives."""
    pool, decision = selection.pool, selection.decision
    point, widths = pool.F[row], np.ptp(pool_box(selection), axis=0)
    measured = _measured(selection, row).clip(point - _WIDEST * widths, point + _WIDEST * widths)
    low, high = measured.min(axis=0), measured.max(axis=0)
    sides = high - low if (high - low > _FINEST * widths).any() else _USUAL * widths
    units = decision.model.get("scale", widths)
    middle, half = (low + high) / 2, units * (sides / units).max()
    near = replace(space, box=(middle - half, middle + half), units=units)
    inside = (np.abs(pool.F - middle) <= half).all(axis=1) & np.isfinite(pool.violation)
    traces = why_traces(near, selection, row)
    for fate, look in ((False, style.DROPPED), (True, style.FRONT.named("Kept"))):
        rows = inside & (decision.survived == fate)
        traces += near.points(pool.F[rows], replace(look, size=11, opacity=1.0), pool.ids[rows])
    traces += near.points(point[None], style.SELECTED)
    return near.figure(traces, showlegend=False)


def _measured(selection: Selection, row: int) -> Floats:
    """The candidate with the corners of its region, or else with its lines and its rivals."""
    shapes, F = shapes_of(selection, row), selection.pool.F
    points = [corners for shape in shapes if isinstance(shape, Boxes) for corners in shape[1:]]
    if not (points and np.isfinite(points).all()):
        points = [F[shape.row] for shape in shapes if isinstance(shape, Mark)]
        points += [shape.points for shape in shapes if isinstance(shape, Polyline)]
    return np.vstack([F[row], *points])
