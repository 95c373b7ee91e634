"""First and second derivatives of a problem's outputs, for a whole population at once.

The outputs are the objectives, inequalities and equalities side by side. Derivatives are taken
with respect to variables that are scaled to the unit box.
"""

from typing import Any, Protocol

import autograd.numpy as anp
import numpy as np
from autograd import make_vjp
from autograd.tracer import isbox
from pymoo.core.problem import Problem

from explorer.arrays import Floats, matvec
from explorer.problems.base import TRACING, ArrayProblem
from explorer.problems.domain import as_expected, domain_of
from explorer.problems.suites.from_pymoo import C_DTLZ, CLASSICS, MW
from explorer.problems.variables import REAL

INSIDE = 1e-9  # a root has no slope at a bound, so slopes are taken this far inside it
# The paper's measured cost of automatic derivatives, in evaluations (Section V).
JACOBIAN_COST = 1.836
HESSIAN_COST = 3.0
_BY_PYMOO = frozenset(entry.name for entry in (*CLASSICS, *MW, *C_DTLZ))


class Derivatives(Protocol):
    """`jacobian_cost` and `hessian_cost` are in evaluations a point."""

    exact: bool
    jacobian_cost: float
    hessian_cost: float

    def jacobians(self, X: Floats) -> Floats:
        """Of shape (points, outputs, variables)."""

    def hessians(self, X: Floats, weights: Floats) -> Floats:
        """Of each point's own weighted sum of outputs: shape (points, variables, variables)."""


def box_of(problem: Problem) -> Floats:
    """The lower and the upper bounds, and the widths. A discrete variable has none, and stays."""
    variables, lower, upper = domain_of(problem)
    return np.array([lower, upper, (upper - lower) * variables.are(REAL)])


def outputs(problem: Problem, X: Any) -> Any:
    if isinstance(problem, ArrayProblem):
        parts = [part for part in problem.values(X) if part is not None]
    else:
        points = X if isbox(X) else as_expected(problem, domain_of(problem).variables, X)
        found = problem.do(points, ["F", "G", "H"])
        parts = [found[name] for name in "FGH"]
    return anp.concatenate([part.reshape(len(X), -1) for part in parts if part.size], axis=1)


class Automatic:
    """Exact derivatives by autograd. Rows are independent, so one pass serves all of them."""

    exact = True
    jacobian_cost = JACOBIAN_COST
    hessian_cost = HESSIAN_COST

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._lower, self._upper, self._width = box_of(problem)

    def jacobians(self, X: Floats) -> Floats:
        with TRACING:
            pull_back, values = make_vjp(self._traced)(self._inside(X))
            rows = [pull_back(np.tile(unit, (len(X), 1))) for unit in np.eye(values.shape[1])]
        return _per_unit(np.stack(rows, axis=1), self._width)

    def hessians(self, X: Floats, weights: Floats) -> Floats:
        """Each point is repeated once for each variable, and copy j yields row j."""
        count, n_var = X.shape

        def gradients(copies: Any) -> Any:
            pull_back, _ = make_vjp(self._traced)(copies)
            # The zero keeps the gradient of a linear problem in the trace.
            return pull_back(np.repeat(weights, n_var, axis=0)) + 0 * copies

        with TRACING:
            pull_back, _ = make_vjp(gradients)(np.repeat(self._inside(X), n_var, axis=0))
            rows = pull_back(np.tile(np.eye(n_var), (count, 1)))
        return _per_unit(rows.reshape(count, n_var, n_var), np.outer(self._width, self._width))

    def _inside(self, X: Floats) -> Floats:
        margin = INSIDE * self._width
        return np.clip(X, self._lower + margin, self._upper - margin)

    def _traced(self, X: Any) -> Any:
        values = outputs(self._problem, X)
        if not isbox(values):
            raise TypeError("The problem left autograd's trace.")
        return values


class Differences:
    """Finite differences, stepping towards the middle of the box so as never to leave it."""

    exact = False
    STEP = 1e-5

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._lower, self._upper, self._width = box_of(problem)
        self.jacobian_cost = 2.0 * problem.n_var + 1
        self.hessian_cost = (problem.n_var + 1) * (problem.n_var + 2) / 2

    def jacobians(self, X: Floats) -> Floats:
        steps, axes = self._steps(X), np.eye(X.shape[1])
        here = self._around(X, steps, 0 * axes[:1])
        once, twice = self._around(X, steps, axes), self._around(X, steps, 2 * axes)
        return ((4 * (once - here) - (twice - here)) / (2 * steps[:, :, None])).mT

    def hessians(self, X: Floats, weights: Floats) -> Floats:
        steps, axes = self._steps(X), np.eye(X.shape[1])

        def total(moves: Floats) -> Floats:
            return matvec(self._around(X, steps, moves), weights)

        here, once = total(0 * axes[:1]), total(axes)
        second = np.empty((len(X), *axes.shape))
        for j, axis in enumerate(axes):
            mixed = total(axes[j:] + axis) - once[:, j:] - once[:, j : j + 1] + here
            second[:, j, j:] = second[:, j:, j] = mixed
        return second / (steps[:, :, None] * steps[:, None, :])

    def _steps(self, X: Floats) -> Floats:
        return np.where(self._lower + self._upper > 2 * X, self.STEP, -self.STEP)

    def _around(self, X: Floats, steps: Floats, moves: Floats) -> Floats:
        """The outputs at every point moved by every row of `moves`, counted in steps."""
        moved = X[:, None] + moves * (steps * self._width)[:, None]
        return outputs(self._problem, moved.reshape(-1, X.shape[1])).reshape(len(X), len(moves), -1)


def derivatives_of(problem: Problem, sample: Floats) -> Derivatives:
    """Autograd if it can follow the problem at the points `sample`, else finite differences."""
    automatic, differences = Automatic(problem), Differences(problem)
    try:
        slopes = automatic.jacobians(sample)
        automatic.hessians(sample, np.ones(slopes.shape[:2]))
    except Exception:  # code that was not written for autograd can fail in any way
        return differences
    if isinstance(problem, ArrayProblem) and problem.spec.name not in _BY_PYMOO:
        return automatic
    # Foreign code may also step out of the trace halfway, which silently loses part of a slope.
    measured = differences.jacobians(sample)
    agrees = np.linalg.norm(slopes - measured, axis=2) <= 1e-3 * np.linalg.norm(measured, axis=2)
    return automatic if agrees.any(axis=0).all() else differences


def _per_unit(derivatives: Floats, widths: Floats) -> Floats:
    """A variable with equal bounds has no slope, even where autograd found an infinite one."""
    return np.where(widths > 0, derivatives * widths, 0.0)
