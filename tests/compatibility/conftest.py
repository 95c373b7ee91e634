import shutil

import pytest

from explorer.runs import spec
from tests.compatibility.release import EXPECTED, RELEASE


@pytest.fixture
def released_home(data_home):
    """A data folder as the release left it."""
    return shutil.copytree(RELEASE / "home", data_home)


@pytest.fixture
def released_libraries(monkeypatch):
    """Today's Pareto Explorer beside the libraries of then, whose versions are part of a key."""
    ours = {spec.PACKAGE: spec.installed_versions()[spec.PACKAGE]}
    assert ours.items() - EXPECTED["versions"].items()
    monkeypatch.setattr(spec, "_versions", lambda: tuple((EXPECTED["versions"] | ours).items()))
