"""A refinement as an animation: one frame for each stage, then one for each iteration."""

from collections.abc import Callable
from dataclasses import replace
from itertools import combinations

import numpy as np
import plotly.graph_objects as go

from explorer.arrays import Floats
from explorer.figures.animation.base import Animation, Frame
from explorer.figures.common import style
from explorer.figures.common.line_charts import Chart, curve, log_axis, stacked
from explorer.figures.common.space import Space, box_around, thinned
from explorer.figures.common.style import Trace
from explorer.figures.common.true_front import true_front_traces
from explorer.figures.newton.result import REFINED, reference_traces
from explorer.indicators import delta_p
from explorer.newton import wording
from explorer.newton.merging import Fate
from explorer.newton.result import Component, Refinement, front_of

OWN_STAGES = ("merge", "medoids", "components", "fill", "targets", "shift", "match")
SUPPLIED_STAGES = ("merge", "medoids", "match")

_KEPT = replace(style.FRONT, name="Kept", size=7)
_PASSED_OVER = replace(style.BEHIND, name="Other kept points", size=6)
_START = style.FRONT.named("Starting points")
_REMOVED = (
    (Fate.DOMINATED, style.BEHIND.named("Dominated")),
    (Fate.INFEASIBLE, style.INFEASIBLE),
    (Fate.OUTLIER, replace(style.DROPPED, name="Outliers", symbol="diamond", size=13, opacity=1.0)),
)
_FILLED = replace(style.MODEL, name="Filled set", size=4, opacity=0.6)
_TARGETS = replace(style.MODEL, name="Targets", symbol="square", size=8, opacity=1.0)
_UNSHIFTED = replace(style.GUIDE, name="Before the shift", size=6)
_TRAIL = replace(REFINED, name="Trails", opacity=0.7, width=1.5)
_LINK = replace(style.GUIDE, opacity=0.9)
_MOST_FILLED, _MOST_EDGES = 2_500, 4_000


def stages_of(refinement: Refinement) -> tuple[str, ...]:
    """A word for each frame. The iterations are "1", "2", …"""
    preparation = OWN_STAGES if refinement.components else SUPPLIED_STAGES
    return *preparation, *map(str, range(1, len(refinement.iterates)))


def _merged_points(space: Space, refinement: Refinement) -> list[Trace]:
    merged = refinement.merged
    traces = space.points(merged.kept.F, _KEPT)
    for fate, look in _REMOVED:
        removed = merged.F[(merged.fate == fate) & np.isfinite(merged.violation)]
        traces += space.points(removed, look) if len(removed) else []
    return traces


def cleaning_figure(space: Space, refinement: Refinement, front: Floats | None) -> go.Figure:
    """What cleaning left of the merged populations, where that was too little to go on."""
    known = [refinement.merged.F, *([] if front is None else [front])]
    space = replace(space, box=box_around(*known))
    kept, *removed = _merged_points(replace(space, parallel=False), refinement)
    kept["marker"]["size"] *= 2
    return space.figure([*true_front_traces(space, front), *removed, kept])


