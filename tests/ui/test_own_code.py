"""A user's rule in the app: it runs in workers alone, and its parameters stand in the address."""

import os
import pickle

import pytest

import explorer
from explorer.execution.own_algorithms import OwnAlgorithms
from explorer.runs.spec import RunSpec
from explorer.ui.server import services as shared
from explorer.ui.server.settings import ServerSettings
from explorer.ui.server.visitors import HOST
from tests.oracles import lp_front
from tests.ui.visiting import new_session, visit

RULE = """import os, pathlib
import helper
here = pathlib.Path(__file__).parent
(here / f"{os.getpid()}.pid").touch()

def rule(F, n, state, theta=2.0, depth=3):
    (here / f"{os.getpid()}.pid").touch()
    if (here / "crash").exists():
        os._exit(3)
    state["calls"] = state.get("calls", 0) + 1
    return F[:, (helper.COLUMN + state["calls"]) % 2].argsort()[:n]
"""
RUN = "algorithm=python:rule&problem=zdt1&pop_size=8&generations=6"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("code")
    (folder / "mine.py").write_text(RULE)
    (folder / "helper.py").write_text("COLUMN = 0")
    return folder


@pytest.fixture(scope="module")
def services(folder):
    settings = ServerSettings(workers=1, python_algorithms=(f"{folder}/mine.py:rule",))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PARETO_EXPLORER_HOME", str(folder / "home"))
        patch.setattr(ServerSettings, "published", lambda: settings)
        shared.services.cache_clear()
        services = shared.services()
    yield services
    services.close()
    shared.services.cache_clear()


def opened(services, address=RUN):
    app = new_session()
    visit(app, services, "run", address)
    app.session_state["current"].subscription.live.wait()
    return app


def test_parameters_come_from_the_address_and_the_form(services):
    app = opened(services, f"{RUN}&theta=5&algorithm.depth=4")
    spec = app.session_state["current"].subscription.live.run.spec
    assert spec.changed_parameters == {"theta": 5, "depth": 4}
    fields = {field.label: field for field in app.sidebar.number_input}
    assert (fields["theta"].value, fields["depth"].value) == (5, 4)
    fields["depth"].set_value(3)
    next(button for button in app.sidebar.button if button.label == "Run").click().run()
    assert app.query_params["theta"] == "5.0"
    assert "algorithm.depth" not in app.query_params


def test_neither_the_file_nor_the_rule_runs_in_the_server(services, folder, monkeypatch):
    app = opened(services)
    assert "8 survive under both" in visit(app, services, "selection", "view=what-if&rule=own")
    assert "same survivors in all 6" in visit(app, services, "selection", "view=diff&rule=own")
    assert "findings in 6" in visit(app, services, "selection", "view=checks")
    visit(app, services, "selection", "view=branch&more=2&rule=own")
    assert "best possible" in visit(app, services, "selection", "view=run")
    front = explorer.read_front("\n".join(f"{x},{y}" for x, y in lp_front(2, 2, 12)).encode())
    monkeypatch.setattr(services.visitors.seen(HOST), "front", front)
    thinning = "source=upload&thin=python:rule&view=what-if&rule=own"
    assert "6 survive under both" in visit(app, services, "selection", thinning)
    ran_in = {int(file.stem) for file in folder.glob("*.pid")}
    assert ran_in
    assert os.getpid() not in ran_in


def test_the_code_that_ran_outlives_an_edit_and_a_crash_ends_only_a_worker(services, folder):
    app = opened(services)
    (folder / "helper.py").write_text("COLUMN = 1")
    assert "same survivors" in visit(app, services, "selection", "view=diff&rule=own")
    assert "other survivors" in visit(app, services, "selection", "view=diff&rule=python:rule")
    (folder / "crash").touch()
    assert "exit status 3" in visit(app, services, "selection", "view=what-if&rule=own")
    (folder / "helper.py").write_text("import os; os._exit(4)")
    with pytest.raises(explorer.InputError, match=r"Cannot load mine.py:rule.*exit status 4"):
        services.manager.own_algorithms.entry("rule")


def test_a_stand_in_for_a_pymoo_algorithm_has_its_size_and_becomes_it_in_a_worker(tmp_path):
    (path := tmp_path / "theirs.py").write_text(
        "from pymoo.algorithms.moo.nsga2 import NSGA2\nsmall = NSGA2(pop_size=6)"
    )
    entry = OwnAlgorithms([f"{path}:small"]).entry("small")
    spec = RunSpec.plan(entry, explorer.get_problem("zdt1").spec, generations=2)
    assert spec.pop_size == 6
    sent = pickle.loads(pickle.dumps(entry))
    assert spec == explorer.run(sent, "zdt1", generations=2).spec
    for held_by_the_server in (entry, pickle.loads(pickle.dumps(sent))):
        with pytest.raises(RuntimeError, match="in a worker only"):
            explorer.run(held_by_the_server, "zdt1", generations=2)
