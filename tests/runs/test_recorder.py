"""The recorder in the user's own `minimize`, on every multi-objective algorithm of pymoo."""

import pkgutil
from importlib import import_module

import numpy as np
import pytest
from pymoo.algorithms import moo
from pymoo.algorithms.moo.mopso_cd import MOPSO_CD
from pymoo.algorithms.moo.nsga2 import NSGA2, RankAndCrowding
from pymoo.core.callback import CallbackCollection
from pymoo.core.mixed import MixedVariableGA
from pymoo.core.problem import ElementwiseProblem, Problem
from pymoo.core.variable import Choice, Integer, Real
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.crossover.pntx import TwoPointCrossover
from pymoo.operators.mutation.bitflip import BitflipMutation
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import BinaryRandomSampling, PermutationRandomSampling
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.problems.dyn import TimeSimulation

import explorer
from explorer.geometry.directions import uniform_directions
from tests import oracles
from tests.oracles import some_slow

DIRECTIONS, POINT, SIZE = uniform_directions(12, 2), np.array([[0.3, 0.4]]), {"pop_size": 12}
ALGORITHMS = {
    "age.AGEMOEA": SIZE,
    "age2.AGEMOEA2": SIZE,
    "cmopso.CMOPSO": SIZE,
    "ctaea.CTAEA": {"ref_dirs": DIRECTIONS},
    "dnsga2.DNSGA2": SIZE,
    "gde3.GDE3": SIZE,
    "kgb.KGB": SIZE,
    "moead.MOEAD": {"ref_dirs": DIRECTIONS, "n_neighbors": 4},
    "moead.ParallelMOEAD": {"ref_dirs": DIRECTIONS, "n_neighbors": 4},
    "mopso_cd.MOPSO_CD": SIZE,
    "nsde.NSDE": SIZE,
    "nsder.NSDER": {"ref_dirs": DIRECTIONS},
    "nsga2.NSGA2": SIZE,
    "nsga3.NSGA3": {"ref_dirs": DIRECTIONS},
    "omni.OmniOptimizer": SIZE,
    "pinsga2.PINSGA2": SIZE,  # it asks its user nothing in so short a run
    "rnsga2.RNSGA2": {"ref_points": POINT, **SIZE},
    "rnsga3.RNSGA3": {"ref_points": POINT, "pop_per_ref_point": 10},
    "rvea.RVEA": {"ref_dirs": DIRECTIONS},
    "sms.SMSEMOA": SIZE,
    "spea2.SPEA2": SIZE,
    "unsga3.UNSGA3": {"ref_dirs": DIRECTIONS},
}


def recorded(problem, make, *more_callbacks, **options):
    """The run, once the result is seen to be the same without the recorder."""
    recorder, options = explorer.Recorder(), {"seed": 3, **options}
    plain, watched = (
        minimize(problem(), make(), ("n_gen", 7), callback=CallbackCollection(*each), **options)
        for each in (more_callbacks, (recorder, *more_callbacks))
    )
    for name in "XF":
        assert watched.pop.get(name).tolist() == plain.pop.get(name).tolist()
    assert watched.F.tolist() == plain.F.tolist()
    run = explorer.load(recorder.run.to_bytes())
    assert (len(run), run.spec.seed) == (7, 3)
    kept = dict.fromkeys(watched.opt) if isinstance(watched.algorithm, MOPSO_CD) else watched.pop
    assert run.last.F.tolist() == [individual.F.tolist() for individual in kept]
    for number in range(1, 8):
        table = run.explain(number)
        assert set(table.id[table.survived]) == set(run.generation(number).ids)
    return run, watched


def test_no_algorithm_of_pymoo_is_left_out():
    modules = {module.name for module in pkgutil.iter_modules(moo.__path__)}
    assert modules == {name.partition(".")[0] for name in ALGORITHMS}


@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # pymoo's own
@pytest.mark.parametrize(
    "name", some_slow(ALGORITHMS, *(n for n in ALGORITHMS if not n.startswith("age")))
)
def test_every_algorithm(name):
    module, kind = name.split(".")
    make = getattr(import_module(f"pymoo.algorithms.moo.{module}"), kind)
    run, result = recorded(lambda: get_problem("zdt1", n_var=5), lambda: make(**ALGORITHMS[name]))
    np.testing.assert_allclose(run.solutions.F, result.problem.evaluate(run.solutions.X))
    if kind not in ("DNSGA2", "KGB", "MOPSO_CD"):  # these also evaluate on the side
        assert run.evaluations == result.algorithm.evaluator.n_eval


