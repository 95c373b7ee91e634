"""From a spec to a record: starting a run, and going on with one."""

import math
import time
import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

from pymoo.core.problem import Problem

from explorer.algorithms.interface import PYMOO, AlgorithmEntry
from explorer.algorithms.outside.entries import AnyAlgorithm, entry_for, require_settable
from explorer.algorithms.preparation import OwnRepair
from explorer.algorithms.pymoo_adapter import PymooAdapter
from explorer.algorithms.solutions import Solutions
from explorer.errors import InputError
from explorer.parameters import whole_number
from explorer.problems.external import spec_of
from explorer.problems.rebuild import named_problem
from explorer.runs.cautions import RunWarning, cautions
from explorer.runs.loop import Loop, require_algorithm
from explorer.runs.record import Run
from explorer.runs.spec import DEFAULT_POP_SIZE, OWN_REPAIR, RunSpec
from explorer.runs.starting_points import Known, known_values, starting_points


def run(
    algorithm: AnyAlgorithm,
    problem: str | Problem,
    *,
    n_obj: int | None = None,
    n_var: int | None = None,
    pop_size: int | None = None,
    generations: int | None = None,
    evaluations: int | None = None,
    seed: int = 1,
    epsilon_constraints: bool = False,
    horizon: int | None = None,
    initial: Any = None,
    repair: OwnRepair | None = None,
    seconds: float | None = None,
    engine: str = PYMOO,
    **parameters: Any,
) -> Run:
    """Run an algorithm on a problem and return the whole record.

    An exception, or Ctrl-C, carries the generations so far as its attribute `run`.

    Args:
        algorithm: a catalogue name; a rule of your own, as a pymoo Survival or as a function of
            (F, n) that may also ask for `rng`, `X`, `generation`, `progress` and `state`; or a
            pymoo algorithm object, or a function that makes one.
        problem: a catalogue name, with `n_obj` and `n_var`, or any pymoo Problem.
        pop_size: 100 unless given. NSGA-III and MOEA/D round it down to a set of directions.
        generations, evaluations: the budget; 200 generations unless one is given.
        epsilon_constraints, horizon: see `RunSpec`.
        initial: starting points: an array, dictionaries, a pymoo Population, a Run, or a Front or
            table with the variables. Too few are filled up at random.
        repair: a function from points to the points to evaluate instead, or a pymoo Repair.
        seconds: end with the generation in which so much time has passed. Alone, it is the budget.
        engine: "native" for the fast NSGA-II, NSGA-III, MOEA/D and SMS-EMOA, or else "pymoo".
        parameters: the algorithm's, such as `eta_c` or any argument of your rule with a number as
            default, and a named problem's, such as `lp`'s `p`.

    >>> run("age-moea-ii", "dtlz2", pop_size=20, generations=5).generation(5).F.shape
    (20, 3)
    """
    if isinstance(problem, str):
        problem = named_problem(problem, n_obj, n_var, parameters)
    elif n_obj is not None or n_var is not None:
        raise InputError("n_obj and n_var go with a problem's name. A problem object has its own.")
    if isinstance(algorithm, PymooAdapter):
        pop_size = algorithm.pop_size if pop_size is None else pop_size
        parameters = {**algorithm.parameters, **parameters}
        engine, algorithm = algorithm.engine, algorithm.name
    entry = entry_for(algorithm, engine)
    spec = plan(
        entry,
        problem,
        pop_size,
        parameters,
        initial,
        generations=generations,
        evaluations=evaluations,
        seed=seed,
        epsilon_constraints=epsilon_constraints,
        horizon=horizon,
    )
    if repair is not None:
        spec = replace(spec, versions=spec.versions | {OWN_REPAIR: "in memory"})
    record = Run.empty(spec, problem, entry)
    record.repair = repair
    budgeted = generations is not None or evaluations is not None
    if spec.caution and (budgeted or seconds is None):
        warnings.warn(spec.caution, RunWarning, stacklevel=2)
    complete(record, budgeted=budgeted, seconds=seconds, first_values=known_values(initial))
    for caution in cautions(record):
        warnings.warn(caution, RunWarning, stacklevel=2)
    return record


