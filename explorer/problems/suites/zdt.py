"""ZDT1-4 and 6 (Zitzler, Deb and Thiele 2000)."""

from functools import partial
from typing import Any

import autograd.numpy as anp
import numpy as np
from numpy import pi

from explorer.arrays import Floats
from explorer.problems.base import Values
from explorer.problems.entry import ProblemEntry
from explorer.problems.suites.fronts import non_dominated, unit_interval
from explorer.problems.suites.shapes import side_by_side

ZDT6_LEAST_F1 = 0.280775


def _mean_distance(X: Any) -> Any:
    return X[:, 1:].sum(axis=1) / (X.shape[1] - 1)


def _convex(f1: Any, g: Any) -> Any:
    return side_by_side(f1, g - anp.sqrt(f1 * g))


def _concave(f1: Any, g: Any) -> Any:
    return side_by_side(f1, g - f1**2 / g)


def _wavy(f1: Any, g: Any) -> Any:
    return side_by_side(f1, g - anp.sqrt(f1 * g) - f1 * anp.sin(10 * pi * f1))


def zdt1(X: Any) -> Values:
    return Values(_convex(X[:, 0], 1 + 9 * _mean_distance(X)))


def zdt2(X: Any) -> Values:
    return Values(_concave(X[:, 0], 1 + 9 * _mean_distance(X)))


def zdt3(X: Any) -> Values:
    return Values(_wavy(X[:, 0], 1 + 9 * _mean_distance(X)))


def zdt4(X: Any) -> Values:
    z = X[:, 1:]
    return Values(_convex(X[:, 0], 1 + (z**2 + 10 - 10 * anp.cos(4 * pi * z)).sum(axis=1)))


def zdt6(X: Any) -> Values:
    f1 = 1 - anp.exp(-4 * X[:, 0]) * anp.sin(6 * pi * X[:, 0]) ** 6
    return Values(_concave(f1, 1 + 9 * _mean_distance(X) ** 0.25))


def _convex_front() -> Floats:
    return _convex(unit_interval(), 1)


def _concave_front(start: float = 0.0) -> Floats:
    return _concave(unit_interval(start), 1)


def _wavy_front() -> Floats:
    return non_dominated(_wavy(unit_interval(), 1))


def _zdt4_bounds(n_obj: int, n_var: int) -> tuple[Floats, Floats]:
    first = np.arange(n_var) == 0
    return np.where(first, 0.0, -5.0), np.where(first, 1.0, 5.0)


_entry = partial(ProblemEntry, n_obj_range=(2, 2), n_var=30)

ENTRIES = (
    _entry(
        title="ZDT1",
        description="A convex curve, the usual first test with two objectives.",
        tags=("convex",),
        values=zdt1,
        front=_convex_front,
    ),
    _entry(
        title="ZDT2",
        description="A concave parabola, whose middle no weighted sum reaches. To see it, run "
        "MOEA/D with the parameter Scalarisation at weighted-sum.",
        tags=("concave",),
        values=zdt2,
        front=_concave_front,
    ),
    _entry(
        title="ZDT3",
        description="Five separate pieces of a wavy curve.",
        tags=("disconnected",),
        values=zdt3,
        front=_wavy_front,
    ),
    _entry(
        title="ZDT4",
        description="The front of ZDT1 behind a great many local fronts.",
        tags=("convex", "multimodal"),
        values=zdt4,
        front=_convex_front,
        bounds=_zdt4_bounds,
        n_var=10,
    ),
    _entry(
        title="ZDT6",
        description="A concave curve on which solutions crowd towards one end.",
        tags=("concave", "biased"),
        values=zdt6,
        front=partial(_concave_front, ZDT6_LEAST_F1),
        n_var=10,
        smooth=False,
    ),
)
