import re

import pytest
from playwright.sync_api import expect

import explorer
from explorer.geometry.lp.curvature import central_p
from explorer.geometry.lp.sandbox import sandbox_front
from explorer.runs.explanation import explain_candidate, telling_row

SANDBOX = "source=sandbox&points=30&true_p=3"
POINTS = sandbox_front(3, 3, 30)


@pytest.mark.slow
def test_a_clicked_point_becomes_the_reference(app):
    app.open(f"/geometry?{SANDBOX}&view=reference")
    opening = int(re.search(r"#(\d+)", app.page.get_by_text("From #").inner_text())[1])
    row = app.click_point("reference", "Points", skip=(0, 1, 2, opening))
    app.expect_text(
        f"From #{row}, Eq. 4 gives p = {central_p(POINTS[row]).p:.2f}, and Eq. 9 p = 3.00"
    )


@pytest.mark.slow
def test_two_clicked_points_are_measured(app):
    app.open(f"/distances?{SANDBOX}")
    first = app.click_point("paths", "Points", skip=range(6))
    app.expect_text(f"From #{first} to")
    second = app.click_point("paths", "Points", skip=(first, *range(6)))
    app.expect_text(f"From #{first} to #{second}")
    app.expect_text(
        f"{explorer.geodesic_distance(POINTS[first], POINTS[second], 3, exact=True):.4f}"
    )


def test_a_dropped_point_is_explained_and_put_through_another_rule(app):
    generation = explorer.run("age-moea-ii", "dtlz2", pop_size=20, generations=30).last
    app.open(
        "/selection?algorithm=age-moea-ii&problem=dtlz2&pop_size=20&generations=30&generation=30"
    )
    opening = generation.decision.ids[telling_row(generation.pool, generation.decision)]
    app.expect_text(f"#{opening}: Dropped.")
    app.scene("close-up")
    solution = app.click_point("selection", "Dropped", skip=[opening])
    sentence = explain_candidate(
        generation.pool, generation.decision, generation.decision.row_of(solution)
    )
    assert sentence.startswith("Dropped.")
    app.expect_text(f"#{solution}: {sentence}")

    app.page.get_by_test_id("stDataFrame").click(position={"x": 15, "y": 50})
    app.expect_text(f"#{generation.decision.ids[0]}: ")
    app.seek("selection", 8)
    app.expect_text("Pick 4 of 20")

    app.page.get_by_role("radio", name="What if").click()
    app.expect_text("only under NSGA-II")
    app.choose("What if the rule were", "AGE-MOEA-II (its own)")
    app.expect_text("20 survive under both, 0 only as recorded")
    app.choose("What if the rule were", "MOEA/D")
    app.expect_text("MOEA/D cannot judge this pool")

    app.page.get_by_role("radio", name="Diagnosis").click()
    app.page.get_by_text("Every selection in numbers").click()
    flag = app.page.get_by_role("button", name=re.compile(r"^\d+ · ")).first
    flagged = flag.inner_text().split()[0]
    flag.click()
    app.scene("selection")
    expect(app.page).to_have_url(re.compile(rf"generation={flagged}\b"))


@pytest.mark.slow
def test_a_lesson_asks_before_it_answers_and_the_switch_enlarges(app):
    app.open("/lessons")
    app.start_button("2-what-p-means").click()
    app.expect_text("p = 2.00: close to a circle")
    expect(app.page.get_by_role("button", name="Show the answer")).to_be_disabled()
    app.page.get_by_text("A straight line").click()
    app.page.get_by_role("button", name="Show the answer").click()
    app.expect_text("You said: A straight line.")
    app.expect_text("p = 0.50: bent in towards the ideal point")
    app.page.get_by_role("button", name="Next step").click()
    app.expect_text("p = 2.00: close to a sphere")
    app.page.reload()
    app.expect_text("2 of 3")

    size = "(plot) => plot._fullData.at(-1).marker.size"
    small = app.plot("surface").evaluate(size)
    app.page.get_by_text("Large", exact=True).click()
    expect(app.page.locator("html")).to_have_css("font-size", "19px")
    grown = f"({size})(document.querySelector('.scene-plot')) > {1.3 * small}"
    app.page.wait_for_function(grown)


def test_a_click_anywhere_in_a_row_picks_its_candidate(app):
    app.open("/selection?problem=zdt1&pop_size=12&generations=4&generation=4")
    table = app.page.get_by_test_id("stDataFrame").bounding_box()
    app.page.mouse.click(table["x"] + table["width"] / 2, table["y"] + 80)
    app.page.wait_for_url("**solution=*")


def test_a_label_in_space_lies_on_top_of_the_points(app):
    app.open("/distances?source=sandbox&objectives=3")
    expect(app.page.locator(".scene .annotation-text")).to_have_text(["A", "B"])
