"""CF1-10, the constrained problems of CEC 2009 (Zhang, Zhou, Zhao, Suganthan, Liu and Tiwari).

The report's constraints, written there as ≥ 0, are negated. Its variables are numbered from 1.
With two objectives, y holds the deviations of variables 2, 3, … from the Pareto set, so the even
variables are y[:, ::2], starting with y₂ and y₄, and the odd ones are y[:, 1::2].
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import autograd.numpy as anp
import numpy as np
from numpy import pi

from explorer.arrays import Floats
from explorer.problems.base import Values
from explorer.problems.entry import ProblemEntry
from explorer.problems.suites.fronts import FRONT_SIZE, sphere_front, unit_interval
from explorer.problems.suites.shapes import row_sum, side_by_side, sphere


def _numbers(X: Any) -> Floats:
    """2, 3, …, n_var."""
    return np.arange(2.0, X.shape[1] + 1)


def _deviations(X: Any, odd: Callable[[Any], Any], amplitude: Any = 1.0) -> tuple[Any, Any]:
    """Of the odd variables from the wave `odd`, and of the even ones from a sine."""
    phase = 6 * pi * X[:, :1] + _numbers(X) * pi / X.shape[1]
    return (
        X[:, 2::2] - amplitude * odd(phase[:, 1::2]),
        X[:, 1::2] - amplitude * anp.sin(phase[:, ::2]),
    )


def _twice_mean(terms: Any) -> Any:
    return 2 / terms.shape[1] * row_sum(terms)


def _squash(t: Any) -> Any:
    decay = anp.exp(-4 * anp.abs(t))
    return t * decay / (1 + decay)


def _signed_root(t: Any) -> Any:
    return anp.sign(t) * anp.sqrt(anp.abs(t))


def _kinked(y: Any) -> Any:
    return anp.where(y < 1.5 * (1 - np.sqrt(0.5)), anp.abs(y), 0.125 + (y - 1) ** 2)


def _rippled(y: Any) -> Any:
    return 2 * y**2 - anp.cos(4 * pi * y) + 1


def _values(f1: Any, f2: Any, G: Any) -> Values:
    return Values(anp.concatenate([f1, f2], axis=1), G)


def cf1(X: Any) -> Values:
    u = X[:, :1]
    y = X[:, 1:] - u ** (0.5 + 1.5 * (_numbers(X) - 2) / (X.shape[1] - 2))
    f1, f2 = u + _twice_mean(y[:, 1::2] ** 2), 1 - u + _twice_mean(y[:, ::2] ** 2)
    return _values(f1, f2, 1 - f1 - f2 + anp.abs(anp.sin(10 * pi * (f1 - f2 + 1))))


def cf2(X: Any) -> Values:
    u = X[:, :1]
    phase = 6 * pi * u + _numbers(X) * pi / X.shape[1]
    f1 = u + _twice_mean((X[:, 2::2] - anp.sin(phase[:, 1::2])) ** 2)
    f2 = 1 - anp.sqrt(u) + _twice_mean((X[:, 1::2] - anp.cos(phase[:, ::2])) ** 2)
    root = anp.sqrt(f1)
    return _values(f1, f2, -_squash(root + f2 - 1 - anp.sin(2 * pi * (root - f2 + 1))))


def _griewank(y: Any, numbers: Floats) -> Any:
    waves = anp.prod(anp.cos(20 * pi * y / np.sqrt(numbers)), axis=1, keepdims=True)
    return 2 / len(numbers) * (4 * row_sum(y**2) - 2 * waves + 2)


def cf3(X: Any) -> Values:
    u, (odd, even) = X[:, :1], _deviations(X, anp.sin)
    f1 = u + _griewank(odd, _numbers(X)[1::2])
    f2 = 1 - u**2 + _griewank(even, _numbers(X)[::2])
    return _values(f1, f2, 1 - f1**2 - f2 + anp.sin(2 * pi * (f1**2 - f2 + 1)))


def cf4(X: Any) -> Values:
    u, (odd, even) = X[:, :1], _deviations(X, anp.sin)
    f2 = 1 - u + _kinked(even[:, :1]) + row_sum(even[:, 1:] ** 2)
    return _values(u + row_sum(odd**2), f2, -_squash(even[:, :1] - u / 2 + 0.25))


def cf5(X: Any) -> Values:
    u = X[:, :1]
    odd, even = _deviations(X, anp.cos, 0.8 * u)
    f2 = 1 - u + _kinked(even[:, :1]) + row_sum(_rippled(even[:, 1:]))
    return _values(u + row_sum(_rippled(odd)), f2, u / 2 - 0.25 - even[:, :1])


def _two_floors(u: Any, even: Any) -> Any:
    """The constraints of CF6 and CF7: least values of y₂ and y₄."""
    rest = 1 - u
    floors = anp.concatenate([rest / 2 - rest**2, anp.sqrt(rest) / 4 - rest / 2], axis=1)
    return _signed_root(floors) - even[:, :2]


def cf6(X: Any) -> Values:
    u = X[:, :1]
    odd, even = _deviations(X, anp.cos, 0.8 * u)
    return _values(u + row_sum(odd**2), (1 - u) ** 2 + row_sum(even**2), _two_floors(u, even))


def cf7(X: Any) -> Values:
    u, (odd, even) = X[:, :1], _deviations(X, anp.cos)
    f2 = (1 - u) ** 2 + row_sum(even[:, :2] ** 2) + row_sum(_rippled(even[:, 2:]))
    return _values(u + row_sum(_rippled(odd)), f2, _two_floors(u, even))


def _on_sphere(X: Any, penalty: Callable[[Any], Any], margin: Callable[[Any], Any]) -> Values:
    phase = 2 * pi * X[:, :1] + _numbers(X)[1:] * pi / X.shape[1]
    terms = penalty(X[:, 2:] - 2 * X[:, 1:2] * anp.sin(phase))
    distances = [_twice_mean(terms[:, first::3]) for first in (1, 2, 0)]
    F = sphere(X[:, :2]) + anp.concatenate(distances, axis=1)
    first, second, third = F[:, :1] ** 2, F[:, 1:2] ** 2, F[:, 2:] ** 2
    with np.errstate(divide="ignore", invalid="ignore"):  # undefined, so infeasible, at f₃ = 1
        wave = anp.sin(2 * pi * ((first - second) / (1 - third) + 1))
        return Values(F, 1 - (first + second) / (1 - third) + margin(wave))


def cf8(X: Any) -> Values:
    return _on_sphere(X, anp.square, lambda wave: 4 * anp.abs(wave))


def cf9(X: Any) -> Values:
    return _on_sphere(X, anp.square, lambda wave: 3 * wave)


def cf10(X: Any) -> Values:
    return _on_sphere(X, lambda y: 4 * y**2 - anp.cos(8 * pi * y) + 1, lambda wave: wave)


def _without(F: Floats, along: Floats, *gaps: tuple[Any, Any]) -> Floats:
    return F[~np.any([(start < along) & (along < end) for start, end in gaps], axis=0)]


def _cf1_front() -> Floats:
    f1 = np.linspace(0, 1, 21)
    return side_by_side(f1, 1 - f1)


def _cf2_front() -> Floats:
    f1 = unit_interval()
    return _without(side_by_side(f1, 1 - np.sqrt(f1)), f1, (0, 1 / 16), (1 / 4, 9 / 16))


def _cf3_front() -> Floats:
    f1 = unit_interval()
    return _without(side_by_side(f1, 1 - f1**2), f1, (0, 0.5), (np.sqrt(0.5), np.sqrt(0.75)))


def _cf4_front() -> Floats:
    f1 = unit_interval()
    return side_by_side(f1, np.select([f1 <= 0.5, f1 <= 0.75], [1 - f1, 0.75 - f1 / 2], 9 / 8 - f1))


def _cf6_front() -> Floats:
    f1 = unit_interval()
    rest = 1 - f1
    f2 = np.select([f1 <= 0.5, f1 <= 0.75], [rest**2, rest / 2], np.sqrt(rest) / 4)
    return side_by_side(f1, f2)


def _cf8_front() -> Floats:
    height, share = np.meshgrid(np.linspace(0, 1, FRONT_SIZE // 5), np.linspace(0, 1, 5))
    return sphere(side_by_side(height.ravel(), np.arccos(np.sqrt(share.ravel())) * 2 / pi))


def _cf9_front() -> Floats:
    F = sphere_front(3)
    radius = np.hypot(F[:, 0], F[:, 1])
    on_the_end = 1 + 1e-12  # points with f₁ = f₂ lie exactly where the second gap starts
    gaps = (0, radius / 2), (radius * np.sqrt(0.5) * on_the_end, radius * np.sqrt(0.75))
    return _without(F, F[:, 0], *gaps)


def _bounds(reach: float, n_obj: int, n_var: int) -> tuple[Floats, Floats]:
    position = np.arange(n_var) < n_obj - 1
    return np.where(position, 0.0, -reach), np.where(position, 1.0, reach)


_entry = partial(ProblemEntry, n_var=10, n_inequalities=1, bounds=partial(_bounds, 2))
_curve = partial(_entry, n_obj_range=(2, 2), min_n_var=4)
_surface = partial(_entry, n_obj_range=(3, 3), min_n_var=5, exponent=2.0)

ENTRIES = (
    _curve(
        title="CF1",
        description="Only 21 points of a straight line are feasible.",
        tags=("linear", "disconnected", "constrained"),
        values=cf1,
        front=_cf1_front,
        exponent=1.0,
        bounds=(0, 1),
        smooth=False,
    ),
    _curve(
        title="CF2",
        description="Two pieces of a convex curve and one isolated point.",
        tags=("convex", "disconnected", "constrained"),
        values=cf2,
        front=_cf2_front,
        bounds=partial(_bounds, 1),
    ),
    _curve(
        title="CF3",
        description="Two pieces of a concave curve and one isolated point, behind local fronts.",
        tags=("concave", "disconnected", "multimodal", "constrained"),
        values=cf3,
        front=_cf3_front,
    ),
    _curve(
        title="CF4",
        description="Three straight segments, partly on the constraint's boundary.",
        tags=("mixed", "constrained"),
        values=cf4,
        front=_cf4_front,
        smooth=False,
    ),
    _curve(
        title="CF5",
        description="The segments of CF4 behind local fronts.",
        tags=("mixed", "multimodal", "constrained"),
        values=cf5,
        front=_cf4_front,
        smooth=False,
    ),
    _curve(
        title="CF6",
        description="A curve that is convex, straight and concave in turn, under two constraints.",
        tags=("mixed", "constrained"),
        values=cf6,
        front=_cf6_front,
        n_inequalities=2,
    ),
    _curve(
        title="CF7",
        description="The curve of CF6 behind local fronts.",
        tags=("mixed", "multimodal", "constrained"),
        values=cf7,
        front=_cf6_front,
        n_inequalities=2,
    ),
    _surface(
        title="CF8",
        description="Five arcs of the sphere that meet at its pole.",
        tags=("concave", "degenerate", "constrained"),
        values=cf8,
        front=_cf8_front,
        bounds=partial(_bounds, 4),
        smooth=False,
    ),
    _surface(
        title="CF9",
        description="Two wedges of the sphere and one arc.",
        tags=("concave", "disconnected", "constrained"),
        values=cf9,
        front=_cf9_front,
    ),
    _surface(
        title="CF10",
        description="The wedges of CF9 behind local fronts.",
        tags=("concave", "disconnected", "multimodal", "constrained"),
        values=cf10,
        front=_cf9_front,
    ),
)
