"""Runs of one problem side by side, on one timeline in evaluations."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from explorer.analysis.curves import Curves
from explorer.execution.live_run import LiveRun
from explorer.figures.animation.base import Animation, Frame
from explorer.figures.common import style
from explorer.figures.common.axis_ranges import Box, FollowingBox, home_box, starts_far_away
from explorer.figures.common.line_charts import Chart, curve, log_axis, stacked
from explorer.figures.common.space import Space
from explorer.figures.common.style import Style, Trace, escape, make_figure, series_style
from explorer.figures.common.true_front import true_front_traces
from explorer.geometry.dominance import front_rows
from explorer.indicators import INDICATORS, Yardstick
from explorer.runs.generation import Generation
from explorer.runs.record import Run
from explorer.studies.compute import CURVE_SAMPLES
from explorer.studies.results import sign_of

_GAP = 0.03  # between two panels, as a share of the width
_TOP = 0.9  # of the panels; their titles stand above
_STEP_BACK = 1.12  # a narrow panel needs the camera further off, or it cuts the axes
_SLICE_SECONDS = 0.05


class Lane(NamedTuple):
    title: str
    live: LiveRun


@dataclass(frozen=True)
class RaceView:
    """With `parallel`, more than three objectives are parallel coordinates instead of `axes`."""

    indicator: str
    axes: tuple[int, ...] = (0, 1, 2)
    parallel: bool = True


def budget_of(run: Run) -> int:
    return run.spec.planned_evaluations if run.algorithm else max(run.last.spent, 1)


def common_yardstick(runs: Sequence[Run]) -> Yardstick | None:
    """The true front, or else the box of the best points that the runs have reached."""
    if runs[0].true_front is not None:
        return Yardstick.shared(runs[0].true_front)
    return Yardstick.around_best([run.F for run in runs])


class RaceAnimation(Animation):
    """Every lane must have a generation. The slowest sets the pace."""

    def __init__(self, lanes: Sequence[Lane], view: RaceView) -> None:
        self._lanes, self._view = lanes, view
        self._runs = runs = [lane.live.run for lane in lanes]
        self._looks = [series_style(k, escape(lane.title)) for k, lane in enumerate(lanes)]
        self._stride = max(1, *(run.generation(1).spent for run in runs))
        self._budget = max(map(budget_of, runs))
        others = [run.F for run in runs[1:] if run.true_front is None]
        self._home = home_box(runs[0], *others)
        self._following = [FollowingBox(run, self._home) for run in runs]
        self._follow = any(map(starts_far_away, runs))
        self._space = Space(runs[0].objectives, view.axes, self._home, view.parallel)
        self._yardstick = yardstick = common_yardstick(runs)
        self._curves = [Curves(run, yardstick, [view.indicator]) for run in runs if yardstick]

    def __len__(self) -> int:
        growing = [lane.live.run.evaluations for lane in self._lanes if lane.live.growing]
        if growing:
            return max(min(growing) // self._stride, 1)
        return ceil(max(run.last.spent for run in self._runs) / self._stride)

    @property
    def growing(self) -> bool:
        return any(lane.live.growing for lane in self._lanes)

    @property
    def planned(self) -> int:
        return ceil(self._budget / self._stride)

    @property
    def has_curves(self) -> bool:
        return self._yardstick is not None

    def curves(self) -> tuple[go.Figure | None, bool]:
        if self._yardstick is None:
            return None, True
        name, final, traces = self._view.indicator, not self.growing, []
        for run, curves, look in zip(self._runs, self._curves, self._looks, strict=True):
            final &= curves.advance(_SLICE_SECONDS)
            numbers, values = curves.series(name)
            spent = [run.generation(number).spent for number in numbers]
            traces.append(curve(spent, values, look, legend=True))
        rises = INDICATORS[name].larger_is_better
        axis = {} if rises else log_axis(np.concatenate([trace["y"] for trace in traces]))
        chart = Chart(f"{self._yardstick.label(name)} {'↑' if rises else '↓'}", traces, axis)
        figure = stacked([chart], self._budget, x_title="evaluations")
        legend = {"x": 1, "xanchor": "right", "y": 0.84, "itemsizing": "trace"}
        return figure.update_layout(legend=legend), final

    def base_figure(self) -> go.Figure:
        traces = [] if self._space.has_parallel else self._true_front(self._space)
        return make_figure(traces, showlegend=False, **self._layout(self._space))

    def _true_front(self, space: Space) -> list[Trace]:
        front = true_front_traces(space, self._runs[0].true_front)
        return [trace for k in range(len(self._lanes)) for trace in self._placed(front, k)]

    def frame(self, index: int) -> Frame:
        spent = min((index + 1) * self._stride, self._budget)
        generations = [_generation_at(run, spent) for run in self._runs]
        space = replace(self._space, box=self._box(generations))
        scores = [self._score(generation) for generation in generations]
        # Parallel axes that follow the populations move the true front's lines too.
        traces = self._true_front(space) if space.has_parallel else []
        titles = []
        for k, (generation, look) in enumerate(zip(generations, self._looks, strict=True)):
            traces += self._placed(_population(space, generation, look), k)
            titles.append(self._title(k, generation, scores[k], space))
        layout = (self._layout(space) if self._follow else {}) | {
            "annotations": [*titles, *space.layout().get("annotations", [])]
        }
        position = f"{spent:,} of {self._budget:,} evaluations"
        return Frame(traces, self._caption(spent, scores), layout, at=spent, position=position)

    def _box(self, generations: list[Generation]) -> Box:
        if not self._follow:
            return self._home
        pairs = zip(self._following, generations, strict=True)
        boxes = np.array([box.at(each.number) for box, each in pairs])
        return boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)

    def _score(self, generation: Generation) -> float | None:
        if self._yardstick is None:
            return None
        F = generation.front().F
        return self._yardstick.measure(self._view.indicator, F, samples=CURVE_SAMPLES)

    def _caption(self, spent: int, scores: list[float | None]) -> str:
        name, when = self._view.indicator, f"After {spent:,} evaluations"
        label, pairs = INDICATORS[name].label, zip(self._lanes, scores, strict=True)
        costs = {lane.title: sign_of(name) * score for lane, score in pairs if score is not None}
        if not costs:
            return f"{when} no run has enough feasible solutions for {label}."
        leaders = [title for title, cost in costs.items() if cost == min(costs.values())]
        verb = "leads" if len(leaders) == 1 else "are level"
        return f"{when} {' and '.join(leaders)} {verb} on {label}, with this one seed."

    def _title(self, k: int, at: Generation, score: float | None, space: Space) -> dict[str, Any]:
        look, label = self._looks[k], INDICATORS[self._view.indicator].label
        facts = [f"{label} {score:.4g}" if score is not None else f"{label} undefined"]
        facts += [f"{hidden} out of view"] if (hidden := space.outside(at.F)) else []
        lane = self._lanes[k].live
        if at.number == len(lane.run) and not (lane.growing or lane.complete):
            facts.append("stopped")
        name = f'<span style="color:{look.colour}"><b>{look.name}</b></span>'
        place = {"xref": "paper", "yref": "paper", "x": sum(self._domain(k)) / 2, "y": 1}
        anchors = {"xanchor": "center", "yanchor": "top", "showarrow": False}
        return {"text": f"{name}<br>{' · '.join(facts)}", "font": {"size": 15}, **place, **anchors}

    def _domain(self, k: int) -> tuple[float, float]:
        width = (1 + _GAP) / len(self._lanes)
        return k * width, min((k + 1) * width - _GAP, 1)

    def _placed(self, traces: list[Trace], k: int) -> list[Trace]:
        suffix = _suffix(k)
        if self._space.flat or self._space.has_parallel:
            axes = {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"}
            return [trace | axes for trace in traces if trace["type"] == "scatter"]
        return [trace | {"scene": f"scene{suffix}"} for trace in traces]

    def _layout(self, space: Space) -> dict[str, Any]:
        """The space's own layout once for each lane. Flat panels zoom together."""
        one = space.layout()
        layout: dict[str, Any] = {"uirevision": one["uirevision"]}
        for k in range(len(self._lanes)):
            suffix, across = _suffix(k), self._domain(k)
            if "xaxis" not in one:
                camera = one["scene"]["camera"]
                camera = camera | {
                    "eye": {name: _STEP_BACK * v for name, v in camera["eye"].items()}
                }
                place = {"domain": {"x": across, "y": (0, _TOP)}, "camera": camera}
                layout[f"scene{suffix}"] = one["scene"] | place
                continue
            x = one["xaxis"] | {"domain": across, "anchor": f"y{suffix}"}
            y = one["yaxis"] | {"domain": (0, _TOP - 0.05), "anchor": f"x{suffix}"}
            if k:
                x["matches"] = "x"
                y |= {"matches": "y", "showticklabels": False, "title": ""}
            layout |= {f"xaxis{suffix}": x, f"yaxis{suffix}": y}
        return layout


def _suffix(k: int) -> str:
    return str(k + 1) if k else ""


def _generation_at(run: Run, evaluations: int) -> Generation:
    """The last generation that was complete by then."""
    numbers = range(1, len(run) + 1)
    done = bisect_right(numbers, evaluations, key=lambda n: run.generation(n).spent)
    return run.generation(max(done, 1))


def _population(space: Space, generation: Generation, look: Style) -> list[Trace]:
    F, violation = generation.F, generation.violation
    best = np.zeros(len(F), dtype=bool)
    best[front_rows(F, violation)] = True
    groups = (
        (best, replace(look, size=8, dash="solid"), "non-dominated"),
        (~best & (violation == 0), replace(style.BEHIND, colour=look.colour), "dominated"),
        ((violation > 0) & np.isfinite(violation), style.INFEASIBLE, "infeasible"),
    )
    return [
        trace
        for rows, mark, kind in groups
        for trace in space.points(F[rows], mark, text=[kind] * rows.sum())
    ]
