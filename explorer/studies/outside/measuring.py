"""`explorer.measure`: every indicator of one front."""

import warnings
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.files.formats.deap import is_population
from explorer.files.front import Front
from explorer.files.reader import as_front
from explorer.geometry.dominance import front_rows
from explorer.indicators import Yardstick
from explorer.objectives import Objectives
from explorer.runs.record import Run

Measurable = ArrayLike | Front | Run

_OWN_BOX = (
    "Without a reference, HV is measured in this front's own box, so it cannot be compared with "
    "another front's. Give both the same reference or reference_point."
)


def measure(
    F: Measurable, reference: Measurable | None = None, *, reference_point: ArrayLike | None = None
) -> dict[str, float | None]:
    """The indicators of a front, by name, as a study measures them. None stands for undefined.

    Only the distinct non-dominated points count, of F and of the reference.

    Args:
        F: a Front, a Run, or an array of minimised objectives.
        reference: the same kind of thing. Without it, a run is measured against its true front.
            Failing that there is only "hv".
        reference_point: a value for each objective, or one for all, in their own units and signs.
            "hv" is then the plain volume up to it, and else the dominated share of a box around
            the reference. With neither, the box is F's own, and a warning says so.

    >>> scores = measure([[0, 1], [1, 0]], reference=[[0, 1], [0.5, 0.5], [1, 0]])
    >>> round(scores["igd"], 4), scores["gd"]
    (0.2357, 0.0)
    >>> measure([[0, 1], [0.5, 0.5], [1, 0]], reference_point=[1, 1])
    {'hv': 0.25}
    """
    F = as_front(F) if is_population(F) else F
    points = _points(F, "F")
    known = F.true_front if isinstance(F, Run) else None
    front = known if reference is None else _points(reference, "The reference")
    named = [each.objectives for each in (F, reference) if isinstance(each, Front | Run)]
    if front is None:
        if not len(points):
            return {"hv": None}
        yardstick = Yardstick.around(points)
    elif not len(front):
        raise InputError("The reference has no feasible point.")
    elif front.shape[1] != points.shape[1] or len({each.maximise for each in named}) > 1:
        raise InputError("F and the reference differ in their objectives' number or directions.")
    else:
        yardstick = Yardstick.shared(front)
    if reference_point is not None:
        objectives = named[0] if named else Objectives.numbered(points.shape[1])
        point = minimised_point(reference_point, objectives, "F")
        yardstick = replace(yardstick, reference_point=point)
        if len(points) and not (points < point).all(axis=1).any():
            warnings.warn("No point is better than the reference point, so HV is 0.", stacklevel=2)
    elif front is None:
        warnings.warn(_OWN_BOX, stacklevel=2)
    return yardstick.measure_all(points)


def minimised_point(point: ArrayLike, objectives: Objectives, owner: str) -> Floats:
    """A reference point as the user states it, with its maximised objectives negated."""
    try:
        values = np.broadcast_to(np.asarray(point, dtype=float), len(objectives))
    except (TypeError, ValueError):
        values = np.array([np.nan])
    if not np.isfinite(values).all():
        raise InputError(
            f"{owner} has {len(objectives)} objectives, so the reference point must be "
            f"{len(objectives)} finite numbers, or one for all."
        )
    return objectives.flip(values.copy())


def parse_point(text: str | None) -> tuple[float, ...] | None:
    """
    >>> parse_point("(11, 1.5)"), parse_point(" ")
    ((11.0, 1.5), None)
    """
    try:
        return tuple(map(float, (text or "").strip("([ ])").replace(",", " ").split())) or None
    except ValueError:
        raise InputError(
            f"{text!r} is no reference point. Write numbers between commas, as in 1.1,1.1."
        ) from None


def _points(source: Measurable, what: str) -> Floats:
    if isinstance(source, Front | Run):
        return source.best if isinstance(source, Front) else source.F
    try:
        F = np.asarray(source, dtype=float)
    except (TypeError, ValueError):
        F = np.empty(0)
    if F.ndim != 2 or F.shape[1] < 2 or not np.isfinite(F).all():
        raise InputError(f"{what} must be a Front, a Run, or finite numbers with a row a point.")
    return F[front_rows(F)] if len(F) else F
