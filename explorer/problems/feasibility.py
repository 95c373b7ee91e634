"""What counts as feasible, for runs and for Newton's method alike."""

import numpy as np

from explorer.arrays import Floats
from explorer.limits import MAX_VALUE

EQUALITY_TOLERANCE = 1e-4  # as in pymoo and the CEC competitions


def huge_as_infinite(F: Floats) -> Floats:
    """The largest float is a common penalty, but no sum or square of it is a number."""
    huge = np.abs(F) > MAX_VALUE
    return np.where(huge, np.copysign(np.inf, F), F) if huge.any() else F


def total_violation(F: Floats, G: Floats, H: Floats) -> Floats:
    """How far each row breaks its constraints in all; infinite if it holds NaN or infinity."""
    violation = np.zeros(len(F))
    if not (G.size or H.size) and np.count_nonzero(np.isfinite(F)) == F.size:  # the usual case
        return violation
    if G.size:
        violation += np.maximum(G, 0).sum(axis=1)
    if H.size:
        violation += np.maximum(np.abs(H) - EQUALITY_TOLERANCE, 0).sum(axis=1)
    violation[np.isnan(violation) | ~np.isfinite(F).all(axis=1)] = np.inf
    return violation
