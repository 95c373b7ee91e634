"""The Shapes view with a front of the user's, and the runs on that front."""

import explorer
from explorer.runs.query import to_query
from explorer.studies.shapes.plan import OWN_FRONT
from explorer.ui.server.visitors import HOST
from explorer.ui.views.compare import shapes
from tests.analysis.planted import sample
from tests.oracles import quick_run
from tests.ui.visiting import new_session, visit


def front_of(count):
    return explorer.read_front(
        "\n".join(",".join(map(str, f)) for f in sample("sphere", count)).encode()
    )


def test_a_users_front_is_a_further_column_unless_it_is_too_small(services, monkeypatch):
    host, menu = services.visitors.seen(HOST), {"nsga-ii": "NSGA-II", "age-moea-ii": "AGE-MOEA-II"}
    monkeypatch.setattr(shapes, "algorithm_menu", lambda: menu)
    monkeypatch.setattr(host, "front", front_of(20))
    app = new_session()
    assert "needs at least 32" in visit(app, services, "compare", "view=shapes&own=1")
    host.front = front_of(60)
    visit(app, services, "compare", "view=shapes&own=1")
    host.kept["own front"].wait()
    assert "comes first" in visit(app, services, "compare", "view=shapes&own=1")
    assert any(
        f'"rule", "{OWN_FRONT}", "sphere"' in each.proto.json for each in app.get("bidi_component")
    )


def test_the_address_of_a_run_on_a_front_opens_once_that_front_is_loaded(services, monkeypatch):
    front = front_of(40)
    spec = quick_run("age-moea", explorer.problem_from_front(front)).spec
    address, app = "&".join(map("=".join, to_query(spec).items())), new_session()
    assert "You do not have this run's front" in visit(
        app, services, "run", address, good_address=False
    )
    monkeypatch.setattr(services.visitors.seen(HOST), "front", front)
    app = new_session()
    visit(app, services, "run", address)
    assert app.session_state["current"].subscription.live.run.spec == spec
