"""The Export menu of a scene."""

import io

import pandas as pd
from PIL import Image
from playwright.sync_api import expect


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

    assert app.export("run", "PDF, one column", of="The curves").startswith(b"%PDF")
    table = pd.read_csv(io.BytesIO(app.export("run", "Data, as CSV")))
    assert table[table.layer != "Dropped"]["id"].nunique() == 12
    assert Image.open(io.BytesIO(app.export("run", "Animated GIF"))).n_frames == 4


def test_trade_offs_are_exported_and_the_arrow_keys_only_move_in_the_menu(app):
    app.open("/geometry?problem=re34&pop_size=30&generations=10&generation=10&view=trade-offs")
    requests = []
    app.page.on("request", lambda request: requests.append(request.url))
    app.scene("trade-offs").get_by_role("button", name="Export").focus()
    app.page.keyboard.press("ArrowDown")
    app.page.keyboard.press("ArrowDown")
    expect(app.page.get_by_role("menuitem", name="PDF, full width").first).to_be_focused()
    app.page.keyboard.press("Escape")
    assert not any("export" in url for url in requests)
    for picture in ("Parallel coordinates", "Principal components", "Each objective"):
        svg = app.export("trade-offs", "SVG, one column", of=picture).decode()
        assert all(f">{name}<" in svg for name in ("mass", "deceleration", "intrusion"))


def test_a_narrow_scene_is_exported_with_the_camera_that_was_fitted_to_it(app):
    app.open("/geometry?problem=dtlz2&pop_size=12&generations=4&generation=4&view=reference")
    eyes = """(plot) => [plot._fullLayout.scene._scene.getCamera(),
                         plot.closest('.scene').view.asSeen().layout.scene.camera]
                         .map(({ eye }) => eye.x.toFixed(3))"""
    on_screen, exported = app.plot("reference").evaluate(eyes)
    assert exported == on_screen