def plan(
    entry: AlgorithmEntry,
    problem: Problem,
    pop_size: int | None,
    parameters: Mapping[str, object],
    initial: Any,
    **settings: Any,
) -> RunSpec:
    """`RunSpec.plan` for a problem object, with starting points in any form."""
    require_settable(entry, pop_size, parameters)
    size, points = (
        DEFAULT_POP_SIZE if pop_size is None else pop_size,
        starting_points(initial, problem),
    )
    return RunSpec.plan(
        entry, spec_of(problem), pop_size=size, parameters=parameters, initial=points, **settings
    )


def complete(
    record: Run,
    *,
    budgeted: bool = True,
    seconds: float | None = None,
    known: Solutions | None = None,
    first_values: Known | None = None,
    on_generation: Callable[[], object] = lambda: None,
) -> Run:
    """Fill an empty record. Unless it is `budgeted`, time or the algorithm itself may end it.

    Such a run's spec always names the generations that it has, so a checkpoint is a whole run.
    """
    spec, entry = record.spec, record.algorithm
    own_termination = not budgeted and entry is not None and entry.terminates
    open_ended = own_termination or (not budgeted and seconds is not None)
    loop = Loop(
        spec.open_ended() if open_ended else spec,
        record.problem,
        known,
        entry,
        repair=record.repair,
        first_values=first_values,
        own_termination=own_termination,
    )

    def after_each() -> None:
        if open_ended:
            record.spec = spec.until(len(record))
        on_generation()

    return fill(record, loop, seconds, known, after_each)


def execute(
    spec: RunSpec,
    problem: Problem,
    algorithm: AlgorithmEntry | None = None,
    known: Solutions | None = None,
    *,
    repair: OwnRepair | None = None,
    seconds: float | None = None,
) -> Run:
    """The whole run of a spec."""
    record = Run.empty(spec, problem, algorithm)
    record.repair = repair
    return complete(record, seconds=seconds, known=known)


def fill(
    record: Run,
    loop: Loop,
    seconds: float | None = None,
    known: Solutions | None = None,
    on_generation: Callable[[], object] = lambda: None,
) -> Run:
    """Add the loop's generations. Any exception, even Ctrl-C, carries those so far as its `run`.

    The clock is read after each generation. Those that are `known` do not count.
    """
    if seconds is not None and not (isinstance(seconds, Real) and 0 < seconds < math.inf):
        raise InputError(f"seconds must be a number above 0, not {seconds!r}.")
    start, replayed = time.monotonic(), 0 if known is None else len(known)
    try:
        for step in loop:
            record.add(step)
            if record.evaluations <= replayed:
                start = time.monotonic()
                continue
            on_generation()
            if seconds is not None and time.monotonic() - start >= seconds:
                record.ending = f"The {seconds:g} seconds were up."
                return record
    except BaseException as error:
        error.run = record  # type: ignore[attr-defined]
        if len(record) and not isinstance(error, InputError):
            error.add_note(f"The {len(record):,} generations so far are this exception's `run`.")
        raise
    record.ending = loop.ending
    return record


def continue_run(past: Run, generations: int, *, seconds: float | None = None) -> Run:
    """A new record that goes on for `generations` more. `past` stays as it is.

    The algorithm is brought back to its state by a replay, which evaluates nothing again.
    """
    spec = past.spec.until(len(past) + whole_number("generations", generations, 1, 10**9))
    algorithm = require_algorithm(spec, past.algorithm)
    longer = execute(
        spec, past.problem, algorithm, past.solutions, repair=past.repair, seconds=seconds
    )
    longer.output_names = past.output_names
    return longer


def steps(
    spec: RunSpec,
    problem: Problem,
    known: Solutions | None = None,
    algorithm: AlgorithmEntry | None = None,
) -> Loop:
    """The generations of a run, one at a time. `known` solutions are looked up, not evaluated."""
    return Loop(spec, problem, known, algorithm)
