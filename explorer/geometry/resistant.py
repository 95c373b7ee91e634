"""Dominance-resistant solutions (Ikeda et al. 2001): far out, and ahead by next to nothing.

No point dominates them, so optimisers keep them, and one is enough to spoil any scaling by ranges.
"""

import numpy as np
import scipy

from explorer.arrays import Bools, Floats, Ints
from explorer.geometry.lp.curvature import HIGHEST_P, LOWEST_P
from explorer.geometry.normalisation import by_ranges

FAR = 0.1  # beyond the others' worst value, as a share of their range
SUDDEN, VERY_FAR = 5.0, 0.5  # a jump is so many times the step before it, or this share
GAIN_FOR_LOSS, MOST_GAIN = 0.05, 0.05  # for two objectives
ON_A_SURFACE = 0.015  # root mean square, along the rays
_MOST_BESIDE_CORNERS = 3
_MOST_RIVALS = 5_000


def dominance_resistant(F: Floats) -> Bools:
    """Which of the minimised, non-dominated rows lie far beyond the rest for a negligible gain.

    A row's loss is how far it lies beyond the box of the rest. Its gain is how much one of the
    rest would have to improve to dominate it. Both are shares of the ranges of the rest, so
    units do not matter. A tail that the points follow without a jump is never among them.

    >>> line = [[x, 10 - x] for x in range(1, 10)]
    >>> np.flatnonzero(dominance_resistant(np.array([*line, [0.99, 500], [12, -2]])))
    array([9])
    """
    far = np.zeros(len(F), dtype=bool)
    # Points lie farther apart in more dimensions, and so does the nearest rival.
    slack = min(F.shape[1] - 1, 5)
    with np.errstate(over="ignore", invalid="ignore"):  # a penalty may be the largest float
        for values in F.T:
            far |= _beyond_a_jump(values)
        while far.any() and not far.all():
            rest = F[~far]
            best, ranges = rest.min(axis=0), np.ptp(rest, axis=0)
            scale = np.where(ranges > 0, ranges, np.maximum(np.ptp(F, axis=0), 1e-300))
            points = (F[far] - best) / scale
            loss = (points - ranges / scale).max(axis=1)
            gain = _gains(points, (rest - best) / scale)
            holds = (loss > FAR) & (gain <= slack * np.minimum(GAIN_FOR_LOSS * loss, MOST_GAIN))
            if holds.all():
                return _but_for_corners(F, np.flatnonzero(far)[np.argsort(-loss, kind="stable")])
            # The nearest that fail join the rest, against which the others are judged again.
            far[far] = holds | (loss > 2 * max(loss[~holds].min(), FAR))
    return np.zeros(len(F), dtype=bool)


def _beyond_a_jump(values: Floats) -> Bools:
    """Past the first jump among the worst values."""
    ordered = np.sort(values)
    # More points than this beyond a jump are a part of the front.
    most = max(min(len(values) // 5, 20), len(values) // 50)
    worst = ordered[-most - 2 :]
    steps, ranges = np.diff(worst), worst[1:-1] - ordered[:1]
    least = np.clip(SUDDEN * steps[:-1], FAR * ranges, VERY_FAR * ranges)
    return values > worst[1:-1][(steps[1:] > least) & (ranges > 0)].min(initial=np.inf)


def _but_for_corners(F: Floats, farthest_first: Ints) -> Bools:
    """The true corners of a strongly convex surface are far too, but belong to the front."""
    far = np.zeros(len(F), dtype=bool)
    for count in range(min(len(farthest_first), _MOST_BESIDE_CORNERS + 1)):
        if _are_corners(F[farthest_first[count:]], F[~far]):
            return far
        far[farthest_first[count]] = True
    far[farthest_first] = True
    return far


def _are_corners(corners: Floats, F: Floats) -> bool:
    """Whether they lie near the axes of a surface Σ aⱼ^pⱼ = 1 that fits all of F."""
    frame = by_ranges(F)
    if (np.sort(frame.apply(corners), axis=1)[:, -2] > 0.5).any():
        return False
    points = frame.reduce(F[:: -(-len(F) // _MOST_RIVALS)])

    def along_rays(exponents: Floats) -> Floats:
        terms = points**exponents
        total = np.maximum(terms.sum(axis=1), 1e-300)
        return np.log(total) * total / np.maximum(terms @ exponents, 1e-300)

    start = np.full(points.shape[1], 0.5)
    found = scipy.optimize.least_squares(along_rays, start, bounds=(LOWEST_P, HIGHEST_P))
    return bool(np.mean(found.fun**2) < ON_A_SURFACE**2)


def _gains(points: Floats, rivals: Floats) -> Floats:
    """The additive ε-indicator of the rivals against each point."""
    if len(rivals) > _MOST_RIVALS:
        evenly = np.lexsort(rivals.T)[:: -(-len(rivals) // _MOST_RIVALS)]
        rivals = rivals[np.append(evenly, rivals.argmin(axis=0))]
    columns = np.ascontiguousarray(rivals.T)
    return np.array([(columns - point[:, None]).max(axis=0).min() for point in points])
