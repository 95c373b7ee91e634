"""Fitting one Lp surface to a front."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np
import scipy  # which imports `optimize`, a slow one, when it is first used
from numpy.typing import ArrayLike

from explorer.arrays import Floats, as_points
from explorer.brief import brief
from explorer.errors import InputError, unknown
from explorer.geometry.dominance import first_equal
from explorer.geometry.lp.curvature import (
    HIGHEST_P,
    LOWEST_P,
    Curvature,
    Status,
    central_p,
    newton_p,
    reference_row,
    squared_to_diagonal,
)
from explorer.geometry.lp.surface import lp_norm, project
from explorer.geometry.normalisation import Normalisation, normalise
from explorer.geometry.resistant import dominance_resistant
from explorer.parameters import whole_number
from explorer.phrases import counted

Method = Literal["least-squares", "newton", "central"]

_ON_AXIS = 0.97  # the cosine within which an extreme point counts as lying on its axis
_RADII = 0.8, 1.25
_SCAN = np.linspace(np.log(LOWEST_P), np.log(HIGHEST_P), 9)
_SCAN_POINTS = 2_000
_STEP = 2e-4  # in ln p; Newton's method is then within its square of the minimum


class FarPointsWarning(UserWarning):
    """Dominance-resistant solutions set the scale of a fit."""


@brief("p", "status", "method", "error")
@dataclass(frozen=True)
class LpFit:
    """The surface ‖f̂‖p = radius, where f̂ is `frame.reduce(F)`.

    Attributes:
        status: anything but FITTED means that `p` is a stand-in or a bound, not a fit.
        radius: 1, except for least squares, where it absorbs the noise of the extreme points.
        residuals: for each point, how far beyond the surface it lies, as a share of its ray.
        frame: the normalisation; `frame.varying` shows which objectives were left out as constant.
        reference: the row that a single-point method used, else -1.
        iterates: the steps of Newton's method.
        F: the points that were fitted.
    """

    p: float
    status: Status
    method: str
    radius: float
    residuals: Floats
    frame: Normalisation
    reference: int = -1
    iterates: tuple[float, ...] = ()
    F: Floats | None = None

    @property
    def error(self) -> float:
        """The root mean square of the residuals."""
        return float(np.sqrt(np.mean(self.residuals**2)))

    @property
    def curvature(self) -> Curvature:
        return Curvature(self.p, self.status, self.iterates)

    def reach(self, points: Floats) -> Floats:
        """Where the rays through normalised points meet the surface."""
        return self.radius * project(points, self.p)

    def with_p(self, p: float, F: Floats) -> "LpFit":
        """The same normalisation and radius with an exponent of one's own."""
        residuals = lp_norm(self.frame.reduce(F), p) / self.radius - 1
        return replace(self, p=p, status=Status.FORCED, method="given", residuals=residuals)


def fit_lp(
    F: ArrayLike, method: Method = "least-squares", *, reference: int | None = None
) -> LpFit:
    """Normalise the minimised, non-dominated points F, and fit the exponent of their surface.

    Every point counts. A `FarPointsWarning` says if a few far ones spoil the normalisation.

    Args:
        method: "least-squares" uses all points. "central" (Panichella 2022, Eq. 4) and "newton"
            (Eq. 9) use one: row `reference`, or else the point nearest the diagonal.

    >>> angles = np.linspace(0, np.pi / 2, 20)
    >>> round(fit_lp(np.column_stack([5 + np.cos(angles), 1000 * np.sin(angles)])).p, 4)
    2.0
    """
    if method not in get_args(Method):
        raise unknown("method", method, get_args(Method))
    F = as_points(F)
    fit = fit_surface(F, method, reference=reference)
    if len(far := np.flatnonzero(dominance_resistant(F))):
        warnings.warn(
            f"The fit includes {counted(len(far), 'point')} far beyond the rest for a "
            f"negligible gain, the first in row {far[0]}, so p = {fit.p:.2f} may say little of the "
            "front. Fit F[~explorer.describe_front(F).far] instead.",
            FarPointsWarning,
            stacklevel=2,
        )
    return fit


def fit_surface(
    F: Floats, method: Method = "least-squares", *, reference: int | None = None
) -> LpFit:
    """`fit_lp` without its checks, for callers that see to far points themselves."""
    frame = fitting_frame(F)
    points = frame.reduce(F)
    central = _central_row(points, frame)
    if method == "least-squares":
        curvature, radius = _least_squares(points)
        row = -1
    else:
        row = central if reference is None else whole_number("reference", reference, 0, len(F) - 1)
        if first_equal(points, row, frame.extremes) >= 0:
            raise InputError(f"Row {row} is an extreme point, which fits any p. Choose another.")
        curvature, radius = (newton_p if method == "newton" else central_p)(points[row]), 1.0
    residuals = lp_norm(points, curvature.p) / radius - 1
    return LpFit(
        curvature.p, curvature.status, method, radius, residuals, frame, row, curvature.iterates, F
    )


