"""A browser that does not draw: it speaks Streamlit's protocol and fetches animations."""

import http.client
import json
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

_PATIENCE = 120  # seconds
_POLL, _FILM_POLL = 1.0, 0.15  # those of the progress bar and of the scene


class Visitor:
    """`faults` collects the errors that the pages showed."""

    def __init__(self, join_link: str) -> None:
        self._address, _, path = join_link.removeprefix("http://").partition("/")
        self._cookie = self._query = self._last_animation = ""
        self._cookie = self._get(f"/{path}")[1]
        self.faults: list[str] = []
        self._socket = connect(
            f"ws://{self._address}/_stcore/stream",
            additional_headers={"Cookie": self._cookie},
            proxy=None,
            max_size=None,
            open_timeout=_PATIENCE,
            ping_interval=None,
        )

    def leave(self) -> None:
        self._socket.close()

    def first_picture(self, query: str) -> dict[str, Any]:
        """Open the Run page, and return its animation as soon as that arrives with a frame."""
        self._query, deadline = query, time.monotonic() + _PATIENCE
        self._rerun()
        while time.monotonic() < deadline:
            element = self._receive(_PATIENCE).delta.new_element
            animation = json.loads(element.bidi_component.json or "{}").get("animation")
            if animation and animation != self._last_animation:
                self._last_animation = animation
                return json.loads(animation)
        raise TimeoutError(f"No picture came for {query}.")

    def watch(self, animation: dict[str, Any]) -> None:
        """Fetch every frame and the curves, and keep the progress bar going, as a browser does."""
        with ThreadPoolExecutor(2) as pool:
            fetches = (
                pool.submit(self._fetch_frames, animation),
                pool.submit(self._fetch_curves, animation),
            )
            fragment, due = "", time.monotonic() + _POLL
            while not all(fetch.done() for fetch in fetches):
                with suppress(TimeoutError):
                    message = self._receive(_POLL / 4)
                    if message.delta.new_element.HasField("progress"):
                        fragment = message.delta.fragment_id
                if fragment and time.monotonic() > due:
                    self._rerun(fragment)
                    fragment, due = "", time.monotonic() + _POLL
        for fetch in fetches:
            fetch.result()

    def _fetch_frames(self, animation: dict[str, Any]) -> None:
        start, deadline = 1, time.monotonic() + _PATIENCE
        while start < animation["planned"] and time.monotonic() < deadline:
            reply = json.loads(self._get(f"{animation['url']}/frames?start={start}&count=20")[0])
            start += len(reply["frames"])
            if start == reply["length"]:
                time.sleep(_FILM_POLL)
        if start < animation["planned"]:
            self.faults.append(f"Only {start} frames came.")

    def _fetch_curves(self, animation: dict[str, Any]) -> None:
        deadline = time.monotonic() + _PATIENCE
        while time.monotonic() < deadline:
            time.sleep(2 * _FILM_POLL)
            if json.loads(self._get(f"{animation['url']}/curves")[0])["final"]:
                return
        self.faults.append("The curves never ended.")

    def _receive(self, seconds: float) -> ForwardMsg:
        message = ForwardMsg.FromString(self._socket.recv(seconds))
        element = message.delta.new_element
        if element.HasField("exception") or element.HasField("alert"):
            self.faults.append(element.alert.body or element.exception.message)
        return message

    def _rerun(self, fragment: str = "") -> None:
        message = BackMsg()
        message.rerun_script.query_string, message.rerun_script.fragment_id = self._query, fragment
        message.rerun_script.is_auto_rerun = bool(fragment)
        self._socket.send(message.SerializeToString())

    def _get(self, path: str) -> tuple[bytes, str]:
        with closing(http.client.HTTPConnection(self._address, timeout=_PATIENCE)) as connection:
            connection.request("GET", path, headers={"Cookie": self._cookie})
            response = connection.getresponse()
            if response.status >= 400:
                raise RuntimeError(f"{path} gave status {response.status}.")
            return response.read(), response.getheader("Set-Cookie", "").partition(";")[0]
