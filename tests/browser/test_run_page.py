import re

import numpy as np
import pytest
from playwright.sync_api import expect

import explorer

SMALL = "algorithm=age-moea-ii&problem=dtlz2&n_obj=3&pop_size=30&generations=40&seed=1"
EYE = "(plot) => Object.values(plot._fullLayout.scene._scene.getCamera().eye)"
DRAWN = """(plot) => plot._fullData.filter((t) => t.customdata && t.name !== 'Dropped')
                     .flatMap((t) => Array.from(t.customdata))"""
DRAG_AHEAD = """(scene) => {
    const timeline = scene.querySelector("[aria-label=Timeline]");
    const wanted = (timeline.value = scene.view.buffer.length + 300);
    for (const name of ["input", "change"]) timeline.dispatchEvent(new Event(name));
    return wanted;
}"""


def small_run():
    return explorer.run("age-moea-ii", "dtlz2", pop_size=30, generations=40)


def frame(app):
    return int(app.scene("run").get_attribute("data-drawn"))


def wait_past(app, number):
    app.page.wait_for_function(
        "(n) => document.querySelector('.scene').dataset.drawn > n", arg=number
    )


def test_the_first_visit_is_playing_and_the_next_page_keeps_its_generation(app):
    app.open("/")
    app.scene("run").get_by_label("Speed").select_option("0.1")
    wait_past(app, 2)
    expect(app.page.get_by_role("button", name="Deploy")).to_have_count(0)
    reached = frame(app)
    app.go("Geometry")
    expect(app.page).to_have_url(re.compile(r"/geometry\?.*problem=dtlz2.*generation=\d+"))
    assert reached <= int(re.search(r"generation=(\d+)", app.page.url)[1]) < 200


@pytest.mark.slow
def test_the_camera_stays_after_a_drag_during_a_live_run_and_stop_keeps_the_generations(app):
    app.page.goto(f"{app.url}/?algorithm=moea/d&problem=dtlz2&pop_size=15&generations=50000")
    start = app.plot("run").evaluate(EYE)
    app.page.wait_for_timeout(500)  # a new scene ignores drags for so long
    app.drag(app.plot("run"), (0.3, 0.5), (0.5, 0.6))
    wait_past(app, frame(app) + 2)
    turned = app.plot("run").evaluate(EYE)
    assert not np.allclose(turned, start, atol=0.1)
    wait_past(app, frame(app) + 10)
    app.button("Stop").click()
    app.expect_text(re.compile(r"stopped at \d+ of 50,?000"))
    app.page.get_by_role("button", name="Dropped").click()
    expect(app.plot("run").get_by_text("Dropped")).to_have_count(0)
    assert np.allclose(app.plot("run").evaluate(EYE), turned, atol=0.01)


@pytest.mark.slow
def test_dragging_the_timeline_ahead_of_the_run_ends_at_the_wanted_generation(app):
    app.page.goto(f"{app.url}/?algorithm=moea/d&problem=dtlz2&pop_size=15&generations=50000&seed=2")
    wanted = app.scene("run").evaluate(DRAG_AHEAD)
    expect(app.scene("run")).to_have_attribute("data-drawn", str(wanted))
    expect(app.page).to_have_url(re.compile(rf"generation={wanted}\b"))
    app.button("Stop").click()
    app.expect_text(re.compile(r"stopped at \d+ of 50,?000"))


def test_timeline_keys_click_address_and_continue(app):
    run = small_run()
    app.open(f"/?{SMALL}&generation=40")
    expect(app.scene("run")).to_have_attribute("data-drawn", "40")
    app.seek("run", 7)
    assert sorted(app.plot("run").evaluate(DRAWN)) == sorted(run.generation(7).ids)
    app.page.locator("h1").click()
    app.page.keyboard.press("ArrowRight")
    expect(app.page).to_have_url(re.compile("generation=8"))
    app.page.reload()
    expect(app.scene("run")).to_have_attribute("data-drawn", "8")

    solution = app.click_point("run", "First front")
    app.expect_text(f"Solution #{solution}: f1 = {run.solutions.F[solution, 0]:.5g}")
    app.expect_text(f"x1 = {run.solutions.X[solution, 0]:.4g}")

    app.page.locator("h1").click()
    app.page.keyboard.press("Space")
    expect(app.scene("run")).to_have_attribute("data-drawn", "40")
    app.page.get_by_role("button", name="Continue for 40 more").click()
    expect(app.scene("run")).to_have_attribute("data-drawn", "80")


