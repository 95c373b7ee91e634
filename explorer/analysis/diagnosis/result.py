"""`explorer.diagnose`: a grade, its causes, and the missing regions."""

import warnings
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from pymoo.core.problem import Problem

from explorer.algorithms.solutions import Solutions
from explorer.algorithms.wording import no_feasible_solution
from explorer.analysis.diagnosis import wording
from explorer.analysis.diagnosis.experiment import (
    RESTARTS,
    Experiment,
    TraceProgress,
    calls_own_problem,
    cost,
    why_no_restarts,
)
from explorer.analysis.diagnosis.occupancy import Occupancy
from explorer.analysis.diagnosis.trace import LossTrace, recorded_trace
from explorer.arrays import Floats, as_points
from explorer.brief import brief
from explorer.errors import InputError
from explorer.geometry.grading.grade import Grade, grade
from explorer.geometry.grading.reference import Reference, reference_of
from explorer.geometry.grading.regions import MissingRegion, missing_regions, piece_rows
from explorer.objectives import Objectives
from explorer.parameters import whole_number
from explorer.runs.archive import even_sample
from explorer.runs.cautions import RunWarning
from explorer.runs.record import Run
from explorer.runs.spec import DEFAULT_POP_SIZE

_OWN_REFERENCE_PER_POINT = 20
_FEW_OF_THE_POPULATION = 0.8
_OFTEN_BEATEN = 0.25
_CLEARLY = 1.15
_GRADED = 36  # generations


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

    @property
    def sentence(self) -> str:
        """The headline and the remarks."""
        return " ".join([self.headline, *self.remarks])

    @cached_property
    def remarks(self) -> list[str]:
        """What is missing and where, what else is amiss, and what the reference cannot reveal."""
        count, size, words = len(self.F), len(self.reference.F), []
        if self.missing:
            pieces = len(piece_rows(self.reference))
            words += [
                wording.what_is_missing(self.missing, pieces, self.reference, self.objectives)
            ]
        places = self.run.spec.real_pop_size if self.run and not self.run.is_logged else count
        if count < _FEW_OF_THE_POPULATION * places:
            words += [wording.few_points(count, places, self.igd, self.reference.least_igd(places))]
        if self.beaten and self.beaten >= _OFTEN_BEATEN:
            words += [wording.beaten(self.beaten)]
        if self.run and self.floor and self.basis != "archive":
            ratio = grade(self.reference, self.run.archive(count).F, count).ratio
            words += [wording.better_archive(count, ratio)] * (_CLEARLY * ratio < self.ratio)
        return [*words, *wording.limits(self.basis, count, size)]

    @cached_property
    def history(self) -> dict[int, Grade]:
        """The grades of some generations, against the same floor."""
        run = self.run
        if run is None:
            return {}
        steps = np.geomspace(1, len(run), _GRADED // 2), np.linspace(1, len(run), _GRADED // 2)
        fronts = {
            n: run.generation(n).front().F for n in np.unique(np.rint(steps)).astype(int).tolist()
        }
        return {n: grade(self.reference, F, len(self.F)) for n, F in fronts.items() if len(F)}

    def trace(self, restarts: int = RESTARTS) -> LossTrace:
        """When the largest missing region was lost, and whether by bad luck or by habit.

        It restarts the run up to 8 × `restarts` times. For a problem of your own, a warning first
        says how many evaluations that may take. With 0, it only reads the record.
        """
        steps, run = self.tracing(restarts), self.run
        trace = next(steps)  # it comes before the first evaluation
        if isinstance(trace, TraceProgress) and run and calls_own_problem(run):
            warnings.warn(cost(run, restarts), RunWarning, stacklevel=2)
        *_, trace = trace, *steps
        assert isinstance(trace, LossTrace)
        return trace

    def tracing(
        self, restarts: int = RESTARTS, problem: Problem | None = None
    ) -> Iterator[TraceProgress | LossTrace]:
        """`trace`, with its progress before the result."""
        run, restarts = self.run, whole_number("restarts", restarts, 0, 1000)
        if run is None:
            raise InputError("Plain points have no history to trace. Diagnose the run itself.")
        if restarts and (reason := why_no_restarts(run)):
            raise InputError(f"{reason} trace(restarts=0) reads the record alone.")
        if not self.missing:
            yield LossTrace(
                None, "not tried", "No missing region was found, so there is none to trace."
            )
        elif not restarts:
            yield recorded_trace(self.occupancy)
        else:
            yield from Experiment(self.occupancy, problem or run.problem, restarts)

    @cached_property
    def occupancy(self) -> Occupancy:
        assert self.run is not None
        return Occupancy(self.run, self.reference, self.missing[0])


def diagnose(x: Any, reference: Any = None) -> Diagnosis:
    """How good a result is, and whether distance, missing regions or spacing is to blame.

    Each argument is a Run, a Front, an archive, or an array of minimised objectives. Without a
    reference, a run is judged by its true front, and failing that by its own archive.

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
        found, size = run.archive().F, _OWN_REFERENCE_PER_POINT * max(len(F), DEFAULT_POP_SIZE)
        front, basis = found[even_sample(found, size)], "archive"
    objectives = objectives or Objectives.numbered(F.shape[1])
    return Diagnosis(np.unique(F, axis=0), objectives, reference_of(front), basis, run)


def diagnose_fully(run: Run, reference: Floats | None) -> Diagnosis:
    """With all that is otherwise computed when first asked for, so that a worker can do it."""
    diagnosis = diagnose(run, reference)
    _ = diagnosis.remarks, diagnosis.history, diagnosis.trace(restarts=0)
    return diagnosis


def headline_of(run: Run, reference: Floats | None) -> tuple[str, bool]:
    """And whether the result is good."""
    diagnosis = diagnose(run, reference)
    return diagnosis.headline, wording.is_good(diagnosis.grade)


def _points_of(source: Any, name: str) -> Floats:
    if isinstance(source, Run) and not len(source.F):
        raise InputError(no_feasible_solution(source.last.violation))
    given = source.best if hasattr(source, "minimised") else source  # a Front, of a layer above
    F = as_points(given.F if isinstance(given, Run | Solutions) else given, name)
    if not len(F) or F.shape[1] < 2:
        raise InputError(f"{name} needs at least one point, of at least two objectives.")
    return F
