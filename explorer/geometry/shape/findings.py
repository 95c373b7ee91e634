"""What a front's points show, and which of it is in doubt."""

from functools import cached_property

import numpy as np

from explorer.arrays import Floats
from explorer.geometry.shape.families import FamilyFit, simplest_family
from explorer.geometry.shape.knees import Knees, knees_of
from explorer.geometry.shape.landmarks import landmark_rows
from explorer.geometry.shape.local import CONCAVE, CONVEX
from explorer.geometry.shape.outline import Outline
from explorer.phrases import counted

POINTS_A_DIMENSION = 10
NOISY = 0.005
WORTH_A_WORD = 0.15  # the share of a front that a bend or a narrow part must have to be named
TELLING_EXPONENTS = 0.25, 10.5  # beyond them a surface is a corner, whatever the exponent


class Findings:
    """Of distinct points that run from 0 to 1 in each objective. `landmarks` are rows of them."""

    def __init__(self, points: Floats) -> None:
        self._points = points
        self.landmarks = landmark_rows(points)
        self.outline = Outline(points[self.landmarks])

    @property
    def degenerate(self) -> bool:
        count, n_obj = self.outline.points.shape
        most = max(self.outline.dimensions)
        return count >= 4 * n_obj and most < (n_obj - 1 if n_obj <= 6 else 0.6 * n_obj)

    @property
    def is_sparse(self) -> bool:
        count, n_obj = self.outline.points.shape
        dimension = max(0 if self.degenerate else n_obj - 1, *self.outline.dimensions)
        return 1 < count < POINTS_A_DIMENSION * dimension

    @cached_property
    def formula(self) -> FamilyFit | None:
        count, n_obj = self.outline.points.shape
        # A curve among three objectives lies on many surfaces, and singles out none.
        if n_obj < 2 or count <= n_obj or self.degenerate:
            return None
        return simplest_family(self._points, self.outline.noise)

    @property
    def telling_formula(self) -> FamilyFit | None:
        """The formula, unless its exponents say nothing or so few points would fit many."""
        formula, (lowest, highest) = self.formula, TELLING_EXPONENTS
        count, n_obj = self.outline.points.shape
        if formula is None or count < max(POINTS_A_DIMENSION, 2 * n_obj):
            return None
        telling = lowest <= formula.exponents.min() and formula.exponents.max() <= highest
        return formula if telling else None

    @property
    def is_lp_surface(self) -> bool:
        formula = self.telling_formula
        return formula is not None and formula.family == "lp" and self.outline.main_pieces == 1

    @cached_property
    def bends(self) -> dict[str, float]:
        """The bends that are worth a word and their shares of the front, the largest first."""
        if self.telling_formula and self.telling_formula.bend:
            return {self.telling_formula.bend: 1.0}
        bends = self.outline.bends
        kinds = {
            "convex": bends.sign == CONVEX,
            "concave": bends.sign == CONCAVE,
            "flat": bends.flat,
            "saddle-shaped": bends.saddle,
        }
        shares = {word: self.outline.share(rows) for word, rows in kinds.items()}
        words = sorted(shares, key=lambda word: -shares[word])
        return {word: shares[word] for word in words if shares[word] > WORTH_A_WORD}

    @cached_property
    def knees(self) -> Knees:
        if self.formula and not self.formula.bends_inwards:
            return Knees(np.empty(0, dtype=int), 0, 0)
        smooth = self.formula is not None and self.outline.main_pieces == 1
        return knees_of(self._points, self.landmarks, self.outline, only_one=smooth)

    @cached_property
    def doubts(self) -> dict[str, str]:
        """A clause for the "pieces" and the "knees", if unsure, and for all of it: the "points"."""
        if self.is_sparse:
            return {"points": f"{counted(len(self.landmarks), 'point')} are too few to be sure"}
        doubts = {}
        # Among few points in many dimensions a formula can fit where local quadratics do not.
        exact = self.formula is not None and self.formula.error <= NOISY
        if (noise := self.outline.noise) > NOISY and not exact:
            doubts["points"] = f"the points scatter by {noise:.1%} about a smooth surface"
        fewest, most = self.outline.possible_pieces
        if fewest < most:
            doubts["pieces"] = (
                f"there may be {fewest} to {most} pieces, as some gaps are little wider than the "
                "spacing of the points"
            )
        if self.knees.fewest < self.knees.most:
            doubts["knees"] = (
                f"there may be {self.knees.fewest} to {self.knees.most} knees, as some hardly "
                "stand out"
            )
        return doubts
