"""A front of an engineering problem is uploaded, read, brushed and picked from."""

import io

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import explorer


@pytest.fixture(params=["computed", "published"])
def table(request):
    """RE34: our own run with its variables, and the front that the problem's authors published."""
    if request.param == "published":
        path = request.getfixturevalue("shared") / "real-fronts" / "RE34.csv"
        return pd.read_csv(path, names=["mass", "deceleration", "intrusion"])
    run = explorer.run("age-moea-ii", "re34", pop_size=200, generations=60)
    columns = [*run.objectives.names, *(f"x{j}" for j in range(1, 6))]
    return pd.DataFrame(np.hstack([run.F, run.X]), columns=columns)


@pytest.mark.slow
def test_a_real_front_is_described_brushed_and_picked_from(app, table):
    content = table.to_csv(index=False).encode()
    front = explorer.read_front(content)
    shape, lines = explorer.describe_front(front), front.lines
    app.open("/data")
    app.upload("cars.csv", content)
    app.expect_text(shape.sentence)

    app.open("/geometry?source=upload")
    app.scene("shape")
    app.expect_text(f"#{lines[shape.knees[0]]}, knee 1")
    app.expect_text("less mass costs")

    app.page.get_by_role("radio", name="Trade-offs").click()
    linked = app.scene("trade-offs")
    app.settle()
    messages = []
    session = app.page.context.new_cdp_session(app.page)
    session.send("Network.enable")
    for event in ("Network.webSocketFrameSent", "Network.requestWillBeSent"):
        session.on(event, messages.append)
    axis = linked.locator(".axis-brush .background").first.bounding_box()
    app.page.mouse.move(axis["x"] + axis["width"] / 2, axis["y"] + 0.15 * axis["height"])
    app.page.mouse.down()
    app.page.mouse.move(axis["x"] + axis["width"] / 2, axis["y"] + 0.6 * axis["height"], steps=4)
    app.page.mouse.up()
    expect(linked).not_to_have_attribute("data-drawn", str(len(table)))
    low, high = linked.evaluate("(root) => root.view.axes[0].constraintrange")
    brushed = table[table.mass.between(low, high)]
    assert 0 < len(brushed) < len(table)
    expect(linked.get_by_role("status")).to_contain_text(f"{len(brushed):,} of {len(table):,}")
    assert messages == []

    with app.page.expect_download() as download:
        linked.get_by_role("button", name="Download the selection").click()
    saved = pd.read_csv(io.BytesIO(download.value.path().read_bytes()), index_col="#")
    np.testing.assert_allclose(saved, brushed, rtol=1e-12)

    linked.locator("tbody tr").nth(1).click()
    app.expect_text(f"Picked #{lines[brushed.mass.idxmin()]}, your click")
    expect(linked.get_by_role("status")).to_contain_text(f"{len(brushed):,} of")
    app.page.get_by_text("Weights", exact=True).click()
    app.expect_text(f"Picked #{lines[explorer.choose(front, [1, 1, 1])]}, the best under")
    app.remove_upload()
