"""From Run's grade to the point whose loss cost a piece of the front."""

import re

from playwright.sync_api import expect

RINGED = """(plot) => plot._fullData.filter((trace) => trace.marker?.symbol === "circle-open")
                                   .map((trace) => [...trace.y])"""


def test_runs_line_leads_to_a_ringed_point_and_its_reason(app):
    app.open("/?algorithm=age-moea-ii&problem=dtlz7&generations=80&generation=80")
    app.expect_text(re.compile(r"× the best possible IGD: half of the front is missing"))
    app.page.get_by_role("link", name="Find out why").click()
    app.expect_text("2 of its 4 pieces, where f2 is above 0.63")
    app.expect_text("Its last member was dropped in generation 13")
    ((f2,),) = app.plot("last-members").evaluate(RINGED)
    assert f2 > 0.6
    reason = re.compile(r"#918: Dropped. It is on front 6: #961 dominates it")
    app.expect_text(reason)

    app.button("Try restarts").click()
    app.expect_text(re.compile(r"It was lost in generations? \d+.*by bad luck"))
    app.page.get_by_role("radio", name="13").click()
    app.button("See #918 step by step").click()
    app.scene("selection")
    app.expect_text(reason)
    expect(app.page).to_have_url(re.compile(r"(?=.*generation=13\b)(?=.*solution=918)"))
