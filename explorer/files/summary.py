"""What a front's points are, and what shape they have."""

from dataclasses import dataclass

from explorer.errors import InputError
from explorer.files.front import Front
from explorer.geometry.fitting import LpFit, fit_lp
from explorer.geometry.shape.description import FrontShape, describe_front
from explorer.phrases import counted


@dataclass(frozen=True)
class Summary:
    """The three counts add up to the rows. `fit` is None if p is not estimable."""

    non_dominated: int
    dominated: int
    duplicates: int
    fit: LpFit | None
    shape: FrontShape

    @property
    def counts(self) -> str:
        rows = self.non_dominated + self.dominated + self.duplicates
        return (
            f"{counted(rows, 'row')}: {self.non_dominated:,} non-dominated, "
            f"{self.dominated:,} dominated, {counted(self.duplicates, 'duplicate')}"
        )


def summarise(front: Front) -> Summary:
    """Count the points, describe their shape, and fit an Lp surface by least squares."""
    best = front.best
    counts = len(best), int((front.kinds == 1).sum()), int(front.duplicate.sum())
    try:
        fit = fit_lp(best)
    except InputError:  # too few points, which the shape's sentence says
        fit = None
    return Summary(*counts, fit, describe_front(front))