def fitting_frame(F: Floats) -> Normalisation:
    """By the intercept plane if the front reaches the axes, and else by its ranges.

    Unlike the algorithms' own normalisations it does not depend on the objectives' units.
    """
    if not F.size:
        raise InputError("p is not estimable: there are no points.")
    frame = normalise(F, lambda shifted: _cosines_to_axes(shifted).argmax(axis=0))
    if frame.by_range:
        return frame
    shifted = (F - frame.ideal)[:, frame.varying]
    if _cosines_to_axes(shifted).max(axis=0).min() >= _ON_AXIS:
        return frame
    return replace(frame, scale=np.where(frame.varying, np.ptp(F, axis=0), 1.0), by_range=True)


def _cosines_to_axes(shifted: Floats) -> Floats:
    boxed = shifted / shifted.max(axis=0)
    return project(boxed, 2)


def _central_row(points: Floats, frame: Normalisation) -> int:
    n_obj = points.shape[1]
    if n_obj < 2:
        cause = "only one objective varies" if n_obj else "all the points are the same"
        raise InputError(f"p is not estimable: {cause}. A surface needs two that vary.")
    if not points.any(axis=1).all():
        raise InputError(
            "p is not estimable: one point is the best in every objective, so the others are no "
            "front. Remove the dominated points."
        )
    row = reference_row(points, frame.extremes, squared_to_diagonal)
    few = len(points) < 1000 and len(np.unique(points, axis=0)) <= n_obj
    if row < 0 or few:
        raise InputError(
            f"p is not estimable from {len(np.unique(points, axis=0))} distinct points: {n_obj} "
            f"objectives need at least {n_obj + 1}, since the extreme points fit any p."
        )
    return row


def _least_squares(points: Floats) -> tuple[Curvature, float]:
    """Minimise the mean of (norm ÷ radius − 1)². For a given p the radius has a closed form."""

    largest = np.abs(points).max(axis=1)
    with np.errstate(divide="ignore"):  # the logarithms are taken once, for every p that is tried
        logs = np.log(np.abs(points.T) / np.where(largest > 0, largest, 1.0), order="C")

    def norms_at(p: float, every: int = 1) -> Floats:
        return largest[::every] * sum(np.exp(p * row[::every]) for row in logs) ** (1 / p)

    def misfit(log_p: float, every: int = 1) -> float:
        norms = norms_at(np.exp(log_p), every)
        residuals = norms / _radius(norms) - 1
        return float(residuals @ residuals)

    every = 1 + len(points) // _SCAN_POINTS
    best = int(np.argmin([misfit(log_p, every) for log_p in _SCAN]))
    bracket = _SCAN[max(best - 1, 0)], _SCAN[min(best + 1, len(_SCAN) - 1)]
    options = {"xatol": 1e-7}
    log_p = scipy.optimize.minimize_scalar(misfit, bounds=bracket, args=(every,), options=options).x
    if every > 1:  # a few parabolas through all the points finish what the sample began
        log_p = (
            _polished(misfit, log_p, bracket)
            or scipy.optimize.minimize_scalar(misfit, bounds=bracket, options=options).x
        )
    p = float(np.exp(log_p))
    bound = next((end for end in (LOWEST_P, HIGHEST_P) if abs(p / end - 1) < 1e-4), None)
    curvature = Curvature(bound, Status.CLAMPED) if bound else Curvature(p, Status.FITTED)
    return curvature, _radius(norms_at(curvature.p))


def _polished(
    misfit: Callable[[float], float], x: float, bracket: tuple[float, float]
) -> float | None:
    """Newton's method on differences, or None if it does not settle within the bracket."""
    for _ in range(3):
        below, here, above = misfit(x - _STEP), misfit(x), misfit(x + _STEP)
        if (bend := below - 2 * here + above) <= 0:
            return None
        step = _STEP * (below - above) / (2 * bend)
        if not bracket[0] < (x := x + step) < bracket[1]:
            return None
        if abs(step) < _STEP:
            return x
    return None


def _radius(norms: Floats) -> float:
    return min(max(float(norms @ norms / norms.sum()), _RADII[0]), _RADII[1])
