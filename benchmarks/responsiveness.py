"""How soon a warm server answers a page change, a click and Run, with real Chromium driving it.

The server's answer is timed at a loopback relay, from the browser's message to the last byte of
the reply. Drawing is timed apart: without a graphics card it says little about a user's machine.
"""

import socket
import statistics
import tempfile
import threading
import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from benchmarks.classroom import wait_until_warm
from benchmarks.report import Report
from explorer.page_names import PAGES
from tests.browser.driving import App, launch
from tests.server import serving

SEEDS = (1, 2, 3)
CLICKS = {
    "Run": ("run", "First front"),
    "Distances": ("paths", "Points"),
    "Selection": ("selection", "Dropped"),
}
_PING_BYTES = 20


class Relay:
    """Passes a browser's connections on to the server, and times what crosses the websocket."""

    def __init__(self, port: int) -> None:
        self._port, self._listener = port, socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self._listener.getsockname()[1]}"
        self.asked: list[float] = []
        self.answered: list[float] = []
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self) -> None:
        while True:
            browser = self._listener.accept()[0]
            threading.Thread(target=self._join, args=(browser,), daemon=True).start()

    def _join(self, browser: socket.socket) -> None:
        with browser, socket.create_connection(("127.0.0.1", self._port)) as server:
            timed = b"/_stcore/stream" in browser.recv(4096, socket.MSG_PEEK)
            back = server, browser, self.answered if timed else []
            threading.Thread(target=self._pump, args=back, daemon=True).start()
            self._pump(browser, server, self.asked if timed else [])

    @staticmethod
    def _pump(source: socket.socket, sink: socket.socket, times: list[float]) -> None:
        with suppress(OSError):
            sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while data := source.recv(2**20):
                if len(data) > _PING_BYTES:
                    times.append(time.monotonic())
                sink.sendall(data)
            sink.shutdown(socket.SHUT_RDWR)

    def seconds_for(self, app: App, action: Callable[[], object]) -> float:
        """From the browser's last request to the end of the answer."""
        self.asked.clear()
        action()
        for _ in range(600):
            app.page.wait_for_timeout(100)
            if self.asked and self.asked[-1] < self.answered[-1] < time.monotonic() - 1:
                break
        app.settle()
        app.page.wait_for_timeout(300)
        return self.answered[-1] - self.asked[-1]


def tour(app: App, relay: Relay, seed: int, times: dict[str, list[float]]) -> None:
    """Every page and view once, on a run that this server has not seen, so nothing is cached."""
    app.open(f"/lessons?problem=dtlz2&seed={seed}&generation=200")
    for _, title in PAGES:
        times[f"page: {title}"].append(relay.seconds_for(app, partial(app.go, title)))
        if title in CLICKS:
            click = partial(app.click_point, *CLICKS[title])
            times[f"click a point: {title}"].append(relay.seconds_for(app, click))
        tabs = app.page.get_by_role("radiogroup", name="View").get_by_role("radio")
        for tab in tabs.all()[1:]:
            times[f"view: {title}, {tab.inner_text()}"].append(relay.seconds_for(app, tab.click))


def press_run(app: App, seed: int) -> float:
    """Seconds from pressing Run until the new run's first frames are drawn."""
    app.open("/?problem=dtlz2&generation=200")
    expect(app.scene("run")).to_have_attribute("data-drawn", "200")
    app.page.get_by_role("spinbutton", name="Seed").fill(str(seed))
    app.page.keyboard.press("Enter")
    app.page.wait_for_timeout(2000)
    start = time.monotonic()
    app.page.get_by_test_id("stSidebar").get_by_role("button", name="Run").click()
    app.page.wait_for_function("document.querySelector('.scene').dataset.drawn < 200")
    return time.monotonic() - start


def main() -> None:
    report, times = Report("A warm server, default run, median of three"), defaultdict(list)
    with (
        tempfile.TemporaryDirectory() as home,
        serving(Path(home)) as server,
        sync_playwright() as playwright,
    ):
        wait_until_warm(server)
        relay, browser = Relay(int(server.url.rpartition(":")[2])), launch(playwright)
        app = App(browser.new_page(viewport={"width": 1280, "height": 720}), relay.url)
        for seed in SEEDS:
            tour(app, relay, seed, times)
        pressed = statistics.median(press_run(app, 10 + seed) for seed in SEEDS)
    report.at_most("from pressing Run to the first picture, drawn", pressed, 2, " s")
    for what, seconds in times.items():
        report.at_most(what, 1e3 * statistics.median(seconds), 500, " ms")
    report.finish()


if __name__ == "__main__":
    main()
