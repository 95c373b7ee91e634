"""Whole runs that were made elsewhere: `to_run` for objects, and `read_run` for files."""

import re
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from pymoo.core.problem import Problem
from pymoo.core.result import Result

from explorer.algorithms.solutions import Solutions
from explorer.arrays import Ints
from explorer.errors import InputError
from explorer.files import generations
from explorer.files.columns.constraints import Sign
from explorer.files.columns.lookup import Columns, Constraints
from explorer.files.folders import files_under, front_files
from explorer.files.formats.deap import is_population
from explorer.files.formats.dispatch import is_saved_run
from explorer.files.formats.optuna_study import is_study, study_sheet
from explorer.files.front import Front
from explorer.files.reader import Reading, as_front, warn_of
from explorer.files.sheet import Hints, Remark, check_size
from explorer.problems.catalogue import find_problem, get_problem
from explorer.problems.domain import domain_of
from explorer.problems.external import spec_of
from explorer.problems.spec import ProblemSpec
from explorer.problems.variables import Variables
from explorer.runs.loading import load
from explorer.runs.logged import Snapshot, fill
from explorer.runs.pymoo_objects import empty_run, solutions_of
from explorer.runs.record import Run
from explorer.runs.spec import RunSpec


def to_run(
    source: Any,
    *,
    problem: str | Problem | None = None,
    name: str | None = None,
    maximise: Columns | None = None,
    cumulative: bool | None = None,
) -> Run:
    """A run from a pymoo Result with history, an Optuna Study, a Front, or a list of F.

    Args:
        source: a list has an array of objectives or a population of DEAP for each generation,
            and a Front a set.
        problem: the problem, or its name in the catalogue, which then gives the true front.
        name: the algorithm's name.
        maximise: for a list, the objectives that are maximised, as in `read_front`.
        cumulative: whether a generation lists only its new evaluations, as Optuna's does. Its
            population is then those, and the best of all before.

    >>> run = to_run([[[1, 5], [4, 4]], [[1, 5], [3, 2]]])
    >>> len(run), run.F.tolist(), run.last.ids.tolist()
    (2, [[1.0, 5.0], [3.0, 2.0]], [0, 2])
    """
    if isinstance(source, Run):
        return source
    if isinstance(source, Result):
        return _of_history(source, problem, name)
    if isinstance(source, Front):
        return run_of([source], problem, name, cumulative)
    if is_study(source):
        front = Reading(maximise=maximise).front_in(study_sheet(source), source.study_name)
        fronts, name = [front], name or type(source.sampler).__name__
    elif is_population(source):
        fronts = [as_front(source, maximise)]
    elif isinstance(source, list | tuple | np.ndarray) and len(source):
        fronts = [_of_array(F, number, maximise) for number, F in enumerate(source, start=1)]
    else:
        raise InputError(
            "A run is made of a pymoo Result, an Optuna Study, a Front or a list of arrays, not of "
            f"this {type(source).__name__}. For a file, use read_run."
        )
    warn_of(fronts[0].name, [Remark(str(each)) for front in fronts for each in front.dropped])
    return run_of(fronts, problem, name, cumulative)


def read_run(
    path: str | PathLike[str],
    objectives: Columns | None = None,
    maximise: Columns | None = None,
    *,
    problem: str | Problem | None = None,
    name: str | None = None,
    cumulative: bool | None = None,
    variables: Columns | None = None,
    constraints: Constraints | None = None,
    group_by: Columns | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    constraint_sign: Sign | None = None,
) -> Run:
    """Read a log of generations, a folder with a file for each, or Optuna's database or journal.

    A generation is told by a column such as `generation`, by lines such as "gen = 3" or
    "//NFE=300", or else by the file's sets. A folder's files are taken in the order of the
    numbers in their names. The options are those of `read_front` and `to_run`; `sheet` also
    names an Optuna study. A run that `Run.save` wrote is loaded.
    """
    place = Path(path).expanduser()
    if holds_saved_run(place):
        return load(place)
    hints = Hints(decimal, encoding, header)
    reading = Reading(objectives, maximise, group_by, sheet, hints, None, constraint_sign)
    fronts = read_generations(place, replace(reading, variables=variables, constraints=constraints))
    warn_of(place.name, doubts_of(fronts))
    return run_of(fronts, problem, name, cumulative, place.resolve().stem)


