"""What is kept, and what is let go, on a change of page or run, on Back and on reload."""

import re
import shutil

import pytest
from playwright.sync_api import expect

from tests import rules
from tests.browser.driving import App, new_window
from tests.server import serving

FLAT = "algorithm=nsga-ii&engine=native&problem=zdt1&pop_size=20&generations=20"
X_RANGE = "(plot) => plot._fullLayout.xaxis.range"


def expect_view(app, title):
    expect(app.page.get_by_role("radio", name=title, exact=True)).to_be_checked()
    app.settle()


def choose_view(app, title):
    app.page.get_by_role("radio", name=title, exact=True).click()
    expect_view(app, title)


def test_a_late_report_of_the_scene_does_not_undo_a_change_of_page(app):
    app.open(f"/?{FLAT}&generation=20")
    app.scene("run").evaluate("""(scene) => {
        document.querySelector("header a[href$='/selection']").click();
        scene.view.onRest(3);
    }""")
    app.scene("selection")
    expect(app.page).to_have_url(re.compile(r"/selection\?.*generation=20"))


@pytest.mark.slow
def test_two_quick_changes_of_page_end_on_the_second(app):
    app.open(f"/?{FLAT}&generation=20")
    app.scene("run").evaluate("""(scene) => {
        const go = (name) => {
            document.querySelector(`header a[href$='/${name}']`).click();
            scene.view.onRest(3);
        };
        go("geometry");
        setTimeout(go, 300, "distances");
    }""")
    app.scene("paths")


@pytest.mark.slow
def test_the_axes_of_the_3d_view_follow_to_the_next_page(app):
    app.open("/?problem=dtlz2&n_obj=5&pop_size=12&generations=5&generation=5&axes_3d=5,2,4")
    app.go("Geometry")
    expect(app.page.get_by_test_id("stMultiSelect")).to_contain_text(re.compile("f5.*f2.*f4"))
    expect(app.page).to_have_url(re.compile("geometry.*axes_3d=5%2C2%2C4"))


@pytest.mark.slow
def test_a_link_that_waits_for_the_player_gives_way_to_back(app):
    app.open(f"/distances?{FLAT}&generation=20")
    app.go("Run")
    app.scene("run").evaluate("""({ view }) => {
        view.onRest = () => history.back();  // in place of the report that the link waits for
        view.seek(3);
    }""")
    app.page.get_by_role("link", name="Lessons").locator("visible=true").first.click()
    app.scene("paths")
    app.page.wait_for_timeout(3500)  # a link waits three seconds at most
    assert "/distances" in app.page.url


def test_each_press_of_back_undoes_one_move(app):
    app.open(f"/?{FLAT}&generation=20")
    addresses = []
    app.page.on("framenavigated", lambda frame: addresses.append(frame.url))
    app.seek("run", 12)
    app.go("Distances")
    choose_view(app, "All pairs")
    choose_view(app, "From one point")
    for title in ("All pairs", "Two points"):
        app.page.go_back()
        expect_view(app, title)
    app.page.go_back()
    expect(app.scene("run")).to_have_attribute("data-drawn", "12")
    assert not app.page.evaluate("navigation.canGoBack")
    app.page.go_forward()
    expect_view(app, "Two points")
    app.page.go_forward()
    expect_view(app, "All pairs")
    assert all("zdt1" in address for address in addresses)  # so a reload would always find the run


@pytest.mark.slow
def test_back_restores_a_rivals_parameter(app):
    app.open(f"/compare?{FLAT}&view=race&rival=nsga-ii&rivals_engine=native")
    fold = app.page.get_by_test_id("stExpander").filter(has_text="Their parameters")
    fold.get_by_text("Their parameters").click()
    field = fold.get_by_role("spinbutton", name="Mutation index")
    usual = field.input_value()
    field.fill("7")
    field.press("Enter")
    expect(app.page).to_have_url(re.compile(r"rival\.eta_m=7"))
    app.page.go_back()
    expect(field).to_have_value(usual)


