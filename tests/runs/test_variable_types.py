"""Integers, bits and choices, against fronts that are found by enumeration."""

import itertools

import moocore
import numpy as np
import pandas as pd
import pytest
from pymoo.core.problem import ElementwiseProblem, Problem
from pymoo.core.variable import Binary, Choice, Integer, Real
from pymoo.optimize import minimize

import explorer
from explorer.algorithms.catalogue import ALGORITHMS
from explorer.cli import main
from explorer.errors import InputError
from explorer.files.writing.run_tables import solutions_table
from explorer.problems.formulas import from_toml, problem_from_toml, to_toml
from explorer.problems.suites.knapsack import items
from tests.oracles import some_slow

METALS = {"tin": (7.3, 1.0), "zinc": (7.1, 1.7), "iron": (7.9, 3.0), "lead": (11.3, 0.4)}
BEAM = """
[variables]
width = [0.5, 2]
layers = { integer = [1, 9] }
"b1..b2" = "binary"
metal = { choice = { tin = 7.3, zinc = 7.1, iron = 7.9 } }
gauge = { choice = [10, 12.5, 16] }
[objectives]
mass = "metal * layers + gauge + b1 + (width - 1.2)^2"
strength = { maximise = "layers * gauge * (metal - 6) + 9 * b2 - 50 * (width - 1.2)^2" }
"""


class Grid(Problem):
    def __init__(self, side=40, n_var=3):
        super().__init__(n_var=n_var, n_obj=2, xl=-3, xu=side - 4, vtype=int)
        self.seen = []

    def _evaluate(self, X, out):
        assert X.dtype.kind == "i"
        self.seen += map(tuple, X.tolist())
        out["F"] = np.column_stack([((X - 2) ** 2).sum(axis=1), np.abs(X - 20).sum(axis=1)])


class Bits(Problem):
    def __init__(self):
        super().__init__(n_var=12, n_obj=2, vtype=bool)

    def _evaluate(self, X, out):
        assert X.dtype == bool
        out["F"] = np.column_stack([X @ np.arange(12), ~X @ np.arange(12)[::-1]])


class Mixed(ElementwiseProblem):
    def __init__(self, **more):
        kinds = {"n": Integer(bounds=(1, 40)), "m": Integer(bounds=(0, 30)), "coat": Binary()}
        choices = {"metal": Choice(options=list(METALS)), "rod": Choice(options=list(METALS))}
        super().__init__(vars=kinds | choices | more, n_obj=2)

    def _evaluate(self, x, out):
        assert (np.dtype(type(x["n"])).kind, np.dtype(type(x["coat"])).kind) == ("i", "b")
        (density, stiffness), rod = METALS[x["metal"]], METALS[x["rod"]]
        miss = (x["m"] - 17) ** 2 + (x.get("t", 0.3) - 0.3) ** 2 + rod[0]
        out["F"] = [density * x["n"] + 3 * x["coat"] + miss, 900 / (stiffness * x["n"] + x["coat"])]


def enumerated(kind):
    if kind == "knapsack":
        table = items(15, 1)
        totals = np.array(list(itertools.product((0, 1), repeat=15))) @ table
        return "knapsack", -totals[totals[:, 0] <= table[:, 0].sum() / 2, 1:]
    if kind == "grid":
        return Grid(), Grid().evaluate(np.array(list(itertools.product(range(-3, 37), repeat=3))))
    problem, values = Mixed(), (range(1, 41), range(31), (False, True), METALS, METALS)
    points = [dict(zip(problem.vars, x, strict=True)) for x in itertools.product(*values)]
    return problem, problem.evaluate(np.array(points))


@pytest.mark.parametrize("kind", some_slow(["knapsack", "grid", "mixed"], "knapsack"))
def test_nine_tenths_of_the_front_are_found_in_a_quarter_of_the_space(kind):
    problem, F = enumerated(kind)
    front = set(map(tuple, F[moocore.is_nondominated(F)]))
    for algorithm in ("age-moea-ii", "nsga-ii"):
        run = explorer.run(algorithm, problem, evaluations=8000)
        assert len(front & set(map(tuple, run.F))) >= 0.9 * len(front), algorithm
    assert kind != "knapsack" or set(map(tuple, run.true_front)) == front


PROBLEMS = {
    "integer": Grid,
    "binary": Bits,
    "mixed": lambda: Mixed(t=Real(bounds=(0, 1))),
    "formulas": lambda: problem_from_toml(BEAM),
}


