"""The views of the Distances page."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

from explorer.figures import distances as figures
from explorer.figures.common.space import normalised_space, thinned
from explorer.figures.distances import SurfacePoints
from explorer.geometry.comparison import (
    MEASURES,
    DistanceTables,
    all_measures,
    facing_pair,
    shortfall_by_p,
    some_pairs,
)
from explorer.geometry.front_models import FrontModels
from explorer.geometry.geodesic import geodesic_distance
from explorer.geometry.lp import project
from explorer.objectives import Objectives
from explorer.ui.components.scene import fill, scene
from explorer.ui.components.sources import Points, choose_space
from explorer.ui.layout import finding, note_thinning
from explorer.ui.state import address
from explorer.ui.state.memo import memoised
from explorer.ui.state.picking import Picked

_HEIGHT = fill(14.5)
_MOST_PAIRS = 800
_MOST_TABLED = 120
_EXPONENTS = (0.3, 0.4, 0.5, 0.7, 1.0, 1.4, 2.0, 3.0, 4.0, 6.0, 8.0)
_APPROXIMATE = {name: title for name, title in MEASURES.items() if name != "geodesic"}


def onto_surface(points: Points, models: FrontModels) -> SurfacePoints:
    """The points, normalised and slid onto their fitted surface, without constant objectives."""
    names = tuple(np.array(points.objectives.names)[models.fit.frame.varying].tolist())
    space = normalised_space(choose_space(Objectives(names, (False,) * len(names))))
    p = models.fit.p
    return SurfacePoints(replace(space, parallel=False), project(models.points, p), points.ids, p)


def _rows(surface: SurfacePoints, picked: Picked) -> list[int]:
    return [int(row) for solution in picked.ids for row in np.flatnonzero(surface.ids == solution)]


def two_points_view(surface: SurfacePoints, identity: Hashable) -> None:
    picked = Picked("ends", identity, most=2)
    # Until there are two clicks, points stand in.
    usual = facing_pair(surface.points, surface.space.shown)
    first, second = list(dict.fromkeys([*_rows(surface, picked), *usual, 0, 1]))[:2]
    a, b = surface.points[[first]], surface.points[[second]]
    lengths = {name: float(values[0]) for name, values in all_measures(a, b, surface.p).items()}
    true = lengths["geodesic"] = max(geodesic_distance(a[0], b[0], surface.p, exact=True), 1e-300)
    finding(
        f"From #{surface.ids[first]} to #{surface.ids[second]} at p = {surface.p:.2f}, the "
        f"chord is "
        f"{abs(1 - lengths['chord'] / true):.1%} shorter than the way along the surface."
    )
    left, right = st.columns([4, 1])
    with left:
        picture = figures.paths_figure(surface, first, second)
        scene(picture, "paths", "Four ways between two points", height=_HEIGHT, on_pick=picked.add)
    for name, title in MEASURES.items():
        off = None if name == "geodesic" else f"{round(lengths[name] / true - 1, 4) + 0:+.2%}"
        right.metric(title, f"{lengths[name]:.4f}", off, delta_color="off")


def field_view(surface: SurfacePoints, identity: Hashable) -> None:
    picked = Picked("start", identity)
    with st.sidebar:
        measure = address.choice("Colour by", MEASURES, "measure")
    origin = [*_rows(surface, picked), int(surface.points[:, -1].argmax())][0]
    picture, maps, fields = figures.field_figures(surface, origin, measure)
    far = int(fields["geodesic"].argmax())
    finding(
        f"The farthest place from #{surface.ids[origin]} is "
        f"{fields['geodesic'][far]:.3f} away along the "
        f"surface, {fields['chord'][far]:.3f} by chord and {fields['lp'][far]:.3f} by Lp distance."
    )
    left, right = st.columns([3, 2])
    with left:
        scene(
            picture,
            "field",
            "The surface, coloured by distance",
            height=_HEIGHT,
            on_pick=picked.add,
        )
    with right:
        scene(maps, "fields", "The same under each measure", height=_HEIGHT)


def pairs_view(surface: SurfacePoints, identity: Hashable) -> None:
    first, second = some_pairs(len(surface.ids), _MOST_PAIRS)
    exponents = np.array(_EXPONENTS)
    lengths, shortfall = memoised(
        "pairs",
        identity,
        lambda: (
            all_measures(surface.points[first], surface.points[second], surface.p),
            shortfall_by_p(surface.points, exponents),
        ),
    )
    true = np.maximum(lengths["geodesic"], 1e-12)
    worst = {
        name: (np.abs(lengths[name] - lengths["geodesic"]) / true).max() for name in _APPROXIMATE
    }
    finding(
        f"At p = {surface.p:.2f} two chords are off by "
        f"{worst['two-chord']:.1%} at worst, one chord by "
        f"{worst['chord']:.1%} and the Lp distance by {worst['lp']:.1%}."
    )
    left, right = st.columns(2)
    with left:
        scene(
            figures.pairs_figure(lengths),
            "pairs",
            "Each measure against the geodesic",
            height=_HEIGHT,
        )
    with right:
        scene(
            figures.shortfall_figure(exponents, shortfall, surface.p),
            "shortfall",
            "Error as p varies",
            height=_HEIGHT,
        )
    total = len(surface.ids) * (len(surface.ids) - 1) // 2
    st.caption(
        f"Left: {len(first):,} of the {total:,} pairs. Right: up to "
        "100 pairs, slid onto each surface."
    )


def matters_view(surface: SurfacePoints, identity: Hashable) -> None:
    count, rows = len(surface.ids), thinned(len(surface.ids), _MOST_TABLED)
    surface = replace(surface, points=surface.points[rows], ids=surface.ids[rows])
    tables = memoised("tables", identity, lambda: DistanceTables(surface.points, surface.p))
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
        f"neighbour than along the surface, and {keep - shared[measure]} of the {keep} kept differ."
    )
    left, right = st.columns(2)
    with left:
        scene(
            figures.neighbours_figure(surface, tables, measure),
            "neighbours",
            "Changed neighbours",
            height=fill(23),
        )
    with right:
        picture = figures.subset_figure(surface, subsets[measure], subsets["geodesic"], measure)
        scene(picture, "subset", "The points that greedy selection keeps", height=fill(23))
    table = {
        "Measure": list(MEASURES.values()),
        "Neighbours changed": [len(tables.misled(name)) for name in MEASURES],
        "Kept in common": list(shared.values()),
        "Least gap ↑": [f"{each.least_gap:.4f}" for each in subsets.values()],
        "Unevenness of gaps ↓": [f"{each.unevenness:.1%}" for each in subsets.values()],
    }
    st.table(pd.DataFrame(table), hide_index=True)
    note_thinning(count, _MOST_TABLED)
