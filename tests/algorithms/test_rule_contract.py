"""What a user's rule may ask for: X, the clock, a state and parameters."""

import pickle
import runpy
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from moocore import pareto_rank
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding
from pymoo.optimize import minimize

import explorer
from explorer import InputError, RuleError
from explorer.algorithms.catalogue import ALGORITHMS
from explorer.algorithms.decision import Pool
from explorer.algorithms.learners import rule_for_any_run
from explorer.algorithms.outside.entries import entry_for, load_algorithm
from explorer.analysis.what_if import Selection, changes
from explorer.cli import main
from explorer.runs.query import from_query, to_query
from explorer.studies.study_file import read_study
from tests import rules
from tests.oracles import quick_run

LEARNERS = [name for name, entry in ALGORITHMS.items() if entry.learns_from_pools]
WITH_STATE = {
    "function": (rules.learning, {"theta": 5}),
    "object": (rules.Smoothing(), {"pull": 2}),
    "method": (rules.Smoothing().__call__, {}),
    "survival": (rules.SmoothingSurvival(), {}),
}


def same(first, second):
    return np.array_equal(first.solutions.X, second.solutions.X)


def test_a_rule_gets_what_it_names():
    calls = []

    def rule(F, n, X, *, state, progress, generation, rng=None, k=3, on=True, wide=False):
        state["calls"] = state.get("calls", 0) + 1
        calls.append((X.copy(), generation, progress, state["calls"], rng.random(), k, wide))
        X[:] = 0
        return rules.nsga2(F, n)

    run = quick_run(rule, "welded-beam", generations=12, k=4, wide=1)
    assert 0 < len(calls) < 12
    for count, (X, generation, progress, counted, _, k, wide) in enumerate(calls, 1):
        pool = run.generation(generation).pool
        assert X.tolist() == run.solutions.X[pool.ids[pool.violation == 0]].tolist()
        assert (progress, counted, repr(k), wide) == (generation / 12, count, "4", True)


def test_the_third_argument_is_the_generator_under_any_other_name():
    def rule(F, n, dice, generation):
        return rules.at_random_within_fronts(F, n, dice)

    assert same(quick_run(rule, "zdt1"), quick_run(rules.at_random_within_fronts, "zdt1"))
    with pytest.raises(InputError, match="by name any of rng, X, generation, progress and state"):
        quick_run(lambda F, n, rng, archive: [], "zdt1")


@pytest.mark.parametrize("kind", WITH_STATE)
@pytest.mark.parametrize("problem", ["dtlz2", "welded-beam"])
def test_a_rule_with_state_repeats_agrees_with_itself_and_continues(kind, problem):
    rule, settings = WITH_STATE[kind]
    run = quick_run(rule, problem, generations=20, **settings)
    assert same(run, quick_run(rule, problem, generations=20, **settings))
    assert not settings or not same(run, quick_run(rule, problem, generations=20))
    assert not run.diff(rule).changed.any()
    assert run.what_if(15, rule).equals(run.explain(15))
    assert "not-repeatable" not in set(run.check().kind)
    assert same(run, run.branch(11, rule, generations=9))
    begun = quick_run(rule, problem, generations=12, horizon=20 * 16, **settings)
    assert same(run, explorer.continue_run(explorer.load(begun.to_bytes(), algorithm=rule), 8))


@pytest.mark.parametrize("kind", WITH_STATE)
def test_the_state_matters_to_these_rules(kind):
    """Or the test above could not fail."""
    run = quick_run(WITH_STATE[kind][0], "dtlz2", generations=20)
    recorded = [Selection.recorded(run, number) for number in range(3, 21)]
    assert any((x.again().decision.survived != x.decision.survived).any() for x in recorded)


def test_a_continued_run_keeps_its_schedule():
    seen = {}

    def rule(F, n, generation, progress):
        seen[generation] = progress
        return rules.nsga2(F, n)

    explorer.continue_run(explorer.load(quick_run(rule, "zdt1").to_bytes(), algorithm=rule), 2)
    assert seen == {number: min(number / 8, 1) for number in range(2, 11)}


