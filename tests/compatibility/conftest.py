import shutil

import pytest

from explorer.runs import spec


@pytest.fixture
def released_home(release, data_home):
    """A data folder as the release left it."""
    return shutil.copytree(release.folder / "home", data_home)


@pytest.fixture
def released_libraries(release, monkeypatch):
    """Today's Pareto Explorer beside the libraries of then, whose versions are part of a key."""
    ours = {spec.PACKAGE: spec.installed_versions()[spec.PACKAGE]}
    theirs = release.expected["versions"]
    assert ours.items() - theirs.items()
    monkeypatch.setattr(spec, "_versions", lambda: tuple((theirs | ours).items()))
