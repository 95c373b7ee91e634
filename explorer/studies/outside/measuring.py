"""`explorer.measure`: every indicator of one front."""

import numpy as np
from numpy.typing import ArrayLike

from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.files.front import Front
from explorer.indicators import Yardstick
from explorer.runs.record import Run

Measurable = ArrayLike | Front | Run


def measure(F: Measurable, reference: Measurable | None = None) -> dict[str, float | None]:
    """The indicators of a front, by name, as a study measures them. None stands for undefined.

    Each argument is a Front, a Run, or an array of minimised objectives. Without a reference, a
    run is measured against its true front. Failing that there is only "hv", in the front's own
    box, which cannot be compared with another front's.

    >>> scores = measure([[0, 1], [1, 0]], reference=[[0, 1], [0.5, 0.5], [1, 0]])
    >>> round(scores["igd"], 4), scores["gd"]
    (0.2357, 0.0)
    """
    points = _points(F, "F")
    known = F.true_front if isinstance(F, Run) else None
    front = known if reference is None else _points(reference, "The reference")
    if front is None:
        return Yardstick.around(points).measure_all(points) if len(points) else {"hv": None}
    if not len(front):
        raise InputError("The reference has no feasible point.")
    directions = {
        each.objectives.maximise for each in (F, reference) if isinstance(each, Front | Run)
    }
    if front.shape[1] != points.shape[1] or len(directions) > 1:
        raise InputError("F and the reference differ in their objectives' number or directions.")
    return Yardstick.shared(front).measure_all(points)


def _points(source: Measurable, what: str) -> Floats:
    if isinstance(source, Front | Run):
        return source.best if isinstance(source, Front) else source.F
    try:
        F = np.asarray(source, dtype=float)
    except (TypeError, ValueError):
        F = np.empty(0)
    if F.ndim != 2 or F.shape[1] < 2 or not np.isfinite(F).all():
        raise InputError(f"{what} must be a Front, a Run, or finite numbers with a row a point.")
    return F