def test_a_rule_that_does_not_repeat_is_named_as_a_cause_when_it_cannot_go_on():
    with pytest.raises(InputError, match="draws random numbers of its own"):
        explorer.continue_run(quick_run(rules.has_its_own_generator, "dtlz2"), 2)


def test_a_rule_learns_from_anothers_pools_alike_in_what_if_and_branch():
    run = quick_run("age-moea-ii", "dtlz2", generations=12)
    branch = run.branch(8, rules.learning, generations=6)
    assert branch.explain(9).equals(run.what_if(9, rules.learning))
    assert not branch.diff(rules.learning).changed[8:].any()
    assert same(explorer.continue_run(branch, 2), run.branch(8, rules.learning, generations=8))


def test_a_state_in_the_objectives_units_is_no_dependence_on_them():
    def rule(F, n, state):
        top = state["top"] = np.maximum(state.get("top", 0), F.max(axis=0) * 0.7) * 1.01
        return np.lexsort(((F / top).sum(axis=1), pareto_rank(F)))[:n]

    assert "scale-dependent" not in set(quick_run(rule, "dtlz2", generations=15).check().kind)


def test_a_survival_sees_the_clock_and_the_box_as_under_minimize():
    seen = []

    class Watching(RankAndCrowding):
        def _do(self, problem, pop, *args, algorithm, **more):
            clock = algorithm.n_gen, algorithm.evaluator.n_eval, algorithm.termination.perc
            sizes = algorithm.termination.n_max_gen, algorithm.pop_size, len(algorithm.pop)
            seen.append((*clock, *sizes, problem.xu.tolist(), pop.get("X").shape))
            return super()._do(problem, pop, *args, **more)

    problem = explorer.get_problem("zdt4")
    minimize(problem, NSGA2(16, survival=Watching()), ("n_gen", 8), seed=1)
    quick_run(Watching(), "zdt4")
    assert seen[1:8] == seen[8:]


def test_a_survival_that_takes_no_algorithm_is_given_none():
    class Plain(RankAndCrowding):
        def _do(self, problem, pop, n_survive, random_state):
            return pop[rules.nsga2(pop.get("F"), n_survive)]

    assert same(quick_run(Plain(), "zdt1"), quick_run(rules.nsga2, "zdt1"))


def test_moocore_leaves_f_alone_in_a_run_that_came_through_a_pipe():
    def rule(F, n):
        worst_first = pareto_rank(F, maximise=True)
        return np.lexsort((-worst_first, pareto_rank(F)))[:n]

    run = quick_run(rule, "dtlz2")
    entry, run.algorithm = run.algorithm, None
    piped = pickle.loads(pickle.dumps(run.without_problem()))
    assert not changes(piped, entry).any()
    assert np.array_equal(piped.solutions.F, run.solutions.F)


def test_a_rule_that_asks_for_x_says_when_there_is_none():
    pool, rule = Pool.of_points(np.eye(3)), entry_for(rules.learning).rules[0]
    with pytest.raises(InputError, match="learning asks for X, but these points came without"):
        Selection.made(pool, 2, rule)


RULE = "def rule(F, n, theta=2.0, k=3, p=1.0, depth=1, seed=7):\n    return F[:, 0].argsort()[:n]\n"


