"""The exponent p from a single normalised point, as the AGE-MOEA family finds it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from explorer.arrays import Floats, Ints

LOWEST_P = 0.1
HIGHEST_P = 20.0
_TOLERANCE = 1e-3
_MOST_ITERATIONS = 100


class Status(IntEnum):
    """How a p came about. The numbers are stored in run files."""

    FITTED = 0
    FALLBACK = 1  # no root above LOWEST_P, so 1 stands in
    CLAMPED = 2
    NOT_ESTIMABLE = 3  # no point to fit to, so 1 stands in
    FORCED = 4

    @property
    def label(self) -> str:
        return self.name.lower().replace("_", " ")


@dataclass(frozen=True)
class Curvature:
    """An exponent, how it came about, and the values that Newton's method passed through."""

    p: float
    status: Status
    iterates: tuple[float, ...] = ()

    def __str__(self) -> str:
        if self.status == Status.NOT_ESTIMABLE:
            return "p is not estimable"
        return f"p = {self.p:.2f}" + (f" ({self.status.label})" if self.status else "")


Formula = Callable[[Floats], Curvature]
NOT_ESTIMABLE = Curvature(1.0, Status.NOT_ESTIMABLE)


def central_p(point: Floats) -> Curvature:
    """Panichella 2022, Eq. 4, which is exact only for a point on the diagonal.

    >>> round(central_p(np.array([0.6, 0.8])).p, 6)
    1.943358
    """
    mean = float(point.sum()) / len(point)
    return _bounded(-math.log(len(point)) / math.log(mean) if 0 < mean < 1 else math.nan)


def newton_p(point: Floats) -> Curvature:
    """The root of f(p) = ln Σ aᵢᵖ by Newton–Raphson from p = 1 (Panichella 2022, Eq. 8–9).

    The printed step has the wrong sign and lacks the factor Σ aᵢᵖ; this is p − f(p)/f′(p).

    >>> [round(p, 6) for p in newton_p(np.array([0.6, 0.8])).iterates]
    [1.0, 1.97124, 1.999976, 2.0]
    """
    iterates = [1.0]
    for _ in range(_MOST_ITERATIONS):
        step = _newton_step(point.tolist(), iterates[-1])
        if not math.isfinite(step):
            break
        iterates.append(iterates[-1] - step)
        if abs(step) <= _TOLERANCE:
            break
    settled = len(iterates) > 1 and abs(iterates[-1] - iterates[-2]) <= _TOLERANCE
    settled &= max(point.tolist()) < 1  # else f has no root, though rounding may make it seem so
    return _bounded(iterates[-1] if settled else math.nan, tuple(iterates))


def _newton_step(point: list[float], p: float) -> float:
    total = weighted = 0.0
    try:
        for value in point:
            if value > 0:
                total += value**p
                weighted += value**p * math.log(value)
        return math.log(total) * total / weighted
    except (ArithmeticError, ValueError):  # the powers have overflowed or vanished
        return math.nan


def _bounded(p: float, iterates: tuple[float, ...] = ()) -> Curvature:
    if not p > LOWEST_P:
        return Curvature(1.0, Status.FALLBACK, iterates)
    if p > HIGHEST_P:
        return Curvature(HIGHEST_P, Status.CLAMPED, iterates)
    return Curvature(p, Status.FITTED, iterates)


def squared_to_diagonal(points: Floats) -> Floats:
    return ((points - points.mean(axis=1, keepdims=True)) ** 2).sum(axis=1)


def squared_to_origin(points: Floats) -> Floats:
    return np.einsum("ij,ij->i", points, points)


def reference_row(points: Floats, extremes: Ints, remoteness: Callable[[Floats], Floats]) -> int:
    """The least remote point that is no extreme point or copy of one; -1 if there is none."""
    if points.shape[1] < 2:
        return -1
    values = remoteness(points)
    eligible = values < np.inf
    for extreme in points[extremes]:
        eligible &= (points != extreme).any(axis=1)
    return int(np.where(eligible, values, np.inf).argmin()) if eligible.any() else -1
