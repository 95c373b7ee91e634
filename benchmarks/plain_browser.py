"""Chromium with no debugger listening to its page.

Under Playwright every request makes it work out a stack trace, which for plotly.js takes most of
a second, and a wait notices a picture up to a second after it has appeared.
"""

import json
import subprocess
import tempfile
import time
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from websockets.sync.client import ClientConnection, connect

from tests.browser.driving import FLAGS, chromium_path

_SETTLING_SECONDS = 4  # a new browser is busy with its own window
_PATIENCE_SECONDS = 300
_AS_PLAYWRIGHT = "--headless", "--no-sandbox", "--no-first-run", "--disable-extensions"


@contextmanager
def plain_tab() -> Iterator[Callable[..., Any]]:
    """A blank tab with an empty cache, as a function that sends it a DevTools command."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        own = "--remote-debugging-port=0", f"--user-data-dir={profile}", "about:blank"
        command = [chromium_path(), *_AS_PLAYWRIGHT, *FLAGS, *own]
        with subprocess.Popen(command, stderr=subprocess.DEVNULL) as browser:
            try:
                time.sleep(_SETTLING_SECONDS)
                with connect(_address_of_tab(Path(profile))) as tab:
                    size = {"width": 1366, "height": 768, "deviceScaleFactor": 1, "mobile": False}
                    _send(tab, "Emulation.setDeviceMetricsOverride", **size)
                    yield partial(_send, tab)
            finally:
                browser.terminate()


def _address_of_tab(profile: Path) -> str:
    port = (profile / "DevToolsActivePort").read_text().split()[0]
    with urllib.request.urlopen(f"http://127.0.0.1:{port}/json") as reply:
        tabs = [each for each in json.load(reply) if each["type"] == "page"]
    return tabs[0]["webSocketDebuggerUrl"]


def _send(tab: ClientConnection, method: str, **parameters: Any) -> Any:
    tab.send(json.dumps({"id": 1, "method": method, "params": parameters}))
    while "id" not in (reply := json.loads(tab.recv(_PATIENCE_SECONDS))):
        pass
    if "error" in reply or "exceptionDetails" in reply["result"]:
        raise RuntimeError(f"{method} failed: {reply}")
    return reply["result"]
