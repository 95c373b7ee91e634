"""Runs made elsewhere, from what pymoo and Optuna themselves write."""

import sqlite3
import sys
from contextlib import closing
from types import SimpleNamespace

import numpy as np
import optuna
import pandas as pd
import pytest
from optuna.storages.journal import JournalFileBackend, JournalStorage
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.optimize import minimize
from pymoo.problems import get_problem

import explorer
from explorer.errors import InputError
from explorer.files.reader import Reading
from explorer.runs.logged import not_recorded
from tests.files.other_tools import optuna_study, points, pymoo_result

pytestmark = pytest.mark.filterwarnings("ignore::explorer.files.reader.FrontWarning")


@pytest.fixture(scope="module")
def result():
    return pymoo_result("osy", generations=12)


@pytest.mark.parametrize(
    ("problem", "algorithm"), [("osy", NSGA2), ("dtlz2", NSGA2), ("zdt1", SMSEMOA)]
)
def test_a_pymoo_result(problem, algorithm):
    result = pymoo_result(problem, algorithm(pop_size=20))
    run = explorer.to_run(result)
    assert points(run.F) == points(result.F)
    assert run.evaluations == run.last.spent == result.algorithm.evaluator.n_eval
    for number, state in enumerate(result.history, start=1):
        generation = run.generation(number)
        assert np.array_equal(generation.X, state.pop.get("X"))
        assert np.array_equal(generation.violation > 0, ~state.pop.get("feas"))
    assert len(run.explain(5)) == 40
    assert not_recorded(run) == "The source does not record reasons or parents."


def test_a_result_without_history_says_how_to_get_one():
    with pytest.raises(InputError, match="save_history=True"):
        explorer.to_run(minimize(get_problem("zdt1"), NSGA2(10), ("n_gen", 2)))


def best_trials(study):
    return points(trial.values for trial in study.best_trials)


@pytest.mark.parametrize("kind", ["object", "random", "database", "journal", "csv"])
def test_an_optuna_study(tmp_path, kind):
    path = tmp_path / "study"
    storages = {
        "database": lambda: f"sqlite:///{path}",
        "journal": lambda: JournalStorage(JournalFileBackend(str(path))),
    }
    sampler = optuna.samplers.RandomSampler(1) if kind == "random" else None
    study = optuna_study(
        24 if kind == "database" else 45, storages.get(kind, lambda: None)(), sampler
    )
    if kind == "csv":
        study.trials_dataframe().to_csv(path)
    before = path.read_bytes() if path.exists() else None
    if before:
        maximise = "values_1" if kind == "csv" else None
        run, front = (
            explorer.read_run(path, None, maximise),
            explorer.read_front(path, None, maximise),
        )
        assert points(front.objectives.flip(front.best)) == best_trials(study)
        assert path.read_bytes() == before
    else:
        run = explorer.to_run(study)
    run = explorer.load(run.to_bytes())
    assert run.objectives.maximise == (False, True)
    assert points(run.objectives.flip(run.F)) == best_trials(study)
    assert (run.solutions.violation > 0).any()
    assert run.last.spent == sum(trial.values is not None for trial in study.trials)
    shown = {name.removeprefix("params_"): x for name, x in run.details(run.last.front()).items()}
    designs = {(t.params["x"], t.params["layers"], t.params["metal"]) for t in study.best_trials}
    assert set(zip(shown["x"], shown["layers"], shown["metal"], strict=True)) <= designs


def test_optunas_storage_is_refused_by_name(tmp_path, monkeypatch):
    path = tmp_path / "log"
    storage = JournalStorage(JournalFileBackend(str(path)))
    studies = [optuna_study(n, storage, name=name) for n, name in ((5, "a"), (9, "b"))]
    with pytest.raises(InputError, match="several tables: 'a', 'b'"):
        explorer.read_run(path)
    assert explorer.read_run(path, sheet="b").last.spent == len(studies[1].trials)
    with pytest.raises(InputError, match="Optuna file is damaged or cut short"):
        explorer.read_front(path.read_bytes()[:-20])
    database = tmp_path / "study.db"
    optuna_study(3, f"sqlite:///{database}")
    with pytest.raises(InputError, match="Optuna file is damaged or cut short"):
        explorer.read_front(database.read_bytes()[:-5000])
    connection = sqlite3.connect(database)
    connection.execute("CREATE VIEW more AS SELECT 1")
    connection.close()
    with pytest.raises(InputError, match="not Optuna's"):
        explorer.read_run(database)
    monkeypatch.setitem(sys.modules, "optuna", None)
    with pytest.raises(InputError, match=r"pareto-explorer\[optuna\]"):
        explorer.read_run(path)


