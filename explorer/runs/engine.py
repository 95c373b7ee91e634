"""The loop that turns a spec into a record: ask, evaluate, tell."""

from collections.abc import Iterator
from itertools import count

import numpy as np
from pymoo.core.problem import Problem

from explorer.algorithms.interface import AlgorithmEntry, Setup
from explorer.algorithms.outside.entries import AnyAlgorithm, entry_for, require_settable
from explorer.algorithms.outside.failure import RuleError
from explorer.algorithms.pymoo_adapter import PymooAdapter
from explorer.algorithms.solutions import Offspring, Solutions, evaluate
from explorer.errors import InputError
from explorer.parameters import whole_number
from explorer.problems.external import repairer, spec_of
from explorer.problems.rebuild import named_problem
from explorer.runs.generation import Step
from explorer.runs.record import Run
from explorer.runs.spec import DEFAULT_POP_SIZE, RunSpec

_ROUNDING = 1e-9  # of a variable's range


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
    **parameters: float | None,
) -> Run:
    """Run an algorithm on a problem and return the whole record.

    Args:
        algorithm: a catalogue name; a rule of your own, as a function of (F, n) or (F, n, rng) or
            as a pymoo Survival; or a pymoo algorithm object, or a function that makes one.
        problem: a catalogue name, with `n_obj` and `n_var`, or any real-valued pymoo Problem.
        pop_size: 100 unless given. NSGA-III and MOEA/D round it down to a set of directions.
        generations, evaluations: the budget; 200 generations unless one is given.
        epsilon_constraints, horizon: see `RunSpec`.
        parameters: the algorithm's, such as `eta_c`, and a named problem's, such as `lp`'s `p`.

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
        algorithm = algorithm.name
    entry = entry_for(algorithm)
    require_settable(entry, pop_size, parameters)
    spec = RunSpec.plan(
        entry,
        spec_of(problem),
        pop_size=DEFAULT_POP_SIZE if pop_size is None else pop_size,
        generations=generations,
        evaluations=evaluations,
        seed=seed,
        parameters=parameters,
        epsilon_constraints=epsilon_constraints,
        horizon=horizon,
    )
    return execute(spec, problem, entry)


def execute(
    spec: RunSpec,
    problem: Problem,
    algorithm: AlgorithmEntry | None = None,
    known: Solutions | None = None,
) -> Run:
    """The whole run of a spec. A RuleError carries the generations before it."""
    record = Run.empty(spec, problem, algorithm)
    try:
        for step in steps(spec, problem, known, algorithm):
            record.add(step)
    except RuleError as error:
        error.run = record
        raise
    return record


def continue_run(past: Run, generations: int) -> Run:
    """A new record that goes on for `generations` more. `past` stays as it is.

    The algorithm is brought back to its state by a replay, which evaluates nothing again.
    """
    spec = past.spec.until(len(past) + whole_number("generations", generations, 1, 10**9))
    return execute(spec, past.problem, require_algorithm(spec, past.algorithm), past.solutions)


def require_algorithm(spec: RunSpec, algorithm: AlgorithmEntry | None) -> AlgorithmEntry:
    if (entry := algorithm or spec.entry) is None:
        raise InputError(
            f"{spec.algorithm} is not in the catalogue and its code is not at hand, so it cannot "
            "be run again. Give it with explorer.load(path, algorithm=...) or --algorithm."
        )
    return entry


def steps(
    spec: RunSpec,
    problem: Problem,
    known: Solutions | None = None,
    algorithm: AlgorithmEntry | None = None,
) -> Iterator[Step]:
    """The generations of a run, one at a time. `known` solutions are looked up, not evaluated."""
    done = 0
    try:
        for step in _steps(spec, problem, known, require_algorithm(spec, algorithm)):
            yield step
            done += 1
    except RuleError as error:
        raise error.in_generation(done + 1) from error.__cause__


def _steps(
    spec: RunSpec, problem: Problem, known: Solutions | None, algorithm: AlgorithmEntry
) -> Iterator[Step]:
    horizon = spec.horizon or spec.planned_evaluations
    size, parameters = spec.real_pop_size, spec.parameters
    optimiser = algorithm.start(
        Setup(problem, size, spec.seed, parameters, horizon, spec.generations)
    )
    repair = repairer(problem, spec.seed)
    spent, first_tolerance = 0, 0.0
    for generation in count(1):
        batches: list[Solutions] = []
        tolerance = first_tolerance * max(1 - 2 * spent / horizon, 0.0)
        outcome = None
        while outcome is None:
            X, parents = optimiser.ask()
            if not len(X):
                raise InputError(
                    f"{spec.algorithm_title} asked for no new solution in generation {generation}. "
                    "Allow crossover or mutation; an algorithm that evaluates outside ask and tell "
                    "cannot be recorded."
                )
            if spent + len(X) > (spec.evaluations or np.inf) and generation > 1:
                return
            offspring = Offspring(repair(X), parents)
            if known is not None and spent < len(known):
                batches.append(_recalled(known, offspring, spent, problem))
            else:
                batches.append(evaluate(problem, offspring, spent, generation))
            if spec.epsilon_constraints and not spent:
                tolerance = first_tolerance = _mean_violation(batches[0])
            spent += len(X)
            outcome = optimiser.tell(batches[-1], tolerance)
        born = Solutions.join(*batches)
        yield Step(born, *outcome, tolerance)
        # A steady-state generation comes in pieces, so its size can only be guessed from the last.
        expected = len(born) if len(batches) > 1 or spec.entry else 1
        if generation == spec.generations or spent + expected > (spec.evaluations or np.inf):
            return


def _recalled(known: Solutions, offspring: Offspring, first_id: int, problem: Problem) -> Solutions:
    recalled = known[np.arange(first_id, min(first_id + len(offspring.X), len(known)))]
    # Another processor differs in the last digits. The record's own values then carry on.
    rounding = _ROUNDING * np.subtract(problem.xu, problem.xl)
    if recalled.X.shape != offspring.X.shape or (abs(recalled.X - offspring.X) > rounding).any():
        raise InputError(
            "This run cannot be continued: replaying it gives other solutions, so it was made "
            "with other versions or on another kind of machine. Run it anew."
        )
    return recalled


def _mean_violation(solutions: Solutions) -> float:
    finite = solutions.violation[np.isfinite(solutions.violation)]
    return float(finite.mean()) if len(finite) else 0.0
