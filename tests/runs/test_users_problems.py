"""Starting points, repairs, slow simulations, and the hard cases of running a user's problem."""

import pickle
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.core.evaluator import Evaluator
from pymoo.core.mixed import MixedVariableGA
from pymoo.core.population import Population
from pymoo.core.problem import ElementwiseProblem, Problem
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.crossover.pntx import TwoPointCrossover
from pymoo.operators.mutation.bitflip import BitflipMutation
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import BinaryRandomSampling, PermutationRandomSampling
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding
from pymoo.optimize import minimize
from pymoo.termination import get_termination

import explorer
from explorer.algorithms.catalogue import ALGORITHMS
from explorer.cli import main
from explorer.errors import InputError
from explorer.problems.formulas import problem_from_toml
from explorer.runs.cautions import RunWarning
from explorer.studies.study_file import parse_study
from tests.oracles import some_slow
from tests.runs.test_variable_types import Mixed

WEIGHTS = (Path(__file__).parents[1] / "files" / "awkward" / "weights.toml").read_text()
every_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS)


def objectives(X):
    return np.column_stack([X[:, 0], 1 - X[:, 0] + X[:, 1]])


class Line(ElementwiseProblem):
    """`during` sees each evaluation."""

    def __init__(self, during=None):
        super().__init__(n_var=2, n_obj=2, xl=0, xu=1)
        self.calls, self.during = 0, during

    def _evaluate(self, x, out):
        self.calls += 1
        out["F"] = objectives(x[None])[0]
        if self.during:
            self.during(self, x, out)


class Whole(Problem):
    def __init__(self, shaped, **settings):
        super().__init__(**{"n_var": 2, "n_obj": 2, "xl": 0, "xu": 1} | settings)
        self.shaped = shaped

    def _evaluate(self, X, out):
        out.update(self.shaped(X))


def small(algorithm, problem, **settings):
    return explorer.run(algorithm, problem, **{"pop_size": 12, "generations": 6} | settings)


def test_an_algorithms_own_termination_is_the_budget_if_none_is_given():
    # NSGA2's constructor overwrites a termination that it is given, so it is set afterwards.
    nsga2, three = NSGA2(pop_size=12), get_termination("n_gen", 3)
    nsga2.termination = three
    for algorithm in (nsga2, SMSEMOA(pop_size=12, termination=three)):
        run = explorer.run(algorithm, Line())
        assert (run.evaluations, run.spec.generations) == (36, 3)
        assert len(explorer.run(algorithm, Line(), generations=5)) == 5


def test_a_callback_ends_the_run_where_it_ends_pymoos():
    def stop(algorithm):
        if algorithm.n_gen == 3:
            algorithm.termination.terminate()

    algorithm = NSGA2(pop_size=12, callback=stop)
    theirs = minimize(Line(), algorithm, ("n_gen", 50), seed=1).algorithm.evaluator.n_eval
    assert explorer.run(algorithm, Line()).evaluations == theirs < 100


@every_algorithm
@pytest.mark.parametrize("turn", [lambda F: F.T, list])
def test_objectives_in_rows_are_refused_with_both_shapes(algorithm, turn):
    with pytest.raises(InputError, match=r"shape \((2, 12|12, 2)\), but 12 points need \(12, 2\)"):
        small(algorithm, Whole(lambda X: {"F": turn(objectives(X))}))
    run = small(algorithm, Whole(lambda X: {"F": list(objectives(X).T)}))
    assert np.array_equal(run.solutions.F, objectives(run.solutions.X))


@every_algorithm
def test_a_failed_simulation_is_infeasible_and_further_outputs_are_kept(algorithm):
    def simulate(problem, x, out):
        out.update({"F": None} if x[1] > 0.7 else {"stress": 3 * x[0], "log": "ok", "modes": x})

    run = explorer.load(small(algorithm, Line(simulate)).to_bytes(), problem=Line(simulate))
    run = explorer.continue_run(run, 2)
    X, details = run.solutions.X, run.details(run.solutions)
    failed = X[:, 1] > 0.7
    assert failed.any()
    assert np.array_equal(np.isinf(run.solutions.violation), failed)
    assert run.output_names == ("modes 1", "modes 2", "stress")
    np.testing.assert_array_equal(details["stress"], np.where(failed, np.nan, 3 * X[:, 0]))


@every_algorithm
@pytest.mark.parametrize("kind", [RuntimeError, KeyboardInterrupt])
def test_an_exception_carries_the_generations_so_far(algorithm, kind):
    def fail(problem, x, out):
        if problem.calls == 50:
            raise kind

    with pytest.raises(kind) as caught:
        small(algorithm, Line(fail))
    assert explorer.load(caught.value.run.to_bytes()).evaluations == 48


