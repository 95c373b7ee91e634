from functools import partial

import autograd
import autograd.numpy as anp
import numpy as np
import pytest
from scipy.spatial.distance import cdist

from explorer.newton.derivatives import Automatic
from explorer.newton.direction import Quadratic, newton_direction
from explorer.newton.iteration import iterate, moving_targets
from explorer.newton.merging import Scale
from explorer.newton.scaled_problem import ScaledProblem
from explorer.newton.targets import aim_at
from explorer.problems.base import ArrayProblem, Values
from explorer.problems.catalogue import get_problem
from explorer.problems.spec import ProblemSpec


def iterates(problem, X, aim, count):
    raw = Scale(np.zeros(problem.n_obj), np.ones(problem.n_obj))
    with np.errstate(all="ignore"):
        return list(
            iterate(ScaledProblem(problem, raw, Automatic(problem)), np.array(X), aim, count)
        )


def fixed(targets):
    return moving_targets(np.array(targets), np.zeros(np.shape(targets)))


def toy(values, n_var, **constraints):
    return ArrayProblem(ProblemSpec("toy", 2, n_var), values, lower=-2, upper=2, **constraints)


def two_bowls(X):
    return anp.stack([((X - 1) ** 2).sum(axis=1), ((X + 1) ** 2).sum(axis=1)], axis=1)


def on_a_plane(X):
    return Values(two_bowls(X), H=X[:, :1] - 2 * X[:, 2:] - 0.3)


@pytest.mark.parametrize("step", ["matched", "gd", "igd"])
def test_the_blocks_solve_the_full_kkt_system(step):
    """Eq. 17 and 61, with the indicator differentiated as one function of the whole set."""
    X = np.array([[0.7, 0.3, 0.2], [0.3, -0.1, 0.0], [-0.3, -0.5, -0.3]])
    Z = np.array([[0.5, 5], [2.0, 2.5], [4.5, 0.6], [5, 0.4], [0.4, 5.5]])
    Z = Z[:3] if step == "matched" else Z
    distances = cdist(two_bowls(X), Z)
    mine, theirs = {
        "matched": (range(3), range(3)),
        "gd": (range(3), distances.argmin(axis=1)),
        "igd": (distances.argmin(axis=0), range(len(Z))),
    }[step]

    def indicator(x):
        return anp.sum((two_bowls(x.reshape(3, 3))[list(mine)] - Z[list(theirs)]) ** 2) / len(mine)

    H = np.kron(np.eye(3), [1, 0, -2])
    kkt = np.block([[autograd.hessian(indicator)(X.ravel()), H.T], [H, np.zeros((3, 3))]])
    residual = np.append(autograd.grad(indicator)(X.ravel()), on_a_plane(X).H)
    expected = X + np.linalg.solve(kkt, -residual)[:9].reshape(3, 3)

    aim = fixed(Z) if step == "matched" else partial(aim_at, Z, step=step)
    _, after = iterates(toy(on_a_plane, 3, n_equalities=1), X, aim, 1)
    assert after.step_sizes.tolist() == [1, 1, 1]
    np.testing.assert_allclose(after.X, expected, atol=1e-12)


def test_blocks_give_the_multipliers_too_when_only_the_tangent_curvature_is_positive():
    rng = np.random.default_rng(0)
    A, root = rng.normal(size=(4, 2, 5)), rng.normal(size=(4, 5, 5))
    W = root @ root.mT + np.eye(5) - 50 * A.mT @ A
    g, C, room = rng.normal(size=(4, 5)), rng.normal(size=(4, 2)), np.full((4, 5), 1e9)
    found = newton_direction(Quadratic(g, W, C, A, -room, room), np.ones(2, bool), 0 * C)
    for k in range(4):
        kkt = np.block([[W[k], A[k].T], [A[k], np.zeros((2, 2))]])
        expected = np.linalg.solve(kkt, -np.append(g[k], C[k]))
        np.testing.assert_allclose(np.append(found.moves[k], found.multipliers[k]), expected)


def order_of_convergence(errors):
    a, b, c = [error for error in errors if error > 1e-13][-3:]
    return np.log(c / b) / np.log(b / a)


