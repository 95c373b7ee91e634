"""Moving a front so that its ideal point is the origin and it meets every axis at 1."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import Self

import numpy as np
from scipy.linalg.lapack import dgesv

from explorer.arrays import Bools, Floats, Ints
from explorer.brief import brief
from explorer.errors import InputError
from explorer.kernels import kernel, lean_kernel

ExtremeFinder = Callable[[Floats], Ints]
"""From points relative to the ideal point to the row that stands for each axis."""

_ROUNDING = 1e-14  # a range this small beside the values is rounding noise
_TINY = 1e-100  # dividing by less would overflow once squared
_WILD_INTERCEPT = 1e6  # beside the front's range: the plane is as good as parallel to an axis
_ones = cache(np.ones)


@brief("ideal", "scale")
@dataclass(frozen=True)
class Normalisation:
    """A normalisation, f̂ = (f − ideal) / scale (Benali et al. 2022, Eq. 5).

    Attributes:
        scale: the intercepts of the plane through the extreme points, or else the ranges.
        extremes: rows of the front, one for each varying objective; a row may repeat.
        varying: which objectives are not constant. A constant one has scale 1.
        by_range: the plane was unusable, so `scale` holds the ranges.
    """

    ideal: Floats
    scale: Floats
    extremes: Ints
    varying: Bools
    by_range: bool

    @classmethod
    def unit(cls, n_obj: int) -> Self:
        """The frame of points that are normalised already."""
        return cls(np.zeros(n_obj), np.ones(n_obj), np.arange(n_obj), np.ones(n_obj, bool), False)

    def apply(self, F: Floats) -> Floats:
        return (F - self.ideal) / self.scale

    def reduce(self, F: Floats) -> Floats:
        """Normalised, without the constant objectives."""
        return varying_part(self.apply(F), self.varying)

    def restore(self, reduced: Floats) -> Floats:
        """The inverse of `reduce`."""
        normalised = np.zeros((*reduced.shape[:-1], len(self.ideal)))
        normalised[..., self.varying] = reduced
        return self.ideal + normalised * self.scale


def varying_part(points: Floats, varying: Bools) -> Floats:
    return np.ascontiguousarray(points if all(varying.tolist()) else points[:, varying])


def normalise(front: Floats, find_extremes: ExtremeFinder) -> Normalisation:
    """The frame of a non-empty set of non-dominated points."""
    ideal, scale, varying, shifted = _box(front)
    shifted = varying_part(shifted, varying)
    if not shifted.size:
        return Normalisation(ideal, scale, np.zeros(1, dtype=np.int64), varying, by_range=True)
    extremes, axes = find_extremes(shifted), shifted.shape[1]
    if len(extremes) != axes:
        raise InputError(
            f"{axes} objectives vary, but {len(extremes)} extreme points were found for them."
        )
    columns = slice(None) if axes == len(varying) else varying
    corners = np.empty((axes, axes), order="F")  # as LAPACK reads it
    distinct = _fill_corners(shifted, extremes, scale[columns], corners)
    found = intercepts(corners) if distinct else None
    if found is not None:
        scale[columns] *= found
    return Normalisation(ideal, scale, extremes, varying, by_range=found is None)


@partial(lean_kernel, boundscheck=True)  # the finder may be anyone's
def _fill_corners(shifted: Floats, extremes: Ints, ranges: Floats, corners: Floats) -> bool:
    """The extreme points as shares of the ranges. False if a row stands for two axes."""
    for i in range(len(extremes)):
        for j in range(len(extremes)):
            if j < i and extremes[j] == extremes[i]:
                return False
            corners[i, j] = shifted[extremes[i], j] / ranges[j]
    return True


def by_ranges(front: Floats) -> Normalisation:
    """The normalisation in which every varying objective runs from 0 to 1."""
    ideal, scale, varying, _ = _box(front)
    return Normalisation(ideal, scale, front.argmax(axis=0)[varying], varying, by_range=True)


def unit_box(F: Floats) -> Normalisation:
    """Like `by_ranges`, but `reduce` keeps a constant objective, at 0."""
    ideal, scale, *_ = _box(F)
    return plain_frame(ideal, scale)


def plain_frame(ideal: Floats, scale: Floats) -> Normalisation:
    """A normalisation that keeps every objective, the constant ones too."""
    return Normalisation(ideal, scale, np.empty(0, int), np.ones(len(ideal), bool), by_range=True)


def extent_beyond(ideal: Floats, F: Floats) -> Floats:
    """How far F reaches past an ideal point in each objective, or 1 where it does not."""
    extent = F.max(axis=0) - ideal
    return np.where(extent > np.maximum(_ROUNDING * np.abs(ideal), _TINY), extent, 1.0)


def raw_intercepts(corners: Floats) -> Floats | None:
    """As `intercepts`, but of any sign and size, as PlatEMO takes them. None if there are none."""
    if len(np.unique(corners, axis=0)) < len(corners):
        return None
    *_, normal, singular = dgesv(corners, np.ones(len(corners)))
    usable = not singular and np.isfinite(normal).all() and (np.abs(normal) > _TINY).all()
    return 1 / normal if usable else None


def _box(F: Floats) -> tuple[Floats, Floats, Bools, Floats]:
    """The ideal point, the ranges (1 where there is none), which objectives vary, and F − ideal."""
    shifted = np.array(F, dtype=float, order="C")
    n_obj = shifted.shape[1]
    box = np.empty(n_obj), np.empty(n_obj), np.empty(n_obj, bool), shifted
    _fill_box(*box)
    return box


@lean_kernel
def _fill_box(ideal: Floats, ranges: Floats, varying: Bools, F: Floats) -> None:
    for j in range(F.shape[1]):
        low = high = F[0, j]
        for row in range(len(F)):
            low, high = min(low, F[row, j]), max(high, F[row, j])
        for row in range(len(F)):
            F[row, j] -= low
        varying[j] = high - low > max(_ROUNDING * abs(low), _TINY)
        ideal[j], ranges[j] = low, high - low if varying[j] else 1.0


def intercepts(corners: Floats) -> Floats | None:
    """Where the plane through `corners` cuts the axes (Eq. 7), if it cuts them all above 0."""
    *_, found, singular = dgesv(corners, _ones(len(corners)))
    return found if not singular and _normal_to_intercepts(found) else None


@lean_kernel
def _normal_to_intercepts(values: Floats) -> bool:
    """In place. False if one is not above 0, or is wild."""
    for j in range(len(values)):
        if not 1 / _WILD_INTERCEPT < values[j] < _WILD_INTERCEPT:
            return False
        values[j] = 1 / values[j]
    return True


def nearest_to_axes(shifted: Floats) -> Ints:
    """AGE-MOEA's extreme points: the least perpendicular distance to each axis."""
    return (shifted**2 @ (1 - np.eye(shifted.shape[1]))).argmin(axis=0)


@kernel
def least_achievement(shifted: Floats) -> Ints:
    """AGE-MOEA-II's extreme points: the least maxⱼ fⱼ/wⱼ, with w an axis plus 1e-6."""
    n_obj = shifted.shape[1]
    extremes = np.zeros(n_obj, np.int64)
    for axis in range(n_obj):
        least = np.inf
        for row in range(len(shifted)):
            achievement = 0.0
            for j in range(n_obj):
                achievement = max(achievement, shifted[row, j] / ((j == axis) + 1e-6))
            if achievement < least:
                extremes[axis], least = row, achievement
    return extremes


def largest_values(shifted: Floats) -> Ints:
    """The largest value of each objective, as Benali et al. 2022 print it (Eq. 8)."""
    return shifted.argmax(axis=0)