@every_algorithm
def test_starting_points_come_first_and_evaluated_ones_are_not_evaluated_again(algorithm):
    X, problem = np.random.default_rng(1).random((5, 2)), Line()
    population = Evaluator().eval(Line(), Population.new(X=X))
    run = small(algorithm, problem, initial=population, horizon=99)
    assert np.array_equal(run.solutions.X[:5], X)
    assert np.array_equal(run.solutions.F, objectives(run.solutions.X))
    assert problem.calls == run.evaluations - 5 == 67
    longer = explorer.continue_run(explorer.load(run.to_bytes(), problem=Line()), 1)
    whole = small(algorithm, Line(), initial=X, generations=7, horizon=99)
    assert np.array_equal(longer.solutions.X, whole.solutions.X)
    assert whole.spec.key != small(algorithm, Line(), generations=7, horizon=99).spec.key


def test_a_pymoo_algorithms_own_starting_points():
    X, problem = np.random.default_rng(1).random((60, 2)), Line()
    with pytest.raises(InputError, match=r"60 points.*40 evaluations"):
        explorer.run(NSGA2(pop_size=12, sampling=X), problem, evaluations=40)
    population = Evaluator().eval(Line(), Population.new(X=X))
    run = explorer.run(NSGA2(pop_size=12, sampling=population), problem, generations=2)
    assert problem.calls == 12
    assert np.array_equal(run.solutions.F, objectives(run.solutions.X))


@pytest.mark.parametrize(
    ("problem", "initial", "message"),
    [
        (Line, np.zeros((60, 2)), "60 starting points are too many for a budget of 40"),
        (Line, np.zeros((13, 2)), "13 starting points are too many for a population of 12"),
        (Line, [[0, 0], [0.5, 1.5]], "in point 2, x2 is 1.5, but must be real from 0 to 1"),
        (Line, [[0, 0, 0]], "2 variables: x1, x2"),
        (Line, [0, 0], "a row a point"),
        (Mixed, [[1.5, 0, True, "gold", "tin"]], "n is 1.5, but must be integer.*one of tin, zinc"),
    ],
)
def test_bad_starting_points_are_named(problem, initial, message):
    with pytest.raises(InputError, match=message):
        explorer.run("nsga-ii", problem(), pop_size=12, evaluations=40, initial=initial)


@every_algorithm
def test_our_algorithms_pickle_in_mid_run(algorithm):
    own = explorer.get_algorithm(algorithm, pop_size=12).setup(
        Line(), termination=("n_gen", 6), seed=1
    )
    while own.evaluator.n_eval < 53:
        own.next()
    twin = pickle.loads(pickle.dumps(own))
    result = own.run()
    assert np.array_equal(twin.run().F, result.F)
    assert np.array_equal(pickle.loads(pickle.dumps(result)).F, result.F)


OPERATORS = {
    "b": (BinaryRandomSampling(), TwoPointCrossover(), BitflipMutation()),
    "i": (PermutationRandomSampling(), OrderCrossover(), InversionMutation()),
}


@pytest.mark.parametrize("code", OPERATORS)
def test_a_users_operators_keep_their_type(code):
    def shaped(X):
        assert X.dtype.kind == code
        return {"F": np.column_stack([X @ np.arange(9), X @ np.sin(np.arange(9))])}

    sampling, crossover, mutation = OPERATORS[code]
    algorithm = NSGA2(pop_size=12, sampling=sampling, crossover=crossover, mutation=mutation)
    problem = Whole(shaped, n_var=9, xl=None, xu=None)
    run = explorer.run(algorithm, problem, generations=5)
    assert explorer.load(run.to_bytes()).X.dtype.kind == code
    theirs = minimize(problem, algorithm, ("n_gen", 7), seed=1).pop.get("X")
    assert np.array_equal(explorer.continue_run(run, 2).last.X, theirs)


def test_pymoos_mixed_algorithm_and_a_space_that_it_exhausts():
    run = explorer.run(
        MixedVariableGA(pop_size=12, survival=RankAndCrowding()), Mixed(), generations=3
    )
    assert np.array_equal(
        Mixed().evaluate(
            [
                dict(zip(Mixed().vars, (int(n), m, bool(c), *rest), strict=True))
                for n, m, c, *rest in run.X
            ]
        ),
        run.F,
    )
    sampling, crossover, mutation = OPERATORS["b"]
    algorithm = NSGA2(pop_size=12, sampling=sampling, crossover=crossover, mutation=mutation)
    run = explorer.run(algorithm, Whole(lambda X: {"F": objectives(1 * X)}))
    assert (run.evaluations, len(run.F)) == (4, 2)
    assert "found no point" in run.ending


@every_algorithm
def test_a_repair_decides_what_is_evaluated(algorithm):
    def on_diagonal(X):
        return X[:, [0, 0]]

    run = small(algorithm, "zdt1", n_var=2, repair=on_diagonal)
    assert np.array_equal(*run.solutions.X.T)
    with pytest.raises(InputError, match="repair="):
        explorer.continue_run(explorer.load(run.to_bytes()), 1)
    longer = explorer.continue_run(explorer.load(run.to_bytes(), repair=on_diagonal), 1)
    assert np.array_equal(*longer.solutions.X.T)


