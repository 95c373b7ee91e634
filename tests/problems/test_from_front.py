"""A front as a problem: its solutions, and how it travels with a run."""

import pickle
from dataclasses import asdict

import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize

import explorer
from explorer import InputError, problem_from_front
from explorer.problems.catalogue import SUITES
from explorer.problems.from_front import MOST_POINTS
from explorer.problems.spec import problem_spec_from
from explorer.runs.query import from_query, to_query
from tests.analysis.planted import sample

UNEVEN = sample("sphere", 60) * [1, 500, 0.01] + [-3, 1e4, 0]
SMALL = {"pop_size": 12, "generations": 6}


def rows_of(F):
    return set(map(tuple, F))


def test_a_point_stands_for_the_nearest_of_the_normalised_front():
    X = np.random.default_rng(0).random((200, 3))
    unit = (UNEVEN - UNEVEN.min(0)) / np.ptp(UNEVEN, 0)
    nearest = np.linalg.norm(X[:, None] - unit, axis=2).argmin(axis=1)
    np.testing.assert_array_equal(problem_from_front(UNEVEN).evaluate(X), UNEVEN[nearest])


@pytest.mark.parametrize("name", ["", *(entry.name for entry in SUITES["Shapes"])])
def test_every_solution_lies_on_the_front(name):
    run = explorer.run("age-moea-ii", name or problem_from_front(UNEVEN), **SMALL)
    front = run.true_front
    assert rows_of(run.solutions.F) <= rows_of(front)
    np.testing.assert_allclose(run.solutions.X * np.ptp(front, 0) + front.min(0), run.solutions.F)


def test_pymoo_can_run_it_and_newton_does_not_break_on_it():
    problem = problem_from_front(UNEVEN)
    assert rows_of(minimize(problem, NSGA2(12), ("n_gen", 3), seed=1).F) <= rows_of(UNEVEN)
    refined = explorer.refine(explorer.run("nsga-ii", problem, **SMALL))
    assert rows_of(refined.F) <= rows_of(UNEVEN)


def test_a_spreadsheet_keeps_its_names_and_directions_through_saving(tmp_path):
    (tmp_path / "dtlz2").write_text("cost,yield\n1,1\n2,5\n2,5\n3,4\n4,7\n9,8\n")
    problem = problem_from_front(explorer.read_front(tmp_path / "dtlz2", maximise=["yield"]))
    run = explorer.load(explorer.run("age-moea", problem, pop_size=3, generations=4).to_bytes())
    assert run.objectives.labels == ("cost", "yield (max)")
    assert run.objectives.flip(run.true_front).tolist() == [[1, 1], [2, 5], [4, 7], [9, 8]]
    assert run.spec.problem_title == "dtlz2"  # and not the catalogue's problem of that name


def test_a_loaded_run_goes_on_as_an_unbroken_one():
    problem = pickle.loads(pickle.dumps(problem_from_front(UNEVEN)))
    loaded = explorer.load(explorer.run("age-moea-ii", problem, **SMALL).to_bytes())
    unbroken = explorer.run("age-moea-ii", problem, pop_size=12, generations=9)
    longer = explorer.continue_run(loaded, 3)
    np.testing.assert_array_equal(longer.solutions.F, unbroken.solutions.F)
    assert longer.spec.key == unbroken.spec.key


def test_another_front_of_the_same_name_has_another_key_and_address():
    problems = map(problem_from_front, (UNEVEN, UNEVEN[1:]))
    one, other = (explorer.run("nsga-ii", problem, **SMALL).spec for problem in problems)
    assert one.key != other.key
    assert to_query(one)["digest"] != to_query(other)["digest"]
    assert from_query(to_query(one), one.problem) == one


def test_a_large_front_is_thinned_but_keeps_its_extent():
    F = sample("sphere", 2 * MOST_POINTS)
    front = problem_from_front(F).pareto_front()
    assert len(front) == MOST_POINTS
    np.testing.assert_array_equal(np.ptp(front, 0), np.ptp(F, 0))


@pytest.mark.parametrize(
    ("F", "words"),
    [
        ([[0, 0], [1, 1]], "this has 1"),
        (np.empty((0, 3)), "this has 0"),
        ([[0], [1]], "number of objectives"),
        ([[0, 1], [np.nan, 0]], "NaN"),
        ("front.csv", "table of numbers"),
    ],
)
def test_what_is_no_front_is_refused(F, words):
    with pytest.raises(InputError, match=words):
        problem_from_front(F)


def test_a_front_that_was_cut_short_in_its_file_is_noticed():
    values = asdict(problem_from_front(UNEVEN).spec)
    with pytest.raises(ValueError, match="reshape"):
        problem_spec_from(values | {"points": values["points"][:-32] + "A" * 11 + "="})