def test_parameters_are_set_by_command_study_and_address(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(RULE)
    entry = load_algorithm("mine.py:rule")
    assert [each.name for each in entry.parameters[:5]] == ["theta", "k", "p", "depth", "eta_c"]
    command = "run mine.py:rule zdt1 --pop-size 8 --generations 2 --out run.npz --set theta=-0.5"
    assert main(command.split()) == 0
    assert explorer.load("run.npz").spec.changed_parameters == {"theta": -0.5}

    Path("study.toml").write_text(
        'algorithms = [{name = "mine.py:rule", k = 5}]\nproblems = "zdt1"'
    )
    study = read_study(Path("study.toml"))
    assert study.configs[0].label == "rule (k=5)"
    assert study.task(*next(study.places())).cell.spec.changed_parameters == {"k": 5}

    given = {"problem": "lp", "theta": "5", "p": "3", "algorithm.p": "4", "depth": "9"}
    spec = from_query(given, own=entry)
    assert (spec.changed_parameters, spec.problem.options["p"]) == ({"theta": 5, "p": 4}, 3)
    assert from_query(to_query(spec), own=entry) == spec


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"keep": 2.5}, "keep must be a whole number, not 2.5. To allow fractions"),
        ({"theta": np.nan}, "theta must be a number from"),
        ({"thetta": 1}, "theta"),
    ],
)
def test_a_bad_parameter_is_named(settings, message):
    with pytest.raises(InputError, match=message):
        quick_run(rules.learning, "zdt1", **settings)


def test_a_partial_holds_its_value_against_the_runs():
    run = quick_run(rules.learning, "dtlz2", generations=15, theta=50)
    assert run.diff(partial(rules.learning, theta=0)).changed.any()
    assert not run.diff(partial(rules.learning, theta=50)).changed.any()


def test_the_saved_call_has_all_that_the_rule_asked_for(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(
        "def rule(F, n, X, generation, state, rng, theta=2.0):\n"
        "    if generation == 4:\n"
        "        raise ValueError(f'{X.sum()} {state} {theta} {rng.random()}')\n"
        "    state.setdefault('best', []).append((F.min(axis=0), float('inf')))\n"
        "    return range(n)\n"
    )
    with pytest.raises(RuleError) as failure:
        quick_run(load_algorithm("mine.py:rule"), "zdt1", theta=3)
    Path("call.py").write_text(failure.value.call.script())
    with pytest.raises(ValueError, match="best") as again:
        runpy.run_path("call.py")
    assert str(again.value) in str(failure.value)


@pytest.mark.parametrize("name", ["rvea", "gfm-moea", "clia"])
def test_a_learner_that_is_given_its_own_pools_learns_what_it_learned_then(name):
    """The other learners draw random numbers to learn, and a record does not hold those."""
    run, state = quick_run(name, "dtlz7", pop_size=15, generations=30), {}
    rule = rule_for_any_run(ALGORITHMS[name])
    for number in range(1, 31):
        recorded = Selection.recorded(run, number)
        again = recorded.again(rule, state=state).decision
        assert again.reason.tolist() == recorded.decision.reason.tolist()
        assert np.array_equal(again.score, recorded.decision.score, equal_nan=True)


@pytest.mark.parametrize("name", LEARNERS)
@pytest.mark.parametrize(("made_by", "problem"), [("nsga-ii", "welded-beam"), ("moea/d", "dtlz2")])
def test_a_learner_judges_the_pools_of_another_run(name, made_by, problem):
    run = quick_run(made_by, problem, generations=14)
    changed = run.diff(name).changed
    assert changed.any()
    branch = run.branch(9, name, generations=5)
    assert not explorer.load(branch.to_bytes()).diff(name).changed[9:].any()
    if made_by == "nsga-ii":
        assert branch.explain(10).equals(run.what_if(10, name))


@pytest.mark.parametrize("name", ALGORITHMS)
def test_no_algorithm_differs_from_itself(name):
    generations = 60 if name == "lmea" else 12  # its analysis comes first
    run = quick_run(name, "dtlz2", n_var=4, generations=generations)
    made_by = {run.generation(number).decision.rule for number in range(1, len(run) + 1)}
    assert len(made_by) > 1 or name not in ("lmea", "ts-moea-epf")
    assert not run.diff(name).changed.any()
    assert run.what_if(len(run), name).survived.equals(run.explain(len(run)).survived)
