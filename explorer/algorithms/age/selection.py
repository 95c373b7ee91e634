"""The environmental selection that AGE-MOEA, AGE-MOEA-II and AGE-MOEA++ share."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from explorer.algorithms.age.model import LpModel
from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.interface import Context
from explorer.algorithms.reasons import Reason
from explorer.arrays import Floats, Ints
from explorer.geometry.diversity.greedy_selection import Picks, pick_by_sampling, pick_greedily
from explorer.geometry.lp.curvature import NOT_ESTIMABLE, Curvature, Formula, Status, reference_row
from explorer.geometry.lp.distances import Measure
from explorer.geometry.lp.surface import lp_norm
from explorer.geometry.normalisation import (
    ExtremeFinder,
    Normalisation,
    largest_values,
    normalise,
    varying_part,
)
from explorer.kernels import lean_kernel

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
        first, rows = draft.first, draft.in_play
        if not len(first):
            return draft.finish(self.name, {})
        F, size = pool.F.take(rows, axis=0), len(first)
        as_printed = context.parameters.get("largest_extremes")
        frame = normalise(F[:size], largest_values if as_printed else self.find_extremes)
        points = frame.apply(F)
        model = self._fit(frame, points[:size], pool.ids.take(first), context)
        p, extremes = model.curvature.p, np.array(list(dict.fromkeys(frame.extremes.tolist())))
        norms = lp_norm(points, p)

        front = points[:size], norms[:size], extremes
        if self.sampling:
            picks = pick_by_sampling(*front, context.rng.random(size), model.measure, p)
        else:
            picks = pick_greedily(*front, n, model.measure, p)
        _record(draft, picks, norms)
        if draft.places < n:
            _cut_later_front(draft)
        standing = _places_by_score(picks) if self.sampling else picks.order
        _judge_first_front(first, standing, extremes, n, draft.reason)
        return draft.finish(self.name, model.to_arrays())

    def _fit(self, frame: Normalisation, front: Floats, ids: Ints, context: Context) -> LpModel:
        """The model of the first front, which is normalised already."""
        if "fixed_p" in context.parameters:
            row, curvature = -1, Curvature(context.parameters["fixed_p"], Status.FORCED)
        else:
            points = varying_part(front, frame.varying)
            row = reference_row(points, frame.extremes, self.remoteness)
            curvature = self.formula(points[row]) if row >= 0 else NOT_ESTIMABLE
        return LpModel(
            Normalisation(
                frame.ideal, frame.scale, ids[frame.extremes], frame.varying, frame.by_range
            ),
            curvature,
            reference=int(ids[row]) if row >= 0 else -1,
            measure=self.measure if context.measure is None else context.measure,
        )


def _cut_later_front(draft: Draft) -> None:
    if len(rows := draft.contested):
        best = (-draft.score[rows]).argsort(kind="stable")[: draft.places]
        draft.settle(rows[best], Reason.NEAR_IDEAL, Reason.FAR_FROM_IDEAL)


def _places_by_score(picks: Picks) -> Ints:
    return np.lexsort((picks.order, -picks.score)).argsort()


@lean_kernel
def _judge_first_front(first: Ints, standing: Ints, extremes: Ints, n: int, reason: Ints) -> None:
    """If the front is too large, those stay whose `standing` is among the first n."""
    for i in range(len(first) if len(first) > n else 0):
        kept = 0 <= standing[i] < n
        reason[first[i]] = Reason.WELL_SPREAD.value if kept else Reason.CROWDED_OUT.value
    for k in range(min(len(extremes), n)):
        reason[first[extremes[k]]] = Reason.EXTREME_POINT.value


def _record(draft: Draft, picks: Picks, norms: Floats) -> None:
    ids, shape = draft.pool.ids.astype(np.int64), (picks.neighbours.shape[1], len(draft.score))
    norm, neighbours, distances = np.empty(len(ids)), np.empty(shape, np.int32), np.empty(shape)
    columns = draft.score, draft.order, draft.rival, norm, neighbours, distances
    order, score, nearest, gaps, _ = picks
    _by_pool_row(ids, draft.in_play, norms, order, score, nearest, gaps, *columns)
    draft.parts["norm"] = norm
    for k in range(len(neighbours)):
        draft.parts[f"neighbour_{k + 1}"] = neighbours[k]
        draft.parts[f"distance_{k + 1}"] = distances[k]
    if picks.chance is not None:
        draft.note("chance", draft.first, picks.chance)


@lean_kernel
def _by_pool_row(
    ids: Ints,
    in_play: Ints,
    norms: Floats,
    pick_order: Ints,
    pick_score: Floats,
    nearest: Ints,
    gaps: Floats,
    score: Floats,
    order: Ints,
    rival: Ints,
    norm: Floats,
    neighbours: Ints,
    distances: Floats,
) -> None:
    """Fill the columns from `score` on. The picks know rows of the front; these hold ids."""
    for row in range(len(ids)):
        norm[row] = np.nan
        for k in range(len(neighbours)):
            neighbours[k, row], distances[k, row] = -1, np.nan
    for i in range(len(in_play)):
        row = in_play[i]
        norm[row] = norms[i]
        if i >= len(nearest):  # later fronts are judged by proximity alone (++, Eq. 10)
            score[row] = 1 / max(norms[i], _TINY)
            continue
        for k in range(len(neighbours)):
            if nearest[i, k] >= 0:
                neighbours[k, row], distances[k, row] = ids[in_play[nearest[i, k]]], gaps[i, k]
        score[row], order[row], rival[row] = pick_score[i], pick_order[i], neighbours[0, row]
