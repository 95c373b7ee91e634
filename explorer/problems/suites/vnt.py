"""VNT1-3 (Viennet, Fonteix and Marc 1996): three objectives of two variables."""

from collections.abc import Callable
from functools import partial
from typing import Any

import autograd.numpy as anp

from explorer.arrays import Floats
from explorer.problems.base import Values
from explorer.problems.entry import ProblemEntry
from explorer.problems.suites.fronts import non_dominated, unit_cube
from explorer.problems.suites.shapes import side_by_side


def vnt1(X: Any) -> Values:
    u, v = X[:, 0], X[:, 1]
    return Values(
        side_by_side(u**2 + (v - 1) ** 2, u**2 + (v + 1) ** 2 + 1, (u - 1) ** 2 + v**2 + 2)
    )


def vnt2(X: Any) -> Values:
    u, v = X[:, 0], X[:, 1]
    f1 = (u - 2) ** 2 / 2 + (v + 1) ** 2 / 13 + 3
    f2 = (u + v - 3) ** 2 / 36 + (v - u + 2) ** 2 / 8 - 17
    f3 = (u + 2 * v - 1) ** 2 / 175 + (2 * v - u) ** 2 / 17 - 13
    return Values(side_by_side(f1, f2, f3))


def vnt3(X: Any) -> Values:
    u, v = X[:, 0], X[:, 1]
    r = u**2 + v**2
    f2 = (3 * u - 2 * v + 4) ** 2 / 8 + (u - v + 1) ** 2 / 27 + 15
    return Values(side_by_side(r / 2 + anp.sin(r), f2, 1 / (r + 1) - 1.1 * anp.exp(-r)))


def _grid_front(values: Callable[[Any], Values], reach: float) -> Floats:
    return non_dominated(values(reach * (2 * unit_cube(2) - 1)).F)


def _entry(values: Callable[[Any], Values], reach: float, **details: Any) -> ProblemEntry:
    return ProblemEntry(
        values=values,
        front=partial(_grid_front, values, reach),
        front_note="The conventional sample: the best points of a 100 × 100 grid, so it is coarse.",
        bounds=(-reach, reach),
        n_obj_range=(3, 3),
        n_var=2,
        fixed_n_var=True,
        **details,
    )


ENTRIES = (
    _entry(
        vnt1,
        2,
        title="VNT1",
        description="Squared distances to three points: a convex triangular sheet.",
        tags=("convex", "inverted"),
    ),
    _entry(
        vnt2,
        4,
        title="VNT2",
        description="Three quadratics that give a narrow sheet with long tails.",
        tags=("convex", "partial"),
    ),
    _entry(
        vnt3,
        3,
        title="VNT3",
        description="A front of thin, twisting curves.",
        tags=("degenerate", "mixed"),
    ),
)
