"""A problem as the iterations see it: scaled objectives, one table of constraints, and a bill."""

from typing import NamedTuple

import numpy as np
from pymoo.core.problem import Problem

from explorer.arrays import Bools, Floats
from explorer.newton.derivatives import Derivatives, box_of, outputs
from explorer.newton.merging import Scale
from explorer.problems.base import ArrayProblem
from explorer.problems.feasibility import total_violation


class EvaluatedPoints(NamedTuple):
    """Evaluated points. F is in the problem's units; C holds inequalities, then equalities."""

    X: Floats
    F: Floats
    C: Floats
    violation: Floats

    def take(self, rows: np.ndarray) -> "EvaluatedPoints":
        return EvaluatedPoints(*(column[rows] for column in self))

    def put(self, rows: np.ndarray, others: "EvaluatedPoints") -> None:
        for column, other in zip(self, others, strict=True):
            column[rows] = other

    def copy(self) -> "EvaluatedPoints":
        return EvaluatedPoints(*(column.copy() for column in self))


class ScaledProblem:
    """Evaluates and differentiates a problem, and adds what that costs to `evaluations`."""

    def __init__(self, problem: Problem, scale: Scale, derivatives: Derivatives) -> None:
        self.scale = scale
        self.equalities: Bools = np.arange(problem.n_constr) >= problem.n_ieq_constr
        self.evaluations = 0.0
        self._problem, self._derivatives = problem, derivatives
        self._lower, self._upper, self._width = box_of(problem)

    def evaluate(self, X: Floats) -> EvaluatedPoints:
        self.evaluations += len(X)
        F, C = np.split(outputs(self._problem, X), [self._problem.n_obj], axis=1)
        violation = total_violation(F, C[:, ~self.equalities], C[:, self.equalities])
        if isinstance(self._problem, ArrayProblem) and self._problem.repair:
            forbidden = (self._problem.repair(X, np.random.default_rng(0)) != X).any(axis=1)
            violation[forbidden] = np.inf
        return EvaluatedPoints(X, F, C, violation)

    def jacobians(self, X: Floats) -> tuple[Floats, Floats]:
        """Of the scaled objectives, and of the constraints."""
        self.evaluations += len(X) * self._derivatives.jacobian_cost
        J, A = np.split(self._derivatives.jacobians(X), [self._problem.n_obj], axis=1)
        return J / self.scale.extent[:, None], A

    def hessians(self, X: Floats, on_objectives: Floats, on_constraints: Floats) -> Floats:
        """Of the sum of the scaled objectives and the constraints, with each point's weights."""
        self.evaluations += len(X) * self._derivatives.hessian_cost
        weights = np.hstack([on_objectives / self.scale.extent, on_constraints])
        return self._derivatives.hessians(X, weights)

    def room(self, X: Floats) -> tuple[Floats, Floats]:
        """The least and the greatest move that the bounds allow, in widths of the box."""
        width = np.where(self._width > 0, self._width, 1.0)
        free = self._width > 0
        return free * (self._lower - X) / width, free * (self._upper - X) / width

    def moved(self, X: Floats, moves: Floats) -> Floats:
        """Each coordinate is clipped on its own, so one bound does not hold back the others."""
        return np.clip(X + moves * self._width, self._lower, self._upper)
