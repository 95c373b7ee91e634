"""The environmental selection that AGE-MOEA, AGE-MOEA-II and AGE-MOEA++ share."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from explorer.algorithms.age.model import LpModel
from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.interface import Context
from explorer.algorithms.reasons import Reason
from explorer.arrays import Floats, Ints
from explorer.geometry.diversity.survival_score import Picks, pick_by_sampling, pick_greedily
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
        """Panichella 2022, Algorithm 2, lines 5 to 16; Benali et al. 2022, Algorithm 2."""
        draft = Draft(pool, n)
        first, rows = draft.first, draft.in_play
        if not len(first):
            return draft.finish(self.name, {})
        F, size = pool.F[rows], len(first)

        # Normalise (Benali et al., Eq. 5 to 8), and find p (Panichella, Eq. 4 or 9).
        as_printed = context.parameters.get("largest_extremes")
        frame = normalise(F[:size], largest_values if as_printed else self.find_extremes)
        points = frame.apply(F)
        model = self._fit(frame, points[:size], pool.ids[first], context)
        p, extremes = model.curvature.p, np.array(list(dict.fromkeys(frame.extremes.tolist())))

        # The survival score (Benali et al., Eq. 10 and 11) is proximity, 1 / ‖f‖p. On the first
        # front it is multiplied by diversity (Panichella, Eq. 5 or 15; Benali et al., Eq. 12).
        norms = lp_norm(points, p)
        front = points[:size], norms[:size], extremes
        if self.sampling:
            picks = pick_by_sampling(*front, context.rng.random(size), model.measure, p)
        else:
            picks = pick_greedily(*front, n, model.measure, p)
        draft.score[rows] = 1 / np.maximum(norms, _TINY)
        draft.score[first] = picks.score

        # The front that does not fit keeps its best.
        if size > n:
            by_score = np.lexsort((picks.order, -picks.score))
            best = by_score[:n] if self.sampling else picks.order >= 0
            draft.settle(first[best], Reason.WELL_SPREAD, Reason.CROWDED_OUT)
        elif len(cut := draft.contested):
            best = (-draft.score[cut]).argsort(kind="stable")[: draft.places]
            draft.settle(cut[best], Reason.NEAR_IDEAL, Reason.FAR_FROM_IDEAL)
        draft.reason[first[extremes[:n]]] = Reason.EXTREME_POINT.value

        _record(draft, picks, norms)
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


def _record(draft: Draft, picks: Picks, norms: Floats) -> None:
    draft.order[draft.first] = picks.order
    draft.note("norm", draft.in_play, norms)
    distances = np.where(picks.neighbours >= 0, picks.distances, np.nan)
    draft.note_neighbours(draft.first, picks.neighbours, distances)
    if picks.chance is not None:
        draft.note("chance", draft.first, picks.chance)
