"""Where the runs on a problem of two objectives get to, and where one algorithm gets further."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.colors import hex_to_rgb

from explorer.arrays import Floats
from explorer.figures.common.line_charts import curve
from explorer.figures.common.maps import colour_bar
from explorer.figures.common.space import box_around
from explorer.figures.common.style import (
    CLEAR,
    Style,
    Trace,
    axis_2d,
    escape,
    make_figure,
    series_style,
)
from explorer.studies.attainment import differences, surface
from explorer.studies.results import InstanceResults
from explorer.studies.study import StudyColumn

_GRID = 240
_MOST_BANDS = 3
Box = tuple[Floats, Floats]


def has_attainment(row: InstanceResults, columns: Sequence[StudyColumn]) -> bool:
    two = row.instance.problem.n_obj == 2
    return two and any(len(F) for column in columns for F in row.final_fronts(column))


def surfaces_figure(row: InstanceResults, columns: Sequence[StudyColumn]) -> go.Figure:
    """For each algorithm a line that half of its runs attain, in a band from one run to all.

    Many bands would hide each other, so then only the lines are drawn.
    """
    box, shades, lines = _box(row, columns), [], []
    for k, column in enumerate(columns):
        fronts, look = row.final_fronts(column), series_style(k, escape(column.label))
        if not any(map(len, fronts)):
            continue
        best, worst = (_stairs(surface(fronts, share), box) for share in (0, 1))
        fill = {"fill": "toself", "fillcolor": look.colour, "opacity": 0.18, "hoverinfo": "skip"}
        x, y = row.objectives.flip(np.vstack([best, worst[::-1]])).T
        outline = curve(x, y, look)
        shades.append(outline | fill | {"line": {"color": CLEAR}, "legendgroup": look.name})
        lines.append(_median(row, fronts, box, look))
    return _figure(row, [*shades, *lines] if len(lines) <= _MOST_BANDS else lines, box)


def differences_figure(
    row: InstanceResults, columns: Sequence[StudyColumn], pair: tuple[int, int]
) -> go.Figure:
    """Colour shows which of two algorithms attains a point in more of its runs, and by how much."""
    box = _box(row, columns)
    fronts = [row.final_fronts(columns[k]) for k in pair]
    looks = [series_style(k, escape(columns[k].label)) for k in pair]
    grid = np.linspace(*box, _GRID)
    x, y = row.objectives.flip(grid).T
    shares = {
        "type": "heatmap",
        "x": x,
        "y": y,
        "z": np.round(100 * differences(fronts[0], fronts[1], *grid.T)).astype(np.int8),
        "zmin": -100,
        "zmax": 100,
        "colorscale": _diverging(looks[1].colour, looks[0].colour),
        "hovertemplate": f"%{{z:+}}% of runs, for {looks[0].name}<extra></extra>",
        "colorbar": colour_bar(
            "more runs of",
            tickvals=[-100, 0, 100],
            ticktext=[looks[1].name, "neither", looks[0].name],
        ),
    }
    medians = [_median(row, F, box, look) for F, look in zip(fronts, looks, strict=True)]
    return _figure(
        row, [shares, *(line | {"line": line["line"] | {"width": 1}} for line in medians)], box
    )


def _diverging(low: str, high: str) -> list[tuple[float, str]]:
    """Clear in the middle, strong from a difference of half the runs, and darker beyond."""

    def shade(colour: str, brightness: float, alpha: int) -> str:
        red, green, blue = (round(brightness * part) for part in hex_to_rgb(colour))
        return f"rgba({red},{green},{blue},{alpha})"

    return [
        *((0, shade(low, 0.65, 1)), (0.25, low), (0.5, shade(low, 1, 0))),
        *((0.5, shade(high, 1, 0)), (0.75, high), (1, shade(high, 0.65, 1))),
    ]


def _box(row: InstanceResults, columns: Sequence[StudyColumn]) -> Box:
    return box_around(*(F for column in columns for F in row.final_fronts(column) if len(F)))


def _stairs(corners: Floats, box: Box) -> Floats:
    """The steps through the corners, taken on to the edges of the box."""
    if not len(corners):
        return box[1][None]
    x, y = np.r_[corners[:, 0], box[1][0]], np.r_[box[1][1], corners[:, 1]]
    return np.column_stack([np.repeat(x, 2)[:-1], np.repeat(y, 2)[1:]])


def _median(row: InstanceResults, fronts: Sequence[Floats], box: Box, look: Style) -> Trace:
    steps = row.objectives.flip(_stairs(surface(fronts, 0.5), box))
    return curve(steps[:, 0], steps[:, 1], look, legend=True) | {"legendgroup": look.name}


def _figure(row: InstanceResults, traces: list[Trace], box: Box) -> go.Figure:
    ends = np.sort(row.objectives.flip(np.array(box)), axis=0)
    axes: dict[str, Any] = {
        name: axis_2d(escape(label), range=ends[:, j].tolist())
        for j, (name, label) in enumerate(
            zip(("xaxis", "yaxis"), row.objectives.labels, strict=True)
        )
    }
    return make_figure(traces, **axes).update_layout(legend_itemsizing="trace")
