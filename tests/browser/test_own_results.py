"""Results made elsewhere, in the app and in a notebook's output."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

import explorer
from tests.browser.driving import App, new_window
from tests.oracles import lp_front

LOG = "generation,cost,mass,x1,feasible\n" + "".join(
    f"{g},{a / g},{b / g},{k},{k != 3}\n"
    for g in (1, 2, 3)
    for k, (a, b) in enumerate(lp_front(2, 2, 12) + 1)
)


@pytest.mark.slow
def test_a_log_shows_its_designs_and_plays_as_a_run(app):
    app.open("/data")
    app.upload("log.csv", LOG.encode())
    app.expect_text("3 infeasible rows")
    line = app.click_point("front", "generation 3")
    app.expect_text(f"generation = 3, x1 = {(line - 2) % 12}")
    app.button("Play as a run").click()
    app.scene("run")
    app.expect_text("3 generations")
    app.go("Selection")
    app.expect_text("The source does not record reasons")
    app.go("Data")
    app.button("Remove").click()
    app.expect_text("A sample with made-up data")


def test_folders_are_added_compared_kept_and_removed(app, tmp_path):
    page = app.page
    app.open("/compare?view=results")
    page.get_by_text("Compare your own fronts").click()
    for count, name in enumerate(("far", "near"), start=1):
        (tmp_path / name).mkdir()
        for seed in range(5):
            F = (lp_front(2, 2, 10 + seed) + (name == "far")) * [1, -1]
            np.savetxt(tmp_path / name / f"beam_{seed}.txt", F, header="cost gain")
        page.locator("input[type=file]").last.set_input_files(tmp_path / name)
        expect(page.get_by_test_id("stFileChipIconSpinner")).to_have_count(0)
        app.settle()
        page.get_by_role("button", name="Add and compare the folder").click()
        app.expect_text(f"on 1 problem: {5 * count} runs from {5 * count} files")
        app.settle()
    page.get_by_text("How to read the files", exact=True).click()
    for label, text in (("Maximised", "gain"), ("HV reference point", "3, -3")):
        page.get_by_label(label, exact=True).fill(text)
        page.keyboard.press("Enter")
        app.settle()
    app.expect_text("up to the reference point (3, -3)")
    page.reload()
    app.expect_text("Minimised: cost. Maximised: gain.")
    app.expect_text("up to the reference point (3, -3)")
    app.expect_text("0/0/1")
    app.scene("attained")
    app.scene("gains")
    page.get_by_text("Compare your own fronts").click()
    remove = page.get_by_role("button", name="Remove", exact=True)
    remove.first.click()
    app.expect_text("1 algorithm on 1 problem: 5 runs")
    app.settle()
    remove.click()
    expect(remove).to_have_count(0)


@pytest.mark.slow
def test_a_runs_output_plays_without_a_server(browser, tmp_path):
    run = explorer.to_run([lp_front(2, 2, 9) * k for k in range(100, 0, -1)])
    (tmp_path / "output.html").write_text(
        '<meta charset="utf-8">' + run._repr_html_(), encoding="utf-8"
    )
    with new_window(browser) as context:
        context.set_offline(True)
        app = App(context.new_page(), "file:")
        app.page.goto((tmp_path / "output.html").as_uri())
        player = app.page.frame_locator("iframe")
        expect(player.locator(".scene")).to_have_attribute("data-drawn", "60")
        expect(player.get_by_text(re.compile("Generation 100 of 100"))).to_be_visible()
        assert app.faults == []
