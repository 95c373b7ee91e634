"""A front with the surfaces fitted to it."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import plotly.graph_objects as go

from explorer.arrays import Floats, Ints
from explorer.figures.common import style
from explorer.figures.common.line_charts import curve, dots
from explorer.figures.common.maps import colour_bar, front_maps
from explorer.figures.common.space import Space, box_around, normalised_space, thinned
from explorer.figures.common.style import (
    INTERCEPT_PLANE,
    POINTS,
    Style,
    Trace,
    axis_2d,
    make_figure,
)
from explorer.figures.common.surfaces import lp_surface, radial_surface
from explorer.geometry.lp.curvature import Curvature, central_p, newton_p
from explorer.geometry.lp.surface import lp_norm
from explorer.geometry.models.base import Model
from explorer.geometry.models.catalogue import MODELS, FrontModels, exponent_of_each
from explorer.objectives import Objectives

MOST_MAPPED = 600
OWN_SURFACE = Style("Your p", style.VIOLET, opacity=0.25, dash="dash")


@dataclass(frozen=True)
class Extras:
    """What is drawn beside the points and the surface."""

    normalised: bool = False
    rays: bool = False
    anchors: bool = False
    own_p: float | None = None


def surface_figure(
    space: Space, models: FrontModels, ids: Ints, model: Model, extras: Extras
) -> go.Figure:
    """The points, coloured by their residuals, and the model's surface through them."""
    frame, rows = models.fit.frame, thinned(len(models.F))
    F = models.F
    if extras.normalised:
        space, F = normalised_space(space), frame.apply(F)
        frame = replace(frame, ideal=np.zeros_like(frame.ideal), scale=np.ones_like(frame.scale))
    space = _to_scale(space, box_around(F, frame.restore(1.05 * np.eye(frame.varying.sum()))))
    points = models.points[rows]
    traces = radial_surface(space, frame, model.where_known)
    if extras.own_p is not None:
        look = OWN_SURFACE.named(f"Your p = {extras.own_p:g}")
        traces += lp_surface(space, frame, extras.own_p, look, radius=models.fit.radius)
    if extras.rays:
        ray = replace(style.GUIDE, name="Rays", colour=style.INK, opacity=1.0)
        traces += space.segments(F[rows], frame.restore(model.reach(points)), ray)
    if extras.anchors:
        plane = (
            INTERCEPT_PLANE.named("Plane through the ranges") if frame.by_range else INTERCEPT_PLANE
        )
        traces += lp_surface(space, frame, 1.0, plane)
        traces += space.points(frame.ideal[None], style.IDEAL)
        traces += space.points(F[frame.extremes], style.EXTREME)
    percent = 100 * model.residuals(points)
    text = [f"{value:+.2f}% off the surface" for value in percent]
    outline = {"width": 1, "color": style.GREY}
    traces += space.points(
        F[rows],
        POINTS.named(""),
        ids[rows],
        text=text,
        color=percent,
        coloraxis="coloraxis",
        line=outline,
    )
    return space.figure(traces, coloraxis=_residual_colours(percent))


def _to_scale(space: Space, box: tuple[Floats, Floats]) -> Space:
    """A square in 2-D, as it is a cube in 3-D, since p is read from the surface's shape."""
    return replace(space, box=box, parallel=False, units=box[1] - box[0])


def _residual_colours(percent: Floats) -> dict[str, Any]:
    limit = max(float(np.quantile(np.abs(percent), 0.95)), 0.5)
    bar = colour_bar("inside ← residual → beyond", ticksuffix="%")
    return {"colorscale": style.DIVERGING, "cmin": -limit, "cmax": limit, "colorbar": bar}


def norms_figure(models: FrontModels, ids: Ints) -> go.Figure:
    """Each point's Lp norm, in order: where no picture can show the surface, this shows the fit."""
    rows = thinned(len(ids))
    norms = lp_norm(models.points[rows], models.fit.p)
    order, places = norms.argsort(), np.arange(1, len(rows) + 1)
    surface = replace(style.MODEL, name="On the surface", opacity=1.0)
    traces = [
        curve([1, len(rows)], [models.fit.radius] * 2, surface, legend=True),
        dots(places, norms[order], replace(POINTS, size=6), legend=False)
        | {"customdata": ids[rows][order]},
    ]
    vertical = axis_2d(
        f"Lp norm at p = {models.fit.p:.2f}",
        range=(min(0.9, 0.98 * norms.min()), max(1.1, 1.02 * norms.max())),
    )
    return make_figure(traces, xaxis=axis_2d("points, in order"), yaxis=vertical)


