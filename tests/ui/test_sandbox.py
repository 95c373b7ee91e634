"""The Sandbox as a source of the four pages, and a table's names on Selection."""

import json

import pytest

import explorer
from explorer.ui.server.visitors import HOST
from tests.oracles import some_slow
from tests.ui.visiting import check_figure, new_session, visit

ALL_LAYERS = "show=fronts,why,hv,igd,weight,fit,geodesic"
TABLE = "name,cost,mass\nA,1,9\nB,2,6\nC,3,5\nD,6,2.5\nE,9,1\nF,4,8\nG,7,5\nH,8,8\n"
VIEWS = {
    "selection": ["steps", "what-if"],
    "geometry": ["shape", "trade-offs", "surface", "reference"],
    "distances": ["two", "field", "pairs", "matters"],
    "neural-gas": ["growth", "slow", "vectors"],
}


def sent(app, scene):
    scenes = (json.loads(each.proto.json) for each in app.get("bidi_component"))
    return next(each for each in scenes if each["name"] == scene)


def sentences(app):
    picture = json.loads(sent(app, "sandbox")["picture"])
    check_figure(json.dumps(picture["figure"]))
    return " ".join(" ".join(parts) for parts in picture["sentences"])


@pytest.mark.parametrize("preset", some_slow(["fronts", "three"], "fronts"))
def test_it_is_a_source_for_every_view(services, preset):
    app = new_session()
    for page, views in VIEWS.items():
        start = f"source=sandbox&preset={preset}&chosen=F"
        visit(app, services, page, f"{start}&view=move&{ALL_LAYERS}", healthy=True)
        assert "not shown" not in sentences(app)
        for view in views:
            text = visit(app, services, page, f"{start}&view={view}", healthy=True)
            assert "#" not in text, (page, view)


def test_controls_change_the_address_and_the_points_follow_to_the_next_page(services):
    app = new_session()
    visit(app, services, "selection", "source=sandbox&at=P:1,9;Q:4,4;R:9,1;S:5,5&keep=2")
    assert "keeps P, R." in sentences(app)
    app.slider(key="sandbox.Places").set_value(3).run()
    assert "keeps P, Q, R." in sentences(app)
    assert app.query_params["keep"] == "3"
    visit(app, services, "geometry", "")
    assert "Front 2: S." in sentences(app)
    assert app.query_params["at"] == "P:1,9;Q:4,4;R:9,1;S:5,5"
    assert "p = 3.00" in visit(app, services, "geometry", "source=sandbox&true_p=3")


def test_a_bad_setting_is_named_and_the_points_stay(services):
    app, address = new_session(), "source=sandbox&preset=fronts&weight=7&thin=moea/d"
    assert "weight=7, not a number" in visit(
        app, services, "selection", address, good_address=False
    )
    assert "MOEA/D cannot judge this pool" in sentences(app)


def test_a_pasted_table_keeps_its_names_and_its_dominated_points(services, monkeypatch):
    app = new_session()
    visit(app, services, "selection", "source=sandbox&show=fronts")
    app.text_area(key="sandbox.text").set_value(TABLE.replace("H,", "Last,"))
    next(each for each in app.button if each.label == "Take these points").click().run()
    assert "Front 2: F, G. Front 3: Last." in sentences(app)
    assert app.query_params["titles"] == "cost,mass"

    monkeypatch.setattr(services.visitors.seen(HOST), "front", explorer.read_front(TABLE))
    visit(app, services, "selection", "source=upload&keep=4")
    table = app.dataframe[0].value
    assert list(table["name"]) == list("ABCDEFGH")
    assert list(table["front"]) == [1, 1, 1, 1, 1, 2, 2, 3]
    frame = json.loads(sent(app, "selection")["animation"])["frames"][0]
    texts = [trace["text"] for trace in frame["traces"] if trace.get("mode") == "text"]
    assert {text.strip()[0] for each in texts for text in each} >= set("ABCDEFGH")
