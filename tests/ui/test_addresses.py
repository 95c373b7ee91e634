"""Released addresses go on working, and no two things share a name in one."""

import ast
import json
from collections import Counter
from pathlib import Path

import pytest

import explorer
from explorer.algorithms.catalogue import ALGORITHMS
from explorer.filesystem import bundled
from explorer.geometry.lp.sandbox import SANDBOX
from explorer.page_names import is_control
from explorer.problems.catalogue import PROBLEMS
from explorer.runs import query
from explorer.ui.server.visitors import HOST
from tests.oracles import lp_front, some_slow
from tests.ui.visiting import new_session, visit

RUN = "algorithm=age-moea-ii&problem=dtlz2&pop_size=12&generations=12"
LINES = Path(__file__).with_name("released-addresses.txt").read_text().splitlines()
RELEASED = [line[1:].replace("RUN", RUN).split("?") for line in LINES if line.startswith("/")]
STUDY = 'algorithms = ["nsga2", "age"]\nproblems = "zdt1"\nseeds = 2\ngenerations = 2'


@pytest.fixture
def host(services, monkeypatch):
    host = services.visitors.seen(HOST)
    rows = "\n".join(",".join(map(str, row)) for row in lp_front(2, 3, 30))
    monkeypatch.setattr(host, "front", explorer.read_front(rows.encode()))
    (host.folder / "studies").mkdir(exist_ok=True)
    (host.folder / "studies" / "latest.toml").write_text(STUDY)
    return host


@pytest.mark.parametrize("page", some_slow(dict(RELEASED), "run", "geometry", "distances", "data"))
def test_released_addresses(services, host, page):
    for address in (address for name, address in RELEASED if name == page):
        app = new_session()
        app.session_state["address"] = {}
        visit(app, services, page, address)
        # A name that no control reads would be ignored without a word.
        names = {pair.partition("=")[0] for pair in address.split("&") if pair}
        assert names <= app.session_state["address"].keys(), address


def names_of_controls():
    """The literal names that pages give to `address.choice` and its like."""
    place = {"choice": 2, "choices": 2, "slider": 1, "toggle": 1, "number": 1, "incoming": 0}
    files = [*Path(explorer.__file__).parent.glob("ui/**/*.py"), *bundled("pages").glob("*.py")]
    for node in (node for file in files for node in ast.walk(ast.parse(file.read_text()))):
        match node:
            case ast.Call(ast.Attribute(ast.Name("address"), kind), arguments) if kind in place:
                if isinstance(name := arguments[place[kind]], ast.Constant):
                    yield name.value
            case ast.Call(ast.Attribute(ast.Name("address"), "write"), [ast.Dict(keys)]):
                yield from (key.value for key in keys if isinstance(key, ast.Constant))


def test_no_parameter_shares_its_name_with_a_control_or_with_another_part_of_a_run():
    released = {pair.partition("=")[0] for _, address in RELEASED for pair in address.split("&")}
    controls = set(names_of_controls())
    assert {"rays", "keep", "solution", "generation"} <= controls
    # The rest are given by a variable, as the players' frames are.
    controls |= {"view", "pass", "signal", "lesson", "lesson_step", *SANDBOX}
    assert [name for name in controls if not is_control(name)] == [], "Add to page_names.py."
    of_runs = {name.removeprefix("rival.") for name in released if name and not is_control(name)}
    assert of_runs <= set(query.NAMES)
    parameters = {each.name for entry in ALGORITHMS.values() for each in entry.parameters}
    options = {each.name for entry in PROBLEMS.values() for each in entry.options}
    assert parameters | options <= set(query.NAMES)
    assert [name for name, count in Counter([*query.NAMES, *controls]).items() if count > 1] == []


def test_layers_axes_and_rivals_parameters_come_back_from_the_address(services):
    app = new_session()
    visit(app, services, "run", f"{RUN}&n_obj=5&layers=true-front&axes_3d=5,2,4")
    (scene,) = app.get("bidi_component")
    sent = json.loads(scene.proto.json)
    layout, frame = json.loads(sent["figure"])["layout"], json.loads(sent["animation"])["frames"][0]
    assert [layout["scene"][f"{name}axis"]["title"]["text"] for name in "xyz"] == ["f5", "f2", "f4"]
    assert not {"Dropped", "New"} & {trace.get("name") for trace in frame["traces"]}
    app.sidebar.multiselect[0].set_value(["1", "2", "4"]).run()
    assert (app.query_params["axes_3d"], app.query_params["layers"]) == ("1,2,4", "true-front")

    visit(app, services, "compare", f"{RUN}&rival=nsga-ii&rival.eta_c=3")
    assert app.session_state["memo.rival.0"][1].live.run.spec.parameters["eta_c"] == 3
    app.number_input(key="rival.nsga-ii.pymoo.eta_m").set_value(7).run()
    assert (app.query_params["rival.eta_c"], app.query_params["rival.eta_m"]) == ("3.0", "7.0")
    assert "rival.eta_c=-1" in visit(app, services, "compare", "rival.eta_c=-1", good_address=False)


def test_a_quick_second_click_is_not_undone_by_the_address_that_it_carries(services):
    app = new_session()
    visit(app, services, "run", f"{RUN}&axes=steady")
    before = dict(app.query_params)
    for way in ("follow", "auto"):
        app.query_params = dict(before)  # the browser has not yet heard of the first click
        app.selectbox(key="Run.axes").set_value(way).run()
        assert app.selectbox(key="Run.axes").value == way


def test_a_familys_heading_stands_for_its_first_algorithm(services):
    app = new_session()
    menu = next(each for each in app.selectbox if each.label == "Algorithm")
    last = list(ALGORITHMS.values())[-1]
    first = next(name for name, entry in ALGORITHMS.items() if entry.family == last.family)
    assert menu.set_value(last.family).run().selectbox(key=menu.key).value == first
