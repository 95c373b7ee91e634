"""Paths and distances on the unit Lp surface."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from explorer.arrays import Floats, Ints
from explorer.figures.common import style
from explorer.figures.common.line_charts import curve, dots
from explorer.figures.common.maps import colour_bar, front_maps
from explorer.figures.common.space import Space, box_around, thinned
from explorer.figures.common.style import POINTS, Style, Trace, axis_2d, make_figure
from explorer.figures.common.surfaces import lp_surface, lp_vertices
from explorer.geometry.comparison import MEASURES, DistanceTables, Subset, all_measures
from explorer.geometry.geodesic import geodesic_path
from explorer.geometry.lp import project
from explorer.geometry.normalisation import Normalisation

LOOKS: Mapping[str, Style] = MappingProxyType(
    {
        "geodesic": Style(MEASURES["geodesic"], style.INK, "circle", width=4),
        "two-chord": Style(MEASURES["two-chord"], style.GREEN, "diamond", width=3, dash="dash"),
        "chord": Style(MEASURES["chord"], style.VERMILION, "square", width=3),
        "lp": Style(MEASURES["lp"], style.VIOLET, "x", width=3, dash="dot"),
    }
)
_FAINT = replace(style.MODEL, name="", opacity=0.2, width=1.5)


@dataclass(frozen=True)
class SurfacePoints:
    """Points on the unit surface of exponent `p`, and the space that they are drawn in."""

    space: Space
    points: Floats
    ids: Ints
    p: float

    def figure(self, traces: list[Trace], *, surface: bool = True, **layout: Any) -> go.Figure:
        space = replace(self.space, box=box_around(np.eye(self.points.shape[1])))
        under = (
            lp_surface(space, Normalisation.unit(self.points.shape[1]), self.p, _FAINT)
            if surface
            else []
        )
        figure = space.figure(under + traces, **layout)
        return (
            figure.update_yaxes(scaleanchor="x", constrain="domain").update_xaxes(
                constrain="domain"
            )
            if space.flat
            else figure
        )

    def clickable(self, look: Style = POINTS, **marker: Any) -> list[Trace]:
        rows = thinned(len(self.ids))
        return self.space.points(self.points[rows], look, self.ids[rows], **marker)


def paths_figure(surface_points: SurfacePoints, first: int, second: int) -> go.Figure:
    """The four ways from one row to another. The Lp distance combines the steps along the axes."""
    a, b, space = surface_points.points[first], surface_points.points[second], surface_points.space
    stairs = np.where(np.tri(len(a) + 1, len(a), -1, dtype=bool), b, a)
    paths = {
        "geodesic": geodesic_path(a, b, surface_points.p)[::8]
        if first != second
        else np.array([a, b]),
        "two-chord": np.array([a, project((a + b) / 2, surface_points.p), b]),
        "chord": np.array([a, b]),
        "lp": stairs,
    }
    traces = surface_points.clickable(replace(POINTS, size=7))
    for name, path in paths.items():
        traces += space.line(path, LOOKS[name])
    traces += space.points(paths["two-chord"][[1]], LOOKS["two-chord"].named(""))
    ends = np.array([a, b])
    traces += space.points(ends, style.SELECTED.named("")) + space.labels(
        ends, ["  A", "  B"], style.SELECTED
    )
    return surface_points.figure(traces)


def field_figures(
    surface_points: SurfacePoints, origin: int, measure: str
) -> tuple[go.Figure, go.Figure, dict[str, Floats]]:
    """The surface coloured by one measure's distance from a row, maps of all four, and the values.

    With more than three objectives there is no surface to draw, so the points take the colour.
    """
    n_obj, space = surface_points.points.shape[1], surface_points.space
    rows = thinned(len(surface_points.ids), 400)
    vertices, triangles = (
        (surface_points.points[rows], None)
        if n_obj > 3
        else lp_vertices(space, Normalisation.unit(n_obj), surface_points.p, 22)
    )
    source = surface_points.points[[origin]]
    fields = all_measures(source.repeat(len(vertices), axis=0), vertices, surface_points.p)
    highest = 1.05 * float(fields["geodesic"].max())
    colours = {
        "colorscale": _bands(12),
        "cmin": 0,
        "cmax": highest,
        "colorbar": colour_bar("distance"),
    }
    look = replace(style.MODEL, name="", opacity=1.0)
    if triangles is not None:
        lifted = replace(
            surface_points, points=1.015 * surface_points.points
        )  # or the opaque surface would hide them
        traces = space.surface(
            vertices, triangles, look, intensity=fields[measure], coloraxis="coloraxis"
        )
        traces += lifted.clickable(replace(POINTS, colour=style.INK, size=5))
    elif n_obj == 2:
        traces = space.points(
            vertices, replace(look, size=18), color=fields[measure], coloraxis="coloraxis"
        )
        traces += surface_points.clickable(replace(POINTS, colour=style.INK, size=5))
    else:
        traces = space.points(
            vertices,
            POINTS.named(""),
            surface_points.ids[rows],
            color=fields[measure],
            coloraxis="coloraxis",
        )
    traces += space.points(
        1.015 * source, replace(style.EXTREME, name="Start", colour=style.VERMILION)
    )
    panels = {f"<b>{MEASURES[name]}</b>": values for name, values in fields.items()}
    hidden = colours | {"showscale": False}
    maps = front_maps(
        vertices, None, panels, space.objectives.names, hidden, columns=2, marked=source
    )
    return surface_points.figure(traces, surface=False, coloraxis=colours), maps, fields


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


def neighbours_figure(
    surface_points: SurfacePoints, tables: DistanceTables, measure: str
) -> go.Figure:
    """The points that `measure` misleads, joined to their wrong and their true neighbour."""
    rows, space = tables.misled(measure), surface_points.space
    traces = surface_points.clickable(replace(POINTS, name="", colour=style.GREY, size=5))
    for name in ("geodesic", measure):
        look = replace(LOOKS[name], name=f"{MEASURES[name]}: nearest", dash="solid")
        traces += space.segments(
            surface_points.points[rows], surface_points.points[tables.nearest(name)[rows]], look
        )
    return surface_points.figure(
        traces + space.points(surface_points.points[rows], replace(style.FRONT, name="", size=8))
    )


def subset_figure(
    surface_points: SurfacePoints, chosen: Subset, true: Subset, measure: str
) -> go.Figure:
    space, points = surface_points.space, surface_points.points
    traces = surface_points.clickable(replace(POINTS, name="", colour=style.GREY, size=5))
    traces += space.points(
        points[chosen.rows], replace(style.FRONT, name=f"{MEASURES[measure]}: kept", size=11)
    )
    ring = replace(style.SELECTED, name="True geodesic: kept", size=17)
    return surface_points.figure(traces + space.points(points[true.rows], ring))
