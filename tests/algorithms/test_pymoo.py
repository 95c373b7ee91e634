"""pymoo's algorithms in our record, and ours in pymoo's `minimize`."""

import subprocess
import sys

import pytest
from pymoo.algorithms.moo.moead import MOEAD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.rvea import RVEA
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.algorithms.moo.spea2 import SPEA2
from pymoo.optimize import minimize
from pymoo.problems import get_problem

import explorer
from explorer.algorithms.catalogue import ALGORITHMS
from explorer.analysis.what_if import Selection
from explorer.geometry.directions import uniform_directions
from explorer.runs.explanation import explain_candidate
from tests.oracles import quick_run, quick_settings

ORIGINALS = {
    "nsga-ii": lambda w: NSGA2(pop_size=len(w)),
    "nsga-iii": NSGA3,
    "moea/d": MOEAD,
    "sms-emoa": lambda w: SMSEMOA(pop_size=len(w)),
}


def rows(F):
    return sorted(map(tuple, F))


@pytest.mark.parametrize(
    ("name", "problem"),
    [(name, problem) for name in ORIGINALS for problem in ("zdt1", "dtlz2")]
    + [("nsga-ii", "welded_beam"), ("sms-emoa", "welded_beam")],
)
def test_a_baseline_gives_pymoos_very_population(name, problem):
    problem = get_problem(problem)
    theirs = minimize(
        problem, ORIGINALS[name](uniform_directions(21, problem.n_obj)), ("n_gen", 15), seed=4
    )
    ours = explorer.run(name, problem, pop_size=21, generations=15, seed=4)
    assert rows(ours.last.F) == rows(theirs.pop.get("F"))


@pytest.mark.parametrize("name", ALGORITHMS)
@pytest.mark.parametrize("problem", ["dtlz2", "welded-beam"])
def test_minimize_gives_what_run_gives(name, problem):
    algorithm = explorer.get_algorithm(name, pop_size=16, **quick_settings(name))
    result = minimize(explorer.get_problem(problem), algorithm, ("n_gen", 8), seed=1)
    run = quick_run(name, problem)
    assert rows(result.pop.get("F")) == rows(run.last.F)
    assert set(rows(result.F)) == set(rows(run.F))
    assert result.algorithm.evaluator.n_eval == run.evaluations


@pytest.mark.parametrize(
    "make",
    [
        lambda: SPEA2(pop_size=12),
        lambda: RVEA(uniform_directions(15, 3)),
        lambda: MOEAD(uniform_directions(15, 3)),
    ],
)
def test_a_foreign_algorithm_is_recorded_unchanged(make, tmp_path):
    problem, algorithm = get_problem("dtlz2"), make()
    run = explorer.run(algorithm, problem, generations=6, seed=2)
    assert not algorithm.is_initialized
    assert rows(run.last.F) == rows(minimize(problem, make(), ("n_gen", 6), seed=2).pop.get("F"))
    run.save(tmp_path / "run.npz")
    last = explorer.load(tmp_path / "run.npz").last
    assert set(last.decision.ids[last.decision.survived]) == set(last.ids)
    assert "not known" in explain_candidate(last.pool, last.decision, 0)
    with pytest.raises(explorer.InputError, match="cannot be replayed"):
        Selection.recorded(run, 6).again()


def test_a_foreign_algorithms_refusal_comes_before_the_run():
    with pytest.raises(explorer.InputError, match="does not support any constraints"):
        explorer.run(MOEAD(uniform_directions(10, 2)), "welded-beam")


@pytest.mark.parametrize("name", ["age-moea-ii", "nsga-ii", "moea/d"])
def test_recorded_parents_are_the_real_ones(name):
    """Without mutation, SBX leaves about half of a child's variables as in one of its parents."""
    table = explorer.run(name, "zdt1", pop_size=12, generations=3, p_mutation=0).solutions
    children = table[table.birth > 1]
    inherited = (table.X[children.parents] == children.X[:, None]).any(axis=1)
    assert inherited.mean(axis=1).min() > 0.15


@pytest.mark.slow
def test_another_process_gives_the_same_run():
    """pymoo's NSGA-III breaks ties between equal violations with an unseeded generator."""
    script = """
from pymoo.algorithms.moo.nsga3 import NSGA3
import explorer
from explorer.geometry.directions import uniform_directions
from tests.oracles import Toy
problem = Toy(lambda x, y: (x, 1 - x + y), lambda x, y: 1.0 * (y > 0.1))
for algorithm in ("age-moea++", "nsga-iii", NSGA3(uniform_directions(12, 2))):
    print(explorer.run(algorithm, problem, pop_size=12, generations=6).solutions.X.sum().hex())
"""
    outputs = [subprocess.check_output([sys.executable, "-c", script], text=True) for _ in range(2)]
    assert outputs[0] == outputs[1]
    assert len(outputs[0].split()) == 3


def test_sms_emoa_refuses_what_would_take_hours():
    with pytest.raises(explorer.InputError, match="10 objectives"):
        explorer.run("sms-emoa", "dtlz2", n_obj=10)


@pytest.mark.parametrize(("offspring", "budget", "spent"), [(100, 50, 20), (2, 39, 38)])
def test_a_foreign_algorithm_keeps_to_an_evaluation_budget(offspring, budget, spent):
    run = explorer.run(NSGA2(20, n_offsprings=offspring), "zdt1", evaluations=budget)
    assert run.evaluations == spent


def test_a_run_that_can_make_nothing_new_says_so():
    with pytest.raises(explorer.InputError, match="no new solution in generation 2"):
        explorer.run("nsga-ii", "zdt1", pop_size=6, p_crossover=0, p_mutation=0)
