"""What a page shows can be read: its numbers, whose they are, and its first view."""

import pytest

import explorer
from explorer.ui.server.visitors import HOST
from tests.ui.visiting import new_session, visit


@pytest.fixture(scope="module")
def saved(services):
    run = explorer.run("age-moea-ii", "dtlz2", pop_size=40, generations=60)
    return f"saved={services.visitors.seen(HOST).library.keep(run, 'sphere').id}&generation=60"


def test_the_run_page_says_whose_each_p_is(services, saved):
    text = visit(new_session(), services, "run", saved)
    assert "fitted to the whole front afterwards" in text
    assert "AGE-MOEA-II itself selected with: p = " in text


def test_aspiration_levels_move_in_round_steps_and_hide_rounding_errors(services, saved):
    app = new_session()
    visit(app, services, "geometry", f"{saved}&view=trade-offs&pick=aspiration")
    levels = [each.proto for each in app.number_input if each.label in ("f1", "f2", "f3")]
    assert [level.step for level in levels] == [0.05] * 3
    assert {level.format for level in levels} == {"%.5g"}


def test_neural_gas_looks_down_on_maf7_and_its_nodes_leave_the_edges_free(services):
    run = explorer.run("age-moea-ii", "maf7", pop_size=100, generations=60)
    card, app = services.visitors.seen(HOST).library.keep(run, "pieces"), new_session()
    visit(app, services, "neural-gas", f"saved={card.id}")
    animation = app.session_state["animation.gas"].animation
    eye = animation.base_figure().layout.scene.camera.eye
    assert eye.z > max(eye.x, eye.y)
    nodes = next(trace for trace in animation.frame(59).traces if trace["name"] == "Nodes")
    assert len(nodes["x"]) >= 50
    assert nodes["marker"]["size"] < 5.2
