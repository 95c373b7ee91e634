"""The simplest formula that a front obeys, if any: Σ (aⱼ / cⱼ)^pⱼ = 1.

For "lp" and "mixed-lp", a is the distance from the ideal point; for "inverted-lp", from the nadir.
Only "mixed-lp" has an exponent for each objective. A sample misses the true ends of a front, so
that corner and the intercepts c are fitted too.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Literal, NamedTuple

import numpy as np
import scipy

from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.geometry.lp.curvature import HIGHEST_P, LOWEST_P, Status
from explorer.geometry.lp.fitting import fit_surface

Family = Literal["lp", "inverted-lp", "mixed-lp"]

FITS = 0.005  # root mean square distance along the diagonal
NOISIEST = 0.03  # a noisy front may be off by twice its noise, up to this
EXACT = 0.0005
CLEARLY_BETTER = 3.0  # how much closer a less simple formula must be
MISSED_END = 0.05  # how far the true ideal or nadir point may lie beyond the sample's
NEARLY_FLAT = 0.08  # an exponent this near to 1
_MOST_POINTS = 400
_MOST_EVALUATIONS = 60
_NEAR_ZERO = 1e-12


class FamilyFit(NamedTuple):
    """In the formula, a is a point plus `shift`, and c is `intercepts`."""

    family: Family
    exponents: Floats
    error: float
    shift: Floats
    intercepts: Floats

    @property
    def reach(self) -> float:
        """How far the intercepts lie from the ends of the ranges, as a log of the ratio."""
        return float(np.abs(np.log(self.intercepts)).mean())

    @property
    def bends_inwards(self) -> bool:
        """Whether any of its surface is convex, beyond what the fit can tell."""
        if self.family == "inverted-lp":
            return bool(self.exponents.max() > 1.02)
        return bool(self.exponents.min() < 0.98)

    @property
    def bend(self) -> str | None:
        """The word for it, if the whole of its surface bends one way or not at all."""
        signs = np.sign(np.log(self.exponents)) * (np.abs(self.exponents - 1) > NEARLY_FLAT)
        if signs.min() < 0 < signs.max():
            return None
        sign = int(np.sign(signs.sum())) * (-1 if self.family == "inverted-lp" else 1)
        return ("convex", "flat", "concave")[sign + 1]


def simplest_family(points: Floats, noise: float) -> FamilyFit | None:
    """`points` run from 0 to 1 in each objective, and outnumber the objectives."""
    best = None
    tolerance = min(max(FITS, 2 * noise), NOISIEST)
    for fit in filter(_within_bounds, _candidates(points)):
        if best is None or _beats(fit, best, tolerance):
            best = fit
        if best.error < EXACT and best.reach < MISSED_END:
            break
    return best if best and best.error <= tolerance else None


def _within_bounds(fit: FamilyFit) -> bool:
    return bool(fit.exponents.min() > 1.01 * LOWEST_P and fit.exponents.max() < 0.99 * HIGHEST_P)


def _beats(fit: FamilyFit, best: FamilyFit, tolerance: float) -> bool:
    ours, theirs = max(fit.error, EXACT), max(best.error, EXACT)
    if ours * CLEARLY_BETTER < theirs or ours <= tolerance < theirs:
        return True
    # A plane is of both kinds, and belongs to the one whose corners it reaches.
    mirrored = (best.family, fit.family) == ("lp", "inverted-lp") and len(fit.exponents) > 2
    return mirrored and ours < 1.5 * theirs and fit.reach < best.reach


def _candidates(points: Floats) -> Iterator[FamilyFit]:
    """From the simplest on. `fit_lp` comes first, so that both give one p wherever it is right."""
    n_obj, start = points.shape[1], 1.0
    sample = points[:: -(-len(points) // _MOST_POINTS)]
    with suppress(InputError):
        plain = fit_surface(points)
        if plain.status == Status.FITTED:
            exponents, intercepts = np.full(n_obj, plain.p), plain.radius * plain.frame.scale
            start = plain.p
            yield _judged("lp", points, np.zeros(n_obj), exponents, intercepts)
    if len(sample) > 5 * n_obj + 5:  # or the unknowns could fit anything
        yield _fit("lp", sample, start)
        yield _fit("inverted-lp", 1 - sample, 1.0)
        yield _fit("mixed-lp", sample, start)


def _fit(family: Family, points: Floats, start: float) -> FamilyFit:
    """The unknowns are the logs of the exponents and intercepts, and the roots of the shifts."""
    n_obj = points.shape[1]
    count = n_obj if family == "mixed-lp" else 1

    def unpacked(unknowns: Floats) -> tuple[Floats, Floats, Floats]:
        exponents = np.broadcast_to(np.exp(unknowns[:count]), n_obj)
        return unknowns[-n_obj:] ** 2, exponents, np.exp(unknowns[count:-n_obj])

    radius = np.median((points**start).sum(axis=1)) ** (1 / start)
    lower, first, upper = (
        np.repeat(values, [count, n_obj, n_obj])
        for values in (
            [np.log(LOWEST_P), -1, 0],
            [np.log(start), np.clip(np.log(radius), -0.9, 3.9), 0.02],
            [np.log(HIGHEST_P), 4, MISSED_END**0.5],
        )
    )
    found = scipy.optimize.least_squares(
        lambda unknowns: _offsets(points, *unpacked(unknowns)),
        first,
        bounds=(lower, upper),
        max_nfev=_MOST_EVALUATIONS,
        ftol=1e-4,
    )
    return _judged(family, points, *unpacked(found.x))


def _judged(
    family: Family, points: Floats, shift: Floats, exponents: Floats, intercepts: Floats
) -> FamilyFit:
    error = float(np.sqrt(np.mean(_offsets(points, shift, exponents, intercepts) ** 2)))
    return FamilyFit(family, exponents.copy(), error, shift, intercepts)


def _offsets(points: Floats, shift: Floats, exponents: Floats, intercepts: Floats) -> Floats:
    """The distance to the surface along the diagonal, to first order."""
    shares = np.maximum(points + shift, _NEAR_ZERO) / intercepts
    total = (shares**exponents).sum(axis=1)
    # Below p = 1 the slope is infinite on an axis, which would excuse any miss there.
    slopes = exponents * np.maximum(shares, 0.01) ** (exponents - 1) / intercepts
    return total * np.log(total) / slopes.sum(axis=1) * np.sqrt(points.shape[1])
