"""The manual's own lesson, whose last step is a task, by mouse and by touch."""

import pytest
from playwright.sync_api import expect

from tests.browser.driving import App, new_phone, new_window
from tests.browser.test_sandbox import Finger, Mouse
from tests.lessons.test_tasks import EXAMPLE


@pytest.fixture
def flat_fronts(server):
    (folder := server.log.parent / "lessons").mkdir(exist_ok=True)
    (folder / "flat.toml").write_text(EXAMPLE, encoding="utf-8")
    yield "/lessons?lesson=flat"
    (folder / "flat.toml").unlink()


@pytest.mark.parametrize(("device", "kind"), [(new_window, Mouse), (new_phone, Finger)])
def test_a_lesson_with_a_task_is_finished(browser, server, flat_fronts, device, kind):
    with device(browser) as context:
        app = App(context.new_page(), server.url)
        panel, hand = app.page.locator(".st-key-lesson-panel:visible"), kind(app)

        def press(name):
            app.settle()
            target = panel.get_by_text(name, exact=True)
            target.tap() if kind is Finger else target.click()

        app.page.goto(app.url + flat_fronts)
        expect(panel).to_contain_text("The exponent p says")
        press("Next step")
        expect(panel).to_contain_text("And on a plane?")
        press("1")
        press("Show the answer")
        expect(panel).to_contain_text("Right: 1.")
        press("Next step")

        expect(panel).to_contain_text("Not yet. C is on front 2.")
        app.settle()
        hand.stroke([6, 6], [8, 8], [9.5, 5])
        hand.stroke([4, 4], [4, 3], [9.2, 3])  # B now lies between D and C
        expect(panel).to_contain_text("Not yet. C is on front 3.")
        app.page.reload()
        expect(panel).to_contain_text("Not yet. C is on front 3.")
        press("Reset the page")
        expect(panel).to_contain_text("Not yet. C is on front 2.")
        expect(panel.get_by_role("button", name="Finish")).to_have_count(0)
        app.settle()
        hand.stroke([6, 6], [5, 5], [3, 3])
        expect(panel).to_contain_text("Done. C is now on the first front.")
        press("Finish")
        expect(app.page.locator("h1").first).to_have_text("Lessons")
    assert app.faults == []
