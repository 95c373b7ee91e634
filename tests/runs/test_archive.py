"""The best of everything that a run evaluated."""

import numpy as np
import pytest

import explorer
from explorer.execution.live_run import LiveRun
from explorer.figures.run import RunAnimation, View
from explorer.runs.archive import representatives
from explorer.studies.compute import compute
from explorer.studies.study_file import parse_study
from tests.oracles import quick_run


def non_dominated(solutions):
    F = solutions.F[solutions.violation == 0]
    return {tuple(p) for p in F if not ((p >= F).all(axis=1) & (p > F).any(axis=1)).any()}


@pytest.mark.parametrize("problem", ["dtlz2", "car-side-impact", "knapsack", "re61"])
def test_the_archive_is_what_brute_force_finds(problem):
    run = quick_run("age-moea-ii", problem, generations=20)
    for generation in (None, 5):
        archive = run.archive(generation=generation)
        assert len(archive) == len(set(map(tuple, archive.F)))
        assert set(map(tuple, archive.F)) == non_dominated(run.solutions[: 16 * (generation or 20)])
        assert np.array_equal(run.solutions.X[archive.ids], archive.X)


@pytest.mark.parametrize("count", [1, 7, 10**6])
def test_so_many_of_it_are_picked(count):
    run = quick_run("age-moea-ii", "dtlz2")
    picked, whole = run.archive(count), run.archive()
    assert len(set(picked.ids)) == len(picked) == min(count, len(whole))
    assert set(picked.ids) <= set(whole.ids)


@pytest.mark.parametrize("count", [0, 2.5, "all"])
def test_a_bad_count_is_refused(count):
    with pytest.raises(explorer.InputError, match="count"):
        quick_run("age-moea-ii", "dtlz2").archive(count)


def test_neither_a_crowd_nor_a_resistant_point_draws_the_picks():
    x = np.append(np.linspace(0, 1, 2000), np.linspace(0.0001, 0.1, 20_000))
    F = np.vstack([np.column_stack([x, 1 - x]), [-1e-6, 40], [900, -1e-7]])
    picked = np.sort(F[representatives(F, 10), 0])
    assert picked == pytest.approx(np.arange(0.05, 1, 0.1), abs=0.03)
    assert len(representatives(F[-30:], 29)) == 29


def test_it_covers_the_front_better_than_the_last_population():
    run = explorer.run("nsga-ii", "dtlz2", engine="native")
    assert explorer.diagnose(run.archive(100), run.true_front).ratio < 1.15
    assert explorer.diagnose(run).ratio > 1.3
    assert "100 points of its archive reach 1." in explorer.diagnose(run).sentence


def test_a_study_measures_it_beside_the_last_population():
    text = 'problems = "zdt1"\nseeds = 1\npop_size = 12\ngenerations = 20\nalgorithms = [{}]'
    plain, both = (
        parse_study(text.format(a)) for a in ('"age-moea"', '{name = "age-moea", archive = true}')
    )
    assert [column.label for column in both.columns] == ["AGE-MOEA, archive", "AGE-MOEA"]
    cell, usual = (study.task(*next(study.places())).cell for study in (both, plain))
    assert cell.key != usual.key
    result, run = compute(cell), explorer.run("age-moea", "zdt1", pop_size=12, generations=20)
    assert np.array_equal(result.fronts["archive"][-1], run.archive(12).F)
    assert result.readings["archive"].scores == explorer.measure(run.archive(12).F, run.true_front)
    assert result.readings["run"] == compute(usual).readings["run"]
    with pytest.raises(explorer.InputError, match="without newton"):
        parse_study(text.format('{name = "age-moea", archive = true, newton = true}'))


def test_run_draws_it_up_to_each_generation_and_the_floor_in_the_curves_own_units():
    run = quick_run("age-moea-ii", "dtlz1", n_obj=2, generations=20)
    animation = RunAnimation(LiveRun(run), View(layers=("archive",)))
    (layer,) = (trace for trace in animation.frame(9).traces if trace["name"] == "Archive")
    assert set(layer["customdata"]) == set(run.archive(generation=10).ids)
    (floor,) = (line for line in animation.curves()[0].data if line.name == "Least IGD found")
    length = 0.5 * 2**0.5  # of DTLZ1's straight front
    assert floor.y[0] == pytest.approx(length / (4 * len(run.F)), rel=0.02)
