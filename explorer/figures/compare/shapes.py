"""The gallery of the test on shapes: each front, with the points that a rule kept on it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from explorer.arrays import Floats
from explorer.figures.common import style
from explorer.figures.common.line_charts import curve, dots
from explorer.figures.common.style import Style, Trace, axis_2d, escape, make_figure, stands_for
from explorer.geometry.covering import even_rows
from explorer.geometry.normalisation import unit_box
from explorer.objectives import Objectives

_FRONT, _KEPT = (
    Style("Front", style.GRID, size=8, width=2),
    Style("Kept", style.BLUE, size=5, width=1),
)
_MOST_DOTS, _MOST_LINES = 450, 120
_WIDTH, _HEIGHT = 1.12, 1.5  # of a panel, whose picture fills a unit square
# Seen from 35° around and 30° up. Along a positive direction, no point of a front hides another.
_VIEW = np.array([[-0.574, -0.410], [0.819, -0.287], [0.0, 0.866]])


class GalleryPanel(NamedTuple):
    """`kept` has no rows while the runs are under way."""

    shape: str
    grade: str
    objectives: Objectives
    front: Floats
    kept: Floats


def gallery(panels: Sequence[GalleryPanel], across: int) -> go.Figure:
    """A click gives the number of its panel. Every objective is scaled to the front's range."""
    traces, titles = [], []
    for number, panel in enumerate(panels):
        corner = np.array([number % across * _WIDTH, -(number // across) * _HEIGHT])
        for trace in _traces(panel, corner):
            hover = f"{escape(panel.shape)}: click to open this run<extra></extra>"
            traces.append(
                trace | {"customdata": [number] * len(trace["x"]), "hovertemplate": hover}
            )
        place = {
            "x": corner[0] + 0.5,
            "y": corner[1] + 1.03,
            "yanchor": "bottom",
            "showarrow": False,
        }
        titles.append({"text": f"{escape(panel.shape)}<br><b>{panel.grade}</b>", **place})
    rows = -(-len(panels) // across)
    hidden = axis_2d(visible=False, fixedrange=True, constrain="domain")
    return make_figure(
        traces,
        annotations=titles,
        showlegend=False,
        margin={"l": 8, "r": 8, "t": 0, "b": 36},  # the Export button stands below
        xaxis=hidden | {"range": (-0.05, (across - 1) * _WIDTH + 1.05)},
        yaxis=hidden | {"range": ((1 - rows) * _HEIGHT - 0.05, 1.45), "scaleanchor": "x"},
    )


def _traces(panel: GalleryPanel, corner: Floats) -> list[Trace]:
    objectives, front, kept = panel.objectives, panel.front, panel.kept
    if len(objectives) != 3:  # the view of three needs them minimised
        front, kept = objectives.flip(front), objectives.flip(kept)
    front, kept = map(unit_box(front).apply, (front, kept))
    draw: Callable[..., Trace] = curve if len(objectives) > 3 else dots
    if len(objectives) > 3:
        front, kept = _parallel(front[even_rows(front, _MOST_LINES)]), _parallel(kept)
    else:
        if len(objectives) == 3:
            front, kept = front @ _VIEW, kept @ _VIEW
        middle, size = (front.min(axis=0) + front.max(axis=0)) / 2, np.ptp(front, axis=0).max()
        front, kept = ((F - middle) / size + 0.5 for F in (front, kept))
        front = front[even_rows(front, _MOST_DOTS)]
    below, above = (
        draw(F[:, 0] + corner[0], F[:, 1] + corner[1], look)
        for F, look in ((front, _FRONT), (kept, _KEPT))
    )
    columns = zip(objectives.labels, objectives.flip(panel.kept).T, strict=True)
    return [stands_for(below), stands_for(above | {"name": escape(panel.shape)}, columns)]


def _parallel(points: Floats) -> Floats:
    """The corners of a line for each point, with a gap after each line."""
    x = np.append(np.linspace(0, 1, points.shape[1]), np.nan)
    y = np.column_stack([points, np.full(len(points), np.nan)])
    return np.column_stack([np.tile(x, len(points)), y.ravel()])
