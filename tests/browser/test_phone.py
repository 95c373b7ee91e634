"""By touch, on a screen 390 pixels wide."""

import pytest
from playwright.sync_api import expect

from explorer.lessons.lesson import lesson_files, read_lesson
from tests.browser.driving import App, new_phone

FIRST, *OTHERS = lesson_files()


@pytest.fixture
def phone(browser, server):
    with new_phone(browser) as context:
        app = App(context.new_page(), server.url)
        yield app
    assert app.faults == []


@pytest.mark.parametrize(
    "path",
    [FIRST, *(pytest.param(path, marks=pytest.mark.slow) for path in OTHERS)],
    ids=lambda path: path.stem,
)
def test_a_lesson_is_finished_with_its_question_and_picture_in_sight_together(phone, path):
    page, steps = phone.page, read_lesson(path).steps
    page.goto(f"{phone.url}/lessons?lesson={path.stem}")
    panel = page.get_by_test_id("stMain").locator(".st-key-lesson-panel")
    for number, step in enumerate(steps, start=1):
        expect(panel).to_contain_text(f"{number} of {len(steps)}")
        expect(page.locator(".scene[data-drawn]").first).to_be_visible()
        phone.settle()
        picture, question = page.locator(".scene-plot").first.bounding_box(), panel.bounding_box()
        assert question["y"] - picture["y"] > 180
        assert picture["x"] + picture["width"] <= 390
        panel.get_by_text(step.answer, exact=True).tap()
        panel.get_by_role("button", name="Show the answer").tap()
        expect(panel).to_contain_text(f"Right: {step.answer}")
        expect(panel.get_by_role("button", name="Show the answer")).to_have_count(0)
        phone.settle()
        panel.get_by_role("button", name="Finish" if number == len(steps) else "Next step").tap()
    expect(page.locator("h1").first).to_have_text("Lessons")


def test_a_tap_asks_why_a_point_was_dropped(phone):
    phone.open("/selection?algorithm=age-moea-ii&problem=dtlz2&pop_size=12&generations=5")
    phone.expect_text("Click a point")
    phone.tap_point("selection", "Dropped")
    expect(phone.page.get_by_text("Click a point")).to_have_count(0)
    assert "solution=" in phone.page.url
