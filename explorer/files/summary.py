"""What a front's points are, and what shape they have."""

from dataclasses import dataclass

import numpy as np

from explorer.errors import InputError
from explorer.files.front import KINDS, Front
from explorer.geometry.lp.fitting import LpFit, fit_surface
from explorer.geometry.shape.description import FrontShape, describe_front
from explorer.phrases import counted


@dataclass(frozen=True)
class Summary:
    """The four counts add up to the rows. `fit` is None if p is not estimable."""

    non_dominated: int
    dominated: int
    duplicates: int
    infeasible: int
    fit: LpFit | None
    shape: FrontShape

    @property
    def counts(self) -> str:
        rows = self.non_dominated + self.dominated + self.duplicates + self.infeasible
        return (
            f"{counted(rows, 'row')}: {self.non_dominated:,} non-dominated, "
            f"{self.dominated:,} dominated, {counted(self.duplicates, 'duplicate')}"
        ) + f", {self.infeasible:,} infeasible" * bool(self.infeasible)


def summarise(front: Front) -> Summary:
    """Count the points, describe their shape, and fit an Lp surface by least squares."""
    if not len(front.best):
        raise InputError(
            "Every row is infeasible, so there is no front. Check the constraints' sign "
            "(--constraint-sign), or keep infeasible rows (--keep-infeasible)."
        )
    counts = [int((front.kinds == kind).sum()) for kind in range(len(KINDS))]
    shape = describe_front(front)
    try:
        fit = fit_surface(shape.F[np.sort(shape.distinct)])
    except InputError:  # too few points, which the shape's sentence says
        fit = None
    return Summary(counts[0], counts[1], counts[2], counts[3], fit, shape)