@pytest.mark.slow
def test_zoom_curves_and_a_late_click_do_not_outlive_their_run(app):
    app.open(f"/?{FLAT}&generation=20")
    curves = app.scene("run").locator(".scene-curves")
    expect(curves.locator(".scatterlayer .trace").first).to_be_attached()
    whole = app.plot("run").evaluate(X_RANGE)
    app.drag(app.plot("run"), (0.3, 0.3), (0.5, 0.5))
    assert app.plot("run").evaluate(X_RANGE) != whole
    app.scene("run").evaluate("(scene) => { window.tellOfOldRun = scene.send; }")
    app.page.route("**/curves", lambda route: None)  # the next run's never come
    app.choose("Problem", "BNH")
    app.page.get_by_test_id("stSidebar").get_by_role("button", name="Run").click()
    app.expect_text(re.compile("on BNH.*20 generations"))
    expect(app.page).to_have_url(re.compile("bnh.*generation=20"))
    expect(curves).to_be_hidden()
    low, high = app.plot("run").evaluate(X_RANGE)
    assert low < 5 and high > 100  # BNH's f1 goes from 0 to 136

    app.page.evaluate("tellOfOldRun('event', { id: 7, index: 2 })")
    app.page.get_by_role("button", name="Dropped").click()
    expect(app.page).to_have_url(re.compile("generation=20.*layers="))
    app.settle()
    expect(app.page.get_by_text("Solution #7")).to_have_count(0)


@pytest.mark.slow
@pytest.mark.parametrize("objectives", [2, 3])
def test_a_lasso_and_a_box_select_in_the_small_plots_of_trade_offs(app, objectives):
    app.open(f"/geometry?source=sandbox&objectives={objectives}&points=60&view=trade-offs")
    scene = app.scene("trade-offs")
    lasso, box = [(0.1, 0.1), (0.1, 0.9), (0.5, 0.9), (0.5, 0.1)], [(0.05, 0.05), (0.5, 0.95)]
    for plot, path in (("projection", lasso), ("matrix", box)):
        app.drag(scene.locator(f".linked-{plot} .nsewdrag").first, *path)
        expect(scene).not_to_have_attribute("data-drawn", "60")
        assert int(scene.get_attribute("data-drawn")) > 0
        scene.get_by_role("button", name="Clear").click()
        expect(scene).to_have_attribute("data-drawn", "60")


def test_a_stopped_run_stays_stopped_after_a_reload_until_it_is_continued(app):
    app.page.goto(f"{app.url}/?algorithm=moea/d&problem=zdt1&pop_size=15&generations=50000")
    app.scene("run")
    app.button("Stop").click()
    stopped = app.page.get_by_text(re.compile(r"stopped at \d+")).inner_text()
    app.page.reload()
    app.expect_text(stopped)
    app.button("Continue").click()
    app.button("Stop").click()
    expect(app.button("Continue")).to_be_visible()


def test_large_holds_on_a_lessons_first_step(app):
    app.open("/lessons")
    app.page.locator(".st-key-presenting label").first.click()
    expect(app.page.locator("html")).to_have_css("font-size", "19px")
    app.settle()
    app.start_button("1-dominance").click()
    expect(app.page).to_have_url(re.compile("lesson_step=1"))
    scene = app.page.locator(".scene[data-drawn]").first
    assert scene.evaluate("(scene) => scene.data.scale") > 1
    expect(app.page.locator("html")).to_have_css("font-size", "19px")


@pytest.mark.slow
def test_a_reload_after_an_edit_says_so_and_a_syntax_error_takes_nothing_away(browser, tmp_path):
    file = shutil.copy(rules.SAMPLES / "faulty_rule.py", tmp_path / "faulty_rule.py")
    source = file.read_text()
    with (
        serving(tmp_path, "--workers", "1", "--algorithm", f"{file}:crowded") as server,
        new_window(browser) as context,
    ):
        app = App(context.new_page(), server.url)
        app.open("/?algorithm=python:crowded&problem=zdt1&pop_size=10&generations=5&generation=5")
        app.button("Continue").wait_for()
        file.write_text(f"{source}\n# edited\n")
        app.page.reload()
        expect(app.button("Run it again")).to_be_visible()

        file.write_text(f"{source}\ndef (\n")
        for address in (app.page.url, f"{server.url}/geometry"):
            app.page.goto(address)
            app.expect_text("SyntaxError")
            app.page.get_by_label("Population", exact=True).wait_for(state="attached")
        file.write_text(f"{source}\n# mended\n")
        app.button("Run it again").click()
        app.scene("surface")

        app.page.goto(re.sub(r"code_version=\w+", "code_version=before_a_restart", app.page.url))
        app.expect_text("has changed since this address was made")
        assert app.faults == []
        assert "Traceback" not in server.log.read_text()
