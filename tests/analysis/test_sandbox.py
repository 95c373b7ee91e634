"""The Sandbox without a browser: its address, its edits, its layers and a run's pool in it."""

import json
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go
import pytest

import explorer
from explorer.algorithms.catalogue import ALGORITHMS, find_algorithm
from explorer.analysis.sandbox import outcome
from explorer.analysis.sandbox.address import PRESETS, from_query, to_query
from explorer.analysis.sandbox.edits import edited
from explorer.analysis.sandbox.from_run import pool_sandbox
from explorer.analysis.sandbox.state import CONTOURS, LAYERS, Sandbox
from explorer.execution.own_algorithms import sample_rule
from explorer.figures.animation.base import to_json
from explorer.figures.common.space import Space
from explorer.figures.selection.sandbox import picture
from explorer.geometry.lp.sandbox import sandbox_front
from explorer.objectives import Objectives
from tests.oracles import some_slow

EIGHT = from_query({"preset": "fronts"})
WITHOUT_HISTORY = [name for name, entry in ALGORITHMS.items() if not entry.rules[0].needs]


def drawn(sandbox, *layers):
    sandbox = replace(sandbox, layers=layers)
    decided = outcome.selection(sandbox).decision if "why" in layers else None
    made = picture(sandbox, Space(sandbox.objectives), decided)
    return made, " ".join(" ".join(parts) for parts in made["sentences"])


def trace(made, **wanted):
    traces = go.Figure(made["figure"]).data
    return next(t for t in traces if all(t[key] == x for key, x in wanted.items()))


def test_an_address_gives_back_every_bit_and_every_name():
    F = np.random.default_rng(0).normal(size=(4, 2)) * [1e-7, 1e12]
    objectives = Objectives(("cost, $", "yield"), (False, True))
    sandbox = Sandbox.of(F, ["a;b", "c:d,e", "100%3A", "é #1"], objectives).choosing("c:d,e")
    sandbox = replace(sandbox, keep=3, layers=(), hv_point=F[0], igd_front=F[:2], weights=(0.1, 1))
    again = from_query(to_query(sandbox))
    for name in vars(sandbox):
        assert np.array_equal(getattr(again, name), getattr(sandbox, name)), name


def test_a_released_address_gives_the_released_points():
    query = {"true_p": "0.5", "objectives": "4", "points": "30", "noise": "1"}
    assert np.array_equal(from_query(query).F, sandbox_front(0.5, 4, 30, noise=0.01))
    assert to_query(from_query(query)) == query


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ({"at": "A:1,2;B:3"}, "each of as many numbers"),
        ({"at": "A:1,nan"}, "at=A:1,nan"),
        ({"at": ""}, "points such as"),
        ({"at": "A:1,2;A:2,1"}, "Two points are called A"),
        ({"preset": "fronts", "chosen": "Z"}, "chosen=Z, not one of A, B"),
        ({"preset": "fronts", "box": "0,0;0,5"}, "two opposite corners"),
        ({"preset": "three", "hv_point": "1,2"}, "of 3 numbers"),
    ],
)
def test_a_bad_address_is_named(query, message):
    with pytest.raises(explorer.InputError, match=message):
        from_query(query)


def test_a_maximised_objective_is_moved_and_measured_in_its_own_sign():
    sandbox = from_query({"at": "A:1,2;B:3,6", "titles": "cost,yield (max)", "hv_point": "4,0"})
    made, text = drawn(edited(sandbox, {"kind": "move", "name": "A", "to": [1, 3]}), "hv")
    assert made["handles"][0]["at"] == [1, 3]
    assert "Hypervolume 12." in text  # 2 by 3, and 1 by 6


@pytest.mark.parametrize("seed", range(3))
def test_the_drawn_area_and_lines_are_the_indicators(seed):
    F = np.random.default_rng(seed).integers(1, 10, (9, 2)).astype(float)
    sandbox = replace(Sandbox.of(F), hv_point=np.array([8.0, 9.0]))
    made, text = drawn(sandbox, "hv", "igd")
    cells = sum((np.array([x, y]) >= F).all(axis=1).any() for x in range(8) for y in range(9))
    area = trace(made, name="Hypervolume")
    assert abs(area.x[:-1] @ area.y[1:] - area.x[1:] @ area.y[:-1]) / 2 == pytest.approx(cells)
    assert f"Hypervolume {cells}." in text
    lines = trace(made, mode="lines", name="")
    drawn_mean = np.hypot(lines.x[1::3] - lines.x[::3], lines.y[1::3] - lines.y[::3]).mean()
    gaps = [min(np.hypot(*(F - each).T)) for each in outcome.reference_front(sandbox)]
    assert drawn_mean == pytest.approx(np.mean(gaps))
    assert f"IGD {drawn_mean:.3g}." in text