@pytest.mark.parametrize(
    ("repair", "message"), [(lambda X: None, "must return"), (lambda X: X + 1, "x1 out of")]
)
def test_a_bad_repair_is_named(repair, message):
    with pytest.raises(InputError, match=message):
        small("nsga-ii", Line(), repair=repair)


@every_algorithm
def test_every_point_is_moved_onto_an_equality(algorithm):
    run = small(algorithm, problem_from_toml(WEIGHTS))
    assert np.allclose(run.solutions.X.sum(axis=1), 1, atol=1e-4)


@pytest.mark.parametrize("algorithm", some_slow(["age-moea-ii", "nsga-ii"], "age-moea-ii"))
def test_weights_that_sum_to_one_span_their_front(algorithm):
    """The risk Σ k w² is least, 0.48, at w ∝ 1/k, and 4 where the gain is greatest."""
    run = explorer.run(algorithm, problem_from_toml(WEIGHTS), seed=2)
    assert np.ptp(run.F[:, 0].clip(0.48, 4)) >= 0.9 * (4 - 0.48)


def test_an_equality_that_cannot_be_repaired_gives_a_warning():
    problem = Whole(lambda X: {"F": objectives(X), "H": X.sum(axis=1) - 1}, n_eq_constr=1)
    with pytest.warns(RunWarning, match="only a fragment"):
        small("nsga-ii", problem)


def test_seconds_end_a_run_that_can_then_be_made_again(monkeypatch):
    problem = Line()
    monkeypatch.setattr("explorer.runs.engine.time.monotonic", lambda: problem.calls)
    run = explorer.run("age-moea", problem, pop_size=4, seconds=999)
    monkeypatch.undo()
    assert (len(run), run.spec.generations, run.ending) == (250, 250, "The 999 seconds were up.")
    assert np.array_equal(run.F, explorer.run("age-moea", Line(), pop_size=4, generations=250).F)


SLOW = """
import pathlib, time
from pymoo.core.problem import ElementwiseProblem

class Slow(ElementwiseProblem):
    def __init__(self):
        super().__init__(n_var=2, n_obj=2, xl=0, xu=1)

    def _evaluate(self, x, out):
        here = pathlib.Path(__file__).parent
        with (here / "calls").open("a") as calls:
            calls.write(".")
        if (here / "calls").stat().st_size == 55:
            (here / "stuck").touch()
            time.sleep(600)
        out["F"], out["stress"] = [x[0], 1 - x[0] + x[1]], x[1]
"""


def test_a_run_that_is_killed_and_resumed_equals_an_unbroken_one(tmp_path):
    (tmp_path / "slow.py").write_text(SLOW)
    named = ["run", "ts-moea-epf", f"{tmp_path / 'slow.py'}:Slow"]
    command = [*named, "--pop-size", "10", "--generations", "9", "--variables", "--out"]
    broken, checkpoint = tmp_path / "broken.csv", tmp_path / "broken.checkpoint.npz"
    with subprocess.Popen(
        [sys.executable, "-m", "explorer", *command, broken, "--checkpoint", "0"]
    ) as process:
        while not (tmp_path / "stuck").exists() and process.poll() is None:
            time.sleep(0.05)
        process.kill()
    assert len(explorer.load(checkpoint)) == 5
    assert main([*named, "--resume", str(checkpoint), "--variables", "--out", str(broken)]) == 0
    assert (tmp_path / "calls").stat().st_size == 55 + 40
    assert not checkpoint.exists()
    assert main([*command, str(tmp_path / "whole.csv")]) == 0
    assert broken.read_text() == (tmp_path / "whole.csv").read_text()
    assert "stress" in broken.read_text()


def test_a_refined_file_keeps_its_directions(tmp_path):
    text = "variables = { x = [0, 1], y = [0, 1] }\n"
    text += "objectives = { a = 'x + y^2', b = { maximise = 'x' } }"
    small("nsga-ii", problem_from_toml(text), pop_size=10, generations=30).save(
        tmp_path / "run.npz"
    )
    assert main(["refine", str(tmp_path / "run.npz"), "--out", str(tmp_path / "f.csv")]) == 0
    front = explorer.read_front(tmp_path / "f.csv")
    assert len(front.best) == len(front.F) == 10


@pytest.mark.parametrize("name", ["No\u00a0break", "Lab \U0001f469\u200d\U0001f52c"])
def test_names_and_formats_that_are_fine(name):
    assert problem_from_toml(f'format = "1"\nname = "{name}"\n{WEIGHTS}').name() == name
    assert len(parse_study('format = "1"\nalgorithms = "nsga-ii"\nproblems = "zdt1"')) == 11
