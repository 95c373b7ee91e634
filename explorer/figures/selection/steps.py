"""One selection as an animation: the pool, the fronts, the model, then each pick or removal."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import plotly.graph_objects as go

from explorer.algorithms.age.chances import chances_before_each_draw
from explorer.algorithms.age.model import LpModel
from explorer.algorithms.reasons import Reason
from explorer.algorithms.wording import no_feasible_solution, number
from explorer.analysis.what_if import Selection
from explorer.arrays import Bools, Floats
from explorer.figures.animation.base import Animation, Frame
from explorer.figures.common import style
from explorer.figures.common.layers import own_layers
from explorer.figures.common.maps import colour_bar
from explorer.figures.common.space import Space
from explorer.figures.common.style import Style, Trace
from explorer.figures.common.why import why_traces
from explorer.figures.selection.marks import (
    model_traces,
    normalisation_traces,
    pool_space,
    summary_of,
    swap_traces,
)

KEPT = style.FRONT.named("Kept")
UNDECIDED = Style("Undecided", style.GREY, size=7)


class SelectionAnimation(Animation):
    """`chosen` is the row whose grounds the last frame draws, and `column` colours that frame.

    The layers of a user's rule stay in view from its model on, but for those that are `hidden`.
    """

    unit = "Step"
    rate = 4.0

    def __init__(
        self,
        selection: Selection,
        space: Space,
        chosen: int | None = None,
        column: str | None = None,
        hidden: Collection[str] = (),
    ) -> None:
        self._column = column
        self._selection, self._pool, self._decision = selection, selection.pool, selection.decision
        self._space, self._chosen = pool_space(space, selection), chosen
        self._valid = np.isfinite(self._pool.violation)
        self._feasible = self._pool.violation == 0
        stepped = np.flatnonzero((self._decision.order >= 0) & self._valid)
        self._sequence = stepped[self._decision.order[stepped].argsort(kind="stable")]
        self._model = model_traces(self._space, selection)
        self._layers = own_layers(self._space, self._pool, self._decision.model, hidden)
        framed = {"ideal", "scale"} <= self._decision.model.keys()
        self._opening: list[Callable[[], Frame]] = [self._candidates, self._fronts]
        self._opening += [self._normalisation] if framed else []
        self._opening += [self._fitted] if self._model.traces else []

    def __len__(self) -> int:
        return len(self._opening) + len(self._sequence) + 1

    def base_figure(self) -> go.Figure:
        return self._space.figure([])

    def frame(self, index: int) -> Frame:
        step = index - len(self._opening)
        if step < 0:
            return self._opening[index]()
        frame = self._one_step(step) if step < len(self._sequence) else self._outcome()
        return Frame(self._layers + frame.traces, frame.caption, frame.layout)

    def _dots(self, rows: Bools, look: Style, **marker: Any) -> list[Trace]:
        rows = rows & self._valid
        return self._space.points(self._pool.F[rows], look, self._pool.ids[rows], **marker)

    def _candidates(self) -> Frame:
        new, places = self._pool.is_offspring, self._selection.places
        traces = self._dots(~new, KEPT.named("Parents" if new.any() else "Points"))
        traces += self._dots(new, style.OFFSPRING.named("Offspring"))
        who = (
            f"{(~new).sum()} parents and {new.sum()} offspring"
            if 0 < new.sum() < len(new)
            else f"{len(new)} points"
        )
        return Frame(traces, f"{who} compete for {places} places.")

    def _fronts(self) -> Frame:
        rank, feasible = self._decision.rank, self._feasible
        later = feasible & (rank > 0)
        traces = self._dots(feasible & (rank == 0), style.FRONT)
        traces += self._dots(later, style.BEHIND, text=[f"front {r + 1}" for r in rank[later]])
        traces += self._dots(~feasible, style.INFEASIBLE)
        if not feasible.any():
            return Frame(traces, no_feasible_solution(self._pool.violation))
        sizes = np.bincount(rank[feasible]).tolist()
        listed = ", ".join(map(str, sizes[:5])) + (", …" if len(sizes) > 5 else "")
        infeasible = "" if feasible.all() else f" {(~feasible).sum()} are infeasible."
        return Frame(traces, f"Sorted into fronts of {listed} points.{infeasible}")

    def _normalisation(self) -> Frame:
        marks = normalisation_traces(self._space, self._selection)
        return Frame(self._dots(self._valid, UNDECIDED) + marks.traces, marks.caption)

    def _fitted(self) -> Frame:
        traces = self._model.traces + self._layers + self._dots(self._valid, UNDECIDED)
        return Frame(traces, self._model.caption)

    @cached_property
    def _chances(self) -> Floats | None:
        return chances_before_each_draw(self._pool, self._decision)

    def _one_step(self, step: int) -> Frame:
        decision, row = self._decision, int(self._sequence[step])
        done = np.zeros(len(self._pool), dtype=bool)
        done[self._sequence[:step]] = True
        picking = self._selection.rule.steps == "picks"
        # The front that is being decided, if the rule goes front by front.
        open_rank = (
            decision.rank == decision.rank[row] if self._selection.rule.by_fronts else self._valid
        )
        rest = ~done & open_rank
        layout = {}
        if self._chances is None:
            traces = self._dots(rest, UNDECIDED)
        else:
            percent = 100 * self._chances[step, rest]
            text = [f"probability {number(value)}%" for value in percent]
            traces = self._dots(
                rest,
                replace(UNDECIDED, name="", symbol="diamond", size=16),
                text=text,
                color=percent,
                coloraxis="coloraxis",
            )
            bar = colour_bar("probability of this draw", ticksuffix="%")
            layout = {
                "coloraxis": {
                    "colorscale": style.SEQUENTIAL,
                    "cmin": 0,
                    "cmax": percent.max(),
                    "colorbar": bar,
                }
            }
        traces += self._dots(
            done, KEPT.named("Picked") if picking else style.DROPPED.named("Removed")
        )
        traces += self._dots(
            ~open_rank & ~done & decision.survived, style.BEHIND.named("Kept, other fronts")
        )
        traces = why_traces(self._space, self._selection, row) + traces
        traces += self._space.points(self._pool.F[[row]], style.SELECTED.named("This step"))
        return Frame(traces, self._step_caption(step, row), layout)

    def _step_caption(self, step: int, row: int) -> str:
        decision, rule = self._decision, self._selection.rule
        verb = (
            "Draw" if self._chances is not None else "Pick" if rule.steps == "picks" else "Removal"
        )
        reason = Reason(int(decision.reason[row]))
        facts = [f"#{decision.ids[row]}"]
        if reason == Reason.EXTREME_POINT or rule.steps == "removals":
            facts.append(reason.label)
        if np.isfinite(decision.score[row]):
            facts.append(f"{rule.score_name} {number(decision.score[row])}")
        if self._chances is not None and reason != Reason.EXTREME_POINT:
            facts.append(f"probability {number(100 * decision.parts['chance'][row])}%")
        return f"{verb} {step + 1} of {len(self._sequence)}: {', '.join(facts)}."

    def _outcome(self) -> Frame:
        kept = self._decision.survived
        traces = self._dots(~kept, style.DROPPED) + self._dots(kept & self._feasible, KEPT)
        traces += self._dots(kept & ~self._feasible, style.INFEASIBLE.named("Kept, infeasible"))
        layout: dict[str, Any] = {}
        if self._column:
            traces, layout = self._coloured(self._column)
        if self._chosen is not None and self._valid[self._chosen]:
            traces = why_traces(self._space, self._selection, self._chosen) + traces
        caption = f"{kept.sum()} kept, {(~kept).sum()} dropped."
        if model := LpModel.recorded_in(self._decision.model):
            caption += f" {model.curvature}."
        traces += swap_traces(self._space, self._selection)
        caption = f"{caption} {summary_of(self._selection)}".strip()
        if hidden := self._space.outside(self._pool.F[self._valid]) + int((~self._valid).sum()):
            caption += f" {hidden} out of view, but in the table."
        return Frame(traces, caption, layout)

    def _coloured(self, name: str) -> tuple[list[Trace], dict[str, Any]]:
        """The symbol still tells the fate. An infinite value gets the colour of the scale's end."""
        values, kept = self._decision.numbers()[name], self._decision.survived
        finite, known = values[np.isfinite(values)], ~np.isnan(values) & self._valid
        low, high = np.quantile(finite, [0.02, 0.98])
        traces = self._dots(~known, replace(UNDECIDED, name="No value", symbol="circle-open"))
        for rows, look in (
            (known & ~kept, replace(style.DROPPED, size=9, opacity=1.0)),
            (known & kept, KEPT),
        ):
            text = [style.escape(f"{name} {number(value)}") for value in values[rows]]
            shades = values[rows].clip(low, high)
            traces += self._dots(rows, look, text=text, color=shades, coloraxis="coloraxis")
        bar = colour_bar(style.escape(name))
        return traces, {"coloraxis": {"colorscale": style.SEQUENTIAL, "colorbar": bar}}