@pytest.mark.parametrize("contour", CONTOURS)
def test_a_weight_turns_to_the_hand_and_only_a_weighted_sum_misses_the_middle(contour):
    sandbox, won = from_query({"preset": "concave", "contour": contour}), set()
    for place in sandbox.F:
        turned = edited(sandbox, {"kind": "weight", "name": 0, "to": place.tolist()})
        made, text = drawn(turned, "weight")
        (a, b), (c, d) = made["handles"][-1]["at"] - sandbox.ideal, place - sandbox.ideal
        assert np.arctan2(b, a) == pytest.approx(np.arctan2(d, c), abs=0.015)
        won |= {name for name in sandbox.names if f" {name} wins" in text}
    assert won == ({"A", "G"} if contour == "weighted-sum" else set(sandbox.names))


def test_fit_and_geodesic_are_those_of_a_quarter_circle():
    angles = np.array([0, 0.2, 0.3, 0.9, 1.2, np.pi / 2])
    sandbox = Sandbox.of(np.column_stack([3 + np.cos(angles), 500 * np.sin(angles)]))
    text = drawn(sandbox.choosing("B").choosing("E"), "fit", "geodesic")[1]
    assert "p = 2.00." in text
    assert "Geodesic 1.000. From B to E" in text


def test_a_sketch_becomes_even_points_on_its_strokes_without_its_dominated_hook():
    strokes = [[[1, 9], [1.1, 8.9], [3, 7], [3.5, 7.5]], [[9, 1], [7, 3]]]
    F = edited(EIGHT, {"kind": "sketch", "strokes": strokes}).F
    assert F.sum(axis=1) == pytest.approx(10, abs=0.05)
    steps = np.sort(np.diff(F[:, 0]))
    assert steps[-1] == pytest.approx(4, abs=0.05)
    assert steps[:-1] == pytest.approx(np.median(steps), abs=0.02)
    with pytest.raises(explorer.InputError, match="draw it again"):
        edited(EIGHT, {"kind": "sketch", "strokes": [[[1, 1], [5, 5]]]})


@pytest.mark.parametrize("rule", some_slow(WITHOUT_HISTORY, "nsga-ii", "age-moea-ii", "sms-emoa"))
def test_whatever_a_student_makes_can_be_drawn(rule):
    awkward = ["1,1", "1,1;1,1;1,1", "1,1;2,2;3,3", "1,5;1,4;1,3", "0,0;0,9;9,0;5,5", "1,9;9,1"]
    for query in [*({"at": at} for at in awkward), *({"preset": word} for word in PRESETS)]:
        sandbox = from_query(query | {"thin": rule})
        layers = [word for word in LAYERS if word != "weight" or len(sandbox.objectives) == 2]
        for keep, name in [(1, "A"), (2, sandbox.names[-1]), (len(sandbox.F), "A")]:
            made, text = drawn(replace(sandbox, keep=keep).choosing(name), *layers)
            assert json.loads(to_json(made))["chosen"] == name
            assert not {"nan", "nan.", "inf"} & set(text.split()), (query, text)
            assert "#" not in text


def remembering(F, n, rng, X, generation, state, tilt=1.0):
    state["calls"] = state.get("calls", 0) + 1
    score = F[:, 0] * tilt + F[:, 1] + np.sin(9 * X[:, 1] * state["calls"] + generation)
    return np.argsort(score + rng.random(len(F)))[:n]


@pytest.mark.parametrize(
    ("rule", "settings"), [(remembering, {"tilt": 3}), ("age-moea++", {}), ("nsga-iii", {})]
)
def test_a_pool_opens_with_the_fates_that_it_had_until_a_point_is_moved(rule, settings):
    run = explorer.run(rule, "zdt1", pop_size=12, generations=6, **settings)
    sandbox, recorded = pool_sandbox(run, 6), run.generation(6).decision
    assert sandbox.names == tuple(f"#{each}" for each in recorded.ids)
    assert np.array_equal(outcome.decision(sandbox, run.algorithm).survived, recorded.survived)
    loser = int(np.flatnonzero(~recorded.survived)[0])
    moved = sandbox.moved(sandbox.names[loser], sandbox.ideal - 5)
    assert outcome.decision(moved, run.algorithm).survived[loser]


def test_a_shrunk_finding_opens_and_a_rule_that_needs_its_run_says_so():
    run = explorer.run(sample_rule("crowded"), "zdt1", pop_size=20, generations=4)
    small = run.shrink("kept-dominated")
    sandbox = pool_sandbox(run, small.generation, small)
    assert np.array_equal(sandbox.F, small.F)
    assert np.array_equal(outcome.decision(sandbox, run.algorithm).survived, small.kept)
    assert not np.array_equal(
        outcome.decision(sandbox, find_algorithm("nsga2")).survived, small.kept
    )
    run = explorer.run("moead", "zdt1", pop_size=8, generations=2)
    assert "needs its run" in pool_sandbox(run, 2).origin.note
