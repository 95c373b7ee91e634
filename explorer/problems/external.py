"""Problems from outside the catalogue: checking any pymoo Problem, and loading one from a file."""

import importlib.util
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
from pymoo.core.problem import Problem

from explorer import limits
from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.objectives import Objectives
from explorer.parameters import whole_number
from explorer.problems.base import ArrayProblem
from explorer.problems.spec import ProblemSpec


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
    file, _, name = reference.rpartition(":")
    path = Path(file)
    if path.suffix != ".py" or not name.isidentifier():
        raise InputError(f"Name a Python problem as file.py:Name, not as {reference!r}.")
    source = importlib.util.spec_from_file_location(f"explorer_problem_{path.stem}", path)
    if not path.is_file() or source is None or source.loader is None:
        raise InputError(f"There is no file {file}. Check the path.")
    module = sys.modules[source.name] = importlib.util.module_from_spec(source)
    folder = str(path.resolve().parent)
    if folder not in sys.path:
        sys.path.append(folder)  # for the modules that it keeps beside it
    try:
        source.loader.exec_module(module)
        found = getattr(module, name)
        problem = found if isinstance(found, Problem) else found()
    except Exception as error:
        raise InputError(f"Cannot load {reference}: {type(error).__name__}: {error}") from error
    check_problem(problem)
    return problem
