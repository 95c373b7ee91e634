"""What was handed to the server, or made elsewhere, on the pages."""

import json
from dataclasses import replace

import explorer
from explorer.files.reader import as_front
from explorer.files.server_inbox import Handover
from explorer.ui.server.visitors import HOST
from tests.files.other_tools import pymoo_result
from tests.oracles import lp_front
from tests.ui.visiting import new_session, visit


def test_what_is_handed_over_opens_and_stays_out_of_the_library(services, monkeypatch, tmp_path):
    monkeypatch.setattr(services, "settings", replace(services.settings, handover=str(tmp_path)))
    handover, app = Handover(tmp_path), new_session()
    before = services.visitors.seen(HOST).library.cards()
    address = handover.put_run(explorer.to_run(pymoo_result()))
    assert "NSGA2 on ZDT1" in visit(app, services, "run", address.removeprefix("?"))
    address = handover.put_front(as_front(lp_front(3, 2, 30)))
    assert "p = 3.00" in visit(app, services, "data", address.partition("?")[2])
    assert services.visitors.seen(HOST).library.cards() == before


def test_a_log_races_a_saved_run_and_with_its_problem_our_algorithms(services):
    library, results = services.visitors.seen(HOST).library, [pymoo_result(seed=s) for s in (1, 2)]
    first, second = (
        library.keep(explorer.to_run(r, name=f"N{k}"), "log") for k, r in enumerate(results)
    )
    known = library.keep(explorer.to_run(results[0], problem="zdt1", name="N0"), "known")
    for query, rival in (
        (f"saved={first.id}&rival=saved:{second.id}", "N1"),
        (f"saved={known.id}&rival=age-moea-ii", "AGE-MOEA-II"),
    ):
        visit(app := new_session(), services, "compare", query)
        opening = json.loads(json.loads(app.get("bidi_component")[0].proto.json)["animation"])
        titles = str(opening["frames"][0]["layout"]["annotations"])
        assert "N0" in titles
        assert rival in titles
        assert opening["planned"] == 8
