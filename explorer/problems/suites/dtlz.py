"""DTLZ1-7 (Deb, Thiele, Laumanns and Zitzler 2005) and convex DTLZ2 (Deb and Jain 2014)."""

from typing import Any

import autograd.numpy as anp
import numpy as np
from numpy import pi

from explorer.arrays import Floats
from explorer.problems.base import Values
from explorer.problems.entry import ProblemEntry, circular_for_two
from explorer.problems.suites.fronts import arc_front, simplex_front, sphere_front, unit_cube
from explorer.problems.suites.shapes import (
    collapsed,
    rastrigin_distance,
    row_sum,
    simplex,
    sphere,
    split,
    squared_distance,
)

BIAS = 100
ARC_NOTE = "Past three objectives this curve is the conventional set; the true front is larger."
PATCHES_NOTE = "With many objectives the sample has few points on each patch, or misses some."


def dtlz1(X: Any, n_obj: int) -> Values:
    position, distance = split(X, n_obj)
    return Values((1 + rastrigin_distance(distance)) / 2 * simplex(position))


def dtlz2(X: Any, n_obj: int) -> Values:
    position, distance = split(X, n_obj)
    return Values((1 + squared_distance(distance)) * sphere(position))


def dtlz3(X: Any, n_obj: int) -> Values:
    position, distance = split(X, n_obj)
    return Values((1 + rastrigin_distance(distance)) * sphere(position))


def dtlz4(X: Any, n_obj: int) -> Values:
    position, distance = split(X, n_obj)
    return Values((1 + squared_distance(distance)) * sphere(position**BIAS))


def dtlz5(X: Any, n_obj: int) -> Values:
    position, distance = split(X, n_obj)
    g = squared_distance(distance)
    return Values((1 + g) * sphere(collapsed(position, g)))


def dtlz6(X: Any, n_obj: int) -> Values:
    position, distance = split(X, n_obj)
    g = row_sum(distance**0.1)
    return Values((1 + g) * sphere(collapsed(position, g)))


def dtlz7(X: Any, n_obj: int) -> Values:
    position, distance = split(X, n_obj)
    g = 1 + 9 / distance.shape[1] * row_sum(distance)
    last = n_obj * (1 + g) - row_sum(position * (1 + anp.sin(3 * pi * position)))
    return Values(anp.concatenate([position, last], axis=1))


def convex_dtlz2(X: Any, n_obj: int) -> Values:
    return Values(bend_inwards(dtlz2(X, n_obj).F))


def bend_inwards(F: Any) -> Any:
    """The fourth power of every objective but the last, and the square of that."""
    squares = F**2
    return anp.concatenate([squares[:, :-1] ** 2, squares[:, -1:]], axis=1)


def convex_front(n_obj: int) -> Floats:
    """The surface √f₁ + … + √fₘ₋₁ + fₘ = 1."""
    shares = simplex_front(n_obj)
    shares[:, -1] **= 2
    F = shares / row_sum(shares)
    F[:, :-1] **= 2
    return F


def patches_front(n_obj: int) -> Floats:
    """The front of DTLZ7: each position is optimal on two intervals."""
    first_end, second_start, second_end = 0.251412, 0.631627, 0.859401
    gap = second_start - first_end
    position = unit_cube(n_obj - 1) * (second_end - gap)
    position[position > first_end] += gap
    return dtlz7(np.column_stack([position, np.zeros(len(position))]), n_obj).F


def _half_simplex_front(n_obj: int) -> Floats:
    return simplex_front(n_obj) / 2


ENTRIES = (
    ProblemEntry(
        title="DTLZ1",
        description="A flat triangle behind many local fronts; runs start far away.",
        tags=("linear", "multimodal"),
        values=dtlz1,
        front=_half_simplex_front,
        exponent=1.0,
        n_distance=5,
    ),
    ProblemEntry(
        title="DTLZ2",
        description="The positive part of the unit sphere, and easy to reach.",
        tags=("concave",),
        values=dtlz2,
        front=sphere_front,
        exponent=2.0,
    ),
    ProblemEntry(
        title="DTLZ3",
        description="The sphere behind many local fronts; runs start far away.",
        tags=("concave", "multimodal"),
        values=dtlz3,
        front=sphere_front,
        exponent=2.0,
    ),
    ProblemEntry(
        title="DTLZ4",
        description="The sphere, with nearly all solutions crowded at its edges.",
        tags=("concave", "biased"),
        values=dtlz4,
        front=sphere_front,
        exponent=2.0,
    ),
    ProblemEntry(
        title="DTLZ5",
        description="A front that is only a curve on the sphere.",
        tags=("concave", "degenerate"),
        values=dtlz5,
        front=arc_front,
        front_note=ARC_NOTE,
        exponent=circular_for_two,
    ),
    ProblemEntry(
        title="DTLZ6",
        description="The curve of DTLZ5, much harder to reach.",
        tags=("concave", "degenerate", "biased"),
        values=dtlz6,
        front=arc_front,
        front_note=ARC_NOTE,
        exponent=circular_for_two,
        smooth=False,
    ),
    ProblemEntry(
        title="DTLZ7",
        description="Separate patches: four with three objectives, doubling with each one more.",
        tags=("disconnected", "mixed"),
        values=dtlz7,
        front=patches_front,
        front_note=PATCHES_NOTE,
        n_distance=20,
    ),
    ProblemEntry(
        title="Convex DTLZ2",
        description="DTLZ2 bent inwards: flat near its edges and sharply curved in between.",
        tags=("convex",),
        values=convex_dtlz2,
        front=convex_front,
    ),
)
