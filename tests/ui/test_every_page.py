"""Every view of every page with each kind of run: a picture or a sentence, never a traceback."""

import json

import numpy as np
import pytest
import streamlit as st

import explorer
from explorer.problems.formulas import problem_from_toml
from explorer.runs.query import to_query
from explorer.ui.server.visitors import HOST
from tests import rules
from tests.files.other_tools import optuna_study
from tests.oracles import lp_front, quick_run, some_slow
from tests.runs.test_variable_types import BEAM
from tests.ui.visiting import new_session, visit

VIEWS = {
    "run": ["", "space=variables", "space=objectives&axes=follow"],
    "geometry": [
        "view=shape&colour=bend",
        "colour=trade-off",
        "colour=piece",
        "view=trade-offs&pick=knee",
        "pick=weights",
        "pick=aspiration",
        "view=surface&rays=1&anchors=1&own=1",
        "view=models",
        "view=reference",
        "view=history",
    ],
    "distances": ["", "view=field", "view=pairs", "view=matters"],
    "selection": [
        "solution=170",
        "view=what-if&rule=age-moea",
        "view=life",
        "view=run",
        "view=checks",
        "view=diff",
        "view=branch&more=2",
    ],
    "neural-gas": ["", "view=slow", "view=classic", "view=vectors", "view=surface"],
    "newton": ["iterations=1", "iterations=1&view=stages"],
    "compare": [""],
    "data": ["view=runs"],
    "lessons": [""],
}
XY = "variables.x = [0, 1]\nvariables.y = [0, 1]\n"


def formulas(*objectives, more=""):
    lines = [f"objectives.f{k + 1} = {text}" for k, text in enumerate(objectives)]
    return problem_from_toml(XY + "\n".join([*lines, more]))


def spea2():
    from pymoo.algorithms.moo.spea2 import SPEA2

    return SPEA2(pop_size=16)


def recorded_permutations():
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.optimize import minimize

    from tests.runs import test_recorder as given

    recorder, crossover = explorer.Recorder(), given.OrderCrossover()
    operators = {
        "sampling": given.PermutationRandomSampling(),
        "mutation": given.InversionMutation(),
    }
    minimize(
        given.Ordered(int),
        NSGA2(16, crossover=crossover, **operators),
        ("n_gen", 12),
        callback=recorder,
    )
    return recorder.run


RUNS = {
    "two objectives": lambda: quick_run("nsga-iii", "zdt3", generations=12),
    "three objectives": lambda: quick_run("age-moea++", "dtlz2", generations=12),
    "ten objectives": lambda: quick_run("age-moea-ii", "dtlz2", n_obj=10, pop_size=24),
    "knapsack": lambda: quick_run("nsga-ii", "knapsack", generations=12),
    "constrained": lambda: quick_run("moea/d", "car-side-impact", generations=12),
    "two stages": lambda: quick_run("ts-moea-epf", "maf7", generations=12),
    "a gas of its own": lambda: quick_run("rvea-igng", "maf7", generations=12),
    "local surfaces": lambda: quick_run("lmpfe", "re34", generations=12),
    "analysed variables": lambda: quick_run("lmea", "zdt1", generations=12),
    "native": lambda: quick_run("moea/d native", "welded-beam", generations=12),
    "one generation": lambda: quick_run("sms-emoa", "vnt2", generations=1),
    "foreign": lambda: quick_run(spea2(), explorer.get_problem("dtlz5"), generations=12),
    "own rule": lambda: quick_run(rules.scored_nsga2, "zdt1", generations=12),
    "own drawings": lambda: quick_run(rules.learning, "dtlz2", n_obj=5, generations=12),
    "recorded permutations": recorded_permutations,
    "a list of arrays": lambda: explorer.to_run([lp_front(2, 3, 20) * k for k in range(12, 0, -1)]),
    "an Optuna study": lambda: explorer.to_run(optuna_study(60)),
    "mixed variables": lambda: quick_run("age-moea-ii", problem_from_toml(BEAM), generations=12),
    "infeasible": lambda: quick_run(
        "age-moea", formulas('"x"', '"1 - x"', more='constraints.c = "1 + y <= 0"')
    ),
    "one point": lambda: quick_run("age-moea-ii", formulas('"1 + 0*x"', '"2 + 0*y"')),
    "constant, maximised, undefined": lambda: quick_run(
        "age-moea-ii",
        formulas('{ maximise = "x" }', '"x + y + 0*sqrt(x - 0.3)"', '"5 + 0*x"'),
        generations=12,
    ),
}

HEALTHY = "two objectives", "three objectives", "ten objectives", "constrained", "two stages"


@pytest.mark.parametrize("kind", some_slow(RUNS, "three objectives", "a list of arrays"))
def test_every_view_with_each_kind_of_run(services, kind):
    card = services.visitors.seen(HOST).library.keep(RUNS[kind](), kind)
    app = new_session()
    for page, views in VIEWS.items():
        for view in views:
            visit(app, services, page, f"saved={card.id}&{view}", healthy=kind in HEALTHY)


