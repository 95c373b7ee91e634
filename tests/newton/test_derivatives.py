from concurrent.futures import ThreadPoolExecutor

import autograd.numpy as anp
import numpy as np
import pymoo.gradient
import pytest
from autograd.tracer import getval
from pymoo.core.problem import ElementwiseProblem, Problem

from explorer.arrays import vecmat
from explorer.newton.derivatives import Automatic, Differences, derivatives_of, outputs
from explorer.problems.catalogue import PROBLEMS, SUITES, get_problem
from explorer.problems.formulas import problem_from_toml
from explorer.problems.suites.from_pymoo import C_DTLZ, CLASSICS, MW

# Too rough for central differences, or evaluated by pymoo, whose derivatives Newton measures.
UNFIT = {"wfg1", "knapsack", *(entry.name for entry in (*CLASSICS, *MW, *C_DTLZ))}
UNFIT |= {entry.name for entry in SUITES["Shapes"]}
BY_PYMOO = {name for name, entry in PROBLEMS.items() if "engineering" in entry.tags}
BY_PYMOO -= {"re21", "re34", "re37", "re61"}


def inner_points(problem, count=4):
    shares = np.random.default_rng(2).uniform(0.1, 0.97, (count, problem.n_var))
    return problem.xl + shares * (problem.xu - problem.xl)


def central(function, X, problem, step=1e-7):
    """Central differences in the unit box, one variable at a time, along a new last axis."""
    moves = step * np.diag(problem.xu - problem.xl)
    return np.stack([(function(X + m) - function(X - m)) / (2 * step) for m in moves], axis=-1)


def assert_close(found, expected, tolerance):
    assert np.abs(found - expected).max() <= tolerance * max(np.abs(expected).max(), 1)


@pytest.mark.parametrize("name", [name for name in PROBLEMS if name not in UNFIT])
def test_derivatives_agree_with_central_differences(name):
    """Problems that are not smooth are smooth at random points, but for WFG1's rounding."""
    problem = get_problem(name, n_var=12 if name.startswith("smop") else None)
    X = inner_points(problem)
    derivatives = derivatives_of(problem, X)
    assert derivatives.exact == (name not in BY_PYMOO) or PROBLEMS[name] in (
        *CLASSICS,
        *MW,
        *C_DTLZ,
    )
    jacobians = derivatives.jacobians(X)
    assert_close(jacobians, central(lambda Y: outputs(problem, Y), X, problem), 1e-5)

    weights = np.random.default_rng(3).normal(size=jacobians.shape[:2])
    step, tolerance = (1e-7, 1e-5) if derivatives.exact else (1e-4, 1e-3)
    expected = central(lambda Y: vecmat(weights, derivatives.jacobians(Y)), X, problem, step)
    assert_close(derivatives.hessians(X, weights), expected, tolerance)


class Boxed(Problem):
    def __init__(self, objectives):
        super().__init__(n_var=2, n_obj=2, xl=0.0, xu=2.0)
        self.objectives = objectives

    def _evaluate(self, X, out):
        assert ((X >= 0) & (X <= 2)).all()
        out["F"] = self.objectives(X)


class OneByOne(ElementwiseProblem):
    def __init__(self):
        super().__init__(n_var=2, n_obj=2, xl=0.0, xu=2.0)

    def _evaluate(self, x, out):
        out["F"] = [float(x[0]) ** 2, float(x[1]) ** 2]


@pytest.mark.parametrize(
    ("problem", "exact"),
    [
        (Boxed(anp.square), True),
        (Boxed(lambda X: np.asarray(X, dtype=float) ** 2), False),
        (Boxed(lambda X: X * getval(X)), False),  # autograd would see half of the slope
        (OneByOne(), False),
        (
            problem_from_toml(
                'variables = {x = [0, 2], y = [0, 2]}\nobjectives = {a = "x^2", b = "y^2"}'
            ),
            True,
        ),
    ],
)
def test_any_problem_gets_right_derivatives_even_on_its_bounds(problem, exact):
    X = np.array([[0.5, 1.5], [0.0, 2.0]])
    derivatives = derivatives_of(problem, X)
    assert derivatives.exact == exact
    np.testing.assert_allclose(derivatives.jacobians(X), 4 * X[:, None] * np.eye(2), atol=1e-6)
    hessians = derivatives.hessians(X, np.array([[1.0, 0], [0, 3]]))
    np.testing.assert_allclose(hessians, [np.diag([8, 0]), np.diag([0, 24])], atol=1e-3)
    assert pymoo.gradient.active_backend == "numpy"


def test_a_linear_problem_has_no_curvature_and_no_warning(recwarn):
    hessians = Automatic(Boxed(lambda X: 3 * X)).hessians(np.ones((1, 2)), np.ones((1, 2)))
    assert not hessians.any()
    assert not recwarn


def test_the_root_of_zdt1_has_a_finite_slope_on_its_bound():
    problem = get_problem("zdt1", n_var=3)
    assert np.isfinite(Automatic(problem).jacobians(np.zeros((1, 3)))).all()


def test_finite_differences_cost_what_they_say():
    rows = []
    differences = Differences(Boxed(lambda X: rows.append(len(X)) or X**2))
    differences.jacobians(np.ones((7, 2)))
    differences.hessians(np.ones((7, 2)), np.ones((7, 2)))
    assert sum(rows) == 7 * (differences.jacobian_cost + differences.hessian_cost)


def test_threads_do_not_disturb_each_other():
    problem = get_problem("dtlz2")
    X, weights = inner_points(problem, 40), np.ones((40, 3))
    expected = Automatic(problem).hessians(X, weights)
    with ThreadPoolExecutor(4) as pool:
        for found in pool.map(lambda _: Automatic(problem).hessians(X, weights), range(60)):
            np.testing.assert_array_equal(found, expected)
