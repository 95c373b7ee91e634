"""SMOP1-8 (Tian, Zhang, Wang and Jin 2020): most variables are exactly zero at the optimum.

The problems differ in the front's shape and in g, a function of the distance variables z and of
the number k of them that are not zero at the optimum.
"""

from collections.abc import Callable
from functools import partial
from math import ceil
from typing import Any

import autograd.numpy as anp
import numpy as np
from autograd.tracer import getval
from numpy import pi

from explorer.arrays import Bools, Floats
from explorer.parameters import Parameter
from explorer.problems.base import Values
from explorer.problems.entry import ProblemEntry
from explorer.problems.suites import fronts
from explorer.problems.suites.shapes import bowl, row_sum, simplex, sphere, split

OPTIMUM = pi / 3
BLOCK = 10
SPARSITY = Parameter(
    "theta", "Sparsity θ", 0.1, 0.001, 1.0, "The share of variables that are not zero at best."
)


def _multimodal(d: Any) -> Any:
    return 2 * d**2 + anp.sin(2 * pi * d) ** 2


def _deceptive(d: Any) -> Any:
    return 4 - d - 4 * anp.exp(-100 * d**2)


def _among_smallest(terms: Any, count: int) -> Bools:
    return np.argsort(getval(terms), axis=1, kind="stable").argsort(axis=1) < count


def _g1(z: Any, k: int) -> Any:
    return row_sum((z[:, :k] - OPTIMUM) ** 2) + row_sum(_multimodal(z[:, k:]))


def _g2(z: Any, k: int) -> Any:
    return row_sum(_multimodal(z[:, :k] - OPTIMUM)) + row_sum(_deceptive(z[:, k:]))


def _g3(z: Any, k: int) -> Any:
    padded = anp.concatenate([z[:, k:], np.zeros((len(z), (k - z.shape[1]) % BLOCK))], axis=1)
    trap = 50 - (padded**2).reshape(len(z), padded.shape[1] // BLOCK, BLOCK).sum(axis=2)
    return row_sum((z[:, :k] - OPTIMUM) ** 2) + row_sum(trap * (trap < 50))


def _g4(z: Any, k: int) -> Any:
    terms = _deceptive(z)
    return row_sum(terms * _among_smallest(terms, z.shape[1] - k))


def _g5(z: Any, k: int) -> Any:
    return row_sum((z - OPTIMUM) ** 2 * _multimodal(z)) + np.abs(k - row_sum(z != 0))


def _g6(z: Any, k: int) -> Any:
    d = z - OPTIMUM
    terms = d**2 + np.linspace(0, 1, z.shape[1]) * anp.sin(6 * pi * d) ** 2
    return row_sum(terms * ((z != 0) | _among_smallest(terms, k)))


def _g7(z: Any, k: int) -> Any:
    following = anp.concatenate([z[:, k + 1 :], z[:, k : k + 1]], axis=1)
    chained = _multimodal(z[:, k:] - 0.9 * following)
    return row_sum(_multimodal(z[:, :k] - OPTIMUM)) + row_sum(chained)


def _g8(z: Any, k: int) -> Any:
    current, following = z[:, :-1], z[:, 1:]
    wrapped = _deceptive(current[:, :k] - (following[:, :k] + pi) % 2)
    return row_sum(wrapped) + row_sum(_deceptive(current[:, k:] - 0.9 * following[:, k:]))


def _smop(
    shape: Callable[[Any], Any], g: Callable[[Any, int], Any], X: Any, n_obj: int, theta: float
) -> Values:
    position, z = split(X, n_obj)
    return Values((1 + g(z, ceil(theta * z.shape[1])) / z.shape[1]) * shape(position))


def _front(sample: Callable[[int], Floats], n_obj: int, theta: float) -> Floats:
    return sample(n_obj)


def _bounds(n_obj: int, n_var: int) -> tuple[Floats, Floats]:
    position = np.arange(n_var) < n_obj - 1
    return np.where(position, 0.0, -1.0), np.where(position, 1.0, 2.0)


_entry = partial(ProblemEntry, bounds=_bounds, usual_n_obj=2, n_var=100, options=(SPARSITY,))
_linear = partial(_entry, front=partial(_front, fronts.simplex_front), exponent=1.0)
_convex = partial(_entry, front=partial(_front, fronts.bowl_front), smooth=False)
_concave = partial(_entry, front=partial(_front, fronts.sphere_front), exponent=2.0)

ENTRIES = (
    _linear(
        title="SMOP1",
        description="A flat front; local optima surround the variables that should be zero.",
        tags=("linear", "sparse", "multimodal"),
        values=partial(_smop, simplex, _g1),
    ),
    _linear(
        title="SMOP2",
        description="A flat front; slopes lead away from zero.",
        tags=("linear", "sparse", "multimodal", "deceptive"),
        values=partial(_smop, simplex, _g2),
    ),
    _linear(
        title="SMOP3",
        description="A flat front; blocks of ten variables pay off only when all are zero.",
        tags=("linear", "sparse", "deceptive"),
        values=partial(_smop, simplex, _g3),
        smooth=False,
    ),
    _convex(
        title="SMOP4",
        description="A convex front; any variables may be the zero ones, if there are enough.",
        tags=("convex", "sparse", "deceptive"),
        values=partial(_smop, bowl, _g4),
    ),
    _convex(
        title="SMOP5",
        description="A convex front; the number of non-zero variables must be exactly right.",
        tags=("convex", "sparse", "multimodal"),
        values=partial(_smop, bowl, _g5),
    ),
    _convex(
        title="SMOP6",
        description="A convex front; the later a non-zero variable, the more rugged it is.",
        tags=("convex", "sparse", "multimodal"),
        values=partial(_smop, bowl, _g6),
    ),
    _concave(
        title="SMOP7",
        description="A sphere; each variable's optimum depends on the next.",
        tags=("concave", "sparse", "multimodal", "non-separable"),
        values=partial(_smop, sphere, _g7),
    ),
    _concave(
        title="SMOP8",
        description="A sphere; chained variables with slopes that lead away from the optimum.",
        tags=("concave", "sparse", "deceptive", "non-separable"),
        values=partial(_smop, sphere, _g8),
        smooth=False,
    ),
)
