"""Problems from outside the catalogue: checking any pymoo Problem, and loading one from a file."""

from collections.abc import Callable

import numpy as np
from pymoo.core.problem import Problem

from explorer import limits
from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.objectives import Objectives
from explorer.parameters import whole_number
from explorer.problems.base import ArrayProblem
from explorer.problems.spec import ProblemSpec
from explorer.user_code import describe_exception, load_object


def check_problem(problem: object) -> None:
    """Refuse anything but a real-valued pymoo Problem with a finite box, within the limits."""
    if not isinstance(problem, Problem):
        raise InputError(
            f"The problem must be a name or a pymoo Problem object, not {type(problem).__name__}."
        )
    real = problem.vtype is None or np.issubdtype(problem.vtype, np.floating)
    if hasattr(problem, "vars") or not real:
        raise InputError("Only problems whose variables are all real numbers can be run.")
    whole_number("n_obj", problem.n_obj, limits.MIN_OBJECTIVES, limits.MAX_OBJECTIVES)
    whole_number("n_var", problem.n_var, 1, limits.MAX_VARIABLES)
    for bound in (problem.xl, problem.xu):
        if bound is None or np.shape(bound) != (problem.n_var,) or not np.isfinite(bound).all():
            raise InputError("Every variable needs finite bounds. Set the problem's xl and xu.")
    crossed = np.flatnonzero(np.greater(problem.xl, problem.xu))
    if len(crossed):
        raise InputError(f"The lower bound of x{crossed[0] + 1} is above its upper bound.")
    if np.array_equal(problem.xl, problem.xu):
        raise InputError("Every variable has equal bounds, so nothing can vary. Widen one.")


def spec_of(problem: Problem) -> ProblemSpec:
    check_problem(problem)
    if isinstance(problem, ArrayProblem):
        return problem.spec
    name = problem.name() if callable(problem.name) else problem.name
    return ProblemSpec(str(name), int(problem.n_obj), int(problem.n_var), external=True)


def objectives_of(problem: Problem) -> Objectives:
    if isinstance(problem, ArrayProblem):
        return problem.objectives
    return Objectives.numbered(problem.n_obj)


def repairer(problem: Problem, seed: int) -> Callable[[Floats], Floats]:
    """The problem's own repair, if it has one, with random numbers that are not the algorithm's."""
    repair = problem.repair if isinstance(problem, ArrayProblem) else None
    rng = np.random.default_rng([seed, 1])
    return lambda X: repair(X, rng) if repair else X


def load_python_problem(reference: str) -> Problem:
    """The problem that `file.py:Name` names: an object, or a class or function of no arguments.

    This runs the file. Only the command line may supply `reference`.
    """
    found, _ = load_object(reference)
    try:
        problem = found if isinstance(found, Problem) else found()
    except Exception as error:
        raise InputError(f"Cannot load {reference}. {describe_exception(error)}") from error
    check_problem(problem)
    return problem
