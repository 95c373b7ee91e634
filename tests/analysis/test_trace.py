"""Diagnosing runs, and tracing when a region was lost."""

import warnings

import numpy as np
import pytest
from pymoo.algorithms.moo.spea2 import SPEA2
from pymoo.problems import get_problem

import explorer
from explorer.algorithms.catalogue import ALGORITHMS, NATIVE_ALGORITHMS
from explorer.analysis.checks import by_kind, findings_of
from explorer.analysis.diagnosis import experiment, restarts
from explorer.analysis.diagnosis.trace import why_dropped
from explorer.problems.formulas import problem_from_toml
from explorer.runs.cautions import RunWarning
from tests.analysis.planted import dropping
from tests.oracles import quick_run, some_slow

SMALL = {"n_var": 8, "pop_size": 40, "generations": 100}
ZDT1 = np.column_stack([x := np.linspace(0, 1, 2001), 1 - np.sqrt(x)])


@pytest.fixture(scope="module")
def dtlz7():
    return explorer.diagnose(explorer.run("age-moea-ii", "dtlz7"))


def test_the_dtlz7_run_names_its_two_pieces(dtlz7):
    assert [region.kind for region in dtlz7.missing] == ["piece", "piece"]
    front = dtlz7.run.true_front
    lost = np.vstack([region.points for region in dtlz7.missing])
    assert set(map(tuple, lost)) == set(map(tuple, front[front[:, 1] > 0.5]))
    assert "half of the front is missing" in dtlz7.headline
    assert "2 of its 4 pieces, where f2 is above 0.63" in dtlz7.sentence


def test_its_history_turns_from_distance_to_missing(dtlz7):
    assert dtlz7.history[1].parts["distance"] > 0.8
    assert dtlz7.history[200].parts == dtlz7.parts


def test_it_is_traced_to_bad_luck_in_generations_8_to_12(dtlz7):
    trace, run = dtlz7.trace(), dtlz7.run
    first, last = trace.generations
    assert 4 < first <= last <= 13
    assert last >= 8
    assert trace.cause == "bad luck"
    assert f"generations {first} to {last}" in trace.sentence
    for number, member in trace.members:
        assert member in run.generation(number - 1).ids
        assert member not in run.generation(number).ids
        assert run.solutions.F[member, 1] > 0.4
        assert " front" in why_dropped(run, number, member)


@pytest.mark.parametrize(
    ("is_unwanted", "since"),
    [(lambda F: F[:, 0] < 0.3, 1), (lambda F: F[:, 0] > 0.7, 1), (lambda F: F[:, 0] > 0.7, 35)],
)
def test_a_rule_that_drops_an_end_has_a_habit(is_unwanted, since):
    run = explorer.run(dropping(is_unwanted, since), "zdt1", **SMALL)
    held = [n for n in range(1, 101) if is_unwanted(run.generation(n).F).any()]
    diagnosis = explorer.diagnose(run)
    trace = diagnosis.trace(4)
    assert [region.kind for region in diagnosis.missing] == ["end"]
    assert trace.cause == "habit"
    assert "habit of one_sided" in trace.sentence
    assert trace.generations == (held[-1] + 1,) * 2
    assert is_unwanted(run.solutions.F[[member for _, member in trace.members]]).all()


def test_what_the_bounds_forbid_was_never_reached():
    text = """variables.x = [0, 0.5]\nvariables.y = [0, 1]
    objectives.f1 = "x"\nobjectives.f2 = "1 - sqrt(x) + y"\n"""
    run = quick_run("nsga-ii native", problem_from_toml(text), pop_size=30, generations=25)
    with pytest.warns(RunWarning, match="evaluations"):
        trace = explorer.diagnose(run, ZDT1).trace(2)
    assert (trace.cause, trace.generations, trace.members) == ("never reached", None, [])
    alone = explorer.diagnose(run)
    assert (alone.basis, alone.missing) == ("archive", [])
    assert "cannot reveal a region that the run never reached" in alone.sentence
    assert "good" not in alone.sentence


@pytest.mark.parametrize("problem", ["dtlz2", "zdt1", "maf1"])
def test_a_converged_run_misses_nothing(problem):
    diagnosis = explorer.diagnose(explorer.run("age-moea-ii", problem))
    assert diagnosis.missing == []
    assert "a good result" in diagnosis.sentence
    assert diagnosis.trace().generations is None


