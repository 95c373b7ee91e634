"""Paths and distances on a front, in normalised objectives."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from explorer.arrays import Floats, Ints
from explorer.figures.common import style
from explorer.figures.common.front_surface import SURFACE, front_surface
from explorer.figures.common.line_charts import curve, dots
from explorer.figures.common.maps import colour_bar, front_maps
from explorer.figures.common.space import Space, box_around, thinned
from explorer.figures.common.style import POINTS, Style, Trace, axis_2d, make_figure
from explorer.figures.common.surfaces import lp_surface, lp_vertices
from explorer.geometry.comparison import (
    MEASURES,
    DistanceTables,
    FrontMeasures,
    Subset,
    all_measures,
)
from explorer.geometry.lp.surface import project
from explorer.geometry.normalisation import Normalisation

LOOKS: Mapping[str, Style] = MappingProxyType(
    {
        "geodesic": Style(MEASURES["geodesic"], style.INK, "circle", width=4),
        "two-chord": Style(MEASURES["two-chord"], style.GREEN, "diamond", width=3, dash="dash"),
        "chord": Style(MEASURES["chord"], style.VERMILION, "square", width=3),
        "lp": Style(MEASURES["lp"], style.VIOLET, "x", width=3, dash="dot"),
    }
)
_LIFT = 0.009  # or an opaque surface would hide the points on it
_FRONT = replace(SURFACE, colour=style.SKY, opacity=0.5, width=2)
_FAINT = replace(style.MODEL, name="", opacity=0.2, width=1.5)


@dataclass(frozen=True)
class MeasuredFront:
    """A front's measures, and the space that it is drawn in. `with_lp` adds the Lp surface."""

    space: Space
    measures: FrontMeasures
    ids: Ints
    with_lp: bool

    @property
    def points(self) -> Floats:
        return self.measures.points

    def only(self, rows: Ints) -> "MeasuredFront":
        return replace(self, measures=self.measures.only(rows), ids=self.ids[rows])

    def figure(self, traces: list[Trace], *, surface: bool = True, **layout: Any) -> go.Figure:
        n_obj, shape = self.points.shape[1], self.measures.shape
        box = box_around(np.eye(n_obj), self.points)
        space, under = replace(self.space, box=box, units=np.ones(n_obj)), []
        if surface and shape:
            under += front_surface(space, shape, _FRONT, vertices=shape.outline.points)
        if surface and self.with_lp:
            look = _FAINT.named("AGE-MOEA-II's Lp surface" if shape else "")
            under += lp_surface(space, Normalisation.unit(n_obj), self.measures.p, look)
        return space.figure(under + traces, **layout)

    def clickable(self, look: Style = POINTS, *, lift: float = 0.0) -> list[Trace]:
        rows = thinned(len(self.ids))
        look = replace(look, size=min(look.size, 4)) if len(rows) > 400 else look
        return self.space.points(self.points[rows] + lift, look, self.ids[rows])


def paths_figure(front: MeasuredFront, first: int, second: int) -> go.Figure:
    """The four ways from one row to another. The Lp distance combines the steps along the axes."""
    ends, space, p = front.points[[first, second]], front.space, front.measures.p
    (a, b), feet = ends, project(ends, p)
    way = front.measures.geodesic(first, second)
    paths = {
        "geodesic": way if front.measures.shape or len(way) == 2 else way[::8],
        "two-chord": np.array([feet[0], project(feet.mean(axis=0), p), feet[1]]),
        "chord": ends,
        "lp": np.where(np.tri(len(a) + 1, len(a), -1, dtype=bool), b, a),
    }
    traces = front.clickable(replace(POINTS, size=7))
    for name, path in paths.items():
        traces += space.line(path, LOOKS[name])
    # AGE-MOEA-II first slides both points onto its surface.
    traces += space.segments(ends, feet, replace(LOOKS["two-chord"], name="", width=1, dash="dot"))
    traces += space.points(paths["two-chord"][[1]], LOOKS["two-chord"].named(""))
    traces += space.points(ends, style.SELECTED.named(""))
    return front.figure(traces + space.labels(ends, ["A", "B"], style.SELECTED))


