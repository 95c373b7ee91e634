"""Drawing in objective space, whatever its dimension."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Self

import numpy as np
import plotly.graph_objects as go

from explorer.arrays import Floats, Ints
from explorer.figures.common.camera import HALF_HEIGHT, USUAL_SIDE, Vector, broad_side, framing
from explorer.figures.common.label_sides import label_sides
from explorer.figures.common.style import (
    CLEAR,
    GREY,
    GRID,
    Style,
    Trace,
    axis_2d,
    escape,
    make_figure,
    stands_for,
)
from explorer.limits import MAX_OBJECTIVES
from explorer.objectives import Objectives

MOST_DRAWN = 5_000
_MOST_POLYLINES = 400
_SIZE_IN_3D = {"x": 1.05, "cross": 1.1, "diamond": 0.45, "diamond-open": 0.5}


@lru_cache(maxsize=64)
def _hover_template(names: tuple[str, ...], ids: bool, text: bool) -> str:
    values = [f"{escape(name)} = %{{{x}:.5~g}}" for x, name in zip("xyz", names, strict=False)]
    lines = [*["<b>#%{customdata}</b>"] * ids, *values, *["%{text}"] * text]
    return "<br>".join(lines) + "<extra></extra>"


@dataclass(frozen=True)
class Space:
    """Two objectives are drawn in 2-D, three in 3-D, and more as parallel coordinates beside a
    3-D view of `axes`. Methods take minimised values and show the original signs.

    Attributes:
        box: the (lowest, highest) values to show. Without it the axes follow the data, and
            parallel coordinates are in the objectives' own units.
        parallel: whether more than three objectives get their parallel coordinates.
        side: the direction from which the camera first looks at a 3-D view.
        units: for each objective, a length. In 2-D these are drawn equally long, so that a circle
            is round.
    """

    objectives: Objectives
    axes: tuple[int, ...] = (0, 1, 2)
    box: tuple[Floats, Floats] | None = None
    parallel: bool = True
    side: Vector = USUAL_SIDE
    units: Floats | None = None

    @property
    def shown(self) -> tuple[int, ...]:
        return self.axes[: len(self.objectives)]

    @property
    def flat(self) -> bool:
        return len(self.shown) == 2

    @property
    def has_parallel(self) -> bool:
        return self.parallel and len(self.objectives) > 3

    def facing(self, F: Floats) -> Self:
        """The same space, first seen from where these points look widest."""
        F = F[np.isfinite(F).all(axis=1)]
        return self if self.flat else replace(self, side=broad_side(self._shares(F, box_around(F))))

    def points(
        self,
        F: Floats,
        style: Style,
        ids: Ints | None = None,
        *,
        text: Sequence[str] | None = None,
        **marker: Any,
    ) -> list[Trace]:
        """Markers. With `ids` they can be clicked; `text` adds a line to each one's hover label.

        `marker` overrides plotly's marker settings, to colour by value for instance.
        """
        size = np.multiply(marker.pop("size", style.size), self._marker_scale(style))
        look = {"color": style.colour, "symbol": style.symbol, "size": size, **marker}
        if self.flat and style.symbol.endswith("-open"):
            look.setdefault("line", {"width": 2})  # a hairline is lost on a projector
        if look["symbol"] == "x" and not self.flat:
            look["symbol"] = (
                "cross"  # plotly draws a 3-D x with an emoji, which not every machine has
            )
        trace = self._trace(F, style, "markers") | {"marker": look}
        # In 3-D, plotly loses most of a translucent symbol that is not a plain dot.
        trace["opacity"] = style.opacity if self.flat or style.symbol == "circle" else 1.0
        if ids is not None or text is not None:
            trace |= {"hoverinfo": "all", "hovertemplate": self._hover(ids, text), "text": text}
        if ids is not None:
            trace["customdata"] = ids
        if not self.has_parallel and not 3 < len(self.objectives) <= MAX_OBJECTIVES:
            return [trace]
        columns = self.columns(F, ids)
        if isinstance(look["color"], np.ndarray):
            columns.append(("value", look["color"]))
        if self.has_parallel:
            return [stands_for(trace), stands_for(self._polylines(F, style, ids), columns)]
        return [stands_for(trace, columns)]

    def columns(self, F: Floats, ids: Ints | None = None) -> list[tuple[str, Any]]:
        """Points as they are exported: every objective, in its own units."""
        values = zip(map(escape, self.objectives.labels), self.objectives.flip(F).T, strict=True)
        return [*([] if ids is None else [("id", ids)]), *values]

    def line(self, path: Floats, style: Style, **line: Any) -> list[Trace]:
        """A line through the rows of `path`; a row of NaN breaks it."""
        width = style.width * (1 if self.flat else 2)
        look = {"color": style.colour, "width": width, "dash": style.dash, **line}
        return [self._trace(path, style, "lines") | {"line": look}]

    def segments(self, starts: Floats, ends: Floats, style: Style, **line: Any) -> list[Trace]:
        breaks = np.full_like(starts, np.nan, dtype=float)
        path = np.stack([starts, ends, breaks], axis=1).reshape(-1, starts.shape[1])
        return [trace | {"opacity": style.opacity} for trace in self.line(path, style, **line)]

    def surface(
        self, vertices: Floats, triangles: Ints | None, style: Style, **mesh: Any
    ) -> list[Trace]:
        """A translucent mesh, or the curve through `vertices` if there are no triangles."""
        if triangles is None:
            return self.line(vertices, style)
        trace = self._trace(vertices, style, "") | dict(zip("ijk", triangles.T, strict=True))
        del trace["mode"]
        look = {
            "type": "mesh3d",
            "color": style.colour,
            "opacity": style.opacity,
            "lighting": {"ambient": 0.55, "diffuse": 0.75, "specular": 0.25, "fresnel": 0},
            "lightposition": {"x": -6e4, "y": 8e4, "z": 1e5},
        }
        return [trace | look | mesh]

    def labels(
        self, F: Floats, texts: Sequence[str], style: Style, *, clear_of: Floats | None = None
    ) -> list[Trace]:
        """Texts beside the points, each on a side that is free when the picture opens."""
        known = F if clear_of is None else np.vstack([F, clear_of])
        places = self._shares(known, self.box or box_around(known))
        if not self.flat:
            places = 0.5 + framing(self.side).project(places - 0.5)[0] / (2 * HALF_HEIGHT)
        sides = label_sides(places[: len(F)], [len(text) for text in texts], places[len(F) :])
        # plotly sets a text against its point, so a wide space keeps it off the marker.
        spaced = [
            f"\u2003{text}" if side.endswith("right") else f"{text}\u2003"
            for text, side in zip(texts, sides, strict=True)
        ]
        look = {"text": spaced, "textposition": sides, "showlegend": False}
        font = {"color": style.colour, "size": 16}
        if self.flat:
            look |= {"cliponaxis": False}
            font |= {"shadow": "auto"}
        return [stands_for(self._trace(F, style, "text") | look | {"textfont": font})]

    def figure(self, traces: list[Trace], **layout: Any) -> go.Figure:
        return make_figure(traces, **(self.layout() | layout))

    def layout(self) -> dict[str, Any]:
        labels = [escape(label) for label in self.objectives.labels]
        ranges = self._ranges()
        # While this stays the same, so does the user's zoom.
        layout: dict[str, Any] = {"uirevision": "|".join(labels[j] for j in self.shown)}
        if self.flat:
            for name, j in zip(("xaxis", "yaxis"), self.shown, strict=True):
                layout[name] = axis_2d(labels[j], **ranges[j])
            if self.units is not None:
                across, up = self.units[list(self.shown)]
                layout["xaxis"]["constrain"] = layout["yaxis"]["constrain"] = "domain"
                layout["yaxis"] |= {"scaleanchor": "x", "scaleratio": float(across / up)}
            return layout
        look = {"gridcolor": GRID, "backgroundcolor": CLEAR, "zeroline": False, "showspikes": False}
        look |= {"gridwidth": 2, "nticks": 5, "tickfont": {"size": 12}, "exponentformat": "e"}
        layout["scene"] = {
            "aspectmode": "cube",
            "camera": framing(self.side).settings(),
            **{
                f"{name}axis": {"title": {"text": labels[j]}, **look, **ranges[j]}
                for name, j in zip("xyz", self.shown, strict=True)
            },
        }
        if self.has_parallel:
            ticks: dict[str, Any] = {"tickvals": list(range(len(labels))), "ticktext": labels}
            layout["scene"]["domain"] = {"x": (0.54, 1)}
            layout["xaxis"] = axis_2d(domain=(0, 0.52), range=(-0.6, len(labels) - 0.8), **ticks)
            layout["xaxis"] |= {"gridcolor": GREY}
            layout["yaxis"] = axis_2d()
            if self.box:
                layout["yaxis"] = axis_2d(range=(0, 1), visible=False)
                layout["annotations"] = self._axis_ticks()
        return layout

    def box_layout(self) -> dict[str, Any]:
        """The part of `layout` that changes with the box."""
        if self.flat or self.has_parallel:
            return self.layout()
        ranges = self._ranges()
        return {"scene": {f"{n}axis": ranges[j] for n, j in zip("xyz", self.shown, strict=True)}}

    def outside(self, F: Floats) -> int:
        """How many points the box cuts off."""
        return int(((self.box[0] > F) | (self.box[1] < F)).any(axis=1).sum()) if self.box else 0

    def _axis_ticks(self) -> list[dict[str, Any]]:
        """Each parallel axis has its own units, so each gets round ticks of its own."""
        if len(self.objectives) > MAX_OBJECTIVES:
            return []
        look = {"showarrow": False, "xanchor": "right", "font": {"size": 12}}
        ticks = []
        for j, (low, high) in enumerate(self._signed_box().T.tolist()):
            power = 10 ** np.floor(np.log10((high - low) / 2))
            step = power * max(k for k in (1, 2, 5) if k * power <= (high - low) / 2 * (1 + 1e-9))
            for value in step * np.arange(np.ceil(low / step), high / step) + 0.0:
                text = f"{value:.6g}" if abs(value) < 1e5 else f"{value:.3g}"
                ticks.append({"x": j, "y": (value - low) / (high - low), "text": text, **look})
        return ticks

    def _shares(self, F: Floats, box: tuple[Floats, Floats]) -> Floats:
        """How far along each axis on screen, from 0 to 1."""
        low, high = np.sort(self.objectives.flip(np.array(box)), axis=0)
        return ((self.objectives.flip(F) - low) / (high - low))[:, self.shown]

    def _ranges(self) -> list[dict[str, Any]]:
        if self.box is None:
            return [{}] * len(self.objectives)
        return [{"range": pair} for pair in self._signed_box().T.tolist()]

    def _signed_box(self) -> Floats:
        return np.sort(self.objectives.flip(np.array(self.box)), axis=0)

    def _marker_scale(self, style: Style) -> float:
        return 1.0 if self.flat else _SIZE_IN_3D.get(style.symbol, 0.55)

    def _trace(self, F: Floats, style: Style, mode: str) -> Trace:
        signed = self.objectives.flip(F)
        return {
            "type": "scatter" if self.flat else "scatter3d",
            "mode": mode,
            "name": style.name,
            "legendgroup": style.name,
            "showlegend": bool(style.name),
            "hoverinfo": "skip",
            **{name: signed[:, j] for name, j in zip("xyz", self.shown, strict=False)},
        }

    def _hover(self, ids: Ints | None, text: Sequence[str] | None) -> str:
        names = tuple(self.objectives.names[j] for j in self.shown)
        return _hover_template(names, ids is not None, text is not None)

    def _polylines(self, F: Floats, style: Style, ids: Ints | None) -> Trace:
        rows = thinned(len(F), _MOST_POLYLINES)
        heights = self.objectives.flip(F[rows])
        if self.box:
            low, high = self._signed_box()
            heights = (heights - low) / (high - low)
        steps = np.append(np.arange(F.shape[1], dtype=float), np.nan)
        width = 3.5 if style.size > 12 else 1.0
        trace = {
            "type": "scatter",
            "mode": "lines",
            "x": np.tile(steps, len(rows)),
            "y": np.column_stack([heights, np.full(len(rows), np.nan)]).ravel(),
            "line": {"color": style.colour, "width": width, "dash": style.dash},
            "opacity": 0.7 * style.opacity**2 if width == 1 else 1.0,
            "legendgroup": style.name,
            "showlegend": False,
            "hoverinfo": "skip",
        }
        if ids is not None:
            label = {"hoverinfo": "all", "hovertemplate": "<b>#%{customdata}</b><extra></extra>"}
            trace |= {"customdata": ids[rows].repeat(len(steps)), **label}
        return trace


def thinned(count: int, most: int = MOST_DRAWN) -> Ints:
    """The rows to draw: all of them, or the same random `most` every time. Say so when it thins."""
    if count <= most:
        return np.arange(count)
    return np.sort(np.random.default_rng(0).choice(count, most, replace=False))


def box_around(*point_sets: Floats, margin: float = 0.05) -> tuple[Floats, Floats]:
    """A box that holds every finite point, with room to spare and no side of length zero."""
    points = np.vstack(point_sets)
    points = points[np.isfinite(points).all(axis=1)]
    if not len(points):
        return np.zeros(points.shape[1]), np.ones(points.shape[1])
    low, high = points.min(axis=0), points.max(axis=0)
    room = np.where(high > low, margin * (high - low), np.maximum(0.1 * np.abs(low), 0.5))
    return low - room, high + room


def normalised_space(space: Space) -> Space:
    """The same axes for values from 0, the best, to 1."""
    names = tuple(
        f"{name} (0 = best)" if len(name) > 3 or maximised else f"{name}′"
        for name, maximised in zip(space.objectives.names, space.objectives.maximise, strict=True)
    )
    return replace(space, objectives=Objectives(names, (False,) * len(names)))
