"""pymoo's algorithms and individuals, in the terms of a record."""

from operator import attrgetter
from typing import Any

import numpy as np
from pymoo.core.algorithm import Algorithm

from explorer import limits
from explorer.algorithms.solutions import NOBODY, Solutions
from explorer.arrays import Floats
from explorer.parameters import whole_number
from explorer.problems.base import ArrayProblem
from explorer.problems.domain import as_found, domain_of
from explorer.problems.external import objectives_of
from explorer.problems.feasibility import huge_as_infinite, total_violation
from explorer.problems.spec import ProblemSpec
from explorer.problems.variables import Variables
from explorer.runs.record import Run
from explorer.runs.spec import RunSpec


def empty_run(algorithm: Algorithm) -> Run:
    problem = algorithm.problem
    whole_number(
        "To be recorded, n_obj", problem.n_obj, limits.MIN_OBJECTIVES, limits.MAX_OBJECTIVES
    )
    domain = domain_of(problem)
    n_var = len(domain.lower)
    whole_number("To be recorded, n_var", n_var, 1, limits.MAX_VARIABLES)
    name = str(problem.name() if callable(problem.name) else problem.name)
    described = (
        problem.spec
        if isinstance(problem, ArrayProblem)
        else ProblemSpec(name, problem.n_obj, n_var, external=True)
    )
    spec = RunSpec.made_elsewhere(
        type(algorithm).__name__, described, len(algorithm.pop), algorithm.seed
    )
    run = Run(spec, objectives_of(problem), domain.bounds, problem)
    run.variables = as_found(domain.variables, algorithm.pop[0].X)
    return run


def solutions_of(
    problem: Any, variables: Variables, individuals: list[Any], start: int, generation: int
) -> Solutions:
    size = len(individuals)

    def table(name: str, width: int) -> Floats:
        if not width:
            return np.empty((size, 0))
        return np.array(list(map(attrgetter(name), individuals)), dtype=float).reshape(size, width)

    F, G, H = (
        huge_as_infinite(table("_F", problem.n_obj)),
        table("_G", problem.n_ieq_constr),
        table("_H", problem.n_eq_constr),
    )
    ids, parents = np.arange(start, start + size), np.full((size, 2), NOBODY)
    X, birth = (
        variables.numbers(list(map(attrgetter("_X"), individuals))),
        np.full(size, generation),
    )
    return Solutions(ids, X, F, G, H, total_violation(F, G, H), birth, parents)
