from pathlib import Path

import pytest
from hypothesis import settings

from explorer.execution.own_algorithms import sample_rule
from explorer.problems.rebuild import rebuild
from explorer.runs.engine import execute

LONGEST = "test_random_moves"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of reference material beside the checkout. Tests that need it skip without it."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("the reference material in ../shared is absent")
    return folder


@pytest.fixture(autouse=True)
def data_home(tmp_path, monkeypatch):
    """No test touches the user's own library."""
    monkeypatch.setenv("PARETO_EXPLORER_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """In parallel, a file stays together, and the browser tests start first and share a server.

    The longest of them comes last of all, for the process that would otherwise be idle.
    """

    def group_of(item):
        shares_server = item.path.parent.name == "browser" and item.path.stem != LONGEST
        return "browser" if shares_server else item.path.stem

    items.sort(key=lambda item: (group_of(item) != "browser", item.path.stem == LONGEST))
    for item in items:
        item.add_marker(pytest.mark.xdist_group(group_of(item)))


@pytest.fixture(scope="session")
def finished_run():
    runs = {}

    def finished(spec):
        if spec.key not in runs:
            runs[spec.key] = execute(spec, rebuild(spec.problem), sample_rule(spec.algorithm))
        return runs[spec.key]

    return finished
