import json
from dataclasses import replace

import numpy as np
import pytest

import explorer
from explorer.errors import InputError
from explorer.execution.pool import WorkerPool
from explorer.indicators import delta_p, igd
from explorer.studies.compute import compute
from explorer.studies.results import Results
from explorer.studies.running.executor import StudyExecutor
from explorer.studies.running.progress import Progress
from explorer.studies.running.runners import LocalRunner
from explorer.studies.study import Task
from explorer.studies.study_file import parse_study, read_study

SMALL = """
algorithms = ["age-moea", "age-moea-ii"]
problems = {name = "zdt1", n_var = 4}
seeds = 4
pop_size = 10
generations = 5
"""
FRAGILE = """
import os
import numpy as np
from pymoo.core.problem import Problem

class Line(Problem):
    def __init__(self):
        super().__init__(n_var=1, n_obj=2, xl=0, xu=1)

    def _evaluate(self, X, out):
        assert os.environ["OPENBLAS_NUM_THREADS"] == os.environ["OMP_NUM_THREADS"] == "1"
        out["F"] = np.hstack([X, 1 - X])

class Raises(Line):
    def _evaluate(self, X, out):
        raise ZeroDivisionError("no licence")

class Dies(Line):
    def _evaluate(self, X, out):
        os._exit(3)
"""


def first_cell(text):
    study = parse_study(text)
    return study.task(*next(study.places())).cell


def newton_cell(newton, generations):
    return first_cell(
        f'algorithms = {{name = "age-moea-ii", newton = {newton}}}\n'
        f'problems = {{name = "zdt1", n_var = 4}}\npop_size = 20\ngenerations = {generations}'
    )


def zdt1(generations, pop_size):
    return explorer.run("age-moea-ii", "zdt1", n_var=4, pop_size=pop_size, generations=generations)


def test_a_cell_is_the_run_that_the_other_pages_would_make():
    outcome = compute(first_cell(SMALL.replace('"age-moea", ', "")))
    run, reading = zdt1(5, 10), outcome.readings["run"]
    assert np.array_equal(outcome.fronts["run"], [run.F])
    assert reading.evaluations == [10, 20, 30, 40, 50]
    expected = [igd(run.generation(g).front().F, run.true_front) for g in range(1, 6)]
    assert reading.curves["igd"] == expected
    assert reading.scores["igd"] == expected[-1]


def test_newton_within_the_budget_never_exceeds_it():
    outcome = compute(newton_cell("true", 70))
    assert list(outcome.readings) == ["newton"]
    assert 28 * 20 < outcome.readings["newton"].evaluations[-1] <= 70 * 20
    assert np.array_equal(outcome.fronts["newton"][0], explorer.refine(zdt1(28, 20)).F)


def test_newton_stops_at_the_last_iterate_that_is_paid_for():
    cell, iterates = newton_cell("true", 70), explorer.refine(zdt1(28, 20)).iterates
    poor = replace(cell, newton=replace(cell.newton, allowance=iterates[2].evaluations + 1))
    reading = compute(poor).readings["newton"]
    assert reading.evaluations[-1] == 28 * 20 + round(iterates[2].evaluations)
    assert "paid for 2 " in reading.note