@pytest.mark.parametrize(("name", "n_var"), [("zdt1", 2), ("zdt1", 30), ("dtlz2", 12)])
def test_convergence_to_a_reachable_target_is_quadratic(name, n_var):
    problem = get_problem(name, n_var=n_var)
    goal = np.full((1, n_var), 0.3)
    target = problem.evaluate(goal)
    start = goal + np.linspace(0.05, -0.03, n_var)
    errors = [np.linalg.norm(i.F - target) for i in iterates(problem, start, fixed(target), 7)]
    assert errors[-1] < 1e-13
    assert order_of_convergence(errors) > 1.8


def test_convergence_along_a_curved_equality_is_quadratic():
    problem, start = get_problem("eq-sphere"), np.array([[0.6, 0.64, 0.48]])
    steps = iterates(problem, start, fixed([[-0.2, 0.1]]), 6)
    np.testing.assert_allclose(steps[-1].X, [[0.8, 0.6, 0]], atol=1e-7)
    assert order_of_convergence([i.residual for i in steps if i.residual > 1e-7]) > 1.8
    assert not any(i.violation.any() for i in steps)


def in_a_disc(X):
    return Values(X, G=anp.stack([(X**2).sum(axis=1) - 1, X[:, 0] - 1.5], axis=1))


def test_an_inequality_is_held_only_where_it_is_in_the_way():
    start = [[0.0, 0.0], [0.0, -1.0], [1.2, 1.2]]
    targets = [[-1.2, -1.6], [0.3, 0.2], [0.0, 1.9]]
    last = iterates(toy(in_a_disc, 2, n_inequalities=2), start, fixed(targets), 8)[-1]
    np.testing.assert_allclose(last.X, [[-0.6, -0.8], [0.3, 0.2], [0, 1]], atol=1e-5)
    assert last.active.tolist() == [[True, False], [False, False], [True, False]]
    assert not last.violation.any()


def test_a_bound_holds_one_variable_and_frees_the_other():
    last = iterates(toy(Values, 2), [[0.0, 2.0]], fixed([[-3.0, 1.0]]), 3)[-1]
    np.testing.assert_allclose(last.X, [[-2, 1]])
    assert last.bounds.tolist() == [[-1, 0]]
    assert last.residual < 1e-12


def test_a_target_that_is_reached_moves_on():
    aim = moving_targets(np.array([[0.5, 0.5], [-3, -3]]), np.full((2, 2), -0.1))
    steps = iterates(toy(Values, 2), np.ones((2, 2)), aim, 3)
    np.testing.assert_allclose([i.F[0, 0] for i in steps], [1, 0.5, 0.4, 0.3])
    assert steps[-1].targets[1].tolist() == [-3, -3]


def test_each_point_has_its_own_step_size():
    problem = toy(lambda X: Values(anp.tanh(3 * X)), 2)
    _, after = iterates(problem, [[0.01, 0.01], [0.2, 0.2]], fixed(np.zeros((2, 2))), 1)
    assert after.step_sizes[0] == 1
    assert 0 < after.step_sizes[1] < 1


def test_a_point_without_derivatives_stays_and_the_others_move():
    problem = toy(lambda X: Values(anp.sqrt(X**2)), 2)
    _, after = iterates(problem, [[0.0, 1.0], [1.0, 1.0]], fixed(np.full((2, 2), 0.5)), 1)
    np.testing.assert_allclose(after.X, [[0, 1], [0.5, 0.5]])
    assert after.unusable.tolist() == [True, False]
    assert np.isfinite(after.residual)


def test_a_point_that_serves_no_reference_point_only_becomes_feasible():
    X = np.array([[0.7, 0.3, 0.2], [-1.0, -1.0, 0.0]])
    aim = partial(aim_at, np.array([[0.5, 5.0]]), step="igd")
    _, after = iterates(toy(on_a_plane, 3, n_equalities=1), X, aim, 1)
    np.testing.assert_allclose(after.X[1], X[1] + 1.3 / 5 * np.array([1, 0, -2]))


def test_a_step_is_billed_by_the_papers_prices():
    first, second = iterates(toy(Values, 2), np.ones((10, 2)), fixed(np.zeros((10, 2))), 1)
    assert first.evaluations == 0
    assert second.evaluations == pytest.approx(10 * (1.836 + 3 + 1))
