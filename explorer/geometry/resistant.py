"""Dominance-resistant solutions (Ikeda et al. 2001): far out, and ahead by next to nothing.

No point dominates them, so optimisers keep them, and one is enough to spoil any scaling by ranges.
"""

import numpy as np

from explorer.arrays import Bools, Floats

FAR = 0.25  # beyond the others' worst value, as a share of their range
MOST_SHARE = 0.2  # more points than this beyond a jump are a part of the front
GAIN_FOR_LOSS, MOST_GAIN = 0.02, 0.05  # for two objectives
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
                return far
            # The nearest that fail join the rest, against which the others are judged again.
            far[far] = holds | (loss > 2 * max(loss[~holds].min(), FAR))
    return np.zeros(len(F), dtype=bool)


def _beyond_a_jump(values: Floats) -> Bools:
    """Past the first step among the worst values that is FAR times the range up to it."""
    ordered = np.sort(values)
    worst = ordered[-int(MOST_SHARE * len(values)) - 1 :]
    ranges = worst[:-1] - ordered[:1]
    before = worst[:-1][(np.diff(worst) > FAR * ranges) & (ranges > 0)]
    return values > before.min(initial=np.inf)


def _gains(points: Floats, rivals: Floats) -> Floats:
    """The additive ε-indicator of the rivals against each point."""
    if len(rivals) > _MOST_RIVALS:
        evenly = np.lexsort(rivals.T)[:: -(-len(rivals) // _MOST_RIVALS)]
        rivals = rivals[np.append(evenly, rivals.argmin(axis=0))]
    columns = np.ascontiguousarray(rivals.T)
    return np.array([(columns - point[:, None]).max(axis=0).min() for point in points])
