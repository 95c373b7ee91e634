import pytest

from explorer.ui.server import services as shared
from explorer.ui.server.settings import ServerSettings


@pytest.fixture(scope="module")
def services(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PARETO_EXPLORER_HOME", str(tmp_path_factory.mktemp("home")))
        patch.setattr(ServerSettings, "published", lambda: ServerSettings(workers=1))
        shared.services.cache_clear()
        services = shared.services()
    yield services
    services.close()
    shared.services.cache_clear()