def field_figures(
    front: MeasuredFront, origin: int, measure: str
) -> tuple[go.Figure, go.Figure, dict[str, Floats]]:
    """The front coloured by one measure's distance from a row, maps of all four, and the values.

    Where there is no way along the front, the geodesic is NaN.
    """
    space, shape, source = front.space, front.measures.shape, front.points[[origin]]
    n_obj, p, triangles = source.shape[1], front.measures.p, None
    if shape:
        rows = np.append(shape.landmarks, front.measures.rows[origin])
        vertices = shape.outline.points
        everywhere = replace(front.measures, points=np.vstack([vertices, source]), rows=rows)
        fields = everywhere.between(np.full(len(vertices), len(vertices)), np.arange(len(vertices)))
        fields["geodesic"][np.isinf(fields["geodesic"])] = np.nan
    else:
        vertices = project(front.points[thinned(len(front.ids), 400)], p)
        if n_obj <= 3:
            vertices, triangles = lp_vertices(space, Normalisation.unit(n_obj), p, 22)
        fields = all_measures(project(source, p).repeat(len(vertices), axis=0), vertices, p)
    values, known = fields[measure], np.isfinite(fields[measure])
    highest = 1.05 * max(np.nanmax(fields["geodesic"]), fields["chord"].max())
    colours = {
        "colorscale": _bands(12),
        "cmin": 0,
        "cmax": highest,
        "colorbar": colour_bar("distance"),
    }
    look, traces = replace(style.MODEL, name="", opacity=1.0), []
    if triangles is not None:
        traces = space.surface(vertices, triangles, look, intensity=values, coloraxis="coloraxis")
    elif shape and len(shape.mesh.triangles):
        traces = front_surface(space, shape, vertices=vertices, values=values)
    else:
        dot = replace(look, size=18 if space.flat else 11)
        traces = space.points(vertices[known], dot, color=values[known], coloraxis="coloraxis")
    traces += front.clickable(
        replace(POINTS, colour=style.INK, size=5), lift=_LIFT * (triangles is not None)
    )
    traces += space.points(
        source + _LIFT, replace(style.EXTREME, name="Start", colour=style.VERMILION)
    )
    some = thinned(len(vertices), 600)
    panels = {f"<b>{MEASURES[name]}</b>": each[some] for name, each in fields.items()}
    hidden, names = colours | {"showscale": False}, space.objectives.names
    maps = front_maps(vertices[some], None, panels, names, hidden, columns=2, marked=source)
    return front.figure(traces, surface=False, coloraxis=colours), maps, fields


def _bands(count: int) -> list[tuple[float, str]]:
    """A stepped colour scale, whose edges are lines of equal distance."""
    shades = sample_colorscale(style.SEQUENTIAL, count)
    return [((k + end) / count, shade) for k, shade in enumerate(shades) for end in (0, 1)]


def pairs_figure(lengths: Mapping[str, Floats]) -> go.Figure:
    true = lengths["geodesic"]
    traces = [
        dots(true, lengths[name], replace(LOOKS[name], size=5, opacity=0.7))
        for name in ("lp", "chord", "two-chord")
    ]
    traces.append(
        curve(
            [0, true.max()],
            [0, true.max()],
            replace(LOOKS["geodesic"], name="Exact", width=1.5),
            legend=True,
        )
    )
    return make_figure(traces, xaxis=axis_2d("true geodesic"), yaxis=axis_2d("measured distance"))


def shortfall_figure(exponents: Floats, shortfall: Mapping[str, Floats], p: float) -> go.Figure:
    traces = []
    for name, values in shortfall.items():
        for column, (word, width) in enumerate((("mean", 3.5), ("worst", 1.2))):
            look = replace(LOOKS[name], name=f"{MEASURES[name]}, {word}", width=width)
            traces.append(curve(exponents, 100 * values[:, column], look, legend=True))
    here = {
        "type": "line",
        "x0": p,
        "x1": p,
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "line": {"color": style.AMBER},
    }
    horizontal = axis_2d(f"p (the line marks {p:.2f})", type="log", tickvals=(0.3, 0.5, 1, 2, 4, 8))
    return make_figure(
        traces,
        xaxis=horizontal,
        yaxis=axis_2d("short of the geodesic by", ticksuffix="%"),
        shapes=[here],
    )


def neighbours_figure(front: MeasuredFront, tables: DistanceTables, measure: str) -> go.Figure:
    """The points that `measure` misleads, joined to their wrong and their true neighbour."""
    rows, space = tables.misled(measure), front.space
    traces = front.clickable(replace(POINTS, name="", colour=style.GREY, size=5))
    for name in ("geodesic", measure):
        look = replace(LOOKS[name], name=f"{MEASURES[name]}: nearest", dash="solid")
        traces += space.segments(front.points[rows], front.points[tables.nearest(name)[rows]], look)
    return front.figure(
        traces + space.points(front.points[rows], replace(style.FRONT, name="", size=8))
    )


def subset_figure(front: MeasuredFront, chosen: Subset, true: Subset, measure: str) -> go.Figure:
    space, points = front.space, front.points
    traces = front.clickable(replace(POINTS, name="", colour=style.GREY, size=5))
    traces += space.points(
        points[chosen.rows], replace(style.FRONT, name=f"{MEASURES[measure]}: kept", size=11)
    )
    ring = replace(style.SELECTED, name="True geodesic: kept", size=17)
    return front.figure(traces + space.points(points[true.rows], ring))
