"""The Export menu of a scene."""

import io

import pandas as pd
from PIL import Image


def test_a_run_is_saved_as_seen(app):
    app.open("/?algorithm=age-moea-ii&problem=dtlz2&pop_size=12&generations=4&generation=4")
    before = app.export("run", "SVG, one column")
    box = app.plot("run").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    app.page.mouse.move(x, y)
    app.page.mouse.down()
    app.page.mouse.move(x + 120, y + 20, steps=4)
    app.page.mouse.up()
    turned = app.export("run", "SVG, one column")
    assert b"<image" not in turned
    paths = [
        {line for line in svg.splitlines() if line.startswith(b"L ")} for svg in (before, turned)
    ]
    assert len(paths[0] & paths[1]) < len(paths[0]) / 2

    assert app.export("run", "Curves: PDF, one column").startswith(b"%PDF")
    table = pd.read_csv(io.BytesIO(app.export("run", "Data, as CSV")))
    assert table[table.layer != "Dropped"]["id"].nunique() == 12
    assert Image.open(io.BytesIO(app.export("run", "Animated GIF"))).n_frames == 4
