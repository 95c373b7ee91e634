"""A user's function, Survival or file as an algorithm; and our rules in pymoo's algorithms."""

import json
import os
import runpy
import time
from functools import partial
from pathlib import Path

import numba
import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.spea2 import SPEA2, SPEA2Survival
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding
from pymoo.optimize import minimize

import explorer
from explorer import InputError, Kept, RuleError
from explorer.algorithms.outside.entries import load_algorithm
from explorer.algorithms.outside.time_limit import VARIABLE
from explorer.cli import main
from explorer.runs.explanation import explain_candidate
from tests import oracles, rules
from tests.oracles import quick_run


def sentences(run, generation):
    view = run.generation(generation)
    return [explain_candidate(view.pool, view.decision, row) for row in range(len(view.pool))]


def test_a_function_sees_the_feasible_candidates_and_decides_alone():
    calls = []

    def last_rows(F, n, rng):
        calls.append((F.copy(), n, rng.random()))
        return range(len(F) - n, len(F))

    run = quick_run(last_rows, "welded-beam", generations=12)
    contested = [g for g in map(run.generation, range(1, 13)) if (g.pool.violation == 0).sum() > 16]
    assert 0 < len(calls) == len(contested) < 12
    for (F, n, _), generation in zip(calls, contested, strict=True):
        feasible = generation.pool.violation == 0
        assert (n, F.tolist()) == (16, generation.pool.F[feasible].tolist())
        assert generation.ids.tolist() == generation.pool.ids[feasible][-16:].tolist()
    again = quick_run(last_rows, "welded-beam", generations=12)
    assert np.array_equal(again.solutions.X, run.solutions.X)
    assert [call[2] for call in calls[: len(contested)]] == [c[2] for c in calls[len(contested) :]]


def test_scores_and_columns_are_shown_and_change_nothing():
    run = quick_run(rules.scored_nsga2, "dtlz2")
    assert np.array_equal(run.solutions.X, quick_run(rules.nsga2, "dtlz2").solutions.X)
    table, F = run.explain(5), run.generation(5).pool.F
    assert table["its rank"].tolist() == table["rank"].tolist() == oracles.ranks(F).tolist()
    assert table.total.tolist() == F.sum(axis=1).tolist()
    assert table.score.tolist() == rules.ranks_and_room(F)[1].tolist()
    assert f"and total {F[3].sum():.3g}." in sentences(run, 5)[3]


@pytest.mark.parametrize("algorithm", [rules.ignores_fronts, rules.IgnoresConstraints(), SPEA2(16)])
def test_every_reason_and_sentence_is_a_fact(algorithm):
    run, seen = quick_run(algorithm, "welded-beam", generations=15), set()
    for number in range(1, 16):
        table = run.explain(number).set_index("id")
        F, kept = table[["cost", "deflection"]], table.survived
        for (solution, row), text in zip(table.iterrows(), sentences(run, number), strict=True):
            seen.add(row.reason)
            point, feasible = F.loc[solution].to_numpy(), table.violation == 0
            beaten = any(oracles.dominates(other, point) for other in F[kept & feasible].to_numpy())
            if not row.survived and row.reason != "duplicate":
                assert (row.reason == "infeasible") == (row.violation > 0)
                assert (row.reason == "dominated") == (beaten and row.violation == 0)
            if row.reason == "front fits":
                assert kept[table["rank"] <= row["rank"]].all()
            if " dominates it" in text:
                rival = int(text.split("#")[1].split()[0])
                assert oracles.dominates(F.loc[rival].to_numpy(), point)
                assert ("and was kept" in text) == kept[rival]
    assert {"dominated", "infeasible"} <= seen


def test_a_survival_keeps_whom_pymoo_would_and_shows_its_numbers():
    run = quick_run(SPEA2Survival(normalize=False), "dtlz2")
    table, pool = run.explain(6), Population.new(F=run.generation(6).pool.F.copy())
    kept = SPEA2Survival(normalize=False).do(
        Problem(n_obj=3), pool, n_survive=16, return_indices=True
    )
    assert np.flatnonzero(table.survived).tolist() == sorted(kept)
    assert table.SPEA_R.tolist() == pool.get("SPEA_R").tolist()


