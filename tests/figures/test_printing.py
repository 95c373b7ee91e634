"""Figures for print, checked against the numbers that they draw."""

import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest
from PIL import Image

import explorer
from explorer.errors import InputError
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
