"""`explorer.show`: the app in a process of its own, which ends with the caller's."""

import atexit
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
import time
import webbrowser
from functools import cache
from pathlib import Path
from typing import Any

from pymoo.core.result import Result

from explorer.errors import InputError
from explorer.files.formats.optuna_study import is_study
from explorer.files.logs import to_run
from explorer.files.reader import as_front
from explorer.files.server_inbox import Handover
from explorer.runs.record import Run

_START_SECONDS, _STOP_SECONDS = 180, 15
_LOCK = threading.Lock()


def show(x: Any, *, browser: bool = True, public_url: str = "", port: int | None = None) -> str:
    """Open the app on a run, a front, an array of objectives, a pymoo Result or an Optuna Study.

    It returns the address as soon as the app answers. The server listens on loopback only, serves
    every later call too, and ends with this process, however that ends.

    Where the browser is on another machine, as with JupyterHub or Colab, `public_url` is the
    address of the proxy to `port`. In it `{port}` stands for the port, by default a free one.
    """
    if port is not None and not (isinstance(port, int) and 0 < port < 2**16):
        raise InputError(f"port must be a whole number from 1 to 65535, not {port!r}.")
    if isinstance(x, Result) and not x.history:
        x = x.F
    shown = to_run(x) if isinstance(x, Run | Result) or is_study(x) else as_front(x)
    with _LOCK:
        server = next((each for each in _started()[::-1] if each.serves(public_url, port)), None)
        if server is None:
            _started().append(server := _Server(public_url, port))
    handover = server.handover
    page = handover.put_run(shown) if isinstance(shown, Run) else handover.put_front(shown)
    address = server.url + page
    if browser:
        webbrowser.open(address)
    return address


class _Server:
    def __init__(self, public_url: str, port: int | None) -> None:
        folder = Path(tempfile.mkdtemp(prefix="pareto-explorer-shown-"))
        self.handover, log = Handover(folder), folder / "server.log"
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = port or probe.getsockname()[1]
        self.url = self._filled(public_url or "http://127.0.0.1:{port}")
        arguments = map(str, (self.port, folder, os.getpid(), public_url and self.url))
        command = [sys.executable, "-m", "explorer.ui.server.attached", *arguments]
        with log.open("wb") as output:
            # A session of its own, or interrupting a notebook's cell would end it.
            self.process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )
        atexit.register(self.stop)
        deadline = time.monotonic() + _START_SECONDS
        while not self._answers():
            if self.process.poll() is not None or time.monotonic() > deadline:
                said = log.read_text(errors="replace")[-500:] if log.exists() else ""
                self.stop()
                raise InputError(f"The app's server did not start. {said}")
            time.sleep(0.1)

    def serves(self, public_url: str, port: int | None) -> bool:
        """Whether it is still running, at whatever of the two was asked for."""
        is_there = not public_url or self._filled(public_url) == self.url
        return is_there and port in (None, self.port) and self.process.poll() is None

    def _filled(self, url: str) -> str:
        return url.replace("{port}", str(self.port)).rstrip("/") + "/"

    def _answers(self) -> bool:
        """Its announcement comes first, as until then the port may be another program's."""
        log = self.handover.folder / "server.log"
        if not log.exists() or f"is at {self.url}".encode() not in log.read_bytes():
            return False
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def stop(self) -> None:
        self.process.terminate()
        try:
            self.process.wait(_STOP_SECONDS)
        except subprocess.TimeoutExpired:
            self.process.kill()
        shutil.rmtree(self.handover.folder, ignore_errors=True)


@cache
def _started() -> list[_Server]:
    return []