def test_classes_factories_and_partials_are_taken():
    def make():
        return NSGA2(pop_size=16)

    def weighted(F, n, weight=1.0):
        return np.argsort(F[:, 0] + weight * F[:, 1])[:n]

    given = [RankAndCrowding, make, weighted, partial(weighted, weight=2)]
    names = [quick_run(each, "zdt1").spec.algorithm for each in given]
    assert names == ["RankAndCrowding", "NSGA2", "weighted", "weighted"]
    for bad, message in [(5, "not int"), (lambda F: F, r"takes \(F, n\) or")]:
        with pytest.raises(InputError, match=message):
            quick_run(bad, "zdt1")


def test_a_saved_run_holds_no_code_and_says_what_cannot_be_done():
    run = quick_run(rules.scored_nsga2, "zdt1")
    opened = explorer.load(run.to_bytes())
    assert opened.explain(5).equals(run.explain(5))
    assert sentences(opened, 5) == sentences(run, 5)
    assert opened.what_if(5, "nsga-ii").survived.sum() == 16
    with pytest.raises(InputError, match="code is not at hand"):
        explorer.continue_run(opened, 2)
    with pytest.raises(InputError, match="made by scored_nsga2, not by nsga2"):
        explorer.load(run.to_bytes(), algorithm=rules.nsga2)
    longer = explorer.continue_run(explorer.load(run.to_bytes(), algorithm=rules.scored_nsga2), 2)
    assert np.array_equal(longer.F, quick_run(rules.nsga2, "zdt1", generations=10).F)


RULE = """import numpy as np
calls = []
def rule(F, n, rng):
    calls.append(1)
    if len(calls) < 3 and __name__ != "<run_path>":
        return np.arange(n)
    {}
"""


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("return F[:, 9]", "rule raised IndexError"),
        ("return np.argsort(F[:, 0])", "returned 32 rows for 16 places"),
        ("return [0, *range(n - 1)]", "returned row 0 more than once"),
        ("return np.arange(n) - 1", "returned row -1, but F has the rows 0 to 31"),
        ("return F[:n]", "not a list of row numbers"),
        ("pass", "returned None"),
        ("return __import__('explorer').Kept(range(n), room=F[:n, 0])", "room= without one number"),
        ("raise SystemExit", "raised SystemExit"),
        ("while True: pass", "did not return within 0.5 s"),
    ],
)
def test_a_failure_names_the_generation_and_the_line(line, message, tmp_path, monkeypatch):
    if "while" in line:
        monkeypatch.setenv(VARIABLE, "0.5")
    (tmp_path / "mine.py").write_text(RULE.format(line))
    with pytest.raises(RuleError, match=f"In generation 4, .*{message}") as failure:
        quick_run(load_algorithm(f"{tmp_path}/mine.py:rule"), "zdt1")
    assert f"(mine.py, line 7: {line})" in str(failure.value)
    assert str(tmp_path) not in str(failure.value) + failure.value.call.script()
    assert (len(failure.value.run), failure.value.call.F.shape) == (3, (32, 2))


def test_compiling_does_not_count_against_the_limit(monkeypatch):
    @numba.njit
    def last_rows(F, n):
        return np.arange(len(F) - n, len(F))

    def slow_to_compile(*arguments):
        time.sleep(1.2)
        return compile_it(*arguments)

    compile_it, last_rows.compile = last_rows.compile, slow_to_compile
    monkeypatch.setenv(VARIABLE, "0.5")
    assert len(quick_run(last_rows, "zdt1", generations=2)) == 2


