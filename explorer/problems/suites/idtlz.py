"""Inverted DTLZ1-4 (Jain and Deb 2014).

IDTLZ2-4 invert about 1 + g. Inverting about (1 + g) / 2, as some implementations do, makes
objectives negative, so that they improve as g grows and g = 0 is no longer the front.
"""

from typing import Any

from explorer.arrays import Floats
from explorer.problems.base import Values
from explorer.problems.entry import ProblemEntry, linear_for_two
from explorer.problems.suites.dtlz import BIAS
from explorer.problems.suites.fronts import inverted_sphere_front, simplex_front
from explorer.problems.suites.shapes import (
    rastrigin_distance,
    simplex,
    sphere,
    split,
    squared_distance,
)


def idtlz1(X: Any, n_obj: int) -> Values:
    position, distance = split(X, n_obj)
    return Values((1 + rastrigin_distance(distance)) / 2 * (1 - simplex(position)))


def idtlz2(X: Any, n_obj: int) -> Values:
    position, distance = split(X, n_obj)
    return Values((1 + squared_distance(distance)) * (1 - sphere(position)))


def idtlz3(X: Any, n_obj: int) -> Values:
    position, distance = split(X, n_obj)
    return Values((1 + rastrigin_distance(distance)) * (1 - sphere(position)))


def idtlz4(X: Any, n_obj: int) -> Values:
    position, distance = split(X, n_obj)
    return Values((1 + squared_distance(distance)) * (1 - sphere(position**BIAS)))


def _idtlz1_front(n_obj: int) -> Floats:
    return (1 - simplex_front(n_obj)) / 2


ENTRIES = (
    ProblemEntry(
        title="IDTLZ1",
        description="The triangle of DTLZ1 upside down, behind the same local fronts.",
        tags=("linear", "inverted", "multimodal"),
        values=idtlz1,
        front=_idtlz1_front,
        exponent=linear_for_two,
        n_distance=5,
    ),
    ProblemEntry(
        title="IDTLZ2",
        description="The sphere of DTLZ2 turned to bulge towards the ideal point.",
        tags=("convex", "inverted"),
        values=idtlz2,
        front=inverted_sphere_front,
    ),
    ProblemEntry(
        title="IDTLZ3",
        description="The inverted sphere behind many local fronts.",
        tags=("convex", "inverted", "multimodal"),
        values=idtlz3,
        front=inverted_sphere_front,
        n_distance=9,
    ),
    ProblemEntry(
        title="IDTLZ4",
        description="The inverted sphere, with nearly all solutions crowded at its edges.",
        tags=("convex", "inverted", "biased"),
        values=idtlz4,
        front=inverted_sphere_front,
        n_distance=9,
    ),
)