def test_newton_on_top_is_matched_by_running_on():
    outcome = compute(newton_cell('{budget = "extra"}', 30))
    run = zdt1(30, 20)
    refined, (newton, control) = explorer.refine(run), map(outcome.readings.get, ("newton", "run"))
    assert newton.scores["delta2"] == delta_p(refined.F, run.true_front)
    assert newton.evaluations[-1] == 600 + refined.evaluations
    assert 0 <= control.evaluations[-1] - newton.evaluations[-1] < 20
    assert np.array_equal(outcome.fronts["run"][0], zdt1(control.evaluations[-1] // 20, 20).F)


def test_the_store_gives_back_the_same_bits(store):
    cell = first_cell(SMALL)
    store.write(cell, outcome := compute(cell))
    found = store.read(cell, fronts=True)
    assert (found.seconds, found.readings) == (outcome.seconds, outcome.readings)
    assert np.array_equal(found.fronts["run"], outcome.fronts["run"])
    assert bool(store.read(cell).fronts) == (cell.spec.problem.n_obj == 2)
    assert list(store.folder.iterdir()) == [store.path(cell)]


def test_a_newer_format_is_refused_and_kept(store):
    cell = first_cell(SMALL)
    store.prepare()
    np.savez(store.path(cell), about=np.frombuffer(json.dumps({"format": 2}).encode(), np.uint8))
    with pytest.raises(InputError, match=r"format 2.*Upgrade"):
        store.read(cell)


def test_a_stopped_study_resumes_without_redoing_a_cell(store, inline):
    study = parse_study(SMALL)
    first = StudyExecutor([study], store)
    first.run(inline(), on_wait=lambda: first.progress.computed == 3 and first.stop())
    kept = {path.stem for path in store.folder.iterdir()}
    assert len(kept) == 3
    assert len(Results.in_store(study, store).row(study.instances[0])) == 3

    second, runner = StudyExecutor([study], store), inline()
    second.run(runner)
    assert len(runner.cells) == 5
    assert kept.isdisjoint(cell.key for cell in runner.cells)
    assert second.progress.describe() == "8 of 8 runs done, 3 of them already stored"


def test_studies_share_cells_and_a_damaged_one_is_run_again(store, inline):
    study = parse_study(SMALL)
    overlapping, runner = StudyExecutor([study.only(seeds=2), study], store), inline()
    overlapping.run(runner)
    assert overlapping.progress.total == len(runner.cells) == 8

    damaged = first_cell(SMALL)
    store.path(damaged).write_bytes(store.path(damaged).read_bytes()[:200])
    StudyExecutor([parse_study(SMALL.replace("seeds = 4", "seeds = 5"))], store).run(
        runner := inline()
    )
    assert [cell.spec.seed for cell in runner.cells] == [1, 5, 5]
    assert store.read(damaged) is not None


def test_only_a_few_cells_are_in_hand(store, inline):
    executor, runner, in_hand = StudyExecutor([parse_study(SMALL)], store), inline(), []
    executor.run(runner, lambda: in_hand.append(len(runner.cells) - executor.progress.settled))
    assert max(in_hand) == 1


def test_a_refused_cell_is_reported_and_the_others_run(store, inline):
    text = SMALL.replace('"age-moea"', '{name = "age-moea", newton = true}')
    executor = StudyExecutor([parse_study(text)], store)
    executor.run(inline())
    assert (executor.progress.computed, executor.progress.complete) == (4, False)
    (failure,) = executor.progress.failures()
    assert failure.startswith("AGE-MOEA + Newton on ZDT1, M = 2 failed for 4 seeds: Newton's")


def test_workers_hold_one_thread_and_survive_cells_that_raise_or_die(store, tmp_path, monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "8")
    (tmp_path / "fragile.py").write_text(FRAGILE)
    (path := tmp_path / "study.toml").write_text(
        'algorithms = "age-moea"\nseeds = 1\npop_size = 6\ngenerations = 2\nproblems = ['
        + ", ".join(f'{{file = "fragile.py:{name}"}}' for name in ("Raises", "Dies", "Line"))
        + "]"
    )
    executor = StudyExecutor([study := read_study(path)], store)
    with WorkerPool(1) as pool:
        executor.run(LocalRunner(pool))
    raised, died = executor.progress.failures()
    assert "Raises" in raised
    assert "no licence" in raised
    assert "exit status 3" in died
    assert [len(row) for row in Results.in_store(study, store).rows()] == [0, 0, 1]

    (tmp_path / "fragile.py").write_text(FRAGILE + "# edited")
    assert not any(map(len, Results.in_store(read_study(path), store).rows()))


def test_time_left_prices_each_kind_of_cell_by_its_own_cost(monkeypatch):
    clock = [0.0]
    monkeypatch.setattr("explorer.studies.running.progress.time.monotonic", lambda: clock[0])
    progress, quick, slow = Progress(), Task("p", "quick", 1, None), Task("p", "slow", 1, None)
    for task in [quick] * 2 + [slow] * 4:
        progress.expect(task)
    assert progress.seconds_left() is None
    clock[0] = 5.5  # two workers share 11 s of work
    progress.finished(quick, 1)
    progress.finished(slow, 10)
    assert progress.seconds_left() == pytest.approx((1 + 3 * 10) / 2)
