import pytest
from playwright.sync_api import expect

RUN = "/neural-gas?algorithm=ts-moea-epf&pop_size=30&generations=40&training_iterations=50"
COUNT = "(plot, name) => plot._fullData.find((trace) => trace.name === name).x.length"


def caption(app, key):
    return app.scene(key).locator(".scene-caption")


def show(app, view):
    app.page.get_by_role("radio", name=view, exact=True).click()


@pytest.mark.slow
def test_the_graph_grows_and_a_node_names_its_solutions(app):
    app.open(f"{RUN}&problem=maf1&generation=1")
    expect(app.scene("gas")).to_contain_text("Generation 1 of 40")
    sizes = []
    for generation in (1, 3, 30):
        app.seek("gas", generation)
        sizes.append(app.plot("gas").evaluate(COUNT, "Nodes"))
        expect(caption(app, "gas")).to_contain_text(f"{sizes[-1]} nodes")
    assert sizes[0] < sizes[1] < sizes[2] <= 30
    app.page.wait_for_url("**generation=30*")
    app.settle()
    node = app.click_point("gas", "Nodes")
    app.expect_text(f"Node {node} has")
    app.expect_text("It becomes reference vector")


@pytest.mark.slow
def test_the_other_views_of_one_run(app):
    app.open(f"{RUN}&problem=zdt3&n_var=4&generation=40&view=slow&signal=7")
    expect(app.scene("signals")).to_have_attribute("data-drawn", "7")
    expect(caption(app, "signals")).to_contain_text("wins")
    app.scene("signals").get_by_role("button", name="Step forward").click()
    app.page.wait_for_url("**signal=8*")

    show(app, "Classic or modified")
    expect(caption(app, "rivals")).to_contain_text("Modified:")
    show(app, "Reference vectors")
    app.expect_text("of the uniform ones meet the true front")
    show(app, "Stage two")
    app.page.get_by_role("button", name="Go to the switch, generation 37").click()
    expect(app.scene("surface")).to_have_attribute("data-drawn", "37")
    expect(caption(app, "surface")).to_contain_text("off the neural front")
    expect(app.scene("surface").locator(".scene-curves")).to_contain_text("stage two")


def test_another_algorithms_run_is_only_observed(app):
    app.open(
        "/neural-gas?algorithm=age-moea-ii&problem=zdt1&pop_size=20&generations=9&generation=9"
    )
    app.expect_text("Observer only")
    expect(caption(app, "gas")).to_contain_text("nodes")
