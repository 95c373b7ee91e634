"""AGE-MOEA++'s sampling probabilities, from the recorded order, model and distance."""

import numpy as np

from explorer.algorithms.age.model import LpModel
from explorer.algorithms.decision import Decision, Pool
from explorer.arrays import Floats
from explorer.geometry.lp.distances import distance_matrix


def chances_before_each_draw(pool: Pool, decision: Decision) -> Floats | None:
    """A row for each pick, a column for each candidate. None for a rule that does not sample.

    The record keeps only the probability of what was drawn, as all of them would take N² numbers.
    """
    model = LpModel.recorded_in(decision.model)
    if model is None or "chance" not in decision.parts:
        return None
    rows = np.flatnonzero(decision.order >= 0)
    rows = rows[decision.order[rows].argsort()]
    points, starts = model.frame.apply(pool.F[rows]), int(np.isinf(decision.score[rows]).sum())
    distances = distance_matrix(points, points, model.measure, model.curvature.p)
    waiting = np.triu(np.ones_like(distances))
    weights = np.roll(np.minimum.accumulate(distances), 1, axis=0) * waiting
    uniform = (np.arange(len(rows)) == starts) | ~weights.any(axis=1)
    weights[uniform] = waiting[uniform]
    weights[:starts] = np.eye(starts, len(rows))
    chances = np.zeros((len(rows), len(pool)))
    chances[:, rows] = weights / weights.sum(axis=1, keepdims=True)
    return chances
