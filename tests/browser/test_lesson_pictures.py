"""A lesson's step draws what its question speaks of, and not its answer."""

import pytest
from playwright.sync_api import expect

RINGS = "(plot) => [...plot._fullData.at(-1).text ?? []]"


def answer(app, option):
    app.page.get_by_text(option, exact=True).click()
    app.page.get_by_role("button", name="Show the answer").click()
    app.expect_text("Right:")
    app.settle()


def test_a_step_marks_its_point_and_forgets_an_earlier_click(app):
    app.open("/lessons?lesson=8-finding-a-bug")
    clicked = app.click_point("selection", "Kept", skip=[0])
    app.expect_text(f"#{clicked}:")
    answer(app, "It keeps dominated points")
    app.page.get_by_role("button", name="Next step").click()
    app.expect_text("Here it keeps #0")
    app.expect_text("Click a point")
    app.page.wait_for_function(
        f"(plot) => ({RINGS})(plot).join() === '#0'", arg=app.plot("selection").element_handle()
    )


def test_curves_appear_only_with_the_answer(app):
    app.open("/lessons?lesson=6-newtons-last-mile")
    expect(app.scene("newton-stages").locator(".scene-curves")).to_be_hidden()
    answer(app, "They lower it")
    app.page.get_by_text("Stages", exact=True).click()
    expect(app.scene("newton-stages").locator(".scene-curves")).to_contain_text("Residual")


def test_the_quarter_circle_is_round(app):
    app.open("/lessons?lesson=2-what-p-means")
    radii = "(plot) => ['xaxis', 'yaxis'].map((name) => Math.abs(plot._fullLayout[name]._m))"
    across, up = app.plot("surface").evaluate(radii)
    assert across == pytest.approx(up, rel=0.01)
