"""MaF1-9 (Cheng, Li, Tian, Zhang, Yang, Jin and Yao 2017)."""

from functools import partial
from typing import Any

import autograd.numpy as anp
import numpy as np
from numpy import pi

from explorer.arrays import Floats
from explorer.limits import MAX_OBJECTIVES
from explorer.problems.base import Values
from explorer.problems.entry import ProblemEntry, circular_for_two, linear_for_two
from explorer.problems.suites import dtlz, fronts, polygon
from explorer.problems.suites.shapes import (
    collapsed,
    nested_products,
    rastrigin_distance,
    simplex,
    sphere,
    split,
    squared_distance,
)

POLYGON_BOX = 10_000.0


def _doubling(n_obj: int) -> Floats:
    return np.exp2(np.arange(1.0, n_obj + 1))


def maf1(X: Any, n_obj: int) -> Values:
    position, distance = split(X, n_obj)
    return Values((1 + squared_distance(distance)) * (1 - simplex(position)))


def maf2(X: Any, n_obj: int) -> Values:
    """Each objective has its own group of distance variables; the last takes what is left over."""
    position, distance = split(X, n_obj)
    count = distance.shape[1]
    size = count // n_obj
    group = np.minimum(np.arange(count) // size, n_obj - 1) if size else np.full(count, n_obj - 1)
    g = anp.dot((distance / 2 - 0.25) ** 2, np.eye(n_obj)[group])
    return Values((1 + g) * sphere(position / 2 + 0.25))


def maf3(X: Any, n_obj: int) -> Values:
    return Values(dtlz.bend_inwards(dtlz.dtlz3(X, n_obj).F))


def maf4(X: Any, n_obj: int) -> Values:
    position, distance = split(X, n_obj)
    return Values(_doubling(n_obj) * (1 + rastrigin_distance(distance)) * (1 - sphere(position)))


def maf5(X: Any, n_obj: int) -> Values:
    return Values(_doubling(n_obj)[::-1] * dtlz.dtlz4(X, n_obj).F)


def maf6(X: Any, n_obj: int) -> Values:
    position, distance = split(X, n_obj)
    g = squared_distance(distance)
    return Values((1 + 100 * g) * sphere(collapsed(position, g)))


def maf8(X: Any, n_obj: int) -> Values:
    x, y = polygon.vertices(n_obj).T
    return Values(anp.sqrt((X[:, :1] - x) ** 2 + (X[:, 1:] - y) ** 2))


def maf9(X: Any, n_obj: int) -> Values:
    return Values(anp.abs(polygon.edge_distances(X, n_obj)))


def _redraw_forbidden(X: Floats, rng: np.random.Generator, n_obj: int) -> Floats:
    repaired = X.copy()
    rows = np.flatnonzero(polygon.forbidden(X, n_obj))
    while len(rows):
        repaired[rows] = rng.uniform(-POLYGON_BOX, POLYGON_BOX, (len(rows), 2))
        rows = rows[polygon.forbidden(repaired[rows], n_obj)]
    return repaired


def _maf1_front(n_obj: int) -> Floats:
    return 1 - fronts.simplex_front(n_obj)


def _maf2_front(n_obj: int) -> Floats:
    """The sphere between the angles π/8 and 3π/8, which few directions hit past five objectives."""
    norms = np.sqrt(np.cumsum(fronts.interior_directions(n_obj) ** 2, axis=1))
    cosines = (norms[:, :-1] / norms[:, 1:])[:, ::-1]
    low, high = np.cos(3 * pi / 8), np.cos(pi / 8)
    if n_obj <= 5:
        cosines = cosines[((low <= cosines) & (cosines <= high)).all(axis=1)]
    else:
        cosines = low + (high - low) * cosines
    return nested_products(cosines, np.sqrt(1 - cosines**2))


def _maf4_front(n_obj: int) -> Floats:
    return _doubling(n_obj) * fronts.inverted_sphere_front(n_obj)


def _maf5_front(n_obj: int) -> Floats:
    return _doubling(n_obj)[::-1] * fronts.sphere_front(n_obj)


def _polygon_front(values: Any, n_obj: int) -> Floats:
    grid = 2 * fronts.unit_cube(2) - 1
    return values(grid[polygon.contains(grid, n_obj)], n_obj).F


_in_the_plane = partial(
    ProblemEntry,
    bounds=(-POLYGON_BOX, POLYGON_BOX),
    n_obj_range=(3, MAX_OBJECTIVES),
    usual_n_obj=10,
    n_var=2,
    fixed_n_var=True,
)

ENTRIES = (
    ProblemEntry(
        title="MaF1",
        description="A flat triangle upside down, which many uniform directions miss.",
        tags=("linear", "inverted"),
        values=maf1,
        front=_maf1_front,
        exponent=linear_for_two,
    ),
    ProblemEntry(
        title="MaF2",
        description="A patch of the sphere; each objective must converge on its own.",
        tags=("concave", "partial"),
        values=maf2,
        front=_maf2_front,
        front_note="The conventional sample is coarse with four or five objectives.",
    ),
    ProblemEntry(
        title="MaF3",
        description="A convex front behind many local fronts.",
        tags=("convex", "multimodal"),
        values=maf3,
        front=dtlz.convex_front,
    ),
    ProblemEntry(
        title="MaF4",
        description="An inverted sphere, each objective twice the size of the one before.",
        tags=("convex", "inverted", "multimodal", "scaled"),
        values=maf4,
        front=_maf4_front,
    ),
    ProblemEntry(
        title="MaF5",
        description="DTLZ4 with each objective half the size of the one before.",
        tags=("concave", "biased", "scaled"),
        values=maf5,
        front=_maf5_front,
        exponent=2.0,
    ),
    ProblemEntry(
        title="MaF6",
        description="A curve on the sphere, with a steep penalty for leaving it.",
        tags=("concave", "degenerate"),
        values=maf6,
        front=fronts.arc_front,
        front_note=dtlz.ARC_NOTE,
        exponent=circular_for_two,
    ),
    ProblemEntry(
        title="MaF7",
        description="The separate patches of DTLZ7, under the suite's own name.",
        tags=("disconnected", "mixed"),
        values=dtlz.dtlz7,
        front=dtlz.patches_front,
        front_note=dtlz.PATCHES_NOTE,
        n_distance=20,
    ),
    _in_the_plane(
        title="MaF8",
        description="Distances to the corners of a polygon, whose inside is the Pareto set.",
        tags=("degenerate",),
        values=maf8,
        front=partial(_polygon_front, maf8),
    ),
    _in_the_plane(
        title="MaF9",
        description="Distances to the sides of a polygon, whose inside is the Pareto set.",
        tags=("linear", "degenerate"),
        values=maf9,
        front=partial(_polygon_front, maf9),
        repair=_redraw_forbidden,
        smooth=False,
    ),
)