def test_constraints_as_optuna_4_stores_them():
    study = optuna.create_study(directions=["minimize", "minimize"])
    for values, g in (([1, 2], [-1, 0]), ([0, 0], [-1, 2]), ([2, 1], [0, 0])):
        study.add_trial(optuna.trial.create_trial(values=values, system_attrs={"constraints": g}))
    assert explorer.to_run(study).F.tolist() == [[1, 2], [2, 1]]


def test_a_database_that_is_open_in_wal_mode_gives_every_trial(tmp_path):
    path = tmp_path / "study.db"
    study = optuna_study(2, f"sqlite:///{path}")
    with closing(sqlite3.connect(path)) as holder:
        holder.execute("PRAGMA journal_mode=WAL")
        holder.execute("SELECT * FROM trials").fetchall()
        study.add_trials(study.trials)
        before = path.read_bytes()
        front = Reading().front(path)
        assert (len(front.F), path.read_bytes()) == (4, before)
        assert not any("WAL" in text for text in front.warnings)
        alone = Reading().front(before)  # as an upload, without its log
    assert len(alone.F) == 2
    assert any("WAL mode" in text for text in alone.warnings)


def test_a_choice_that_looks_like_a_quantity_is_no_cause_for_a_warning(tmp_path):
    def objective(trial):
        trial.suggest_categorical("window", ["5H", "12H"])
        return (x := trial.suggest_float("x", 0, 1)), 1 - x

    study = optuna.create_study(directions=["minimize"] * 2, storage=f"sqlite:///{tmp_path}/db")
    study.optimize(objective, 3)
    for source in (tmp_path / "db", study.trials_dataframe().to_csv()):
        front = Reading().front(source)
        assert (len(front.variables), front.warnings) == (2, [])


class Individual(list):
    """As DEAP's creator makes it."""

    def __init__(self, genes, values):
        super().__init__(genes)
        self.fitness = SimpleNamespace(values=values, weights=(-1.0, 2.0))


def test_populations_of_deap_give_their_fitness_and_its_directions():
    first = [Individual([0, 0, 1], (4, 4)), Individual([0, 1, 1], (2, 1))]
    last = [first[0], Individual([1, 1, 1], (1, 2)), Individual([1, 0, 1], (5, 3))]
    run = explorer.to_run([first, last])
    assert (len(run), run.objectives.maximise) == (2, (False, True))
    assert points(run.objectives.flip(run.F)) == [(1, 2), (4, 4)]
    assert points(run.last.front().X) == [(0, 0, 1), (1, 1, 1)]
    assert points(explorer.to_run(last).F) == points(run.F)
    trees = [Individual(["add", "x", "x"], (4, 4)), Individual(["x"], (1, 2)), Individual([], ())]
    assert points(explorer.to_run([trees]).F) == points(run.F)


def table(state):
    X, F, CV = state.pop.get("X", "F", "CV")
    names = [*(f"x{j + 1}" for j in range(6)), "f1", "f2", "cv"]
    return pd.DataFrame(np.hstack([X, F, CV]), columns=names)


def long_table(history, path):
    frames = [table(state).assign(generation=state.n_gen) for state in history]
    pd.concat(frames).sample(frac=1, random_state=1).to_csv(path, index=False)


def blocks(history, path):
    parts = (f"Generation {s.n_gen}:\n{table(s).to_csv(index=False)}" for s in history)
    path.write_text("".join(parts))


def folder(history, path):
    path.mkdir()
    (path / "README.md").write_text("notes")
    for state in history:
        table(state).to_csv(path / f"gen{state.n_gen}.csv", index=False)