@pytest.mark.slow
def test_the_form_starts_another_run_whose_zoom_survives_the_timeline(app):
    app.open(f"/?{SMALL}&generation=40")
    app.choose("Algorithm", "AGE-MOEA++")
    app.choose("Problem", "ZDT1")
    app.page.get_by_test_id("stSidebar").get_by_role("button", name="Run").click()
    expect(app.page).to_have_url(re.compile(r"age-moea%2B%2B.*zdt1"))
    expect(app.plot("run").locator(".xtitle")).to_be_visible()
    app.page.get_by_role("button", name="Continue").wait_for()
    app.seek("run", 30)
    x_range = "(plot) => plot._fullLayout.xaxis.range"
    whole = app.plot("run").evaluate(x_range)
    app.drag(app.plot("run"), (0.3, 0.3), (0.6, 0.7))
    app.seek("run", 31)
    zoomed = app.plot("run").evaluate(x_range)
    app.seek("run", 2)
    assert app.plot("run").evaluate(x_range) == zoomed
    assert np.ptp(zoomed) < np.ptp(whole) / 2


@pytest.mark.slow
def test_an_animation_that_comes_to_rest_does_not_cancel_a_click(app):
    app.open(f"/?{SMALL}&generation=40")
    expect(app.scene("run")).to_have_attribute("data-drawn", "40")
    expect(app.button("Continue")).to_be_visible()
    # The click comes just before the animation would report its step.
    reported_after = app.page.evaluate("""() => new Promise((done) => {
        const player = document.querySelector(".scene").view;
        const other = document.querySelector("[data-testid=stSidebar] input");
        let clicked;
        player.onRest = () => done(performance.now() - clicked);
        setTimeout(() => { other.click(); clicked = performance.now(); }, 200);
        player.step(-1);
    })""")
    assert reported_after > 900


@pytest.mark.slow
def test_a_camera_is_fitted_to_a_narrowed_window_unless_the_user_has_moved_it(app):
    def eye_at(width):
        app.page.set_viewport_size({"width": width, "height": 720})
        drawn = "(plot) => plot._fullLayout.width === plot.clientWidth"
        app.page.wait_for_function(drawn, arg=app.plot("run").element_handle())
        app.page.wait_for_timeout(600)  # the camera glides, and a new scene ignores drags
        return np.array(app.plot("run").evaluate(EYE))

    app.open(f"/?{SMALL}&generation=40")
    wide, narrow = eye_at(1280), eye_at(420)
    assert np.linalg.norm(narrow) > 1.1 * np.linalg.norm(wide)
    assert np.allclose(eye_at(1280), wide, atol=0.01)
    app.drag(app.plot("run"), (0.3, 0.5), (0.5, 0.6))
    turned = eye_at(1280)
    assert not np.allclose(turned, wide, atol=0.1)
    assert np.allclose(eye_at(420), turned, atol=0.02)


def test_zdt2s_caption_can_be_tried_from_the_form(app):
    app.open("/?algorithm=moea/d&engine=native&problem=zdt2&pop_size=10&generations=2")
    app.expect_text("no weighted sum reaches")
    app.page.get_by_text("Parameters", exact=True).click()
    app.choose("Scalarisation", "weighted-sum")
    app.page.get_by_test_id("stSidebar").get_by_role("button", name="Run").first.click()
    app.page.wait_for_url(lambda url: "scalarisation=weighted-sum" in url)
    app.page.reload()
    app.page.get_by_text("Parameters", exact=True).click()
    expect(app.page.get_by_role("combobox", name="Scalarisation")).to_have_value("weighted-sum")
