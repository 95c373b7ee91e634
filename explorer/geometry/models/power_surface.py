"""The surface Σ cⱼ xⱼ^pⱼ = 1 of GFM-MOEA and LMPFE, fitted and projected onto as PlatEMO does."""

from math import cos, exp, pi, sin, sqrt

import numpy as np

from explorer.arrays import Floats
from explorer.kernels import helper, kernel

_LEAST_COORDINATE = 1e-12
_LEAST_UNKNOWN = 1e-3
_MOST_DAMPING = 1e8
_TRIALS = 1_000
_SMALL_CHANGE = 0.01  # of a power; below it the first terms of the binomial series are exact


def fit_power_surface(points: Floats, *, weighted: bool) -> tuple[Floats, Floats]:
    """Exponents and coefficients by Levenberg–Marquardt on the mean of (Σ cⱼ xⱼ^pⱼ − 1)².

    GFM-MOEA's is `weighted`. LMPFE's has coefficients of 1, and damps a little more gently.

    >>> f1 = np.linspace(0, 1, 20)
    >>> np.round(fit_power_surface(np.column_stack([f1, 2 - 2 * f1**2]), weighted=True), 3)
    array([[2. , 1. ],
           [1. , 0.5]])
    """
    n_obj, logs = points.shape[1], np.log(np.maximum(points, _LEAST_COORDINATE), order="C")
    found = _fit(logs, n_obj * (1 + weighted), 1.1 if weighted else 1.08)
    return found[:n_obj], found[n_obj:]


@kernel
def _fit(logs: Floats, unknowns: int, factor: float) -> Floats:
    count, n_obj = logs.shape
    now, trial, damping, accepted = np.ones(2 * n_obj), np.ones(2 * n_obj), 1.0, 0
    jacobian, errors = np.empty((2 * n_obj, count)), np.empty(count)
    normal, slope = np.empty((unknowns, unknowns)), np.empty(unknowns)
    best = np.inf
    while True:
        misfit, usable = 0.0, True
        for k in range(unknowns):
            usable &= trial[k] > _LEAST_UNKNOWN
        for i in range(count if usable else 0):
            errors[i] = -1.0
            for j in range(n_obj):
                power = jacobian[n_obj + j, i] = exp(trial[j] * logs[i, j])
                jacobian[j, i] = trial[n_obj + j] * power * logs[i, j]
                errors[i] += trial[n_obj + j] * power
            misfit += errors[i] ** 2
        if usable and misfit < best:
            for k in range(unknowns):
                now[k], slope[k] = trial[k], _dot(jacobian[k], errors)
                for other in range(k + 1):
                    normal[k, other] = _dot(jacobian[k], jacobian[other])
            if best < np.inf:  # the first time round only measures the start
                damping, accepted = damping / factor, accepted + 1
            best = misfit
        elif damping > _MOST_DAMPING or best == np.inf:
            return now
        else:
            damping *= factor
        if accepted == _TRIALS:
            return now
        step = _solve(normal, damping, slope)
        for k in range(unknowns):
            trial[k] = now[k] - step[k]


@helper
def _dot(one: Floats, other: Floats) -> float:
    total = 0.0
    for i in range(len(one)):
        total += one[i] * other[i]
    return total


@kernel
def _solve(normal: Floats, damping: float, slope: Floats) -> Floats:
    """By Cholesky, from the lower triangle. A singular system gives NaN, which is refused."""
    size = len(slope)
    lower, step = np.empty((size, size)), slope.copy()
    for i in range(size):
        for j in range(i + 1):
            rest = normal[i, j] + damping * (i == j) - _dot(lower[i, :j], lower[j, :j])
            lower[i, j] = sqrt(rest) if i == j else rest / lower[j, j]
        step[i] = (step[i] - _dot(lower[i, :i], step)) / lower[i, i]
    for i in range(size - 1, -1, -1):
        for j in range(i + 1, size):
            step[i] -= lower[j, i] * step[j]
        step[i] /= lower[i, i]
    return step


