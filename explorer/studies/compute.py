"""Running one cell and measuring it. This is what a worker does."""

import time
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from pymoo.core.problem import Problem

from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.geometry.grading.grade import grade
from explorer.geometry.grading.reference import reference_of
from explorer.indicators import Yardstick
from explorer.newton.result import front_of
from explorer.problems.external import load_python_problem
from explorer.problems.rebuild import rebuild
from explorer.runs.engine import steps
from explorer.runs.generation import Generation, Step
from explorer.runs.record import Run
from explorer.runs.refinement import refine
from explorer.studies.cells import RATIO, Cell, CellResult, Measurements, Newton, Source, Stage

CHECKPOINTS = 20
CURVE_SAMPLES = 2**13  # for an estimated hypervolume on the way; the final one takes more


class Checkpoint(NamedTuple):
    evaluations: int
    F: Floats


def compute(cell: Cell) -> CellResult:
    start = time.thread_time()
    spec, problem = cell.spec, _problem_of(cell)
    run = Run.empty(spec, problem)
    endless = replace(spec, generations=None, evaluations=None, horizon=spec.planned_evaluations)
    generations = steps(endless, problem, None, cell.own_algorithm)
    # One of the catalogue's may have had a short generation, and must not pass its budget for that.
    _advance(
        run, generations, spec.planned_evaluations - (spec.real_pop_size - 1 if spec.entry else 0)
    )
    views = _checkpoints(run)
    along = [Checkpoint(view.evaluations, view.front().F) for view in views]
    stages: dict[Stage, list[Checkpoint]] = {}
    if cell.archive:
        stages["archive"] = [
            Checkpoint(view.evaluations, run.archive(spec.real_pop_size, generation=view.number).F)
            for view in views
        ]
    note = ""
    if cell.newton is None:
        stages["run"] = along
    else:
        refined, note = _refined(run, cell.newton)
        stages["newton"] = [*along, refined]
        if cell.newton.allowance is None:
            spec.until(refined.evaluations // spec.real_pop_size)  # refuses too large a record
            _advance(run, generations, refined.evaluations)
            stages["run"] = [*along, Checkpoint(run.evaluations, run.F)]
    known = run.true_front
    yardstick = None if known is None else Yardstick.shared(known)
    readings = {
        stage: measure(points, yardstick, cell.curves, note if stage == "newton" else "")
        for stage, points in stages.items()
    }
    if cell.graded and known is not None:
        readings["run"].scores[RATIO] = grade(reference_of(known), run.F, spec.real_pop_size).ratio
    kept = slice(None) if known is None else slice(-1, None)
    fronts = {stage: [point.F for point in points[kept]] for stage, points in stages.items()}
    return CellResult(time.thread_time() - start, readings, fronts)


def _problem_of(cell: Cell) -> Problem:
    if cell.source is None:
        return rebuild(cell.spec.problem)
    problem = load_python_problem(cell.source.reference)
    if Source.of(cell.source.reference) != cell.source:
        raise InputError(f"{cell.source.reference} changed during the study. Start it again.")
    return problem


def _advance(run: Run, generations: Iterator[Step], until: int) -> None:
    while run.evaluations < until and (step := next(generations, None)) is not None:
        run.add(step)


def _checkpoints(run: Run) -> list[Generation]:
    numbers = np.unique(np.linspace(0, len(run), CHECKPOINTS + 1).round().clip(min=1))
    return list(map(run.generation, numbers))


def _refined(run: Run, newton: Newton) -> tuple[Checkpoint, str]:
    """The last iterate that the allowance pays for."""
    options: dict[str, Any] = newton.options
    result = refine(run, **options)
    if result.skipped:
        return Checkpoint(run.evaluations, result.F), result.skipped
    limit = np.inf if newton.allowance is None else newton.allowance
    paid = [iterate for iterate in result.iterates if iterate.evaluations <= limit]
    short = len(paid) < len(result.iterates)
    note = f"The budget paid for {len(paid) - 1} of Newton's iterations." if short else ""
    return Checkpoint(run.evaluations + round(paid[-1].evaluations), front_of(paid[-1]).F), note


def measure(
    points: list[Checkpoint],
    yardstick: Yardstick | None,
    curves: tuple[str, ...],
    note: str = "",
) -> Measurements:
    """The reading of fronts, each given with the evaluations spent by then."""
    evaluations, fronts = [int(spent) for spent, _ in points], [F for _, F in points]
    if yardstick is None:
        return Measurements(evaluations, {}, {}, note)
    scores = yardstick.measure_all(fronts[-1])
    along = {
        name: [yardstick.measure(name, F, samples=CURVE_SAMPLES) for F in fronts[:-1]]
        for name in curves
        if name in scores
    }
    return Measurements(evaluations, scores, {n: [*v, scores[n]] for n, v in along.items()}, note)
