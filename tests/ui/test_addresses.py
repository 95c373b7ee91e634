"""Released addresses go on working, and no two things share a name in one."""

import ast
from collections import Counter
from pathlib import Path

import pytest

import explorer
from explorer.algorithms.catalogue import ALGORITHMS
from explorer.filesystem import bundled
from explorer.problems.catalogue import PROBLEMS
from explorer.runs import query
from explorer.ui.server.visitors import HOST
from tests.oracles import lp_front
from tests.ui.visiting import new_session, visit

RUN = "algorithm=age-moea-ii&problem=dtlz2&pop_size=12&generations=12"
LINES = Path(__file__).with_name("released-addresses.txt").read_text().splitlines()
RELEASED = [line[1:].replace("RUN", RUN).split("?") for line in LINES if line.startswith("/")]
STUDY = 'algorithms = ["nsga2", "age"]\nproblems = "zdt1"\nseeds = 1\ngenerations = 2'


@pytest.fixture
def host(services, monkeypatch):
    host = services.visitors.seen(HOST)
    rows = "\n".join(",".join(map(str, row)) for row in lp_front(2, 3, 30))
    monkeypatch.setattr(host, "front", explorer.read_front(rows.encode()))
    (host.folder / "studies").mkdir(exist_ok=True)
    (host.folder / "studies" / "latest.toml").write_text(STUDY)
    return host


@pytest.mark.parametrize("page", dict(RELEASED))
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
    place = {"choice": 2, "choices": 2, "slider": 1, "toggle": 1, "text": 1, "incoming": 0}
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
    controls |= {"view", "pass", "signal", "lesson", "lesson_step"}
    assert released - controls - {""} <= set(query.NAMES)
    parameters = {each.name for entry in ALGORITHMS.values() for each in entry.parameters}
    options = {each.name for entry in PROBLEMS.values() for each in entry.options}
    assert parameters | options <= set(query.NAMES)
    assert [name for name, count in Counter([*query.NAMES, *controls]).items() if count > 1] == []
