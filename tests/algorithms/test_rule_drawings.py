"""What a user's rule returns to be shown: curves, layers, a surface and the order of its picks."""

import re

import numpy as np
import pytest

import explorer
from explorer import Kept, RuleError
from explorer.algorithms.outside.drawings import curves_in, layers_in
from explorer.analysis.flags import selection_history
from explorer.analysis.used_model import jumps, own_curves, own_layer_names, surface_used
from explorer.analysis.what_if import Selection
from explorer.figures.common.space import Space
from explorer.figures.selection.steps import SelectionAnimation
from tests import oracles, rules
from tests.oracles import quick_run


def named(frame, name):
    (trace,) = (each for each in frame.traces if each.get("name") == name)
    return np.column_stack([trace[axis] for axis in "xyz" if axis in trace])


def giving(**drawings):
    return lambda F, n: Kept(rules.nsga2(F, n), **drawings)


def test_all_that_it_gave_is_saved_as_it_was_then():
    given = []

    def rule(F, n, state):
        archive = state.setdefault("archive", np.zeros((5, 2)))
        archive += F[:5]  # in place, as an archive often is
        given.append((archive.copy(), F.min()))
        more = {"nadir": F.max(axis=0), "later": [] if len(given) < 3 else F[:2], "unknown": None}
        return Kept(rules.nsga2(F, n), archive=archive, least=F.min(), **more)

    run = explorer.load(quick_run(rule, "zdt1").to_bytes())
    assert own_layer_names(run) == ["archive", "nadir", "later"]
    assert list(own_curves(run)) == ["least"]
    for number, (archive, least) in enumerate(given, 2):
        model = run.generation(number).decision.model
        layers = layers_in(model, 2)
        assert (layers["archive"].tolist(), curves_in(model)) == (
            archive.tolist(),
            {"least": least},
        )
        assert (len(layers["nadir"]), len(layers["later"])) == (1, 0 if number < 4 else 2)


def test_the_returned_order_is_replayed_but_a_mask_or_a_set_has_none():
    run = quick_run(rules.nsga2, "zdt1")
    selection = Selection.recorded(run, 5)
    picks = selection.pool.ids[rules.nsga2(selection.pool.F, 16)]
    animation = SelectionAnimation(selection, Space(run.objectives))
    captions = [animation.frame(index).caption for index in range(2, len(animation) - 1)]
    assert captions == [f"Pick {k} of 16: #{solution}." for k, solution in enumerate(picks, 1)]
    for unordered in (set, lambda rows: np.isin(np.arange(32), rows)):
        run = quick_run(lambda F, n, shape=unordered: shape(rules.nsga2(F, n)), "zdt1")
        assert run.explain(5)["order"].isna().all()
    assert quick_run(rules.IgnoresConstraints(), "zdt1").explain(5)["order"].count() == 16


@pytest.mark.parametrize("ideal", [None, [-1.0, -2.0]])
def test_vectors_are_rays_from_the_ideal_point_in_the_objectives_units(ideal):
    vectors = np.array([[1.0, 10.0], [3.0, 1.0], [np.nan, 1.0]])
    run = quick_run(giving(vectors=vectors, ideal=ideal, scale=[2.0, 7.0], best=[[0, 1]]), "zdt1")
    selection = Selection.recorded(run, 5)
    animation = SelectionAnimation(selection, Space(run.objectives))
    frames = [animation.frame(index) for index in range(len(animation))]
    starts, ends, _ = named(frames[-1], "Its vectors").reshape(2, 3, 2).swapaxes(0, 1)
    assert np.allclose(starts, ideal or selection.pool.F.min(axis=0))
    assert np.allclose(np.divide(*(ends - starts).T), [0.1, 3])
    assert named(frames[-1], "Its best").tolist() == [[0, 1]]
    hiding = SelectionAnimation(selection, Space(run.objectives), hidden=["vectors"])
    assert "Its vectors" not in {each["name"] for each in hiding.frame(len(hiding) - 1).traces}


def test_p_with_its_frame_is_an_lp_surface():
    ideal, scale = np.array([1.0, 0, -1]), np.array([2.0, 3, 4])
    run = explorer.load(quick_run(giving(p=1.7, ideal=ideal, scale=scale), "dtlz2").to_bytes())
    frame = SelectionAnimation(Selection.recorded(run, 5), Space(run.objectives)).frame(3)
    assert frame.caption == "Its Lp surface: p = 1.7."
    norms = [oracles.norm((point - ideal) / scale, 1.7) for point in named(frame, "Its Lp surface")]
    assert np.allclose(norms, 1)


@pytest.mark.parametrize(
    "drawings",
    [
        {"p": 2},
        {"p": np.nan, "ideal": [0, 0], "scale": [1, 1]},
        {"p": -1, "ideal": [0, 0], "scale": [1, 1]},
        {"p": 2, "ideal": [0, np.inf], "scale": [1, 1]},
        {"p": 2, "ideal": [0, 0], "scale": [1, 0]},
    ],
)
def test_numbers_that_make_no_surface_end_no_run(drawings):
    run = quick_run(giving(**drawings), "zdt1")
    assert surface_used(run, 5) is None
    animation = SelectionAnimation(Selection.recorded(run, 5), Space(run.objectives))
    assert not any("nan" in animation.frame(index).caption for index in range(len(animation)))


@pytest.mark.parametrize(
    ("value", "message"), [(np.ones((4, 3)), r"shape is \(4, 3\)"), ("fine", "not with numbers")]
)
def test_what_cannot_be_drawn_is_named(value, message):
    with pytest.raises(RuleError, match=f"returned archive=.*{message}"):
        quick_run(giving(archive=value), "zdt1")


def test_a_jump_is_flagged_but_no_count_noise_or_decay():
    def rule(F, n, generation, rng):
        p = 19.6 if generation >= 17 else 2 + rng.normal(0, 0.05)
        calm = {"count": generation, "noise": rng.random(), "decay": 0.9**generation, "same": 0}
        return Kept(rules.nsga2(F, n), p=p, **calm)

    flags = selection_history(quick_run(rule, "zdt1", generations=40)).flags
    ((generation, kind, text, _),) = (flag for flag in flags if flag.kind != "indicator")
    assert (generation, kind) == (17, "p")
    assert re.fullmatch(r"The rule's p jumped from [12]\.?\d* to 19\.6\.", text)
    assert jumps(np.array([1, np.nan, 1, 1, np.nan, -1.0])).tolist() == [[3, 5]]
