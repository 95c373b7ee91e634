"""Picking one solution from a front."""

import numpy as np
from numpy.typing import ArrayLike
from pymoo.decomposition.asf import ASF

from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.geometry.shape.description import FrontShape, NamedPoints, describe_front


def choose(
    F: ArrayLike | NamedPoints | FrontShape,
    weights: ArrayLike | None = None,
    aspiration: ArrayLike | None = None,
) -> int:
    """The row of the front that suits a decision maker best.

    It is the one whose worst weighted shortfall is least, with each objective scaled to its range
    (Wierzbicki's achievement function, through pymoo). With neither argument it is the strongest
    knee, or else the best compromise under equal weights.

    Args:
        F: as for `describe_front`, or the shape that it returned.
        weights: how much each objective matters; none negative.
        aspiration: the value hoped for in each objective, in its own units and with F's signs.
            Without it, the best value of each.

    >>> F = [[0, 100], [1, 30], [5, 10], [10, 0]]
    >>> choose(F), choose(F, weights=[0, 1]), choose(F, aspiration=[6, 12])
    (1, 3, 2)
    """
    shape = F if isinstance(F, FrontShape) else describe_front(F)
    if weights is None and aspiration is None and len(shape.knees):
        return int(shape.knees[0])
    n_obj, frame = len(shape.objectives), shape.frame
    importance = np.ones(n_obj) if weights is None else _one_each("weights", weights, n_obj)
    if importance.min() < 0 or not importance.any():
        raise InputError("weights must not be negative, and at least one must be above 0.")
    hoped = frame.ideal
    if aspiration is not None:
        hoped = shape.objectives.flip(_one_each("aspiration", aspiration, n_obj))
    counts = (importance > 0) & frame.varying
    if not counts.any():
        return int(shape.distinct[0])
    points = frame.apply(shape.F[shape.distinct])
    worst = ASF().do(
        points[:, counts], 1 / importance[counts], utopian_point=frame.apply(hoped)[counts]
    )
    return int(shape.distinct[np.lexsort((points.sum(axis=1), worst.ravel()))[0]])


def _one_each(name: str, values: ArrayLike, n_obj: int) -> Floats:
    try:
        numbers = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        numbers = np.empty(0)
    if numbers.shape != (n_obj,) or not np.isfinite(numbers).all():
        raise InputError(f"{name} needs one finite number for each of the {n_obj} objectives.")
    return numbers
