"""The views of the Distances page."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

from explorer.analysis.sandbox.address import from_query
from explorer.errors import InputError
from explorer.figures import distances as figures
from explorer.figures.common.space import normalised_space, thinned
from explorer.figures.distances import MeasuredFront
from explorer.geometry.comparison import (
    MEASURES,
    DistanceTables,
    FrontMeasures,
    facing_pair,
    shortfall_by_p,
    some_pairs,
)
from explorer.geometry.lp.geodesic import geodesic_distance
from explorer.objectives import Objectives
from explorer.ui.components.scene import fill, scene
from explorer.ui.components.sources import Points, choose_space, models_of, shape_of
from explorer.ui.layout import finding, metric, note_thinning, small_table
from explorer.ui.state import address
from explorer.ui.state import sandbox as sandbox_state
from explorer.ui.state.memo import memoised
from explorer.ui.state.picking import Picked

_HEIGHT = fill(14.5)
TELLING_P = 0.5  # a front on which the measures disagree
_MOST_PAIRS = 800
_MOST_TABLED = 120
_FEW = 0.03
_EXPONENTS = (0.3, 0.4, 0.5, 0.7, 1.0, 1.4, 2.0, 3.0, 4.0, 6.0, 8.0)
_WHOSE = {"two-chord": ": AGE-MOEA-II", "lp": ": AGE-MOEA"}
_APPROXIMATE = {name: title for name, title in MEASURES.items() if name != "geodesic"}


def measured_front(points: Points) -> MeasuredFront:
    """The points, normalised, on their Lp surface if that is their front and else on their own."""
    shape = shape_of(points)
    if len(shape.distinct) < 2:
        raise InputError("This front is a single point, so there is no distance to measure.")
    rows, formula = np.flatnonzero(~shape.far[: len(points.F)]), shape.lp_formula
    if formula and shape.is_lp_surface:
        on_it = (shape.normalised(points.F[rows]) + formula.shift) / formula.intercepts
        measures = FrontMeasures.on_lp(on_it, float(formula.exponents[0]))
    elif points.is_made_up:
        models = models_of(points)
        measures = FrontMeasures.on_lp(models.points[rows], models.fit.p)
    else:
        measures = FrontMeasures.along(shape, rows)
        if formula:
            p = float(formula.exponents[0])
            measures = replace(measures, p=p, lp_p=p)
    names = tuple(np.array(points.objectives.names)[shape.frame.varying].tolist())
    space = normalised_space(choose_space(Objectives(names, (False,) * len(names))))
    with st.sidebar:
        with_lp = not measures.shape or address.toggle("AGE-MOEA-II's Lp surface", "lp_surface")
    return MeasuredFront(replace(space, parallel=False), measures, points.ids[rows], with_lp)


def basis(front: MeasuredFront) -> str:
    measures = front.measures
    if measures.shape is None:
        return "Objectives are normalised, and lengths are taken on the fitted Lp surface."
    exponents = (
        "Both AGE measures use the p of the surface that the pieces lie on."
        if measures.shape.lp_formula
        else f"AGE-MOEA's Lp distance has its own p = {measures.lp_p:.2f}, and AGE-MOEA-II's two "
        f"chords p = {measures.p:.2f}."
    )
    return (
        "Each objective runs from 0 to 1, and the geodesic is the shortest path between "
        f"neighbouring points. {exponents}"
    )


def _rows(front: MeasuredFront, picked: Picked) -> list[int]:
    return [int(row) for solution in picked.ids for row in np.flatnonzero(front.ids == solution)]


def two_points_view(front: MeasuredFront, identity: Hashable) -> None:
    picked = Picked("ends", identity, most=2)
    # Until there are two clicks, points stand in.
    usual = facing_pair(front.points, front.space.shown)
    first, second = list(dict.fromkeys([*_rows(front, picked), *usual, 0, 1]))[:2]
    measures, span = front.measures, f"From #{front.ids[first]} to #{front.ids[second]}"
    found = measures.between(np.array([first]), np.array([second]))
    lengths = {name: float(values[0]) for name, values in found.items()}
    if measures.shape is None:
        a, b = front.points[[first, second]]
        lengths["geodesic"] = geodesic_distance(a, b, measures.p, exact=True)
    true = max(lengths["geodesic"], 1e-300)
    if np.isinf(true):
        finding(
            f"{span} there is no way along the front: they lie on different pieces. AGE-MOEA-II "
            f"takes them to be {lengths['two-chord']:.2f} apart, and AGE-MOEA {lengths['lp']:.2f}."
        )
    elif measures.shape:
        finding(
            f"{span} the way along the front is {true:.2f}. AGE-MOEA-II takes it to be "
            f"{lengths['two-chord']:.2f}, and AGE-MOEA {lengths['lp']:.2f}."
        )
    else:
        finding(
            f"{span} at p = {measures.p:.2f}, the chord is "
            f"{abs(1 - lengths['chord'] / true):.1%} shorter than the way along the surface."
        )
    left, right = st.columns([4, 1])
    with left:
        picture = figures.paths_figure(front, first, second)
        scene(picture, "paths", "Four ways between two points", height=_HEIGHT, on_pick=picked.add)
    for name, title in MEASURES.items():
        compared = name != "geodesic" and np.isfinite(true)
        off = f"{round(lengths[name] / true - 1, 4) + 0:+.2%}" if compared else None
        length = f"{lengths[name]:.4f}" if np.isfinite(lengths[name]) else "none"
        with right:
            metric(title + _WHOSE.get(name, ""), length, off, delta_color="off")


def field_view(front: MeasuredFront, identity: Hashable) -> None:
    picked = Picked("start", identity)
    with st.sidebar:
        measure = address.choice("Colour by", MEASURES, "measure")
    origin = [*_rows(front, picked), int(front.points[:, -1].argmax())][0]
    picture, maps, fields = figures.field_figures(front, origin, measure)
    far = int(np.nanargmax(fields["geodesic"]))
    finding(
        f"The farthest place from #{front.ids[origin]} is "
        f"{fields['geodesic'][far]:.3f} away along the "
        f"front, {fields['chord'][far]:.3f} by chord and {fields['lp'][far]:.3f} by Lp distance."
    )
    left, right = st.columns([3, 2])
    with left:
        scene(
            picture,
            "field",
            "The front, coloured by distance",
            height=_HEIGHT,
            on_pick=picked.add,
        )
    with right:
        scene(maps, "fields", "The same under each measure", height=_HEIGHT)


def pairs_view(front: MeasuredFront, identity: Hashable) -> None:
    total, on_lp = len(front.ids) * (len(front.ids) - 1) // 2, front.measures.shape is None
    measures = (
        front.measures if on_lp else front.measures.only(thinned(len(front.ids), _MOST_TABLED))
    )
    first, second = some_pairs(len(measures.points), _MOST_PAIRS)
    lengths = memoised("pairs", identity, lambda: measures.between(first, second))
    joined = np.isfinite(lengths["geodesic"])
    if not joined.any():
        raise InputError("No two of these points lie on one piece, so no way joins them.")
    lengths = {name: values[joined] for name, values in lengths.items()}
    true = np.maximum(lengths["geodesic"], 1e-12)
    worst = {name: (np.abs(lengths[name] - true) / true).max() for name in _APPROXIMATE}
    finding(
        f"{f'At p = {measures.p:.2f}' if on_lp else 'Against the way along the front,'} two chords "
        f"are off by {worst['two-chord']:.1%} at worst, one chord by "
        f"{worst['chord']:.1%} and the Lp distance by {worst['lp']:.1%}."
    )
    places, label = st.columns(2 if on_lp else 1), "Each measure against the geodesic"
    with places[0]:
        scene(figures.pairs_figure(lengths), "pairs", label, height=_HEIGHT)
    note = f"{len(first):,} of the {total:,} pairs."
    if on_lp:
        exponents = np.array(_EXPONENTS)
        shortfall = memoised("shortfall", identity, lambda: shortfall_by_p(front.points, exponents))
        with places[1]:
            picture = figures.shortfall_figure(exponents, shortfall, measures.p)
            scene(picture, "shortfall", "Error as p varies", height=_HEIGHT)
        note = f"Left: {note} Right: up to 100 pairs, slid onto each surface."
    elif not joined.all():
        note += f" {(~joined).sum():,} of those lie on different pieces, and are left out."
    st.caption(note)


def _show_a_telling_case() -> None:
    address.set_choice("source", "sandbox")
    sandbox_state.change(from_query({"true_p": str(TELLING_P)}))
    address.set_choice("against", "lp")


def matters_view(front: MeasuredFront, identity: Hashable) -> None:
    count, rows = len(front.ids), thinned(len(front.ids), _MOST_TABLED)
    front = front.only(rows)
    tables = memoised("tables", identity, lambda: DistanceTables(front.measures))
    if count < 3:
        raise InputError("With two points, each has only one neighbour to choose.")
    with st.sidebar:
        measure = address.choice(
            "Set against the true geodesic", _APPROXIMATE, "against", default="lp"
        )
        keep = address.slider("Points to keep", "keep", 2, len(rows), max(len(rows) // 4, 2))
    subsets = {name: tables.subset(name, keep) for name in MEASURES}
    shared = {
        name: len(np.intersect1d(each.rows, subsets["geodesic"].rows))
        for name, each in subsets.items()
    }
    finding(
        f"{MEASURES[measure]}: {len(tables.misled(measure))} of "
        f"{len(rows)} points get another nearest "
        f"neighbour than along the front, and {keep - shared[measure]} of the {keep} kept differ."
    )
    if len(tables.misled(measure)) < _FEW * len(rows):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown("On this front the choice of measure hardly matters.", width="content")
            st.button(f"Show one where it does: p = {TELLING_P:g}", on_click=_show_a_telling_case)
    left, right = st.columns(2)
    with left:
        scene(
            figures.neighbours_figure(front, tables, measure),
            "neighbours",
            "Changed neighbours",
            height=fill(23),
        )
    with right:
        picture = figures.subset_figure(front, subsets[measure], subsets["geodesic"], measure)
        scene(picture, "subset", "The points that greedy selection keeps", height=fill(23))
    table = {
        "Measure": list(MEASURES.values()),
        "Neighbours changed": [len(tables.misled(name)) for name in MEASURES],
        "Kept in common": list(shared.values()),
        "Least gap ↑": [f"{each.least_gap:.4f}" for each in subsets.values()],
        "Unevenness of gaps ↓": [f"{each.unevenness:.1%}" for each in subsets.values()],
    }
    small_table(pd.DataFrame(table), hide_index=True)
    note_thinning(count, _MOST_TABLED)
