"""Figures for print, checked against the numbers that they draw."""

import io
import json
import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest
from PIL import Image

import explorer
from explorer.errors import InputError
from explorer.figures.animation.base import Animation, Frame, to_json
from explorer.figures.common.maps import front_maps
from explorer.figures.common.space import Space, box_around
from explorer.figures.common.style import FRONT, Style
from explorer.figures.newton.result import score_bars
from explorer.figures.printing import as_gif, printed
from explorer.indicators import Yardstick
from explorer.newton.assessment import Assessment, score_set
from explorer.objectives import Objectives
from tests.oracles import quick_run

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture(scope="module")
def run():
    return explorer.run("age-moea-ii", "dtlz2", pop_size=12, generations=4, seed=1)


@pytest.mark.parametrize(("width", "centimetres"), [("column", 8.5), ("page", 17.5)])
def test_a_3d_front_is_vectors_of_the_asked_width(run, tmp_path, width, centimetres):
    explorer.export(run, tmp_path / "front.pdf", width=width)
    pdf = (tmp_path / "front.pdf").read_bytes()
    points = float(re.search(rb"/MediaBox \[ 0 0 ([\d.]+)", pdf)[1])
    assert points / 72 * 2.54 == pytest.approx(centimetres, abs=0.01)
    assert b"/Subtype /Image" not in pdf
    assert b"/Type3" not in pdf  # which publishers refuse


def test_the_camera_decides_what_is_left_and_right(tmp_path):
    def label_places(eye):
        trace = go.Scatter3d(x=[0, 1], y=[0.5] * 2, z=[0.5] * 2, mode="text", text=["near", "far"])
        axes = {f"{axis}axis": {"range": [0, 1]} for axis in "xyz"}
        figure = go.Figure(trace, {"scene": {"camera": {"eye": eye}, **axes}})
        explorer.export(figure, tmp_path / "a.svg")
        texts = ElementTree.parse(tmp_path / "a.svg").iter(f"{SVG}text")
        return {text.text: float(text.get("x", 0)) for text in texts}

    front, back = (label_places({"x": 0, "y": y, "z": 0.1}) for y in (-2, 2))
    assert front["near"] < front["far"]
    assert back["near"] > back["far"]


def test_the_data_holds_the_populations_own_numbers(run, tmp_path):
    explorer.export(run, tmp_path / "front.csv")
    table = pd.read_csv(tmp_path / "front.csv").dropna(subset="id").set_index("id")
    last = run.generation(4)
    np.testing.assert_allclose(
        table.loc[last.ids, ["f1", "f2", "f3"]], last.F, rtol=1e-4, atol=1e-6
    )


def test_a_gif_has_a_frame_for_each_generation(tmp_path):
    run = quick_run("age-moea", "zdt1")
    explorer.export(run, tmp_path / "run.gif")
    assert Image.open(tmp_path / "run.gif").n_frames == len(run)


@pytest.mark.parametrize(
    ("name", "width", "message"),
    [("a.eps", "column", "format 'eps'"), ("a.pdf", "poster", "width 'poster'")],
)
def test_what_cannot_be_saved_is_named_and_leaves_no_file(run, tmp_path, name, width, message):
    with pytest.raises(InputError, match=message):
        explorer.export(run, tmp_path / name, width=width)
    assert not (tmp_path / name).exists()


def svg_texts(figure):
    root = ElementTree.fromstring(printed(as_sent(figure), "svg"))
    return [text.text for text in root.iter(f"{SVG}text")]


def as_sent(figure):
    return json.loads(to_json(figure))


def exported_table(figure):
    return pd.read_csv(io.BytesIO(printed(as_sent(figure), "csv")))


def test_a_zoomed_scene_is_cut_as_on_screen():
    def drawn(distance):
        names, x = ["left", "middle", "right"], [0.05, 0.5, 0.95]
        trace = go.Scatter3d(x=x, y=[0.5] * 3, z=[0.5] * 3, mode="text", text=names)
        axes = {f"{axis}axis": {"range": [0, 1]} for axis in "xyz"}
        camera = {"eye": {"x": 0, "y": -distance, "z": 0.01}}
        return set(svg_texts(go.Figure(trace, {"scene": {"camera": camera, **axes}}))) & set(names)

    assert drawn(2) == {"left", "middle", "right"}
    assert drawn(0.6) == drawn(0.3) == {"middle"}  # the second camera is inside the box


class TwoDots(Animation):
    rate = 0.5

    def __len__(self):
        return 2

    def base_figure(self):
        return Space(Objectives.numbered(2), box=(np.zeros(2), np.ones(2))).figure([])

    def frame(self, index):
        looks = {0.2: Style("Low", "#ff0000", size=30), 0.8: Style("High", "#0000ff", size=30)}
        points = (
            Space(Objectives.numbered(2)).points(np.full((1, 2), x), s) for x, s in looks.items()
        )
        return Frame([trace | {"showlegend": False} for (trace,) in points], str(index))


def test_a_gif_keeps_the_zoom_and_the_pace():
    def colours(autorange):
        seen = {"layout": {"xaxis": {"range": [0, 0.5], **autorange}}}
        gif = Image.open(io.BytesIO(as_gif(as_sent(TwoDots().stills()), seen)))
        assert gif.info["duration"] == 2000
        return {colour for _, colour in gif.convert("RGB").getcolors()} & {(255, 0, 0), (0, 0, 255)}

    assert colours({"autorange": False}) == {(255, 0, 0)}
    assert len(colours({})) == 2  # an axis that was not zoomed follows the frames


@pytest.mark.parametrize("parallel", [True, False])
def test_the_data_has_every_objective_in_its_own_units(parallel):
    F = np.random.default_rng(0).random((500, 5)) * [1, 10, 100, 1000, 5]
    objectives = Objectives(tuple("abcde"), (False, False, False, True, False))
    space = Space(objectives, (4, 0, 1), box_around(F), parallel)
    table = exported_table(space.figure(space.points(F, FRONT, np.arange(500))))
    assert list(table) == ["layer", "id", *objectives.labels]
    np.testing.assert_allclose(table.iloc[:, 1:], np.c_[np.arange(500), objectives.flip(F)])


def test_maps_keep_their_labels_and_their_titles():
    points = np.random.default_rng(0).dirichlet([9, 9, 9], 20)
    panels = {"<b>One</b><br>with a long second line": points[:, 0], "<b>Other</b>": points[:, 1]}
    figure = front_maps(points, None, panels, ["cost", "mass", "time"], {}, columns=2)
    texts = svg_texts(figure)
    assert [texts.count(name) for name in ("cost", "mass", "time", "One", "Other")] == [2] * 3 + [
        1
    ] * 2
    table = exported_table(figure).set_index("panel")
    np.testing.assert_allclose(table.loc["Other", "value"], table.loc["One", "mass, normalised"])


def test_newtons_bars_keep_their_names_and_an_undefined_value_is_not_zero():
    yardstick, F = Yardstick.shared(np.eye(2)), np.array([[0.5, 0.5]])
    named = {"Before": F[:0], "k-medoids alone": F, "After Newton": F + 0.5}
    sets = [score_set(yardstick, name, points, 0) for name, points in named.items()]
    table = exported_table(score_bars(Assessment(yardstick, *sets), None)).set_index("set")
    values = table.iloc[:, -1].to_dict()
    assert values == pytest.approx(
        {"Before": np.nan, "k-medoids alone": 0.5**0.5, "After Newton": 1}, nan_ok=True
    )
