"""Box plots, convergence bands and sweeps of one problem, and a reproduction beside its paper."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from explorer.arrays import Floats
from explorer.figures.common import style
from explorer.figures.common.line_charts import curve, log_axis
from explorer.figures.common.style import (
    CLEAR,
    Style,
    Trace,
    axis_2d,
    escape,
    make_figure,
    series_style,
    stands_for,
)
from explorer.indicators import INDICATORS
from explorer.studies.papers.reproduction import TOLERANCE, CellComparison
from explorer.studies.papers.tables import gap_text
from explorer.studies.results import InstanceResults
from explorer.studies.study import Instance, StudyColumn
from explorer.studies.sweeps import sweep_lines

_WIDEST_GAP = 0.5  # larger ones are drawn at this edge, as triangles


def _axis_title(indicator: str) -> str:
    entry = INDICATORS[indicator]
    return f"{entry.label} ({'higher' if entry.larger_is_better else 'lower'} is better)"


def box_plot(row: InstanceResults, columns: Sequence[StudyColumn], indicator: str) -> go.Figure:
    """A box for each algorithm, with a dot for each run that has a value."""
    traces, values = list[Trace](), list[float]()
    for k, column in enumerate(columns):
        look = series_style(k, escape(column.label))
        scores = {seed: s for seed, s in row.scores(column, indicator).items() if s is not None}
        values += scores.values()
        box = {"type": "box", "name": look.name, "x": list(scores.values()), "y0": k}
        dots = {"boxpoints": "all", "pointpos": 0, "jitter": 0.5, "hoveron": "points"}
        label = {"text": list(map(str, scores)), "hovertemplate": "seed %{text}: %{x:.5~g}"}
        marker = {"color": look.colour, "symbol": look.symbol, "size": 6}
        box |= dots | label | {"marker": marker, "line": {"width": 1.5}}
        traces.append(stands_for(box, [("seed", list(scores)), (_axis_title(indicator), box["x"])]))
    names = {"tickvals": list(range(len(traces))), "ticktext": [t["name"] for t in traces]}
    return make_figure(
        traces,
        showlegend=False,
        xaxis=axis_2d(_axis_title(indicator), nticks=5, **_scale(indicator, values)),
        yaxis=axis_2d("", range=(len(traces) - 0.5, -0.5), showgrid=False, **names),
    )


def bands(row: InstanceResults, columns: Sequence[StudyColumn], indicator: str) -> go.Figure | None:
    """The median over seeds, in a band from the lower to the upper quartile. None if no curves."""
    shades, lines = [], []
    for k, column in enumerate(columns):
        if (band := row.band(column, indicator)) is None:
            continue
        shade, line = _in_band(*band, series_style(k, escape(column.label)))
        shades.append(shade)
        lines.append(line)
    if not lines:
        return None
    values = np.concatenate([line["y"] for line in lines])
    figure = make_figure(
        [*shades, *lines],
        xaxis=axis_2d("evaluations", rangemode="tozero"),
        yaxis=axis_2d(INDICATORS[indicator].label, nticks=5, **_scale(indicator, values)),
    )
    return figure.update_layout(legend_itemsizing="trace")  # or a dashed line shows one dash


def sweep_chart(
    row: InstanceResults, columns: Sequence[StudyColumn], indicator: str, parameter: str
) -> go.Figure | None:
    """The median and quartiles against a parameter. An algorithm without it is a level line."""
    found = sweep_lines(row, columns, indicator, parameter)
    ticks = sorted({x for line in found.values() for x in line[0].tolist() if np.isfinite(x)})
    if not ticks:
        return None
    shades, lines = [], []
    for k, (label, line) in enumerate(found.items()):
        look = series_style(k, escape(label))
        if np.isnan(line[0, 0]):
            level = curve([ticks[0], ticks[-1]], [line[2, 0]] * 2, look, legend=True)
            lines.append(level | {"line": level["line"] | {"width": 1.5}})
            continue
        x, low, middle, high = line
        shade, median = _in_band(x, low, middle, high, look)
        marker = {"color": look.colour, "symbol": look.symbol, "size": look.size}
        shades.append(shade)
        lines.append(median | {"mode": "lines+markers", "marker": marker})
    across = {"type": log_axis(ticks).get("type", "linear"), "tickvals": ticks}
    values = np.concatenate([line["y"] for line in lines])
    figure = make_figure(
        [*shades, *lines],
        xaxis=axis_2d(escape(parameter), ticktext=[f"{x:g}" for x in ticks], **across),
        yaxis=axis_2d(_axis_title(indicator), nticks=5, **_scale(indicator, values)),
    )
    return figure.update_layout(legend_itemsizing="trace")


def _in_band(x: Floats, low: Floats, median: Floats, high: Floats, look: Style) -> list[Trace]:
    """The shade and the line, which share an entry of the legend."""
    known = np.isfinite(low + high)
    outline = curve([*x[known], *x[known][::-1]], [*low[known], *high[known][::-1]], look)
    fill = {"fill": "toself", "fillcolor": look.colour, "opacity": 0.2, "hoverinfo": "skip"}
    traces = outline | fill | {"line": {"color": CLEAR}}, curve(x, median, look, legend=True)
    return [trace | {"legendgroup": look.name} for trace in traces]


def _scale(indicator: str, values: Any) -> dict[str, Any]:
    return {} if INDICATORS[indicator].larger_is_better else log_axis(values)


def gap_chart(matches: Sequence[CellComparison], order: Sequence[Instance]) -> go.Figure:
    """How much better than the paper each cell is. `order` has the problems, run or not."""
    traces: list[Trace] = []
    for met, look in ((True, style.FRONT.named("Met")), (False, style.DROPPED.named("Missed"))):
        group = [match for match in matches if match.gap is not None and match.met == met]
        gains = -np.array([match.gap for match in group], dtype=float)
        beyond = [gains > _WIDEST_GAP, gains < -_WIDEST_GAP]
        symbols = np.select(beyond, ["triangle-up", "triangle-down"], look.symbol).tolist()
        traces.append(
            {
                "type": "scatter",
                "mode": "markers",
                "name": look.name,
                "x": [order.index(match.instance) for match in group],
                "y": gains.clip(-_WIDEST_GAP, _WIDEST_GAP),
                "text": [f"{m.instance.label}: {gap_text(m).words}" for m in group],
                "hovertemplate": "%{text}<extra></extra>",
                "marker": {"color": look.colour, "symbol": symbols, "size": 12},
            }
        )
        problems = [escape(match.instance.label) for match in group]
        traces[-1] = stands_for(
            traces[-1], [("problem", problems), ("better than the paper", gains)]
        )
    reach = 1.15 * max([2 * TOLERANCE, *(abs(y) for trace in traces for y in trace["y"])])
    across = {"xref": "paper", "x0": 0, "x1": 1, "layer": "below", "line": {"width": 0}}
    shade = {"type": "rect", "y0": -TOLERANCE, "y1": TOLERANCE, "fillcolor": style.GREY}
    titles = [instance.title for instance in order]
    names = titles if len(set(titles)) == len(titles) else [instance.label for instance in order]
    ticks = {"tickvals": list(range(len(order))), "ticktext": names}
    return make_figure(
        traces,
        shapes=[shade | across | {"opacity": 0.18}],
        xaxis=axis_2d("", range=(-0.5, len(order) - 0.5), tickfont={"size": 12}, **ticks),
        yaxis=axis_2d("better than the paper", range=(-reach, reach), tickformat="+.0%"),
    )
