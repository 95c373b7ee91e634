"""Debugging a rule in the app, as the manual's worked example does."""

import re
import shutil

import pytest
from playwright.sync_api import expect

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
        app.scene("findings")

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