@pytest.mark.parametrize("n_obj", some_slow([2, 3, 10], 2))
def test_every_view_with_an_uploaded_front(services, n_obj, monkeypatch):
    rows = "\n".join(
        ",".join(map(str, row)) for row in lp_front(3, n_obj, 40) * np.arange(1, n_obj + 1)
    )
    monkeypatch.setattr(services.visitors.seen(HOST), "front", explorer.read_front(rows.encode()))
    app = new_session()
    assert "p = 3.00" in visit(app, services, "geometry", "source=upload")
    for page in ("geometry", "distances", "selection", "neural-gas"):
        for view in VIEWS[page]:
            visit(app, services, page, f"source=upload&{view}")
    text = visit(app, services, "run", "upload=reference")
    assert ("Measured against your front" if n_obj == 2 else "cannot be laid over") in text


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("algorithm=nsga9", "Unknown algorithm"),
        ("problem=dtlz2&n_obj=99", "n_obj"),
        ("problem=dtlz2&pop_size=many", "must be a number"),
        ("problem=dtlz2&generation=0", "generation must be"),
        ("problem=python:Absent", "not started with"),
        ("lesson=absent", "Unknown lesson"),
        ("axes=sideways", "does not fit here"),
    ],
)
def test_a_bad_address_gets_a_sentence(services, query, message):
    assert message in visit(new_session(), services, "run", query, good_address=False)


def test_a_lost_view_is_noticed(services):
    with pytest.raises(AssertionError, match="view=absent"):
        visit(new_session(), services, "geometry", "view=absent")


def test_an_algorithm_that_does_not_normalise_says_so_and_undefined_values_are_counted(services):
    problem = formulas('"x"', '"1000 * (1 - x + y) + 0*sqrt(x - 0.3)"')
    run = quick_run("moea/d", problem)
    card = services.visitors.seen(HOST).library.keep(run, "scaled")
    text = visit(new_session(), services, "run", f"saved={card.id}")
    assert "MOEA/D does not normalise" in text
    assert f"{(run.solutions.X[:, 0] < 0.3).sum()} of 128 evaluations" in text


def test_reloading_keeps_a_runs_formulas_though_their_name_is_used_again(services):
    host = services.visitors.seen(HOST)
    run = quick_run("age-moea", formulas('"x"', '"1 - x + y"'))
    host.formulas[run.spec.problem.name] = formulas('"100 * x"', '"y"').spec.formulas
    visit(new_session(), services, "run", f"saved={host.library.keep(run, 'old').id}")
    reloaded = new_session()
    visit(reloaded, services, "run", "&".join(map("=".join, to_query(run.spec).items())))
    assert reloaded.session_state["current"].subscription.live.run.spec == run.spec


def test_an_animation_past_the_limit_is_refused_before_it_is_offered(services, monkeypatch):
    card = services.visitors.seen(HOST).library.keep(RUNS["two objectives"](), "long")
    monkeypatch.setattr("explorer.figures.animation.html_export.MOST_BYTES", 1000)
    app = new_session()
    assert "This animation would take" in visit(app, services, "data", f"saved={card.id}&view=runs")
    offered = " ".join(button.proto.label for button in app.get("download_button"))
    assert "The whole run" in offered
    assert "Animation" not in offered


def test_a_new_run_plays_though_its_first_script_was_broken_off(services, monkeypatch):
    from explorer.ui.components import scene

    load, attempts = scene._load, []

    def interrupted_once(*arguments):
        attempts.append(arguments)
        return load(*arguments) if len(attempts) > 1 else st.rerun()

    monkeypatch.setattr(scene, "_load", interrupted_once)
    (animation,) = new_session().get("bidi_component")
    assert len(attempts) == 2
    assert json.loads(animation.proto.json)["play"]


def test_a_model_that_does_not_fit_is_drawn_only_on_request(services):
    def drawn(app):
        figures = (json.loads(each.proto.json)["figure"] for each in app.get("bidi_component"))
        return {trace.get("name") for figure in figures for trace in json.loads(figure)["data"]}

    app, zdt3 = new_session(), "problem=zdt3&pop_size=100&generations=200"
    assert "close to a sphere" in visit(app, services, "geometry", "problem=dtlz2")
    assert "Fitted surface" in drawn(app)
    assert "5 separate curves" in visit(app, services, "geometry", zdt3)
    assert "Piece 5" in drawn(app)
    assert "Fitted surface" not in drawn(app)
    assert "The best Lp surface" in visit(app, services, "geometry", f"{zdt3}&view=surface")
    assert "Fitted surface" in drawn(app)
    assert "no way along the front" in visit(app, services, "distances", zdt3)
    assert "AGE-MOEA-II's Lp surface" not in drawn(app)
    text = visit(app, services, "run", f"{zdt3}&generation=200")
    assert "5 separate curves" in text
    assert "straight line" not in text