def holds_saved_run(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return is_saved_run(archive)
    except (OSError, zipfile.BadZipFile):
        return False


def read_generations(place: Path, reading: Reading) -> list[Front]:
    """The front of a file, or those of a folder's files, in order."""
    if not place.is_dir():
        return [reading.front(place)]
    names = front_files([name for name in files_under(place) if "/" not in name])
    series = {re.sub(r"\d+", "#", name) for name in names}
    if len(series) != 1 or len(names) < 2:
        raise InputError(
            f"The files of a run's folder differ only in a number, as gen1.csv and gen2.csv do. "
            f"{place.name} has {', '.join(sorted(series)[:5]) or 'no file'}."
        )
    fronts, rows = [], 0
    for name in names:
        try:
            fronts.append(reading.front(place / name))
        except InputError as error:
            raise InputError(f"{name}: {error}") from error
        check_size(rows := rows + len(fronts[-1].F))
    return fronts


def doubts_of(fronts: Sequence[Front]) -> list[Remark]:
    """Each once. A run shows its infeasible solutions, so they need no warning."""
    doubts = dict.fromkeys(doubt for front in fronts for doubt in front.doubts)
    return [doubt for doubt in doubts if "infeasible row" not in doubt.text]


def run_of(
    fronts: Sequence[Front],
    problem: str | Problem | None = None,
    name: str | None = None,
    cumulative: bool | None = None,
    title: str = "",
) -> Run:
    """One front is a whole log. Of several, each is a generation."""
    first = fronts[0]
    for front in fronts:
        if (front.objectives, front.variables) != (first.objectives, first.variables):
            raise InputError(f"{front.name} does not have the same columns as {first.name}.")
    cumulative = first.lists_trials if cumulative is None else cumulative
    variables = generations.variables_of(fronts)
    title = title or (first.name.rpartition(".")[0] or first.name if len(fronts) == 1 else "")
    run = _empty_run(first, variables, problem, name or "Imported run", title or "your problem")

    def snapshots() -> Iterator[Snapshot]:
        for front in fronts:
            groups: list[Ints] = [np.arange(len(front.F))]
            if len(fronts) == 1:
                groups = generations.rows_by_generation(front, cumulative)
            yield from generations.snapshots_of(front, run.variables, groups)

    return fill(run, generations.accumulated(snapshots()) if cumulative else snapshots())


def _empty_run(
    front: Front, variables: Variables, problem: str | Problem | None, name: str, title: str
) -> Run:
    n_obj, n_var = len(front.objectives), len(variables.names)
    known = _from_catalogue(problem, n_obj, n_var) if isinstance(problem, str) else problem
    if known is None:
        described = ProblemSpec(title, n_obj, n_var, external=True)
        bounds = np.full((2, n_var), np.nan)
    else:
        described, bounds = spec_of(known), domain_of(known).bounds
        if described.n_obj != n_obj or n_var not in (0, described.n_var):
            raise InputError(
                f"The log has {n_obj} objectives and {n_var} variables, but {described.name} has "
                f"{described.n_obj} and {described.n_var}."
            )
    run = Run(RunSpec.made_elsewhere(name, described, 2), front.objectives, bounds, known)
    if n_var:
        run.variables = variables
    return run


def _from_catalogue(name: str, n_obj: int, n_var: int) -> Problem:
    entry = find_problem(name)
    return get_problem(
        name,
        n_obj=None if entry.fixed_n_obj else n_obj,
        n_var=None if entry.fixed_n_var else n_var or None,
    )


def _of_array(F: Any, number: int, maximise: Columns | None) -> Front:
    try:
        return replace(as_front(F, maximise), name=f"generation {number}")
    except InputError as error:
        raise InputError(f"Generation {number}: {error}") from error


def _of_history(result: Result, problem: str | Problem | None, name: str | None) -> Run:
    if not result.history:
        raise InputError(
            "This Result has no history. Call minimize with save_history=True, or with "
            "callback=explorer.Recorder()."
        )
    run = empty_run(result.history[0])
    described = run.spec.problem
    if problem is not None:
        sizes = described.n_obj, described.n_var
        known = _from_catalogue(problem, *sizes) if isinstance(problem, str) else problem
        described = spec_of(known)
        if (described.n_obj, described.n_var) != sizes:
            raise InputError(f"{described.name} does not have the sizes of this Result's problem.")
    seed = result.history[0].seed
    run.spec = RunSpec.made_elsewhere(name or run.spec.algorithm, described, 2, seed)

    def table(individuals: list[Any]) -> Solutions:
        return solutions_of(result.problem, run.variables, individuals, 0, 0)

    def snapshots() -> Iterator[Snapshot]:
        before = 0
        for state in result.history:
            spent, offspring = state.evaluator.n_eval, np.atleast_1d(state.off).tolist()
            complete = state.off is not None and len(offspring) == spent - before
            tried = table(offspring) if complete else None
            yield Snapshot(table(list(state.pop)), tried, spent)
            before = spent

    return fill(run, snapshots())