@pytest.mark.parametrize("kind", PROBLEMS)
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_algorithm_repeats_saves_and_continues_without_copies(algorithm, kind):
    def made(generations):
        return explorer.run(
            algorithm, PROBLEMS[kind](), pop_size=10, generations=generations, horizon=60
        )

    whole = made(6)
    opened = explorer.load(made(4).to_bytes(), problem=PROBLEMS[kind]())
    assert opened.variables == whole.variables
    X = whole.solutions.X
    assert np.array_equal(explorer.continue_run(opened, 2).solutions.X, X)
    assert len(np.unique(X, axis=0)) == len(X)
    discrete = X[:, ~whole.variables.are("real")]
    assert np.array_equal(discrete, np.rint(discrete))
    assert ((whole.bounds[0] <= X) & (whole.bounds[1] >= X)).all()


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_space_of_four_points_ends_early_with_its_front(algorithm):
    problem = Grid(side=2, n_var=2)
    run = explorer.load(explorer.run(algorithm, problem, pop_size=12).to_bytes())
    assert sorted(problem.seen) == list(itertools.product((-3, -2), repeat=2))
    assert (len(run), run.X.tolist()) == (1, [[-2, -2]])
    assert "All 4 points" in run.ending


def test_in_minimize_they_give_the_same_solutions():
    result = minimize(
        Mixed(), explorer.get_algorithm("age-moea-ii", pop_size=10), ("n_gen", 5), seed=1
    )
    run = explorer.run("age-moea-ii", Mixed(), pop_size=10, generations=5)
    assert [list(x.values()) for x in result.pop.get("X")] == run.variables.typed(
        run.last.X
    ).tolist()


def test_vars_that_are_all_real():
    class Reals(ElementwiseProblem):
        def __init__(self):
            super().__init__(vars={"x": Real(bounds=(0, 1)), "y": Real(bounds=(0, 1))}, n_obj=2)

        def _evaluate(self, v, out):
            out["F"] = [v["x"], 1 - v["x"] + v["y"]]

    run = explorer.run("nsga-ii", Reals(), pop_size=20, generations=25)
    assert run.variables.names == ("x", "y")
    assert np.allclose(explorer.refine(run).F.sum(axis=1), 1, atol=1e-3)


def test_formulas_see_a_choices_value_and_tables_its_label(tmp_path):
    (tmp_path / "beam.toml").write_text(BEAM)
    command = ["run", "nsga-ii", str(tmp_path / "beam.toml"), "--generations", "5", "--out"]
    assert main([*command, str(tmp_path / "f.csv"), "--variables"]) == 0
    table = pd.read_csv(tmp_path / "f.csv")
    mass, _, _, width, layers, b1, _, metal, gauge = (table[name] for name in table)
    density = metal.map({"tin": 7.3, "zinc": 7.1, "iron": 7.9})
    assert np.allclose(mass, density * layers + gauge + b1 + (width - 1.2) ** 2)
    assert layers.dtype.kind == "i"
    assert main([*command, str(tmp_path / "plain.csv")]) == 0
    assert list(pd.read_csv(tmp_path / "plain.csv")) == ["mass", "strength (max)"]
    assert from_toml(to_toml(from_toml(BEAM))) == from_toml(BEAM)

    again = tmp_path / "again.npz"
    assert main([*command, str(again), "--initial", str(tmp_path / "f.csv")]) == 0
    run = explorer.load(again)
    assert np.allclose(solutions_table(run, run.solutions)["mass"][: len(mass)], mass)


@pytest.mark.parametrize(
    ("declaration", "message"),
    [
        ("{ integer = [0.5, 3] }", "whole numbers"),
        ("{ choice = [] }", "1 to 100 different options"),
        ("{ choice = [1, 1] }", "different options"),
        ('{ choice = ["tin", "zinc"] }', "label with one"),
        ("{ whole = [1, 3] }", "Write variable 'x' as"),
    ],
)
def test_a_bad_declaration(declaration, message):
    with pytest.raises(InputError, match=message):
        problem_from_toml(f"variables.x = {declaration}\nobjectives = {{ a = 'x', b = '-x' }}")


@pytest.mark.parametrize("make", [PROBLEMS["formulas"], PROBLEMS["mixed"]])
def test_newton_moves_only_the_real_variables(make):
    run = explorer.run("nsga-ii", make(), pop_size=30, generations=12)
    refinement, real = explorer.refine(run), run.variables.are("real")
    first, last = refinement.iterates[0].X, refinement.iterates[-1].X
    assert np.array_equal(first[:, ~real], last[:, ~real])
    assert (first[:, real] != last[:, real]).any()
    assert "Only the real variables" in " ".join(refinement.notes)
    with pytest.raises(InputError, match="has none"):
        explorer.refine(explorer.run("nsga-ii", "knapsack", pop_size=10, generations=2))
