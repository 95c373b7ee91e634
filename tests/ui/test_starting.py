"""The server answers a browser's first requests while it is still importing the core."""

import gzip
import re
import sys
import urllib.error
import urllib.request
from concurrent.futures import ThreadPoolExecutor, wait

import pytest
from websockets.sync.client import connect

from explorer.figures.animation.bundle import plotly_script
from tests.server import serving

# The command, with an import of pandas that waits for the file `go`, and fails if it says so.
HELD_UP = """
import pathlib, sys, time
class Hold:
    def find_spec(self, name, *_):
        while name == "pandas" and not pathlib.Path("go").exists():
            time.sleep(0.05)
        if name == "pandas" and pathlib.Path("fail").exists():
            raise ImportError("pandas is broken")
sys.meta_path.insert(0, Hold())
from explorer.cli import main
sys.exit(main())
"""


def fetch(url, **headers):
    try:
        with urllib.request.urlopen(urllib.request.Request(url, headers=headers)) as reply:
            return reply.status, reply.read()
    except urllib.error.HTTPError as error:
        return error.code, error.read()


def open_session(url):
    with connect(f"{url.replace('http', 'ws')}/_stcore/stream", open_timeout=120):
        return True


def test_the_page_and_its_scripts_come_at_once_and_all_else_waits_for_the_core(tmp_path):
    held_up = serving(tmp_path, command=(sys.executable, "-c", HELD_UP))
    with held_up as server, ThreadPoolExecutor() as browser:
        try:
            session = browser.submit(open_session, server.url)
            curves = browser.submit(fetch, f"{server.url}/explorer/films/none/curves")
            page = fetch(f"{server.url}/geometry")[1].decode()
            assert "explorer/plotly.min.js" in page
            first_script = re.search(r'src="\.(/static/js/.+?)"', page)[1]
            assert b"import" in fetch(server.url + first_script)[1]
            assert fetch(f"{server.url}/static/js/../../__init__.py")[0] == 400
            plotly = fetch(f"{server.url}/explorer/plotly.min.js", **{"Accept-Encoding": "gzip"})[1]
            assert plotly == plotly_script().read_bytes()
            assert not wait([session, curves], timeout=0.3).done
        finally:
            (tmp_path / "go").touch()
        assert session.result()
        assert curves.result() == (404, b"this view has expired. Reload the page.")


def test_a_core_that_cannot_be_imported_ends_the_command(tmp_path):
    with serving(tmp_path, command=(sys.executable, "-c", HELD_UP)) as server:
        (tmp_path / "fail").touch()
        (tmp_path / "go").touch()
        assert server.process.wait(120) == 1
    assert server.log.read_text().endswith("ImportError: pandas is broken\n")


@pytest.mark.slow
def test_behind_a_proxy_plotly_is_compressed(tmp_path):
    with serving(tmp_path, "--public-url", "https://hub.example.org/app/") as server:
        packed = fetch(f"{server.url}/app/explorer/plotly.min.js", **{"Accept-Encoding": "gzip"})[1]
    assert gzip.decompress(packed) == plotly_script().read_bytes()
