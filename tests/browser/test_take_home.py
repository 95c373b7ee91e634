"""Lessons and views as files, opened with the network off."""

import io
from contextlib import contextmanager

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.browser.driving import PLACES, App, new_phone, new_window

HOSTILE = "</script><img src=x onerror=alert(1)>"
LESSON = f"""
title = "Mine {HOSTILE}"
summary = "Each kind of step."

[[step]]
address = "algorithm=nsga-ii&problem=dtlz2&n_obj=3&pop_size=12&generations=5&generation=1"
look = "These are {{population.size}} points. {HOSTILE}"
in_app = "Change the seed."

[[step]]
page = "selection"
address = "algorithm=nsga-ii&problem=zdt1&pop_size=8&generations=3&generation=2"
question = "How many compete?"
options = ["8", "16"]
answer = "16"
then = "generation=3"
explanation = "There are {{selection.candidates}} candidates."

[[step]]
page = "selection"
address = "thin=nsga-ii&keep=3"
points = {{ A = [1, 9], B = [4, 4], C = [6, 6], D = [9, 1] }}
task = "Move C until it survives."
goal = ["point.C.survives == 1"]
then_points = {{ C = [3, 3] }}
explanation = "C is on front {{point.C.front}}."
"""
CAMERA = "(plot) => plot._fullLayout.scene._scene.getCamera().eye.x"


@pytest.fixture(scope="module")
def lesson(browser, server, tmp_path_factory):
    """A teacher's lesson, saved with the app's button."""
    (folder := server.log.parent / "lessons").mkdir(exist_ok=True)
    (folder / "mine.toml").write_text(LESSON, encoding="utf-8")
    with new_window(browser) as context:
        app = App(context.new_page(), server.url)
        app.open("/lessons")
        app.button("Take home").last.click()
        with app.page.expect_download() as download:
            app.page.get_by_role("dialog").get_by_role("button", name="Download").click()
        download.value.save_as(path := tmp_path_factory.mktemp("mail") / "lesson.html")
    (folder / "mine.toml").unlink()
    return path


@contextmanager
def offline(context, path):
    with context:
        context.set_offline(True)
        app = App(context.new_page(), "file:")
        app.page.goto(path.as_uri())
        yield app
    assert app.faults == []


def picture(app, name):
    box = app.page.locator(f"[data-picture={name}][data-drawn]")
    expect(box).to_be_visible()
    return box


def turn(app, plot, by_touch):
    if not by_touch:
        app.drag(plot, (0.4, 0.6), (0.6, 0.6))
        return
    box, finger = plot.bounding_box(), app.page.context.new_cdp_session(app.page)
    for kind, across in ("Start", 0.3), ("Move", 0.4), ("Move", 0.5), ("Move", 0.6), ("End", 0):
        place = {"x": box["x"] + across * box["width"], "y": box["y"] + 0.6 * box["height"]}
        touch = {"type": f"touch{kind}", "touchPoints": [place] * (kind != "End")}
        finger.send("Input.dispatchTouchEvent", touch)


@pytest.mark.parametrize("by_touch", [False, True], ids=["mouse", "touch"])
def test_an_exported_lesson_is_finished_with_the_network_off(browser, lesson, by_touch):
    with offline((new_phone if by_touch else new_window)(browser), lesson) as app:
        page, card = app.page, app.page.locator(".slide-card")

        def press(name):
            button = page.get_by_role("button", name=name, exact=True)
            button.tap() if by_touch else button.click()

        expect(page.locator("h1")).to_have_text(f"Mine {HOSTILE}")
        expect(card).to_contain_text(f"These are 12 points. {HOSTILE}Only in the app: Change")
        plot = picture(app, "run").locator(".scene-plot").first
        before = plot.evaluate(CAMERA)
        turn(app, plot, by_touch)
        turned = f"(plot) => Math.abs(({CAMERA})(plot) - {before}) > 0.05"
        page.wait_for_function(turned, arg=plot.element_handle())
        press("Play")
        expect(picture(app, "run")).to_have_attribute("data-drawn", "5")
        press("Next step")

        app.expect_text("Generation 2 of 3")
        expect(card).not_to_contain_text("16 candidates")
        plot = picture(app, "selection").locator(".scene-plot").first
        solution, x, y = plot.evaluate(PLACES, "Dropped")[0]
        if by_touch:
            page.touchscreen.tap(x, y)
        else:
            page.mouse.move(x, y, steps=2)
            expect(plot.locator(".hovertext")).to_be_visible()
            page.mouse.click(x, y)
        expect(page.locator(".slide-remarks")).to_contain_text(f"#{solution}: Dropped")
        press("8")
        expect(card).to_contain_text("You said: 8. The answer: 16.There are 16 candidates.")
        app.expect_text("Generation 3 of 3")
        press("Ask again")
        press("16")
        press("Next step")

        expect(card).to_contain_text("This task needs the app")
        app.expect_text("keeps A, B, D.")
        press("Show a solution")
        expect(card).to_contain_text("C is on front 1.")
        app.expect_text("keeps A, C, D.")
        page.go_back()
        expect(card).to_contain_text("Right: 16.")
        page.go_forward()
        press("Finish")
        expect(card).to_contain_text("You have finished the lesson.1 of your 1 predictions")
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.slow
def test_trade_offs_keeps_its_brush_names_pick_and_download(app, browser, tmp_path):
    share = np.linspace(0, 1, 30) ** 1.5
    table = pd.DataFrame({"cost": 10 + 90 * share, "mass": 5 / (0.2 + share), "noise": share**2})
    table["design"] = [f"model {k}" for k in range(30)]
    app.open("/data")
    app.upload("cars.csv", table.to_csv(index=False).encode())
    app.expect_text("30 non-dominated")
    app.open("/geometry?source=upload&view=trade-offs")
    linked, brush = app.scene("trade-offs"), "(root) => root.view.axes[0].constraintrange"
    app.drag(linked.locator(".axis-brush .background").first, (0.5, 0.15), (0.5, 0.6))
    expect(linked).not_to_have_attribute("data-drawn", "30")
    brushed = table[table.cost.between(*linked.evaluate(brush))]
    linked.locator("tbody tr").nth(2).click()
    app.expect_text("your click")
    app.settle()
    picked = app.page.locator("p", has_text="your click").inner_text()
    (path := tmp_path / "view.html").write_bytes(app.export("trade-offs", "Web", "The whole view"))
    app.remove_upload()

    with offline(new_window(browser), path) as home:
        linked, remarks = picture(home, "trade-offs"), home.page.locator(".slide-remarks")
        expect(home.page.locator("h1")).to_contain_text("cars")
        expect(home.page.locator(".slide-words")).to_contain_text("mass")
        expect(remarks).to_have_text(picked)
        expect(linked.get_by_role("status")).to_contain_text(f"{len(brushed)} of 30")
        with home.page.expect_download() as download:
            linked.get_by_role("button", name="Download the selection").click()
        saved = pd.read_csv(io.BytesIO(download.value.path().read_bytes()))
        assert saved.design.tolist() == brushed.design.tolist()
        linked.get_by_role("button", name="Clear").click()
        linked.get_by_role("cell", name="model 0", exact=True).click()
        expect(remarks).to_contain_text("your click: cost = 10, mass = 25, noise = 0.")
        home.drag(linked.locator(".axis-brush .background").nth(1), (0.5, 0.1), (0.5, 0.5))
        expect(linked).not_to_have_attribute("data-drawn", "30")
