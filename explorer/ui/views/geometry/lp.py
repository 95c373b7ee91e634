"""The views of the Lp surface fitted to a front."""

from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

from explorer.algorithms.age.model import LpModel
from explorer.algorithms.interface import Surface
from explorer.analysis.curves import FittedExponents
from explorer.analysis.lp_model import fits_its_own_p
from explorer.analysis.used_model import seen_in, surface_used
from explorer.errors import InputError
from explorer.figures.common.convergence import exponent_history
from explorer.figures.common.space import MOST_DRAWN
from explorer.figures.geometry import lp as figures
from explorer.geometry.lp.curvature import HIGHEST_P, LOWEST_P, central_p, newton_p
from explorer.geometry.lp.fitting import LpFit
from explorer.geometry.lp.surface import nearest_direction
from explorer.geometry.models.catalogue import MODELS
from explorer.geometry.shape.description import FrontShape
from explorer.geometry.shape.wording import far_points_sentence
from explorer.phrases import counted
from explorer.ui.components.scene import fill, scene
from explorer.ui.components.sources import Points, choose_space, models_of, shape_of
from explorer.ui.layout import escape_markdown, finding, note_thinning, small_table
from explorer.ui.state import address, current_run
from explorer.ui.state.memo import memoised
from explorer.ui.state.picking import Picked

_SAME_P = 0.05
_SURFACE_CONTROLS = "model", "own", "normalised", "rays", "anchors"


def usual_view(points: Points) -> str:
    """The fitted surface if it fits, or is known to in the end. Else it must be asked for."""
    if "view" not in st.query_params and any(map(address.incoming, _SURFACE_CONTROLS)):
        address.set_choice("view", "surface")
    if points.sandbox and not points.is_made_up:
        return "move"
    return (
        "surface"
        if points.true_p or _own_surface(points) or shape_of(points).is_lp_surface
        else "shape"
    )


def _own_surface(points: Points) -> Surface | None:
    return surface_used(points.run, points.generation) if points.run else None


def _without_far_points(points: Points) -> Points:
    """They would set the scale of every fit."""
    if points.is_made_up or (near := ~shape_of(points).far[: len(points.F)]).all():
        return points
    return replace(
        points, F=points.F[near], ids=points.ids[near], identity=(*points.identity, "near")
    )


def surface_view(everything: Points) -> None:
    points = _without_far_points(everything)
    models = models_of(points)
    space = choose_space(points.objectives)
    used = _own_surface(points)
    titles = {**({"used": f"{used.title}, as used"} if used else {}), **MODELS}
    with st.sidebar:
        name = address.choice("Model", titles, "model", kind="menu")
        own_p = None
        if address.toggle("Try a p of your own", "own"):
            own_p = address.slider("Your p", "own_p", LOWEST_P, 8.0, 1.0, step=0.05)
        extras = figures.Extras(
            normalised=address.toggle("Normalised space", "normalised"),
            rays=address.toggle("Rays to the surface", "rays"),
            anchors=address.toggle("Ideal, extremes and plane", "anchors"),
            own_p=own_p,
        )
    model = seen_in(models.fit.frame, used) if used and name == "used" else models.model(name)
    if own_p is not None:
        own, best = models.fit.with_p(own_p, models.F), models.fit
        finding(
            f"Your p = {own_p:g} is off by {own.error:.1%}; the best, p = "
            f"{best.p:.2f}, by {best.error:.1%}."
        )
    elif name == "least-squares":
        finding(_verdict(models.fit, shape_of(points)))
    else:
        finding(
            f"{titles[name]}: {model.brief(110)}, with an error of "
            f"{model.error(models.points):.1%}."
        )
    picture = figures.surface_figure(space, models, points.ids, model, extras)
    many = len(points.objectives) > 3
    places = st.columns([3, 2] if many else 1)
    with places[0]:
        scene(picture, "surface", "The points and the surface fitted to them", height=fill(14.5))
    if many:
        with places[1]:
            scene(
                figures.norms_figure(models, points.ids),
                "norms",
                "Each point's Lp norm",
                height=fill(14.5),
            )
        st.caption(
            "The 3-D view shows the slice of the surface where all "
            "other objectives are at their best."
        )
    note_thinning(len(points.F), MOST_DRAWN)
    _what_else_is_known(everything)


def _verdict(fit: LpFit, shape: FrontShape) -> str:
    """Shape measures along the diagonal, which can give another p than the one drawn here."""
    drawn = f"The best Lp surface has {fit.curvature} and is off by {fit.error:.1%} along its rays."
    if not shape.is_lp_surface or shape.exponents is None:
        return f"{drawn} Shape shows the front as it is."
    if abs((p := np.nanmax(shape.exponents)) / fit.p - 1) < _SAME_P:
        return shape.sentence
    return f"{drawn} Measured along the diagonal, p = {p:.2f} is off by {shape.error:.1%}."