class NewtonAnimation(Animation):
    """`front` is what Δ2 is measured against: the true front, the user's set, or None."""

    unit = "Step"
    rate = 0.7

    def __init__(self, refinement: Refinement, space: Space, front: Floats | None) -> None:
        self._refinement, self._front = refinement, front
        self._stages = stages_of(refinement)
        self._space = replace(space, box=_box(refinement, front))

    def __len__(self) -> int:
        return len(self._stages)

    @property
    def has_curves(self) -> bool:
        return len(self._refinement.iterates) > 1

    def base_figure(self) -> go.Figure:
        if self._front is not None and not self._refinement.components:
            return self._space.figure(reference_traces(self._space, self._front))
        return self._space.figure(true_front_traces(self._space, self._front))

    def frame(self, index: int) -> Frame:
        stage = self._stages[index]
        if stage.isdecimal():
            caption = wording.iteration(self._refinement, int(stage))
            return Frame(self._iteration(int(stage)), caption, at=int(stage))
        drawings: dict[str, Callable[[], list[Trace]]] = {
            "merge": self._merge,
            "medoids": self._medoids,
            "components": self._components,
            "fill": self._fill,
            "targets": self._targets,
            "shift": self._shift,
            "match": self._match,
        }
        caption = wording.stage(self._refinement, stage)
        if stage == "merge" and (outside := self._space.outside(self._refinement.merged.F)):
            caption += f" {outside} out of view."
        if stage == "fill" and sum(len(c.filled) for c in self._pieces) > _MOST_FILLED:
            caption += " A sample is drawn."
        return Frame(drawings[stage](), caption, at=0)

    def curves(self) -> tuple[go.Figure, bool]:
        iterates = self._refinement.iterates
        to = self._refinement.reference if self._front is None else self._front
        distances = [None if to is None else delta_p(front_of(each).F, to) for each in iterates]
        residuals = [each.residual or None for each in iterates]
        titles = "Δ₂ to the targets ↓" if self._front is None else "Δ₂ ↓", "Residual ‖R‖ ↓"
        charts = [
            Chart(title, [curve(range(len(values)), values, REFINED)], _axis(values))
            for title, values in zip(titles, (distances, residuals), strict=True)
        ]
        return stacked(charts, len(iterates) - 1, x_title="iteration"), True

    @property
    def _pieces(self) -> tuple[Component, ...]:
        return self._refinement.components

    def _points(self, number: int, look: style.Style) -> list[Trace]:
        """An iterate. A point's id is its row, the same in every frame."""
        iterate = self._refinement.iterates[number]
        rows = np.flatnonzero(iterate.violation == 0)
        traces = self._space.points(iterate.F[rows], look, rows)
        if len(rows := np.flatnonzero(iterate.violation)):
            traces += self._space.points(iterate.F[rows], style.INFEASIBLE, rows)
        return traces

    def _merge(self) -> list[Trace]:
        return _merged_points(self._space, self._refinement)

    def _medoids(self) -> list[Trace]:
        kept = self._refinement.merged.kept.F
        return self._space.points(kept, _PASSED_OVER) + self._points(0, _START)

    def _components(self) -> list[Trace]:
        pieces = sorted((piece.F for piece in self._pieces), key=len, reverse=True)
        named = [F for F in pieces[: len(style.SERIES) - 1] if len(F) > 1]
        traces = []
        for index, F in enumerate(named):
            traces += self._space.points(F, style.series_style(index, f"Component {index + 1}"))
        if rest := pieces[len(named) :]:
            look = style.series_style(len(style.SERIES) - 1, "Smaller pieces")
            traces += self._space.points(np.vstack(rest), look)
        return traces

    def _filled(self, look: style.Style) -> list[Trace]:
        filled = np.vstack([piece.filled for piece in self._pieces])
        most = 100 if self._space.has_parallel else _MOST_FILLED
        return self._space.points(filled[thinned(len(filled), most)], look)

    def _fill(self) -> list[Trace]:
        edges = np.vstack([piece.F[_edges(piece)] for piece in self._pieces])
        edges = edges[thinned(len(edges), _MOST_EDGES)]
        mesh = self._space.segments(edges[:, 0], edges[:, 1], _LINK.named("Mesh"))
        kept = self._space.points(self._refinement.merged.kept.F, replace(_KEPT, size=5))
        return mesh + self._filled(_FILLED) + kept

    def _targets(self) -> list[Trace]:
        targets = np.vstack([piece.targets for piece in self._pieces])
        faint = replace(_FILLED, colour=style.GREY, size=2.5, opacity=0.4)
        return self._filled(faint) + self._space.points(targets, _TARGETS)

    def _shift(self) -> list[Trace]:
        targets = np.vstack([piece.targets for piece in self._pieces])
        shifted = np.vstack([piece.targets + piece.shift for piece in self._pieces])
        traces = self._space.points(targets, _UNSHIFTED) + self._space.points(shifted, _TARGETS)
        return self._space.segments(targets, shifted, _LINK) + traces

    def _match(self) -> list[Trace]:
        start = self._refinement.iterates[0]
        links = self._space.segments(start.F, start.targets, _LINK.named("Matching"))
        return links + self._space.points(start.targets, _TARGETS) + self._points(0, _START)

    def _iteration(self, number: int) -> list[Trace]:
        so_far = self._refinement.iterates[: number + 1]
        paths = np.stack([*(each.F for each in so_far), np.full_like(so_far[0].F, np.nan)], axis=1)
        return [
            *self._space.points(so_far[-1].targets, replace(_TARGETS, size=5, opacity=0.7)),
            *self._space.points(so_far[0].F, replace(_START, size=5, opacity=0.7)),
            *self._space.line(paths.reshape(-1, paths.shape[2]), _TRAIL),
            *self._points(number, REFINED.named("Now")),
        ]


def _axis(values: list[float | None]) -> dict[str, object]:
    return log_axis(values) or {"rangemode": "tozero"}


def _edges(piece: Component) -> np.ndarray:
    pairs = list(combinations(range(piece.cells.shape[1]), 2))
    return np.unique(np.sort(piece.cells[:, pairs].reshape(-1, 2), axis=1), axis=0)


def _box(refinement: Refinement, front: Floats | None) -> tuple[Floats, Floats]:
    """Around everything that takes part, and the removed points that are not far from it."""
    parts = [refinement.merged.kept.F, *([] if front is None else [front])]
    parts += [F for each in refinement.iterates for F in (each.F, each.targets)]
    low, high = box_around(*parts, margin=0.3)
    merged = refinement.merged.F
    return box_around(*parts, merged[((low <= merged) & (merged <= high)).all(axis=1)], margin=0.03)
