"""Pictures from Python hold the data that they were given."""

import html
import json
import re

import numpy as np
import plotly.graph_objects as go
import pytest

import explorer
from explorer.display.notebook import MOST_FRAMES
from explorer.errors import InputError
from explorer.files.reader import Reading
from explorer.files.server_inbox import Handover
from tests.oracles import lp_front, quick_run


def drawn(figure):
    """The first coordinate of everything in it."""
    assert isinstance(figure, go.Figure)
    assert json.loads(figure.to_json())["layout"]["height"]
    return {x for trace in figure.data for x in np.ravel(trace.x).tolist()}


@pytest.mark.parametrize("n_obj", [2, 3, 5])
def test_each_kind_of_result(n_obj):
    F, run = lp_front(2, n_obj, 40), quick_run("age-moea-ii", "dtlz2", n_obj=n_obj, generations=30)
    refinement = explorer.refine(run, iterations=1)
    cases = [(F, F), (explorer.fit_lp(F), F), (explorer.describe_front(F), F), (run, run.F)]
    for thing, points in [*cases, (refinement, refinement.F)]:
        assert set(points[:, 0]) <= drawn(explorer.plot(thing))
    assert set(run.generation(2).F[:, 0]) <= drawn(explorer.plot(run, generation=2))


def test_a_front_keeps_its_names_and_signs_and_leaves_out_what_is_infeasible():
    front = Reading().front("gain (max),cost,cv\n1,1,0\n3,2,0\n4,5,0\n9,0,1\n")
    figure = explorer.plot(front)
    assert {1, 3, 4} <= drawn(figure)
    assert 9 not in drawn(figure)
    assert figure.layout.xaxis.title.text == "gain (max)"
    with pytest.raises(InputError, match="neither a run, a front"):
        explorer.plot("front.csv")


def test_the_player_in_a_notebook_is_thinned():
    page = html.unescape(quick_run("nsga-ii", "zdt1", generations=150)._repr_html_())
    frames = json.loads(re.search(r'application/json">(.*?)</script>', page)[1])["frames"]
    assert (len(frames), frames[0]["at"], frames[-1]["at"]) == (MOST_FRAMES, 1, 150)
    assert "60 of 150 generations" in page
    assert len(page) < 9e6


def test_a_front_is_handed_over_whole(tmp_path):
    text = "run,a,b,c,x1,g1\n1,1,2,7,tin,1\n1,2,3,8,zinc,-1\n2,3,1,9,tin,1\n"
    front = Reading(["a", "b"], "b", constraint_sign="positive").front(text)
    handover = Handover(tmp_path)
    back = Reading().front(handover.file(handover.put_front(front).rpartition("=")[2])[1])
    assert (back.objectives, back.variables) == (front.objectives, ("x1",))
    for name in ("F", "infeasible", "set_of"):
        assert np.array_equal(getattr(back, name), getattr(front, name))
    assert back.other_columns["c"].tolist() == [7, 8, 9]
    with pytest.raises(InputError, match="Open it again"):
        handover.file("../secret")