def _what_else_is_known(points: Points) -> None:
    facts = [f"The true front has p = {points.true_p:g}."] if points.true_p else []
    used = points.run and LpModel.recorded_in(
        points.run.generation(points.generation).decision.model
    )
    if points.run and used:
        facts.append(
            f"In this generation {points.run.spec.algorithm_title} itself used: {used.curvature}."
        )
    if not points.is_made_up and len(points.F) and (shape := shape_of(points)).far.any():
        facts.append(far_points_sentence(shape.F[shape.far], points.objectives))
    if facts:
        st.caption(escape_markdown(" ".join(facts)))


def models_view(everything: Points) -> None:
    points = _without_far_points(everything)
    models = models_of(points)
    errors = {name: models.model(name).error(models.points) for name in MODELS}
    best, worst = min(errors, key=errors.__getitem__), max(errors, key=errors.__getitem__)
    finding(
        f"Closest: {MODELS[best]}, off by {errors[best]:.2%}. Farthest: "
        f"{MODELS[worst]}, off by {errors[worst]:.2%}."
    )
    scene(
        figures.models_figure(models, points.objectives),
        "models",
        "Each model's residuals",
        height=fill(14.5),
    )
    table = {
        "Model": list(MODELS.values()),
        "Exponents": [models.model(name).summary for name in MODELS],
        "Error": [f"{error:.2%}" for error in errors.values()],
    }
    small_table(pd.DataFrame(table), hide_index=True)
    st.caption(
        "The error is the root mean square of the residuals along the "
        "rays, on the points that were fitted."
    )
    note_thinning(len(points.F), figures.MOST_MAPPED)
    _what_else_is_known(everything)


def reference_view(everything: Points) -> None:
    points = _without_far_points(everything)
    models = models_of(points)
    space, picked = choose_space(points.objectives), Picked("reference", points.identity)
    row = points.row_of(picked.last)
    if row is None:  # off the diagonal, where the two formulas part ways
        row = nearest_direction(
            models.points, np.append(2.0, np.full(models.points.shape[1] - 1, 0.8))
        )
    point = models.points[row]
    newton = newton_p(point)
    if row in models.fit.frame.extremes:
        finding(
            f"#{points.ids[row]} is an extreme point: it anchors the "
            "normalisation, so it says nothing about p."
        )
    else:
        steps = len(newton.iterates) - 1
        finding(
            f"From #{points.ids[row]}, Eq. 4 gives {central_p(point)}, and Eq. 9 "
            f"{newton} in {counted(steps, 'step')}."
        )
    maps, found = figures.exponent_maps(models, points.ids, points.objectives, row)
    left, right = st.columns(2)
    with left:
        picture = figures.reference_figure(space, models, points.ids, row)
        scene(
            picture,
            "reference",
            "Click a point to make it the reference",
            height=fill(14.5),
            on_pick=picked.add,
        )
    with right:
        half = f"calc({fill(15.5)} / 2)"
        scene(
            figures.newton_figure(point, newton),
            "iterates",
            "Newton's iterates on f(p)",
            height=half,
        )
        scene(
            maps, "exponents", "The p that each point would give", height=half, on_pick=picked.add
        )
    spans = [
        f"{name} gives p from {np.nanmin(values):.2f} to {np.nanmax(values):.2f}"
        for name, values in found.items()
        if np.isfinite(values).any()
    ]
    limits = f"A cross marks an extreme point, a fallback, or a p above {HIGHEST_P:g}."
    st.caption(
        f"Over the points on the maps, {'; '.join(spans) or 'neither formula finds a p'}. {limits}"
    )
    _what_else_is_known(everything)


def history_view(points: Points) -> None:
    live = current_run.live_run()
    if points.run is None or live is None:
        raise InputError("Only a run has generations. Take the points from the run in the sidebar.")
    fitted = (
        memoised("exponents", live, lambda: FittedExponents(live.run))
        if fits_its_own_p(live.run)
        else None
    )
    with st.spinner("Fitting every generation"):
        figure, unfitted = exponent_history(live, fitted, points.generation)
    who = (
        f"{live.run.spec.algorithm_title} fell back or was clamped"
        if fitted
        else "The fit hit a bound"
    )
    finding(
        f"{who} in {unfitted} of the {len(live.exponents.so_far())} "
        "generations drawn. Click to go to one."
    )
    scene(
        figure,
        "history",
        "p over the generations",
        height=fill(14.5),
        on_pick=current_run.set_generation,
    )
    _what_else_is_known(points)
