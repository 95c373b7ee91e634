"""Small inputs on which libraries in this field are known to fail."""

import re

import numpy as np
import pytest

from explorer.execution.live_run import LiveRun
from explorer.figures.run import RunAnimation, View
from explorer.runs.explanation import explain_candidate
from tests.oracles import EVERY_ALGORITHM, Toy, quick_run

pytestmark = pytest.mark.parametrize("algorithm", EVERY_ALGORITHM)


def line(x, y):
    return x, 1 - x + y


def step(x, y):
    return np.where(y > 0.1, 1.0, 0.0)


def caption(run):
    return RunAnimation(LiveRun(run), View()).frame(len(run) - 1).caption


@pytest.mark.parametrize("objectives", [lambda x, y: (x.round(1), x.round(1)), lambda x, y: (3, 3)])
def test_one_distinct_point(algorithm, objectives):
    run = quick_run(algorithm, Toy(objectives))
    assert len(run.F) == 1
    assert "p is not estimable" in caption(run)


def test_dtlz4_with_a_small_population(algorithm):
    for seed in range(1, 11):
        generations = 40 if algorithm.startswith("age") else 5
        run = quick_run(algorithm, "dtlz4", pop_size=20, generations=generations, seed=seed)
        assert len(run) == generations
        assert np.isfinite(run.F).all()


def test_values_near_rounding(algorithm):
    run = quick_run(algorithm, Toy(lambda x, y: 1e-13 * np.array(line(x, y))))
    assert len(run.F) > 3


def test_a_constant_objective_is_named(algorithm):
    text = caption(quick_run(algorithm, Toy(lambda x, y: (*line(x, y), 5))))
    assert "left out of the fit: f3" in text
    assert "nan" not in text


def test_no_feasible_solution(algorithm):
    run = quick_run(algorithm, Toy(line, lambda x, y: 1 + y))
    assert run.F.shape == (0, 2)
    assert run.yardstick() is None
    least = run.solutions.violation.min()
    assert caption(run).startswith(f"No feasible solution: the least violation is {least:.4g}.")
    assert "p =" not in caption(run)


@pytest.mark.parametrize("undefined", [np.nan, -np.inf])
def test_undefined_objectives_count_as_infeasible(algorithm, undefined):
    problem = Toy(lambda x, y: (x, np.where(x < 0.3, undefined, 1 - x + y)))
    run = quick_run(algorithm, problem, generations=60)
    assert np.array_equal(np.isinf(run.solutions.violation), run.solutions.X[:, 0] < 0.3)
    assert 0.3 <= run.F[:, 0].min() < 0.4
    assert run.F[:, 0].max() > 0.85


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("penalty", [np.finfo(float).max, 1e300])
def test_a_huge_penalty_loses_and_spoils_no_sentence(algorithm, penalty):
    problem = Toy(lambda x, y: np.where(x < 0.4, penalty, [x * y, x * (1 - y), 1 - x]))
    run = quick_run(algorithm, problem, generations=12)
    assert np.array_equal(np.isinf(run.solutions.violation), run.solutions.X[:, 0] < 0.4)
    assert (run.last.X[:, 0] >= 0.4).all()
    second = run.generation(2)
    texts = [explain_candidate(second.pool, second.decision, k) for k in range(len(second.pool))]
    assert not re.search(r"\bnan\b", " ".join([*texts, caption(run)]))


def test_objectives_that_are_all_huge_are_told_the_limit(algorithm):
    run = quick_run(algorithm, Toy(lambda x, y: 1e300 * np.array(line(x, y))))
    assert "beyond ±1e+150" in caption(run)


def test_nothing_defined_at_all(algorithm):
    run = quick_run(algorithm, Toy(lambda x, y: (x, np.nan)))
    assert "every evaluation is undefined" in caption(run)


def test_equal_violations_do_not_break_the_seed(algorithm):
    first, second, other = (quick_run(algorithm, Toy(line, step), seed=s) for s in (1, 1, 2))
    assert np.array_equal(first.solutions.X, second.solutions.X)
    assert not np.array_equal(first.solutions.X, other.solutions.X)


def test_a_constrained_problem_ends_feasible(algorithm):
    run = quick_run(algorithm, Toy(line, lambda x, y: 0.5 - y), generations=15)
    # RVEA keeps an infeasible point that is alone on its vector.
    assert (run.last.X[:, 1] >= 0.5).mean() >= (0.8 if algorithm == "rvea" else 1)


def test_a_fixed_variable_and_an_odd_population(algorithm):
    run = quick_run(algorithm, Toy(line, lower=[0, 0.25], upper=[1, 0.25]), pop_size=7)
    assert (run.solutions.X[:, 1] == 0.25).all()
    assert len(run.last.F) == 7


def test_fewer_points_than_objectives(algorithm):
    assert len(quick_run(algorithm, "dtlz2", n_obj=5, pop_size=2)) == 8


def test_an_evaluation_budget_is_never_exceeded(algorithm):
    run = quick_run(algorithm, "dtlz2", pop_size=100, generations=None, evaluations=290)
    size = 91 if algorithm.startswith(("nsga-iii", "moea/d", "rvea", "dea-gng")) else 100
    assert (run.spec.real_pop_size, run.evaluations) == (size, 290 // size * size)
