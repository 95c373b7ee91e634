"""Debian's Firefox and WebKit, which Playwright cannot drive, through the WebDriver protocols."""

import json
import os
import re
import shutil
import socket
import subprocess
import time
import urllib.request
from contextlib import ExitStack, contextmanager, suppress

import psutil
from websockets.sync.client import connect

PATIENCE_SECONDS = 90
# Firefox would call its makers for settings. With no name lookup and no proxy it can reach nobody.
_STAY_HERE = {"network.dns.disabled": True, "network.trr.mode": 5, "network.proxy.type": 0}


def wait_for(ask, what):
    """The first true answer."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while time.monotonic() < deadline:
        if answer := ask():
            return answer
        time.sleep(0.2)
    raise AssertionError(f"Waited in vain for {what}.")


@contextmanager
def _on_a_screen(folder, *command):
    """Run a program under Xvfb, with `folder` as its home, and yield the file of its output."""
    log, env = folder / "browser.log", {"HOME": str(folder), "LIBGL_ALWAYS_SOFTWARE": "1"}
    xvfb = "xvfb-run", "--auto-servernum", "--server-args=-screen 0 1280x900x24"
    with log.open("w") as output:
        process = psutil.Popen(
            [*xvfb, *command], env=os.environ | env, stdout=output, stderr=subprocess.STDOUT
        )
    try:
        yield log
    finally:
        family = [*process.children(recursive=True), process]
        for each in family:
            with suppress(psutil.NoSuchProcess):
                each.terminate()
        psutil.wait_procs(family, timeout=5)


class Browser(ExitStack):
    """A subclass has the `program` that it needs, and `open`, `evaluate` and `act`."""

    program = ""

    @classmethod
    def missing(cls):
        return [name for name in (cls.program, "xvfb-run") if shutil.which(name) is None]

    def mouse(self, *actions):
        self.act([{"type": "pointer", "id": "mouse", "actions": actions}])

    def hover(self, x, y):
        self.mouse({"type": "pointerMove", "x": round(x), "y": round(y)})

    def click(self):
        self.mouse({"type": "pointerDown", "button": 0}, {"type": "pointerUp", "button": 0})


class Firefox(Browser):
    """Through WebDriver BiDi, which it speaks itself."""

    program = "firefox-esr"

    def start(self, folder):
        lines = [f"user_pref({json.dumps(k)}, {json.dumps(v)});" for k, v in _STAY_HERE.items()]
        (folder / "user.js").write_text("\n".join(lines))
        options = "--profile", folder, "--no-remote", "--remote-debugging-port", "0"
        log = self.enter_context(_on_a_screen(folder, self.program, *options))
        address = wait_for(lambda: re.search(r"ws://\S+", log.read_text()), "Firefox")[0]
        self._socket = self.enter_context(connect(f"{address}/session", proxy=None))
        self._ask("session.new", capabilities={})
        self._tab = {"context": self._ask("browsingContext.create", type="tab")["context"]}
        size = {"width": 1280, "height": 720}
        self._ask("browsingContext.setViewport", **self._tab, viewport=size)

    def _ask(self, method, **parameters):
        self._socket.send(json.dumps({"id": 1, "method": method, "params": parameters}))
        reply = json.loads(self._socket.recv(PATIENCE_SECONDS))
        assert reply["type"] == "success", reply
        return reply["result"]

    def open(self, url):
        self._ask("browsingContext.navigate", **self._tab, url=url, wait="complete")

    def evaluate(self, expression):
        script = f"JSON.stringify(({expression}) ?? null)"
        reply = self._ask(
            "script.evaluate", expression=script, target=self._tab, awaitPromise=False
        )
        assert reply["type"] == "success", reply
        return json.loads(reply["result"]["value"])

    def act(self, actions):
        self._ask("input.performActions", **self._tab, actions=actions)


class WebKit(Browser):
    """Through classic WebDriver."""

    program = "WebKitWebDriver"

    def start(self, folder):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        self.enter_context(_on_a_screen(folder, self.program, f"--port={port}"))
        self._url = f"http://127.0.0.1:{port}/session"

        def is_listening():
            with socket.socket() as client:
                return client.connect_ex(("127.0.0.1", port)) == 0

        wait_for(is_listening, "WebKit's driver")
        self._url += "/" + self._ask("", capabilities={})["sessionId"]
        self._ask("/window/rect", width=1280, height=800)

    def _ask(self, path, **parameters):
        body = json.dumps(parameters).encode()
        with urllib.request.urlopen(self._url + path, body, PATIENCE_SECONDS) as reply:
            return json.load(reply)["value"]

    def open(self, url):
        self._ask("/url", url=url)

    def evaluate(self, expression):
        return self._ask("/execute/sync", script=f"return ({expression}) ?? null", args=[])

    def act(self, actions):
        self._ask("/actions", actions=actions)
