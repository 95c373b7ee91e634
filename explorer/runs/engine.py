"""The loop that turns a spec into a record: ask, evaluate, tell."""

from collections.abc import Iterator
from itertools import count

import numpy as np
from pymoo.core.algorithm import Algorithm
from pymoo.core.problem import Problem

from explorer.algorithms.foreign import start_foreign
from explorer.algorithms.interface import Optimiser, Setup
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
    algorithm: str | Algorithm,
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
        algorithm: a catalogue name, or any pymoo algorithm object.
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
    if isinstance(algorithm, str):
        foreign = None
        spec = RunSpec.plan(
            algorithm,
            spec_of(problem),
            pop_size=DEFAULT_POP_SIZE if pop_size is None else pop_size,
            generations=generations,
            evaluations=evaluations,
            seed=seed,
            parameters=parameters,
            epsilon_constraints=epsilon_constraints,
            horizon=horizon,
        )
    else:
        foreign, size = algorithm, _size_of_foreign(algorithm, pop_size, parameters)
        name, budget = type(algorithm).__name__, (generations, evaluations)
        spec = RunSpec(
            name, spec_of(problem), size, *budget, seed, {}, epsilon_constraints
        ).checked()
    return _recorded(Run.empty(spec, problem), steps(spec, problem, foreign=foreign))


def _size_of_foreign(algorithm: Algorithm, pop_size: int | None, parameters: object) -> int:
    if not isinstance(algorithm, Algorithm):
        kind = type(algorithm).__name__
        raise InputError(f"The algorithm must be a name or a pymoo algorithm object, not {kind}.")
    own = getattr(algorithm, "pop_size", None) or DEFAULT_POP_SIZE
    if parameters or pop_size not in (None, own):
        raise InputError("Set pop_size and other parameters on the pymoo algorithm object itself.")
    return own


def execute(spec: RunSpec, problem: Problem) -> Run:
    """The whole run of a spec."""
    return _recorded(Run.empty(spec, problem), steps(spec, problem))


def continue_run(past: Run, generations: int) -> Run:
    """A new record that goes on for `generations` more. `past` stays as it is.

    The algorithm is brought back to its state by a replay, which evaluates nothing again.
    """
    spec = past.spec.until(len(past) + whole_number("generations", generations, 1, 10**9))
    return _recorded(Run.empty(spec, past.problem), steps(spec, past.problem, past.solutions))


def _recorded(record: Run, generations: Iterator[Step]) -> Run:
    for step in generations:
        record.add(step)
    return record


def steps(
    spec: RunSpec,
    problem: Problem,
    known: Solutions | None = None,
    foreign: Algorithm | None = None,
) -> Iterator[Step]:
    """The generations of a run, one at a time. `known` solutions are looked up, not evaluated."""
    horizon = spec.horizon or spec.planned_evaluations
    optimiser, repair = _start(spec, problem, horizon, foreign), repairer(problem, spec.seed)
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


def _start(spec: RunSpec, problem: Problem, horizon: int, foreign: Algorithm | None) -> Optimiser:
    if foreign is not None:
        budget = ("n_gen", spec.generations) if spec.generations else ("n_eval", horizon)
        return start_foreign(foreign, problem, spec.seed, budget)
    if spec.entry is None:
        raise InputError(f"{spec.algorithm} is not in the catalogue, so it cannot be run again.")
    return spec.entry.start(Setup(problem, spec.real_pop_size, spec.seed, spec.parameters, horizon))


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