def test_a_users_problem_is_told_the_cost_before_any_evaluation():
    problem, calls = get_problem("zdt1", n_var=8), []
    run = explorer.run(dropping(lambda F: F[:, 0] > 0.7), problem, pop_size=40, generations=60)
    problem.callback = lambda X, _: calls.append(len(X))
    diagnosis = explorer.diagnose(run, ZDT1)
    as_error = warnings.catch_warnings(action="error", category=RunWarning)
    with as_error, pytest.raises(RunWarning, match="up to 19,200 evaluations"):
        diagnosis.trace(1)
    assert calls == []
    with pytest.warns(RunWarning):
        diagnosis.trace(1)
    assert 0 < sum(calls) <= 19_200


ENGINES = [*ALGORITHMS, *(f"{name} native" for name in NATIVE_ALGORITHMS), "own"]


@pytest.mark.parametrize("name", some_slow(ENGINES, "age-moea-ii", "nsga-ii", "ts-moea-epf"))
def test_a_restart_keeps_the_past_and_changes_the_future(name, monkeypatch):
    algorithm = SPEA2(pop_size=16) if name == "own" else name
    run, futures = quick_run(algorithm, "dtlz2", generations=30 if name == "lmea" else 8), []
    execute = restarts.execute

    def keep(*arguments, **options):
        futures.append(execute(*arguments, **options))
        return futures[-1]

    monkeypatch.setattr(restarts, "execute", keep)
    fronts = [restarts.restart(run, run.problem, 2, trial).tobytes() for trial in (0, 1, 0)]
    assert fronts[0] == fronts[2]
    assert len({*fronts, run.F.tobytes()}) == 3
    assert np.array_equal(futures[0].generation(2).X, run.generation(2).X)


@pytest.mark.parametrize("lost_in", [1, 2, 9, 40, 150])
def test_bisection_brackets_a_sudden_loss(lost_in):
    found = {0: 8}
    while number := experiment.next_to_try(found, 150):
        found[number] = 8 * (number < lost_in)
    assert experiment.window(found, 150) == (lost_in - 1, lost_in)
    assert len(found) <= 12


def test_a_log_is_diagnosed_and_traced_by_its_record_alone():
    log = explorer.to_run([ZDT1[::50][: 41 if n < 4 else 20] + 0.1 / n**3 for n in range(1, 9)])
    diagnosis = explorer.diagnose(log, ZDT1)
    assert diagnosis.missing[0].kind == "end"
    assert diagnosis.trace(restarts=0).generations == (4, 4)
    with pytest.raises(explorer.InputError, match=r"log.*restarts=0"):
        diagnosis.trace()
    with pytest.raises(explorer.InputError, match="no history"):
        explorer.diagnose(log.F, ZDT1).trace()


@pytest.mark.parametrize("problem", ["welded-beam", "knapsack", "cf1"])
def test_constrained_and_discrete_runs_are_diagnosed(problem):
    run = quick_run("nsga-ii native", problem, pop_size=20, generations=30)
    diagnosis, table = explorer.diagnose(run), run.solutions
    F = table.F[table.violation == 0]
    beaten = [((point >= F).all(axis=1) & (point > F).any(axis=1)).any() for point in run.F]
    assert diagnosis.beaten == pytest.approx(np.mean(beaten))
    assert sum(diagnosis.parts.values()) == pytest.approx(1)
    assert not {"nan", "inf"} & set(diagnosis.sentence.replace("×", " ").split())
    assert diagnosis.trace(1).sentence


def test_a_run_with_nothing_feasible_says_so():
    text = (
        'variables.x = [0, 1]\nobjectives.a = "x"\nobjectives.b = "-x"\nconstraints.c = "x <= -1"'
    )
    run = quick_run("age-moea", problem_from_toml(text))
    assert len(run.archive()) == len(run.archive(5)) == 0
    with pytest.raises(explorer.InputError, match="feasible"):
        explorer.diagnose(run)


def test_findings_come_in_order_of_harm_and_a_rounding_error_is_none():
    def findings(loss):
        """The second generation drops the best f1, and the third keeps a dominated point."""
        first = [[0.0, 1], [loss, 0.9], [1, 0]]
        log = explorer.to_run([first, [*first[1:], [0.5, 0.5]], [*first[1:], [0.6, 0.6]]])
        return by_kind(findings_of(log))

    assert list(findings(4e-17)) == ["kept-dominated"]
    (slight,), (grave,) = (findings(loss)["lost-best"] for loss in (0.001, 0.2))
    assert (slight.is_minor, grave.is_minor) == (True, False)
    assert "no consequence" in slight.sentence
    assert grave.harm == pytest.approx(0.2)
    assert list(findings(0.2)) == ["kept-dominated", "lost-best"]
