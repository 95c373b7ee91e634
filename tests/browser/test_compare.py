import re

import pytest
from playwright.sync_api import expect

STUDY = """
title = "Two rules"
algorithms = [{name = "age-moea", label = "<b>old</b>"}, "age-moea-ii"]
problems = [{name = "zdt1", n_var = 3}, "welded-beam"]
seeds = 5
pop_size = 12
generations = 10
"""


def type_study(app, text):
    field = app.page.get_by_role("textbox", name="Study file")
    field.fill(text)
    field.press("Control+Enter")


def test_a_small_study_runs_to_its_table_and_opens_its_median_run(app):
    app.open("/compare?view=study&plan=file")
    type_study(app, STUDY.replace("seeds", "seed"))
    app.expect_text("seed: Unknown key")
    type_study(app, STUDY)
    app.expect_text("2 algorithms × 2 problems × 5 seeds = 20 runs")
    app.page.get_by_role("button", name="Start the study").click()

    app.expect_text("Runs behind each figure: 5.")
    cells = app.page.locator(".sheet button")
    expect(cells).to_have_count(4)
    expect(app.page.get_by_role("columnheader", name="<b>old</b>")).to_be_visible()
    expect(app.button("Stop")).to_have_count(0)
    app.scene("boxes")
    app.scene("bands")

    with app.page.expect_download() as download:
        app.page.get_by_role("button", name="Every run").click()
    rows = [line.split(",") for line in download.value.path().read_text().splitlines()]
    runs = sorted((float(r[7]), r[4]) for r in rows if (r[0], r[3]) == ("ZDT1", "AGE-MOEA-II"))
    median, seed = runs[2]
    expect(cells.nth(1)).to_contain_text(f"{median:#.4g}")

    cells.nth(1).click()
    app.expect_text(f"The median run of AGE-MOEA-II, seed {seed}, is open on")
    app.page.get_by_test_id("stPageLink").filter(has_text="Run").click()
    app.expect_text(f"AGE-MOEA-II on ZDT1 · population 12 · seed {seed} · 10 generations")


@pytest.mark.slow
def test_a_study_stops_and_resumes(app):
    app.open("/compare?view=study&plan=file")
    type_study(app, STUDY.replace("generations = 10", "generations = 20_000"))
    app.expect_text("= 20 runs")
    app.settle()
    app.page.get_by_role("button", name="Start the study").click()
    app.button("Stop").click()
    again = app.button(re.compile("(Start|Resume)$"))
    again.click()
    app.button("Stop").click()
    expect(again).to_be_visible()


@pytest.mark.slow
def test_a_race_has_one_timeline_and_one_camera(app):
    app.open(
        "/compare?algorithm=age-moea-ii&problem=dtlz2&pop_size=12&generations=5&rival=nsga-iii"
    )
    app.expect_text("After 60 evaluations")
    app.expect_text("population 10 (not 12")
    app.seek("race", 3)
    app.expect_text("After 36 evaluations")

    plot = app.plot("race")
    eyes = """(plot) => ["scene", "scene2"].map((name) =>
        Object.values(plot._fullLayout[name]._scene.getCamera().eye).map((x) => x.toFixed(3)))"""
    before, box = plot.evaluate(eyes), plot.bounding_box()
    app.page.mouse.move(box["x"] + 0.7 * box["width"], box["y"] + 0.6 * box["height"])
    app.page.mouse.down()
    app.page.mouse.move(box["x"] + 0.8 * box["width"], box["y"] + 0.6 * box["height"], steps=3)
    app.page.mouse.up()
    turned_together = f"""([plot, before]) => {{
        const [one, other] = ({eyes})(plot).map(String);
        return one === other && one !== String(before[0]); }}"""
    app.page.wait_for_function(turned_together, arg=[plot.element_handle(), before])


def test_a_paper_shows_its_figures_before_anything_is_run(app):
    app.open("/compare?view=papers&paper=age-moea-ii")
    expect(app.page.get_by_role("row", name="WFG4 3")).to_contain_text("0.51827")
    expect(app.page.get_by_role("button", name="Start")).to_be_visible()


def test_the_shapes_open_on_stored_grades_and_a_click_opens_that_run(app):
    app.open("/compare?view=shapes")
    app.expect_text(re.compile("AGE-MOEA-II stays within .* on all eight shapes"))
    scaled = app.page.get_by_role("row", name="MOEA/D").locator("td").nth(6)
    expect(scaled).to_have_attribute("data-tint", "poor")
    scaled.get_by_role("button").click()
    app.expect_text("Its median run on scaled is open on")
    app.settle()
    app.click_point("gallery", "inverted")
    app.expect_text("Its median run on inverted is open on")
    app.page.get_by_test_id("stPageLink").filter(has_text="Run").click()
    app.expect_text("MOEA/D on Shape-inverted")
