from dataclasses import replace

import numpy as np
import pytest

import explorer
from explorer.execution.live_run import LiveRun
from explorer.figures.animation.base import batch, to_json
from explorer.figures.animation.race import Lane, RaceAnimation, RaceView
from explorer.figures.compare.attainment import differences_figure, surfaces_figure
from explorer.figures.compare.study import bands, box_plot
from explorer.indicators import igd
from explorer.runs.engine import execute
from explorer.studies.running.background import BackgroundStudy
from explorer.studies.study_file import parse_study


def race(problem, indicator="igd", n_obj=None):
    runs = [
        explorer.run(name, problem, n_obj=n_obj, pop_size=size, evaluations=120)
        for name, size in (("age-moea", 20), ("age-moea-ii", 12))
    ]
    lanes = [Lane(run.spec.algorithm_title, LiveRun(run)) for run in runs]
    return runs, RaceAnimation(lanes, RaceView(indicator))


def test_lanes_are_shown_at_equal_evaluations_not_equal_generations():
    runs, animation = race("zdt1")
    frame = animation.frame(3)
    assert (len(animation), frame.at) == (6, 80)
    fronts = [runs[0].generation(4).front().F, runs[1].generation(6).front().F]
    for F, trace, axis in zip(fronts, frame.traces[::3], ("x", "x2"), strict=True):
        assert trace["xaxis"] == axis
        assert sorted(trace["x"]) == sorted(F[:, 0])
    leader = runs[np.argmin([igd(F, runs[0].true_front) for F in fronts])]
    assert f"{leader.spec.algorithm_title} leads" in frame.caption


@pytest.mark.parametrize(
    ("problem", "indicator", "n_obj"),
    [("dtlz1", "spread", 3), ("dtlz2", "hv", 10), ("welded-beam", "hv", None), ("cf10", "gd", 3)],
)
def test_a_race_can_be_sent_whatever_the_problem(problem, indicator, n_obj):
    _, animation = race(problem, indicator, n_obj)
    while not (curves := animation.curves())[1]:
        pass
    assert [trace.x[-1] for trace in curves[0].data] == [120, 120]
    frames = batch(animation, 0, 6)
    assert to_json([animation.base_figure(), frames, curves[0]])
    assert all("nan" not in frame.caption for frame in frames["frames"])


def test_a_background_gathers_results_and_each_value_leads_back_to_its_run(store, inline):
    study = parse_study(
        'algorithms = {name = "age-moea", newton = {budget = "extra", iterations = 1}}\n'
        'problems = {name = "zdt1", n_var = 3}\nseeds = 3\npop_size = 12\ngenerations = 12'
    )
    BackgroundStudy(replace(study, seeds=(1, 2)), store, inline()).wait()
    background = BackgroundStudy(study, store)
    background.wait()
    (row,), (ran_on, refined) = background.rows(), study.columns
    assert (background.finished, background.progress.complete) == (2, False)

    run = execute(row.spec(study, ran_on, 2), explorer.get_problem("zdt1", n_var=3))
    assert len(run) > row.spec(study, refined, 2).planned_generations == 12
    assert igd(run.F, run.true_front) == row.scores(ran_on, "igd")[2]
    assert box_plot(row, study.columns, "igd").data[0].x == (*row.scores(ran_on, "igd").values(),)
    assert len(bands(row, study.columns, "igd").data) == 4
    assert bands(row, study.columns, "spread") is None


def test_an_algorithm_has_one_colour_in_both_pictures_of_attainment(store, inline):
    study = parse_study(
        'algorithms = ["age-moea", "age-moea-ii"]\nproblems = "zdt1"\n'
        "seeds = 1\npop_size = 8\ngenerations = 2"
    )
    background = BackgroundStudy(study, store, inline())
    background.wait()
    (row,) = background.rows()
    colours = {line.name: line.line.color for line in surfaces_figure(row, study.columns).data}
    for pair in ((0, 1), (1, 0)):
        shares, *lines = differences_figure(row, study.columns, pair).data
        assert {line.name: line.line.color for line in lines} == colours
        assert dict(shares.colorscale)[0.75] == colours[shares.colorbar.ticktext[-1]]