def _varying_names(models: FrontModels, objectives: Objectives) -> list[str]:
    return [
        name
        for name, varies in zip(objectives.names, models.fit.frame.varying, strict=True)
        if varies
    ]


def models_figure(models: FrontModels, objectives: Objectives) -> go.Figure:
    """The residuals of every model, on one colour scale."""
    points, panels = models.points[thinned(len(models.F), MOST_MAPPED)], {}
    for name, title in MODELS.items():
        model = models.model(name)
        short = {"local": "an exponent for each objective", "neural": "a network"}.get(
            name, model.summary.split(";")[0]
        )
        error = f"error {100 * model.error(models.points):.2f}%"
        panels[f"<b>{title}</b><br>{short}, {error}"] = 100 * model.residuals(points)
    colours = _residual_colours(np.concatenate(list(panels.values())))
    return front_maps(points, None, panels, _varying_names(models, objectives), colours, columns=3)


def reference_figure(space: Space, models: FrontModels, ids: Ints, row: int) -> go.Figure:
    """The surfaces that the two formulas draw from one point."""
    frame, rows, point = models.fit.frame, thinned(len(ids)), models.points[row]
    space = _to_scale(space, box_around(models.F))
    traces = lp_surface(space, frame, central_p(point).p, OWN_SURFACE.named("Eq. 4"))
    traces += lp_surface(space, frame, newton_p(point).p, style.MODEL.named("Eq. 9"))
    traces += space.points(models.F[rows], POINTS, ids[rows])
    return space.figure(traces + space.points(models.F[[row]], style.SELECTED.named("Reference")))


def newton_figure(point: Floats, curvature: Curvature) -> go.Figure:
    """f(p) = ln Σ aᵢᵖ, and the tangents along which Newton's method walks to its root."""
    positive = point[point > 0]

    def f(exponents: Floats) -> Floats:
        return np.logaddexp.reduce(np.outer(exponents, np.log(positive)), axis=1)

    steps = np.array([p for p in curvature.iterates[:8] if abs(p) <= 60])
    grid = np.linspace(min(0.8 * steps.min(), 1.2 * steps.min()), 1.25 * max(steps.max(), 1.2), 120)
    walk_x, walk_y = steps.repeat(2), np.column_stack([np.zeros_like(steps), f(steps)]).ravel()
    distinct = np.abs(np.diff(steps, prepend=np.inf)) > 0.03 * np.ptp(grid)
    labels = {"text": [f"p<sub>{k}</sub>" if apart else "" for k, apart in enumerate(distinct)]}
    iterate = replace(style.MODEL, name="Iterates", opacity=1.0, size=10)
    traces: list[Trace] = [
        curve(grid, f(grid), style.FRONT.named("f(p)")),
        curve(walk_x, walk_y, replace(iterate, width=1.5, dash="dot")),
        dots(steps, f(steps), iterate, legend=False)
        | labels
        | {"mode": "markers+text", "textposition": "top right"},
    ]
    vertical = axis_2d("f(p) = ln Σ aᵢᵖ", zeroline=True, zerolinecolor=style.GREY)
    return make_figure(traces, xaxis=axis_2d("p"), yaxis=vertical)


def exponent_maps(
    models: FrontModels, ids: Ints, objectives: Objectives, row: int
) -> tuple[go.Figure, dict[str, Floats]]:
    """The p that each point would give under Eq. 4 and under Eq. 9, as maps and as numbers."""
    rows = thinned(len(ids), MOST_MAPPED)
    points, p = models.points[rows], models.fit.p
    found = {
        "Eq. 4": exponent_of_each(points, central_p),
        "Eq. 9": exponent_of_each(points, newton_p),
    }
    for values in found.values():
        values[np.isin(rows, models.fit.frame.extremes)] = np.nan  # they fit any p
    colours = {
        "colorscale": style.DIVERGING,
        "cmin": 0.5 * p,
        "cmax": 1.5 * p,
        "colorbar": colour_bar("p"),
    }
    panels = {f"<b>p under {name}</b>": values for name, values in found.items()}
    names = _varying_names(models, objectives)
    return front_maps(
        points, ids[rows], panels, names, colours, columns=2, marked=models.points[[row]]
    ), found
