"""WFG1-9 (Huband, Hingston, Barone and While 2006), with k = n_obj - 1 position variables.

With that k each position group is one variable, so only the distance variables are reduced.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import autograd.numpy as anp
import numpy as np
from autograd.tracer import getval
from numpy import pi

from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.limits import MAX_VARIABLES
from explorer.problems.base import Values
from explorer.problems.entry import ProblemEntry, linear_for_two
from explorer.problems.suites import fronts
from explorer.problems.suites.shapes import bowl, nested_products, row_sum, simplex, split

OPTIMUM = 0.35


def _scales(count: int) -> Floats:
    """2, 4, 6, …: the variables' upper bounds, and the objectives' ranges."""
    return np.arange(2.0, 2 * count + 1, 2)


def _unit(X: Any) -> Any:
    return X / _scales(X.shape[1])


def _shift_linear(y: Any) -> Any:
    return anp.maximum((OPTIMUM - y) / OPTIMUM, (y - OPTIMUM) / (1 - OPTIMUM))


def _shift_deceptive(y: Any) -> Any:
    """A well 0.002 wide at the optimum, between slopes that lead away from it to 0.05."""
    aperture, decoy = 0.001, 0.05
    away = anp.abs(y - OPTIMUM)
    side = anp.where(y < OPTIMUM, OPTIMUM, 1 - OPTIMUM)
    slope = 1 - (1 - decoy) * (away - aperture) / (side - aperture)
    return anp.minimum(away / aperture, slope)


def _shift_multimodal(y: Any, hill_size: float) -> Any:
    away = _shift_linear(y)
    return (1 + anp.cos(61 * pi * (1 - away)) + hill_size * away**2) / (hill_size + 2)


def _bias_flat(y: Any) -> Any:
    """Flat at 0.8 from 0.75 to 0.85, then rounded to four decimals as PlatEMO does.

    Unrounded, the power 0.02 that follows turns an error of 1e-16 at the optimum into 0.48.
    """
    flat = anp.minimum(y, 0.75) * (0.8 / 0.75) + anp.maximum(y - 0.85, 0) * (0.2 / 0.15)
    return anp.round(flat, 4)


def _bias_by(y: Any, u: Any) -> Any:
    """y to a power that runs from 0.02 through 1 to 50 as u runs from 0 through ½ to 1."""
    return y ** anp.maximum(0.02 + 1.96 * u, 98 * u - 48)


def _mean_of_later(y: Any) -> Any:
    """For each variable but the last, the mean of those after it."""
    return (anp.cumsum(y[:, :0:-1], axis=1) / np.arange(1, y.shape[1]))[:, ::-1]


def _mean(y: Any) -> Any:
    return row_sum(y) / y.shape[1]


def _mean_of_pairs(y: Any) -> Any:
    left, right = y[:, ::2], y[:, 1::2]
    return _mean(left + right + 2 * anp.abs(left - right)) / 3


def _non_separable(y: Any) -> Any:
    """The sum of all values and of all their differences, in O(n log n) by sorting."""
    n = y.shape[1]
    ordered = y[np.arange(len(y))[:, None], np.argsort(getval(y), axis=1)]
    half = (n + 1) // 2
    return row_sum(ordered * (4 * np.arange(n) - 2 * n + 3)) / (half * (1 + 2 * n - 2 * half))


def _mixed(t: Any) -> Any:
    return 1 - t + anp.sin(10 * pi * t) / (10 * pi)


def _disconnected(t: Any) -> Any:
    return 1 - t * anp.cos(5 * pi * t) ** 2


def _objectives(shape: Any, distance: Any) -> Values:
    return Values(distance + _scales(shape.shape[1]) * shape)


def _concave(position: Any, distance: Any) -> Values:
    angle = position * (pi / 2)
    return _objectives(nested_products(anp.sin(angle), anp.cos(angle)), distance)


def _convex(position: Any, distance: Any, last: Callable[[Any], Any]) -> Values:
    shape = anp.concatenate([bowl(position)[:, :-1], last(position[:, :1])], axis=1)
    return _objectives(shape, distance)


def wfg1(X: Any, n_obj: int) -> Values:
    position, z = split(_unit(X), n_obj)
    weights = _scales(X.shape[1])[n_obj - 1 :]
    distance = row_sum(_bias_flat(_shift_linear(z)) ** 0.02 * (weights / weights.sum()))
    return _convex(position**0.02, distance, _mixed)


def wfg2(X: Any, n_obj: int) -> Values:
    position, z = split(_unit(X), n_obj)
    return _convex(position, _mean_of_pairs(_shift_linear(z)), _disconnected)


def wfg3(X: Any, n_obj: int) -> Values:
    position, z = split(_unit(X), n_obj)
    distance = _mean_of_pairs(_shift_linear(z))
    position = anp.concatenate([position[:, :1], distance * (position[:, 1:] - 0.5) + 0.5], axis=1)
    return _objectives(simplex(position), distance)


def wfg4(X: Any, n_obj: int) -> Values:
    position, z = split(_shift_multimodal(_unit(X), 10), n_obj)
    return _concave(position, _mean(z))


def wfg5(X: Any, n_obj: int) -> Values:
    position, z = split(_shift_deceptive(_unit(X)), n_obj)
    return _concave(position, _mean(z))


def wfg6(X: Any, n_obj: int) -> Values:
    position, z = split(_unit(X), n_obj)
    return _concave(position, _non_separable(_shift_linear(z)))


def wfg7(X: Any, n_obj: int) -> Values:
    y = _unit(X)
    position, z = split(y, n_obj)
    return _concave(_bias_by(position, _mean_of_later(y)[:, : n_obj - 1]), _mean(_shift_linear(z)))


def wfg8(X: Any, n_obj: int) -> Values:
    y = _unit(X)
    position, z = split(y, n_obj)
    mean_of_earlier = anp.cumsum(y[:, :-1], axis=1) / np.arange(1, y.shape[1])
    return _concave(position, _mean(_shift_linear(_bias_by(z, mean_of_earlier[:, n_obj - 2 :]))))


def wfg9(X: Any, n_obj: int) -> Values:
    y = _unit(X)
    biased = anp.concatenate([_bias_by(y[:, :-1], _mean_of_later(y)), y[:, -1:]], axis=1)
    position, z = split(biased, n_obj)
    return _concave(_shift_deceptive(position), _non_separable(_shift_multimodal(z, 95)))


def _convex_front(last: Callable[[Any], Any], n_obj: int) -> Floats:
    """Where evenly spread rays first meet the surface, if nothing dominates that point."""
    directions = fronts.interior_directions(n_obj)
    a, b = fronts.bowl_factors(directions)
    t = np.linspace(0, 1, 10 * fronts.FRONT_SIZE + 1)
    across, height = 1 - np.cos(t * pi / 2), np.maximum(last(t), 0)
    ray_slope = directions[:, -1] / directions[:, -2] * (b[:, 1] if n_obj > 2 else 1)
    least_slope = np.minimum.accumulate(height / np.maximum(across, 1e-300))
    met = np.minimum(np.searchsorted(-least_slope, -ray_slope), len(t) - 1)
    a[:, 0], b[:, 0] = across[met], height[met]
    optimal = height[met] <= np.minimum.accumulate(height)[met]
    return _scales(n_obj) * nested_products(a, b)[optimal]


def _line_front(n_obj: int) -> Floats:
    position = np.full((fronts.FRONT_SIZE, n_obj - 1), 0.5)
    position[:, 0] = fronts.unit_interval()
    return _scales(n_obj) * simplex(position)


def _ellipsoid_front(n_obj: int) -> Floats:
    return _scales(n_obj) * fronts.sphere_front(n_obj)


def _bounds(n_obj: int, n_var: int) -> tuple[float, Floats]:
    return 0.0, _scales(n_var)


def _check_pairs(n_obj: int, n_var: int) -> None:
    if (n_var - n_obj + 1) % 2:
        nearest = n_var + 1 if n_var < MAX_VARIABLES else n_var - 1
        raise InputError(
            f"WFG2 and WFG3 pair their distance variables, so n_var - n_obj must be odd. "
            f"With {n_obj} objectives, use n_var={nearest} instead of {n_var}."
        )


_entry = partial(ProblemEntry, bounds=_bounds, smooth=False)
_ellipsoid = partial(_entry, front=_ellipsoid_front, exponent=2.0)

ENTRIES = (
    _entry(
        title="WFG1",
        description="A rippled convex front, with flat regions and a strong bias on the way.",
        tags=("mixed", "biased", "scaled"),
        values=wfg1,
        front=partial(_convex_front, _mixed),
    ),
    _entry(
        title="WFG2",
        description="Separate convex bands, with variables that interact in pairs.",
        tags=("convex", "disconnected", "scaled"),
        values=wfg2,
        front=partial(_convex_front, _disconnected),
        check_sizes=_check_pairs,
    ),
    _entry(
        title="WFG3",
        description="Designed as a straight line, whatever the number of objectives.",
        tags=("linear", "degenerate", "scaled"),
        values=wfg3,
        front=_line_front,
        front_note="Past two objectives this line is the conventional set; the front is larger.",
        exponent=linear_for_two,
        check_sizes=_check_pairs,
    ),
    _ellipsoid(
        title="WFG4",
        description="An ellipsoid behind many local optima.",
        tags=("concave", "multimodal", "scaled"),
        values=wfg4,
    ),
    _ellipsoid(
        title="WFG5",
        description="An ellipsoid whose slopes lead away from the optimum.",
        tags=("concave", "deceptive", "scaled"),
        values=wfg5,
    ),
    _ellipsoid(
        title="WFG6",
        description="An ellipsoid whose distance variables all interact.",
        tags=("concave", "non-separable", "scaled"),
        values=wfg6,
    ),
    _ellipsoid(
        title="WFG7",
        description="An ellipsoid on which the distance variables bias the position.",
        tags=("concave", "biased", "scaled"),
        values=wfg7,
    ),
    _ellipsoid(
        title="WFG8",
        description="An ellipsoid whose optimal distance variables depend on the position.",
        tags=("concave", "biased", "non-separable", "scaled"),
        values=wfg8,
    ),
    _ellipsoid(
        title="WFG9",
        description="An ellipsoid with bias, deception and local optima all at once.",
        tags=("concave", "multimodal", "deceptive", "non-separable", "scaled"),
        values=wfg9,
    ),
)
