import subprocess
import sys

import numpy as np
import pytest
from pymoo.core.problem import ElementwiseProblem, Problem

import explorer
from explorer.algorithms.catalogue import ALGORITHMS
from explorer.runs.query import from_query, to_query
from tests.oracles import Toy, quick_run


def test_importing_explorer_loads_no_interface():
    script = (
        "import sys, explorer; [getattr(explorer, n) for n in "
        "explorer.__all__]; print(*sys.modules)"
    )
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "explorer.runs.engine" in modules
    assert not {"streamlit", "plotly"} & set(modules)


def test_the_record_holds_each_solution_once():
    run = explorer.run("AGEMOEA2", "dtlz2", n_var=5, pop_size=10, generations=6, eta_c=10)
    table = run.solutions
    assert table.ids.tolist() == list(range(60))
    assert table.birth.tolist() == np.repeat(np.arange(1, 7), 10).tolist()
    assert run.problem.evaluate(table.X) == pytest.approx(table.F)
    assert np.array_equal(run.generation(1).F, table.F[:10])
    assert run.problem.evaluate(run.X) == pytest.approx(run.F)


def test_changing_what_a_run_hands_out_does_not_change_it():
    run = quick_run("age-moea", "dtlz2")
    before = run.solutions.F.copy(), run.last.decision.score.copy()
    run.F[:] = run.generation(3).F[:1]
    table = run.explain(len(run))
    table.loc[:, "score"] = 0.0
    for array in (
        run.solutions.F,
        run.last.ids,
        run.last.decision.score,
        run.last.decision.model["scale"],
    ):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0
    assert np.array_equal(run.solutions.F, before[0])
    assert np.array_equal(run.last.decision.score, before[1], equal_nan=True)


def test_the_teaching_problem_converges_on_its_p():
    run = explorer.run("age-moea-ii", "lp", p=0.6, pop_size=60, generations=150)
    assert explorer.fit_lp(run.F).p == pytest.approx(0.6, rel=0.05)


def test_an_elementwise_problem_with_an_equality():
    class Circle(ElementwiseProblem):
        def _evaluate(self, x, out, *args, **kwargs):
            out["F"], out["H"] = list(x), [x @ x - 1]

    table = quick_run("age-moea", Circle(n_var=2, n_obj=2, n_eq_constr=1, xl=0, xu=1)).solutions
    assert table.violation == pytest.approx(
        np.maximum(np.abs((table.X**2).sum(axis=1) - 1) - 1e-4, 0)
    )


def test_epsilon_falls_from_the_mean_violation_to_zero_at_half_time():
    run = quick_run("nsga-ii", "cf1", generations=8, epsilon_constraints=True)
    start = run.generation(1).violation.mean()
    found = [run.generation(number).tolerance for number in range(1, 9)]
    assert found == pytest.approx(start * np.array([1, 0.75, 0.5, 0.25, 0, 0, 0, 0]))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_continued_run_is_the_longer_run_and_evaluates_only_what_is_new(algorithm):
    calls = []
    problem = Toy(lambda x, y: calls.append(len(x)) or (x, 1 - x + y))
    short = quick_run(algorithm, problem, generations=6)
    calls.clear()
    longer = explorer.continue_run(short, 3)
    assert (len(short), len(longer), sum(calls)) == (6, 9, 48)
    whole = quick_run(algorithm, problem, generations=9, horizon=96)
    assert np.array_equal(longer.solutions.X, whole.solutions.X)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"algorithm": "nsga4"}, "Unknown algorithm"),
        ({"problem": "dtlz99"}, "Unknown problem"),
        ({"pop_size": 2001}, "2 to 2,000"),
        ({"pop_size": 10.5}, "whole number"),
        ({"n_obj": 21}, "20"),
        ({"n_var": 5001}, "5,000"),
        ({"generations": 0}, "generations must"),
        ({"generations": 10**6}, "limit of 2 GB"),
        ({"generations": 5, "evaluations": 500}, "not both"),
        ({"evaluations": 50}, "from 100"),
        ({"seed": -1}, "seed must"),
        ({"etac": 3}, "Did you mean 'eta_c'"),
        ({"eta_c": float("nan")}, "eta_c must"),
        ({"problem": Problem(n_var=2, n_obj=2)}, "finite bounds"),
        ({"problem": Problem(n_var=2, n_obj=1, xl=0, xu=1)}, "n_obj must"),
        ({"problem": Problem(n_var=2, n_obj=2, xl=0, xu=9, vtype=object)}, "your own type"),
        ({"problem": Problem(n_var=2, n_obj=2, xl=1, xu=0)}, "above its upper"),
        ({"problem": print}, "pymoo Problem"),
    ],
)
def test_bad_input_names_its_cause(changes, message):
    with pytest.raises(explorer.InputError, match=message):
        explorer.run(**{"algorithm": "age-moea", "problem": "dtlz2"} | changes)


def test_an_address_carries_the_whole_spec():
    spec = quick_run(
        "age-moea++", "lp", n_var=7, p=0.7, fixed_p=3, epsilon_constraints=True
    ).spec.until(20)
    assert from_query(to_query(spec)) == spec
    assert from_query({"algorithm": "age-moea  "}).algorithm == "age-moea++"
