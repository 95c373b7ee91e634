"""`explorer.diagnose`: a grade, its causes, and the missing regions."""

from functools import cached_property
from typing import Any

import numpy as np

from explorer.algorithms.wording import no_feasible_solution
from explorer.analysis.diagnosis import wording
from explorer.arrays import Floats, as_points
from explorer.brief import brief
from explorer.errors import InputError
from explorer.geometry.grading.grade import grade
from explorer.geometry.grading.reference import Reference, reference_of
from explorer.geometry.grading.regions import MissingRegion, missing_regions, piece_rows
from explorer.objectives import Objectives
from explorer.runs.archive import even_sample
from explorer.runs.record import Run

_OWN_REFERENCE_PER_POINT = 20
_FEW_OF_THE_POPULATION = 0.8
_OFTEN_BEATEN = 0.25


@brief("ratio", "igd", "floor")
class Diagnosis:
    """How a set of points compares with the best that so many can do on a reference front.

    Lengths are in units in which each objective's range over the reference is 1.

    Attributes:
        F: the distinct points that were judged, minimised.
        floor: the least IGD found for as many points on the reference. It is no proven optimum.
        ratio: `igd` ÷ `floor`. If the reference has no more points than F, it is 1 or infinite.
        parts: the shares of the excess that are due to "distance" from the front, to "missing"
            regions and to uneven "spacing". They sum to 1.
        basis: what the reference is: "true front", "given" or "archive".
    """

    F: Floats
    igd: float
    floor: float
    ratio: float
    parts: dict[str, float]
    basis: str

    def __init__(
        self, F: Floats, objectives: Objectives, reference: Reference, basis: str, run: Run | None
    ) -> None:
        self.F, self.objectives, self.reference, self.basis = F, objectives, reference, basis
        self.run, self.grade = run, grade(reference, F)
        self.igd, self.floor, self.ratio = self.grade.igd, self.grade.floor, self.grade.ratio
        self.parts = self.grade.parts

    @cached_property
    def missing(self) -> list[MissingRegion]:
        """The regions of the reference with no point near, largest first."""
        return missing_regions(self.reference, self.grade, self.objectives)

    @cached_property
    def beaten(self) -> float | None:
        """The share of `run.F` that some evaluated solution dominates; None for plain points."""
        if self.run is None:
            return None
        best = {point.tobytes() for point in self.run.archive().F + 0.0}
        return float(np.mean([point.tobytes() not in best for point in self.F + 0.0]))

    @property
    def headline(self) -> str:
        """The grade and its main cause, in one line."""
        return wording.headline(self.grade, self.basis)

    @cached_property
    def sentence(self) -> str:
        """The headline, what is missing and where, and what the reference cannot reveal."""
        count, size = len(self.F), len(self.reference.F)
        words = [self.headline]
        if self.missing:
            pieces = len(piece_rows(self.reference))
            words += [
                wording.what_is_missing(self.missing, pieces, self.reference, self.objectives)
            ]
        places = self.run.spec.real_pop_size if self.run and not self.run.is_logged else count
        if count < _FEW_OF_THE_POPULATION * places and (floor := self.reference.least_igd(places)):
            words += [wording.few_points(count, places, self.igd / floor)]
        if self.beaten and self.beaten >= _OFTEN_BEATEN:
            words += [wording.beaten(self.beaten)]
        return " ".join([*words, *wording.limits(self.basis, count, size)])


def diagnose(x: Any, reference: Any = None) -> Diagnosis:
    """How good a result is, and whether distance, missing regions or spacing is to blame.

    Each argument is a Run, a Front, or an array of minimised objectives. Without a reference, a
    run is judged by its true front, and failing that by its own archive.

    >>> line = np.linspace([0, 1], [1, 0], 2001)
    >>> print(diagnose(line[:1000:20], line).headline)
    26× the best possible IGD: half of the front is missing.
    """
    run, F = x if isinstance(x, Run) else None, _points_of(x, "x")
    objectives = getattr(x, "objectives", None) or getattr(reference, "objectives", None)
    if reference is not None:
        front, basis = _points_of(reference, "The reference"), "given"
        other = getattr(reference, "objectives", objectives)
        if front.shape[1] != F.shape[1] or (objectives and objectives.maximise != other.maximise):  # type: ignore[union-attr]
            raise InputError(
                "x and the reference differ in their objectives' number or directions."
            )
    elif run is None:
        raise InputError("Plain points need a reference front: explorer.diagnose(F, reference).")
    elif run.true_front is not None:
        front, basis = run.true_front, "true front"
    else:
        found = run.archive().F
        front, basis = found[even_sample(found, _OWN_REFERENCE_PER_POINT * len(F))], "archive"
    objectives = objectives or Objectives.numbered(F.shape[1])
    return Diagnosis(np.unique(F, axis=0), objectives, reference_of(front), basis, run)


def _points_of(source: Any, name: str) -> Floats:
    if isinstance(source, Run) and not len(source.F):
        raise InputError(no_feasible_solution(source.last.violation))
    F = source.F if isinstance(source, Run) else as_points(getattr(source, "best", source), name)
    if not len(F) or F.shape[1] < 2:
        raise InputError(f"{name} needs at least one point, of at least two objectives.")
    return F
