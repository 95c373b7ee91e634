"""Problems from outside the catalogue: checking any pymoo Problem, and loading one from a file."""

from typing import Any

import numpy as np
from pymoo.core.problem import Problem

from explorer import limits
from explorer.errors import InputError
from explorer.objectives import Objectives
from explorer.parameters import whole_number
from explorer.problems.base import ArrayProblem
from explorer.problems.domain import domain_of
from explorer.problems.spec import ProblemSpec
from explorer.user_code import describe_exception, load_object


def check_problem(problem: object) -> None:
    """Refuse anything but a pymoo Problem with a finite box, within the limits."""
    _check_sizes(problem)
    variables, lower, upper = domain_of(problem)
    vtype = getattr(problem, "vtype", None)
    if not (vtype is None or np.dtype(vtype if isinstance(vtype, type) else float).kind in "biuf"):
        raise InputError("Variables of your own type need a pymoo algorithm with your operators.")
    if not np.isfinite([lower, upper]).all():
        raise InputError("Every variable needs finite bounds. Set the problem's xl and xu.")
    if len(crossed := np.flatnonzero(lower > upper)):
        name = variables.names[crossed[0]]
        raise InputError(f"The lower bound of {name} is above its upper bound.")
    if np.array_equal(lower, upper):
        raise InputError("Every variable has equal bounds, so nothing can vary. Widen one.")


def _check_sizes(problem: Any) -> None:
    if not isinstance(problem, Problem):
        raise InputError(
            f"The problem must be a name or a pymoo Problem object, not {type(problem).__name__}."
        )
    whole_number("n_obj", problem.n_obj, limits.MIN_OBJECTIVES, limits.MAX_OBJECTIVES)
    whole_number("n_var", problem.n_var, 1, limits.MAX_VARIABLES)


def spec_of(problem: Problem) -> ProblemSpec:
    """A user's own operators need no box, so that is checked only when a run starts."""
    _check_sizes(problem)
    if isinstance(problem, ArrayProblem):
        return problem.spec
    name = problem.name() if callable(problem.name) else problem.name
    return ProblemSpec(str(name), int(problem.n_obj), int(problem.n_var), external=True)


def objectives_of(problem: Problem) -> Objectives:
    if isinstance(problem, ArrayProblem):
        return problem.objectives
    return Objectives.numbered(problem.n_obj)


def load_python_problem(reference: str) -> Problem:
    """The problem that `file.py:Name` names: an object, or a class or function of no arguments.

    This runs the file. Only the command line may supply `reference`.
    """
    found, _ = load_object(reference)
    try:
        problem = found if isinstance(found, Problem) else found()
    except Exception as error:
        raise InputError(f"Cannot load {reference}. {describe_exception(error)}") from error
    _check_sizes(problem)
    return problem