def runtime(history, path):
    """As MOEA Framework writes it, with a constraint that is 0 where it holds."""
    rows = {s.n_gen: table(s).to_csv(sep=" ", index=False, header=False) for s in history}
    parts = (f"//NFE={100 * gen}\n//ElapsedTime=0.1\n{text}#\n" for gen, text in rows.items())
    path.write_text("# Problem = OSY\n# Variables = 6\n# Objectives = 2\n" + "".join(parts))


@pytest.mark.parametrize("write", [long_table, blocks, folder, runtime])
def test_a_log_gives_every_population(tmp_path, result, write):
    write(result.history, tmp_path / "log")
    run = explorer.read_run(tmp_path / "log")
    assert len(run) == 12
    assert points(run.F) == points(result.F)
    before = set()
    for number, state in enumerate(result.history, start=1):
        now, generation = set(points(state.pop.get("X"))), run.generation(number)
        assert set(points(generation.X)) == now
        decision = generation.decision
        assert set(points(run.solutions.X[decision.ids[~decision.survived]])) == before - now
        assert set(points(run.step(number).born.X)) == now - before
        before = now
    assert run.last.spent == (1200 if write is runtime else 240)
    assert "offspring that were dropped at once" in not_recorded(run)


def test_borgs_runtime_file_names_no_columns(tmp_path):
    path = tmp_path / "lake.runtime"
    path.write_text(
        "//NFE=50\n//SBX=0.2\n0.1 0.2 3 4\n#\n//NFE=90\n//SBX=0.3\n0.3 0.4 1 2\n.5 .6 2 1\n#\n"
    )
    with pytest.warns(UserWarning, match="4 were taken as objectives"):
        explorer.read_run(path)
    run = explorer.read_run(path, [2, 3])
    assert (run.F.tolist(), run.generation(1).spent, run.last.spent) == ([[1, 2], [2, 1]], 50, 90)


def test_a_list_of_arrays_with_a_problem_of_the_catalogue():
    history = [state.pop.get("F") for state in pymoo_result().history]
    run = explorer.load(explorer.to_run(history, problem="zdt1", name="mine").to_bytes())
    assert run.spec.title == "mine on ZDT1"
    assert np.array_equal(run.generation(3).F, history[2])
    assert explorer.measure(run)["igd"] > 0
    assert "variables" in not_recorded(run)
    with pytest.raises(InputError, match="does not hold its variables"):
        explorer.refine(run)
    assert run.what_if(3, "nsga-ii")["survived"].sum() == 20
    flipped = explorer.to_run([F * [1, -1] for F in history], maximise=1)
    assert np.array_equal(flipped.F, run.F)


def test_copies_in_a_population_are_solutions_of_their_own():
    run = explorer.to_run([[[1, 2], [1, 2]], [[1, 2], [0, 3]], [[1, 2], [0, 3]]])
    assert [run.generation(n).ids.tolist() for n in (1, 2, 3)] == [[0, 1], [0, 2], [0, 2]]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ([], "a list of arrays"),
        ("log.csv", "use read_run"),
        ([[1, 2], [3, 4]], "Generation 1"),
        ([np.ones((3, 2)), np.ones((3, 3))], "generation 2 does not have the same columns"),
        ([np.random.default_rng(1).random((2001, 2))], "1 to 2,000"),
    ],
)
def test_what_is_no_run_is_refused(source, message):
    with pytest.raises(InputError, match=message):
        explorer.to_run(source)


def test_files_that_are_no_single_run_are_refused(tmp_path):
    (tmp_path / "two.csv").write_text("run,gen,f1,f2\n1,1,1,2\n1,2,1,1\n2,1,3,3\n2,2,2,2\n")
    with pytest.raises(InputError, match="holds 2 runs"):
        explorer.read_run(tmp_path / "two.csv")
    pd.to_pickle([1], tmp_path / "result.pkl")
    with pytest.raises(InputError, match="never loaded"):
        explorer.read_run(tmp_path / "result.pkl")
    with pytest.raises(InputError, match="differ only in a number"):
        explorer.read_run(tmp_path)
