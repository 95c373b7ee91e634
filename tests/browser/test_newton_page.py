import io
import re

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

SMALL = "/newton?algorithm=age-moea-ii&pop_size=40&generations=60&generation=60"
STAGES = (
    ("Merge", "Cleaning keeps", "Kept"),
    ("Medoids", "k-medoids picks the 40", "Starting points"),
    ("Components", "DBSCAN finds", "Component 1"),
    ("Fill", "closing the gaps", "Filled set"),
    ("Targets", "40 evenly spread targets", "Targets"),
    ("Shift", "by 5% of its extent", "Before the shift"),
    ("Match", "a target of its own", "Matching"),
    ("Iterate", "Iteration 1, matched step", "Trails"),
)


@pytest.mark.slow
def test_walking_the_stages_and_clicking_a_point(app):
    app.open(f"{SMALL}&problem=zdt1&n_var=5&view=stages")
    scene = app.scene("newton-stages")
    for frame, (tab, sentence, layer) in enumerate(STAGES, start=1):
        app.page.get_by_role("radio", name=tab, exact=True).click()
        expect(scene).to_have_attribute("data-drawn", str(frame))
        expect(scene.locator(".scene-caption")).to_contain_text(sentence)
        expect(app.plot("newton-stages").locator(".legend")).to_contain_text(layer)
        app.settle()
    expect(scene.locator(".scene-curves")).to_contain_text("Residual")

    app.seek("newton-stages", 13)
    app.page.wait_for_url("**stage=6*")
    app.settle()
    point = app.click_point("newton-stages", "Now")
    app.expect_text(f"Point #{point}")
    app.expect_text("lower bound of x")


def test_the_result_is_compared_and_downloaded_and_the_run_stays(app):
    app.open(f"{SMALL}&problem=dtlz2&layout=side-by-side")
    app.expect_text("Δ₂ went from")
    expect(app.scene("newton-bars")).to_contain_text("more generations")
    panels = "(plot) => [...new Set(plot._fullData.map((trace) => trace.scene))]"
    assert app.plot("newton-result").evaluate(panels) == ["scene", "scene2"]
    assert "generations=60" in app.page.url

    app.settle()
    with app.page.expect_download() as download:
        app.page.get_by_role("button", name="Download the refined set").click()
    table = pd.read_csv(io.BytesIO(download.value.path().read_bytes()))
    assert list(table.columns[:4]) == ["f1", "f2", "f3", "x1"]
    np.testing.assert_allclose(np.median(np.linalg.norm(table.iloc[:, :3], axis=1)), 1, atol=1e-6)


@pytest.mark.slow
def test_the_page_says_what_newton_makes_worse(app):
    app.open("/newton?algorithm=age-moea-ii&problem=zdt3&generation=200&shift=0.2")
    app.expect_text(re.compile(r"mixed: Δ₂ went from 0\.00\d+ to 0\.0[1-9]\d*, but GD is"))
    app.expect_text("In Δ₂ it loses to k-medoids alone")


@pytest.mark.slow
def test_an_uploaded_front_can_be_the_target(app):
    app.open("/data")
    rows = "".join(f"{x},{1 - x**0.5}\n" for x in np.linspace(0.2, 0.7, 30))
    app.upload("wanted.csv", rows.encode())
    app.expect_text("30 non-dominated")
    try:
        app.open(f"{SMALL}&problem=zdt1&n_var=5&target=upload&step=gd&view=stages&stage=match")
        app.expect_text("each point aims at the nearest point of your front")
    finally:
        app.remove_upload()
