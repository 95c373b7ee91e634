"""Debugging a rule in the app, as the manual's worked example does."""

import re
import shutil

import pytest
from playwright.sync_api import expect

import explorer
from explorer.algorithms.outside.drawings import curves_in, layers_in
from explorer.analysis.used_model import own_curves
from tests import rules
from tests.browser.driving import App, new_window
from tests.server import serving

BUG, MENDED = "np.lexsort((rank, -room))", "np.lexsort((-room, rank))"


@pytest.mark.slow
def test_a_finding_leads_to_its_point_and_goes_once_the_file_is_mended(browser, tmp_path):
    file = shutil.copy(rules.SAMPLES / "faulty_rule.py", tmp_path / "faulty_rule.py")
    source = file.read_text()
    with (
        serving(tmp_path, "--workers", "1", "--algorithm", f"{file}:crowded") as server,
        new_window(browser) as context,
    ):
        app = App(context.new_page(), server.url)
        app.open(
            "/selection?algorithm=python:crowded&problem=zdt1&pop_size=30&generations=30&view=checks"
        )
        app.expect_text("A survivor is dominated by a dropped candidate")
        finding = app.button(re.compile(r"Generation 2 · #\d+ was kept"))
        survivor = re.search(r"#(\d+)", finding.inner_text())[1]
        finding.click()
        app.scene("selection")
        app.expect_text(re.compile(rf"#{survivor}: Kept.*dominates it, and was dropped.*score"))
        app.page.get_by_role("radio", name="Checks").click()
        app.scene("small-pool")
        with app.page.expect_download() as download:
            app.button("Download as a pytest case").click()
        assert download.value.suggested_filename == "test_kept_dominated.py"

        file.write_text(source.replace("best_first[:n]", "best_first[:n + 1]"))
        app.button("Run it again").click()
        app.expect_text(
            re.compile(
                r"generation 2, crowded returned 31 rows for 30 places \(faulty_rule.py, line \d+"
            )
        )
        with app.page.expect_download() as download:
            app.button("Download the pool").click()
        assert "n = 30" in download.value.path().read_text()

        file.write_text(source.replace(BUG, MENDED))
        app.button("Run it again").click()
        app.expect_text("No finding in 30 generations.")
        app.expect_text("Since the edit:")
        expect(app.button("Run it again")).to_have_count(0)
        assert app.faults == []
        assert "Traceback" not in server.log.read_text()


def traces(plot):
    """By name, the y values of what a plot has drawn."""
    read = "(plot) => (plot._fullData ?? []).map((each) => [each.name, Array.from(each.y)])"
    return dict(plot.evaluate(read))


def test_a_parameter_is_changed_in_the_form_and_the_rule_draws_what_it_learns(browser, tmp_path):
    expected = explorer.run(rules.learning, "zdt1", pop_size=20, generations=25, keep=7, theta=9)
    with (
        serving(tmp_path, "--workers", "1", "--algorithm", f"{rules.__file__}:learning") as server,
        new_window(browser) as context,
    ):
        app = App(context.new_page(), server.url)
        page = app.page
        app.open("/?algorithm=python:learning&problem=zdt1&pop_size=20&generations=25")
        app.expect_text("25 generations")
        page.get_by_text("Parameters", exact=True).click()
        for name, value in (("theta", "9"), ("keep", "7")):
            page.get_by_label(name, exact=True).fill(value)
            page.get_by_label(name, exact=True).press("Enter")
            app.settle()
        page.get_by_test_id("stSidebar").get_by_role("button", name="Run").click()
        expect(page).to_have_url(re.compile(r"(?=.*&theta=9)(?=.*&algorithm\.keep=7)"))
        page.reload()
        app.expect_text("25 generations")
        app.seek("run", 25)
        model = expected.last.decision.model
        app.expect_text(f"The rule gave p = {curves_in(model)['p']:.3g} this time.")
        drawn = traces(app.plot("run"))
        assert drawn["Its archive"] == pytest.approx(layers_in(model, 2)["archive"][:, 1], rel=1e-5)
        assert len(drawn["Its vectors"]) == 3 * 20
        curves = app.scene("run").locator(".scene-curves .scene-plot")
        expect(curves).to_contain_text("The rule's p")
        assert traces(curves)["p"][1:] == pytest.approx(own_curves(expected)["p"][1:])

        page.get_by_test_id("stSidebar").get_by_text("vectors", exact=True).click()
        expect(page).to_have_url(re.compile("drawings=archive"))
        expect(app.plot("run")).not_to_contain_text("Its vectors")
        assert app.faults == []
        assert "Traceback" not in server.log.read_text()
