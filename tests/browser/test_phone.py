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


# Whether a finger at each corner of the picture would touch it.
IN_SIGHT = """() => {
  const plot = document.querySelector(".scene[data-drawn] .scene-plot");
  const { left, right, top, bottom, width, height } = plot?.getBoundingClientRect() ?? {};
  const hits = (x, y) => plot.contains(document.elementFromPoint(x, y));
  const isStrip = plot?.closest("[data-scene=findings]");  // a row for each kind of finding
  return width > 300 && height > (isStrip ? 90 : 180)
    && [left + 3, right - 3].every((x) => hits(x, top + 3) && hits(x, bottom - 3));
}"""


def test_a_lesson_from_the_end_of_the_list_starts_at_its_picture_either_way_up(phone):
    page = phone.page
    page.set_viewport_size({"width": 844, "height": 390})  # so wide that the sidebar opens
    phone.open("/lessons")
    phone.start_button("7-a-real-front").tap()
    options = page.get_by_test_id("stMain").locator(".st-key-lesson-panel [role=radiogroup] label")
    for width, height in (844, 390), (390, 660), (667, 375):
        page.set_viewport_size({"width": width, "height": height})
        page.wait_for_function(IN_SIGHT)
        expect(options).to_have_count(3)
        assert min(option.bounding_box()["height"] for option in options.all()) >= 44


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
        phone.settle()
        page.wait_for_function(IN_SIGHT)
        if step.question:
            panel.get_by_text(step.answer, exact=True).tap()
            panel.get_by_role("button", name="Show the answer").tap()
            expect(panel).to_contain_text(f"Right: {step.answer}")
            expect(panel.get_by_role("button", name="Show the answer")).to_have_count(0)
        elif step.task:
            panel.get_by_role("button", name="Show a solution").tap()
            expect(panel).to_contain_text("This is a solution.")
        phone.settle()
        panel.get_by_role("button", name="Finish" if number == len(steps) else "Next step").tap()
    expect(page.locator("h1").first).to_have_text("Lessons")


def test_a_tap_asks_why_a_point_was_dropped(phone):
    phone.open("/selection?algorithm=age-moea-ii&problem=dtlz2&pop_size=12&generations=5")
    phone.expect_text("Click a point")
    phone.tap_point("selection", "Dropped")
    expect(phone.page.get_by_text("Click a point")).to_have_count(0)
    assert "solution=" in phone.page.url