def test_the_saved_call_repeats_the_failure(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(RULE.format("raise ValueError(f'{F.sum()!r} {rng.random()}')"))
    assert main(["run", "mine.py:rule", "zdt1", "--pop-size", "8", "--out", "run.npz"]) == 2
    assert len(explorer.load("run.npz")) == 3
    with pytest.raises(ValueError, match="float64") as again:
        runpy.run_path("run_failed_call.py")
    assert f"ValueError: {again.value} (mine.py, line 7" in capsys.readouterr().err


def test_a_failing_survival_and_algorithm_name_their_line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(
        "from pymoo.algorithms.moo.nsga2 import NSGA2, RankAndCrowding\n"
        "class Short(RankAndCrowding):\n"
        "    def _do(self, problem, pop, n_survive, **_):\n"
        "        return super()._do(problem, pop, n_survive=16 + 0 // (len(pop) - 32))\n"
        "algorithm = NSGA2(16, survival=Short())\n"
    )
    for name in ("algorithm", "Short"):
        with pytest.raises(RuleError, match=r"ZeroDivisionError.*mine.py, line 4") as failure:
            explorer.run(load_algorithm(f"mine.py:{name}"), "zdt1", pop_size=16, generations=9)
    with pytest.raises(ZeroDivisionError):
        exec(failure.value.call.script())


def test_an_edit_is_seen_though_it_is_in_a_helper_and_keeps_size_and_time(tmp_path):
    (tmp_path / "mine.py").write_text(
        "def rule(F, n):\n    import edited\n    return edited.best(F, n)"
    )
    helper, fronts, digests = tmp_path / "edited.py", [], []
    for column in (0, 1):
        helper.write_text(f"def best(F, n): return F[:, {column}].argsort()[:n]")
        os.utime(helper, (1e9, 1e9))
        run = quick_run(load_algorithm(f"{tmp_path}/mine.py:rule"), "zdt1")
        pool = run.last.pool
        assert set(run.last.ids) == set(pool.ids[pool.F[:, column].argsort()[:16]])
        fronts.append(run), digests.append(run.algorithm.digest)
    assert fronts[0].spec.key != fronts[1].spec.key
    with pytest.raises(InputError, match=r"mine\.py has changed"):
        load_algorithm(f"{tmp_path}/mine.py:rule", digests[0])
    with pytest.raises(InputError, match=r"mine\.py has changed"):
        explorer.load(fronts[0].to_bytes(), algorithm=run.algorithm)


@pytest.mark.slow
def test_a_study_runs_a_rule_again_only_after_an_edit(tmp_path, capsys):
    (study := tmp_path / "study.toml").write_text(
        'algorithms = ["mine.py:rule", "age"]\nproblems = "zdt1"\nseeds = 2\n'
        "pop_size = 8\ngenerations = 5"
    )
    tables, counts = [], []
    for column in (0, 0, 1):
        (tmp_path / "mine.py").write_text(f"def rule(F, n): return F[:, {column}].argsort()[:n]")
        assert main(["study", str(study), "--workers", "1"]) == 0
        tables.append(capsys.readouterr().out)
        counts.append(len(list(tmp_path.glob("home/studies/cells/*"))))
    assert counts == [4, 4, 6]
    assert tables[0] == tables[1] != tables[2]


@pytest.mark.parametrize("source", ["copied", "all"])
@pytest.mark.parametrize("name", ["age-moea", "age-moea-ii"])
def test_our_survivals_keep_what_platemo_keeps(name, source, request):
    folder = Path(__file__).with_name("platemo")
    if source == "all":
        folder = request.getfixturevalue("shared") / "papers" / "selections"
    differing = []
    for number, case in enumerate(
        json.loads((folder / f"{name}.json").read_text())["steps"]["selection"]
    ):
        F, n = np.array(case["input"]["F"]), case["input"]["n"]
        problem, pool = Problem(n_obj=F.shape[1]), Population.new(F=F)
        kept = explorer.get_survival(name).do(problem, pool, n_survive=n, return_indices=True)
        differing += [number] * (sorted(kept) != sorted(case["output"]["survivors"]))
    # There PlatEMO bars other points from giving p: see docs/running.md.
    assert differing == ([2] if name == "age-moea-ii" else [])


@pytest.mark.parametrize(
    "name", ["age-moea", "age-moea-ii", "age-moea++", "nsga-ii", "nsga-iii", "sms-emoa"]
)
def test_our_survivals_work_in_minimize_with_constraints(name):
    algorithm = NSGA2(20, survival=explorer.get_survival(name))
    result = minimize(explorer.get_problem("welded-beam"), algorithm, ("n_gen", 25), seed=1)
    assert len(result.pop) == 20
    assert result.pop.get("FEAS").all()
    assert len(result.F) > 5
    assert not oracles.ranks(result.F).any()


def test_a_rule_that_needs_its_history_is_no_survival():
    with pytest.raises(InputError, match="MOEA/D cannot judge"):
        explorer.get_survival("moea/d")


def test_kept_takes_a_mask():
    def by_mask(F, n):
        return Kept(np.isin(np.arange(len(F)), rules.nsga2(F, n)))

    assert np.array_equal(quick_run(by_mask, "zdt1").F, quick_run(rules.nsga2, "zdt1").F)