def descend_to_surface(
    points: Floats, exponents: Floats, coefficients: Floats, *, first_step: float, growth: float
) -> Floats:
    """Slide the points along their rays, by 1,000 trials of a gradient descent on all together.

    It may stop short of the surface. That shields LMPFE from bad fits, so it must not be improved.
    """
    with np.errstate(over="ignore"):
        terms = np.array((coefficients * points**exponents).T, order="C")
    return points * _descend(terms, np.array(exponents), first_step, growth)[:, None]


@kernel
def _descend(base: Floats, exponents: Floats, first_step: float, growth: float) -> Floats:
    """`terms` are cⱼ (r xⱼ)^pⱼ at each point's stretch r, with an objective a row."""
    n_obj, size = base.shape
    stretch, steps, terms, tried = (
        np.ones(size),
        np.full(size, first_step),
        base.copy(),
        base.copy(),
    )
    errors, change, after = np.empty(size), np.empty(size), np.empty(size)
    small = _SMALL_CHANGE / max(exponents.max(), 1.0)
    for _ in range(_TRIALS):
        errors[:], change[:], after[:] = -1.0, 0.0, -1.0
        for j in range(n_obj):
            p = exponents[j]
            for i in range(size):
                errors[i] += terms[j, i]
                change[i] += p * terms[j, i]
        moving = large = 0
        for i in range(size):
            change[i] *= -steps[i] * errors[i] / stretch[i] ** 2  # as a share of the stretch
            moving += (abs(errors[i]) > 1e-13) & (abs(change[i]) > 1e-17)
            large += not abs(change[i]) < small
        if not moving:
            break
        for j in range(n_obj):
            p = exponents[j]
            a, b, c, d, e, f = (
                (p - 1) / 2,
                (p - 2) / 3,
                (p - 3) / 4,
                (p - 4) / 5,
                (p - 5) / 6,
                (p - 6) / 7,
            )
            for i in range(size):
                x = change[i]
                series = 1 + a * x * (
                    1 + b * x * (1 + c * x * (1 + d * x * (1 + e * x * (1 + f * x))))
                )
                tried[j, i] = terms[j, i] + terms[j, i] * p * x * series
                after[i] += tried[j, i]
        imaginary_squares = 0.0
        for i in range(size if large else 0):
            if not abs(change[i]) < small:
                proposed, after[i], imaginary = stretch[i] * (1 + change[i]), -1.0, 0.0
                for j in range(n_obj):
                    tried[j, i] = base[j, i] * abs(proposed) ** exponents[j]
                    if proposed > 0:
                        after[i] += tried[j, i]
                    else:  # PlatEMO takes the complex power, and the real part of its square
                        after[i] += tried[j, i] * cos(pi * exponents[j])
                        imaginary += tried[j, i] * sin(pi * exponents[j])
                imaginary_squares += imaginary**2
        better = _dot(after, after) - imaginary_squares < _dot(errors, errors)
        for j in range(n_obj if better else 0):
            for i in range(size):
                terms[j, i] = tried[j, i] if change[i] > -1 else terms[j, i]
        for i in range(size):
            takes = better & (change[i] > -1)
            stretch[i] *= 1 + change[i] if takes else 1.0
            steps[i] *= growth if takes else 1 / growth
    return stretch


def exact_stretch(points: Floats, exponents: Floats, coefficients: Floats) -> Floats:
    """The r with Σ cⱼ (r xⱼ)^pⱼ = 1. The log of that sum is convex in ln r, so Newton converges."""
    logs = exponents * np.log(np.maximum(points, 1e-300)) + np.log(coefficients)
    stretch = np.zeros(len(points))
    for _ in range(100):
        terms = logs + exponents * stretch[:, None]
        largest = terms.max(axis=1)
        powers = np.exp(terms - largest[:, None])
        total = powers.sum(axis=1)
        stretch -= (step := (largest + np.log(total)) * total / (powers * exponents).sum(axis=1))
        if np.abs(step).max(initial=0) < 1e-10:
            break
    return np.exp(stretch.clip(-200, 200))