class Ordered(Problem):
    def __init__(self, vtype):
        super().__init__(n_var=12, n_obj=2, n_ieq_constr=1, xl=0, xu=11, vtype=vtype)

    def _evaluate(self, X, out, *args, **kwargs):
        weights = np.sin(np.arange(12)) + 1
        out["F"], out["G"] = (
            np.column_stack([X @ weights, -X.astype(int) @ weights**2]),
            X[:, 0] - 5.0,
        )


@pytest.mark.parametrize(
    ("vtype", "operators"),
    [
        (bool, (BinaryRandomSampling, TwoPointCrossover, BitflipMutation)),
        (int, (PermutationRandomSampling, OrderCrossover, InversionMutation)),
    ],
    ids=["binary", "permutation"],
)
def test_other_kinds_of_variables(vtype, operators):
    settings = dict(
        zip(("sampling", "crossover", "mutation"), (kind() for kind in operators), strict=True)
    )
    run, result = recorded(lambda: Ordered(vtype), lambda: NSGA2(12, **settings))
    assert run.last.X.tolist() == result.pop.get("X").tolist()
    assert run.last.violation.tolist() == result.pop.get("CV").ravel().tolist()


class Mixed(ElementwiseProblem):
    def __init__(self):
        kinds = {
            "a": Real(bounds=(0, 1)),
            "k": Integer(bounds=(1, 5)),
            "c": Choice(options=["x", "yy"]),
        }
        super().__init__(vars=kinds, n_obj=2)

    def _evaluate(self, x, out, *args, **kwargs):
        out["F"] = [x["a"] * len(x["c"]), (1 - x["a"]) * x["k"]]


def test_mixed_variables():
    run, result = recorded(Mixed, lambda: MixedVariableGA(12, survival=RankAndCrowding()))
    expected = [[x["a"], x["k"], len(x["c"]) - 1] for x in result.pop.get("X")]
    assert run.last.X.tolist() == expected


def test_a_changing_problem_and_pymoos_history():
    dynamic = import_module("pymoo.algorithms.moo.dnsga2").DNSGA2
    recorded(lambda: get_problem("df1", taut=2), lambda: dynamic(pop_size=12), TimeSimulation())
    run, result = recorded(lambda: get_problem("zdt1"), lambda: NSGA2(12), save_history=True)
    assert [each.pop.get("F").tolist() for each in result.history] == [
        run.generation(number).F.tolist() for number in range(1, 8)
    ]


def test_numbers_are_those_of_that_very_selection():
    """NSGA-II leaves last generation's crowding on the parents of a front that it never reaches."""
    recorder = explorer.Recorder()
    minimize(get_problem("zdt1"), NSGA2(30, callback=recorder), ("n_gen", 10), seed=1)
    unreached_parents = 0
    for run in (recorder.run, explorer.run(NSGA2(30), get_problem("zdt1"), generations=10)):
        for number in range(2, 11):
            table = run.explain(number)
            reached = table["rank"] <= table["rank"][table.survived].max()
            assert table.crowding.notna().tolist() == reached.tolist()
            assert (
                table["its rank"][reached].tolist()
                == oracles.ranks(run.generation(number).pool.F)[reached].tolist()
            )
            assert table["its rank"][~reached].isna().all()
            unreached_parents += (~reached & (table.birth < number)).sum()
    assert unreached_parents


def test_refusals():
    recorder = explorer.Recorder()
    with pytest.raises(explorer.InputError, match="Nothing was recorded"):
        _ = recorder.run
    with pytest.raises(explorer.InputError, match="To be recorded, n_obj"):
        minimize(get_problem("sphere"), NSGA2(8), ("n_gen", 2), callback=recorder)
    minimize(get_problem("zdt1"), NSGA2(8), ("n_gen", 2), callback=recorder)
    with pytest.raises(explorer.InputError, match="one run"):
        minimize(get_problem("zdt1"), NSGA2(8), ("n_gen", 2), callback=recorder)
