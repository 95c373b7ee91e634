"""The environmental selection that AGE-MOEA, AGE-MOEA-II and AGE-MOEA++ share."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from explorer.algorithms.age.model import LpModel
from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.interface import Context
from explorer.algorithms.reasons import Reason
from explorer.arrays import Floats, Ints
from explorer.geometry.curvature import NOT_ESTIMABLE, Curvature, Formula, Status, reference_row
from explorer.geometry.distances import Measure
from explorer.geometry.lp import lp_norm
from explorer.geometry.normalisation import ExtremeFinder, Normalisation, largest_values, normalise
from explorer.geometry.spreading import Picks, pick_by_sampling, pick_greedily
from explorer.kernels import kernel

_TINY = np.finfo(float).tiny


@dataclass(frozen=True)
class Variant:
    """The five choices in which the three algorithms differ.

    `formula` gives p from the non-extreme point of least `remoteness`. The first front is scored
    by `sampling` or else greedily.
    """

    name: str
    find_extremes: ExtremeFinder
    remoteness: Callable[[Floats], Floats]
    formula: Formula
    measure: Measure
    sampling: bool = False

    def select(self, pool: Pool, n: int, context: Context) -> Decision:
        """Panichella 2022, Algorithms 1 and 2; Benali et al. 2022, Algorithm 2."""
        draft = Draft(pool, n)
        first = draft.front(0)
        if not len(first):
            return draft.finish(self.name, {})
        model, extremes = self._fit(pool, first, context)
        p, rows = model.curvature.p, draft.in_play()
        points = model.frame.apply(pool.F.take(rows, axis=0))
        norms = lp_norm(points, p)
        draft.note("norm", rows, norms)

        size = len(first)
        front = points[:size], norms[:size], extremes
        if self.sampling:
            picks = pick_by_sampling(*front, context.rng.random(size), model.measure, p)
        else:
            picks = pick_greedily(*front, n, model.measure, p)
        _record(draft, first, picks)
        # Later fronts, the one that is cut included, are judged by proximity alone (++, Eq. 10).
        draft.score[rows[size:]] = 1 / np.maximum(norms[size:], _TINY)
        self._cut(draft, n)
        draft.reason[first[extremes[:n]]] = Reason.EXTREME_POINT.value
        return draft.finish(self.name, model.to_arrays())

    def _fit(self, pool: Pool, first: Ints, context: Context) -> tuple[LpModel, Ints]:
        """The model of the first front, and the distinct extreme points as rows of that front."""
        front, ids = pool.F.take(first, axis=0), pool.ids[first]
        as_printed = context.parameters.get("largest_extremes")
        frame = normalise(front, largest_values if as_printed else self.find_extremes)
        if "fixed_p" in context.parameters:
            row, curvature = -1, Curvature(context.parameters["fixed_p"], Status.FORCED)
        else:
            points = frame.reduce(front)
            row = reference_row(points, frame.extremes, self.remoteness)
            curvature = self.formula(points[row]) if row >= 0 else NOT_ESTIMABLE
        model = LpModel(
            Normalisation(
                frame.ideal, frame.scale, ids[frame.extremes], frame.varying, frame.by_range
            ),
            curvature,
            reference=int(ids[row]) if row >= 0 else -1,
            measure=self.measure if context.measure is None else context.measure,
        )
        return model, np.array(list(dict.fromkeys(frame.extremes.tolist())))

    def _cut(self, draft: Draft, n: int) -> None:
        rows = draft.contested
        if not len(rows):
            return
        order = draft.order[rows]
        if draft.rank[rows[0]] > 0:
            best = (-draft.score[rows]).argsort(kind="stable")[: draft.places]
            draft.settle(rows[best], Reason.NEAR_IDEAL, Reason.FAR_FROM_IDEAL)
        else:
            kept = np.lexsort((order, -draft.score[rows]))[:n] if self.sampling else order >= 0
            draft.settle(rows[kept], Reason.WELL_SPREAD, Reason.CROWDED_OUT)


def _record(draft: Draft, first: Ints, picks: Picks) -> None:
    draft.score[first], draft.order[first] = picks.score, picks.order
    neighbours, distances = _by_pool_row(
        draft.pool.ids.astype(np.int32), first, picks.neighbours, picks.distances
    )
    draft.rival[:] = neighbours[0]
    for k in range(len(neighbours)):
        draft.parts[f"neighbour_{k + 1}"] = neighbours[k]
        draft.parts[f"distance_{k + 1}"] = distances[k]
    if picks.chance is not None:
        draft.note("chance", first, picks.chance)


@kernel
def _by_pool_row(ids: Ints, first: Ints, rows: Ints, gaps: Floats) -> tuple[Ints, Floats]:
    """The first front's neighbours, as ids, and their distances: a column for each candidate."""
    shape = rows.shape[1], len(ids)
    neighbours, distances = np.full(shape, -1, np.int32), np.full(shape, np.nan)
    for i, row in enumerate(first):
        for k in range(shape[0]):
            if rows[i, k] >= 0:
                neighbours[k, row], distances[k, row] = ids[first[rows[i, k]]], gaps[i, k]
    return neighbours, distances
