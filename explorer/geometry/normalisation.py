"""Moving a front so that its ideal point is the origin and it meets every axis at 1."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.linalg.lapack import dgesv

from explorer.arrays import Bools, Floats, Ints
from explorer.brief import brief
from explorer.errors import InputError

ExtremeFinder = Callable[[Floats], Ints]
"""From points relative to the ideal point to the row that stands for each axis."""

_ROUNDING = 1e-14  # a range this small beside the values is rounding noise
_TINY = 1e-100  # dividing by less would overflow once squared
_WILD_INTERCEPT = 1e6  # beside the front's range: the plane is as good as parallel to an axis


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
    ideal, scale, varying = _box(front)
    shifted = varying_part(front - ideal, varying)
    if not shifted.size:
        return Normalisation(ideal, scale, np.zeros(1, dtype=np.int64), varying, by_range=True)
    extremes, axes = find_extremes(shifted), shifted.shape[1]
    if len(extremes) != axes:
        raise InputError(
            f"{axes} objectives vary, but {len(extremes)} extreme points were found for them."
        )
    distinct = len(set(extremes.tolist())) == axes
    found = intercepts(shifted[extremes] / scale[varying]) if distinct else None
    if found is not None:
        scale[varying] *= found
    return Normalisation(ideal, scale, extremes, varying, by_range=found is None)


def by_ranges(front: Floats) -> Normalisation:
    """The normalisation in which every varying objective runs from 0 to 1."""
    ideal, scale, varying = _box(front)
    return Normalisation(ideal, scale, front.argmax(axis=0)[varying], varying, by_range=True)


def unit_box(F: Floats) -> Normalisation:
    """Like `by_ranges`, but `reduce` keeps a constant objective, at 0."""
    ideal, scale, _ = _box(F)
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


@np.errstate(over="ignore")
def _box(F: Floats) -> tuple[Floats, Floats, Bools]:
    """The ideal point, the ranges (1 where there is none), and which objectives vary."""
    ideal = F.min(axis=0).astype(float)
    ranges = F.max(axis=0) - ideal
    varying = ranges > np.maximum(_ROUNDING * np.abs(ideal), _TINY)
    return ideal, np.where(varying, ranges, 1.0), varying


def intercepts(corners: Floats) -> Floats | None:
    """Where the plane through `corners` cuts the axes (Eq. 7), if it cuts them all above 0."""
    *_, normal, singular = dgesv(corners, np.ones(len(corners)))
    usable = not singular and ((normal > 1 / _WILD_INTERCEPT) & (normal < _WILD_INTERCEPT)).all()
    return 1 / normal if usable else None


def nearest_to_axes(shifted: Floats) -> Ints:
    """AGE-MOEA's extreme points: the least perpendicular distance to each axis."""
    return (shifted**2 @ (1 - np.eye(shifted.shape[1]))).argmin(axis=0)


@np.errstate(over="ignore")
def least_achievement(shifted: Floats) -> Ints:
    """AGE-MOEA-II's extreme points: the least maxⱼ fⱼ/wⱼ, with w an axis plus 1e-6."""
    columns, weights = np.array(shifted.T, order="C"), np.eye(shifted.shape[1]) + 1e-6
    return np.array([(columns / w[:, None]).max(axis=0, initial=0).argmin() for w in weights])


def largest_values(shifted: Floats) -> Ints:
    """The largest value of each objective, as Benali et al. 2022 print it (Eq. 8)."""
    return shifted.argmax(axis=0)
