"""Hypervolume, IGD and p over the generations of a run."""

from bisect import bisect_left
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from explorer.analysis.curves import Curves, FittedExponents
from explorer.analysis.lp_model import fits_its_own_p
from explorer.analysis.used_model import jumps, own_curves, tracked_numbers
from explorer.execution.live_run import LiveRun
from explorer.figures.common import style
from explorer.figures.common.line_charts import Chart, curve, dots, log_axis, stacked
from explorer.geometry.lp.curvature import Status
from explorer.problems.catalogue import true_p
from explorer.runs.record import Run

_SLICE_SECONDS = 0.1
FLAGGED = style.Style("Flagged", style.VERMILION, "triangle-down")
_MOST_OWN_CURVES = 3  # beside the picture
_TRUE_P = replace(style.TRUE_FRONT, name="True p", opacity=1.0)
_FLOOR = replace(style.TRUE_FRONT, name="Least IGD found", opacity=1.0, width=2)
_UNFITTED = (
    (Status.FALLBACK, replace(style.DROPPED, name="Fallback to 1", size=6)),
    (Status.CLAMPED, replace(style.DROPPED, name="Clamped", symbol="triangle-up", size=7)),
)


def run_curves(live: LiveRun, curves: Curves | None = None) -> tuple[go.Figure | None, bool]:
    """The curves so far, after a little more work on them, and whether they are final.

    `curves` stands in for the run's own, to measure against another front.
    """
    final = not live.growing
    charts = []
    if curves := curves or live.curves():
        final &= curves.advance(_SLICE_SECONDS)
        for name in curves.names:
            numbers, values = curves.series(name)
            better = "↑" if name == "hv" else "↓"
            floor = curves.floor() if name == "igd" and not live.growing else 0.0
            lines = [curve(numbers, values), *[floor_line(floor, len(live.run))] * bool(floor)]
            axis = log_axis([*values, floor or None]) if name == "igd" else {}
            title = f"{curves.yardstick.label(name)} {better}" + " (dotted: best found)" * bool(
                floor
            )
            charts.append(Chart(title, lines, axis))
    if tracked := _own_charts(live.run)[:_MOST_OWN_CURVES] or tracked_charts(live.run)[:1]:
        charts += tracked
    else:
        final &= live.exponents.advance(_SLICE_SECONDS)
        charts += exponent_charts(live)
    last = live.run.spec.planned_generations if live.growing else len(live.run)
    return (stacked(charts, last, marks=stage_switches(live.run)) if charts else None), final


def floor_line(floor: float, last: int) -> style.Trace:
    """The least IGD found for as many points, across the generations."""
    hover = {"hovertemplate": "The least IGD found for as many points: %{y:.4~g}<extra></extra>"}
    return curve([0, last], [floor] * 2, _FLOOR) | hover


def tracked_charts(run: Run) -> list[Chart]:
    """What the run's own rule keeps track of. A click gives a generation's number."""
    charts = []
    for title, table in tracked_numbers(run).items():
        numbers = np.arange(len(table)) + 1
        looks = (replace(style.series_style(k, ""), width=2) for k in range(table.shape[1]))
        lines = [curve(numbers, values, look) for values, look in zip(table.T, looks, strict=True)]
        charts.append(
            Chart(
                title,
                [line | {"customdata": numbers} for line in lines],
                log_axis(table) if table.shape[1] > 1 else {},
            )
        )
    return charts + _own_charts(run)


def _own_charts(run: Run) -> list[Chart]:
    """The single numbers of a user's rule, with a mark at each jump."""
    charts, look = [], replace(style.MODEL, opacity=1.0, width=2)
    for name, values in own_curves(run).items():
        numbers, jumped = np.arange(len(values)) + 1, jumps(values)[:, 1]
        shown = np.where(np.isfinite(values), values, np.nan)
        traces = [
            curve(numbers, shown, look.named(style.escape(name))) | {"customdata": numbers},
            dots(jumped + 1, shown[jumped], FLAGGED, legend=False) | {"customdata": jumped + 1},
        ]
        if name == "p" and (exponent := true_p(run.spec.problem)):
            label = {"text": ["", "true p"], "textposition": "bottom left", "mode": "lines+text"}
            traces.append(curve([0, len(values)], [exponent] * 2, _TRUE_P) | label)
        charts.append(Chart(f"The rule's {style.escape(name)}", traces, log_axis(shown)))
    return charts


def exponent_charts(live: LiveRun, *, legend: bool = False) -> list[Chart]:
    """One chart of p, or none if it was never estimable. Stand-ins and bounds are marked."""
    known = {n: c for n, c in live.exponents.so_far().items() if c.status != Status.NOT_ESTIMABLE}
    if not known:
        return []
    numbers, values = np.array(list(known)), np.array([each.p for each in known.values()])
    statuses = np.array([each.status for each in known.values()])
    own = fits_its_own_p(live.run)
    fitted = np.isin(statuses, (Status.FITTED, Status.FORCED))
    name = f"Used by {live.run.spec.algorithm_title}" if own else "Least squares"
    look = replace(style.MODEL, name=name, opacity=1.0, width=2)
    traces = [curve(numbers[fitted], values[fitted], look, legend=legend)]
    for status, mark in _UNFITTED:
        if (rows := statuses == status).any():
            traces.append(dots(numbers[rows], values[rows], mark, legend=True))
    if exponent := true_p(live.run.spec.problem):
        traces.append(curve([0, len(live.run)], [exponent] * 2, _TRUE_P, legend=legend))
    title = f"{live.run.spec.algorithm_title}'s own p" if own else "p, fitted afterwards"
    return [Chart(title, traces, log_axis(values))]


def exponent_history(
    live: LiveRun, fitted: FittedExponents | None, generation: int
) -> tuple[go.Figure, int]:
    """The run's p beside the `fitted` one, and in how many generations it was not a fit."""
    live.exponents.advance(np.inf)
    traces = [trace for chart in exponent_charts(live, legend=True) for trace in chart.traces]
    if fitted:
        fitted.advance(np.inf)
        known = {n: c.p for n, c in fitted.so_far().items() if c.status == Status.FITTED}
        look = replace(style.FRONT, name="Least squares", width=2)
        traces.insert(0, curve(list(known), list(known.values()), look, legend=True))
    traces = [t if t["name"] == "True p" else t | {"customdata": t["x"]} for t in traces]
    axis = log_axis(np.concatenate([[], *(trace["y"] for trace in traces)]))
    now = {"type": "line", "x0": generation, "x1": generation, "yref": "paper", "y0": 0, "y1": 1}
    axes = {"xaxis": style.axis_2d("generation"), "yaxis": style.axis_2d("p", **axis)}
    figure = style.make_figure(traces, shapes=[now | {"line": {"color": style.GREY}}], **axes)
    statuses = [each.status for each in live.exponents.so_far().values()]
    return figure, statuses.count(Status.FALLBACK) + statuses.count(Status.CLAMPED)


def stage_switches(run: Run) -> list[tuple[float, str]]:
    """The generations at which the algorithm changes its selection rule."""
    first = run.generation(1).decision.rule
    if run.last.decision.rule == first:
        return []
    numbers = range(1, len(run) + 1)
    switch = bisect_left(numbers, True, key=lambda n: run.generation(n).decision.rule != first)
    return [(numbers[switch], run.rule_of(numbers[switch]).title.rpartition(", ")[2])]
