"""A browser that does not draw: it speaks Streamlit's protocol and fetches animations."""

import gzip
import http.client
import json
import secrets
import time
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from typing import Any
from urllib.parse import urlencode

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import connect

_PATIENCE = 120  # seconds
_FILM_POLL = 0.15  # that of the scene


class Visitor:
    """`faults` collects the errors that the pages showed."""

    def __init__(self, join_link: str) -> None:
        self._address, _, path = join_link.removeprefix("http://").partition("/")
        self._cookie = self._query = self._page = self._last_animation = self._session = ""
        self._page_hash = ""
        self.elements: list[Any] = []
        self._cookie = self._get(f"/{path}")[1]
        self.faults: list[str] = []
        self._socket = connect(
            f"ws://{self._address}/_stcore/stream",
            additional_headers={"Cookie": self._cookie},
            proxy=None,
            max_size=None,
            max_queue=None,  # or one who is not reading would miss the server's pings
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

    def open(
        self, page: str, query: str = "", *widgets: WidgetState, seconds: float = _PATIENCE
    ) -> None:
        """Run a page to its end, or for so many seconds. `elements` is what it has shown."""
        self._page, self._query, self.elements = page, query, []
        self._rerun(widgets=widgets)
        deadline, begun = time.monotonic() + seconds, False
        with suppress(TimeoutError):
            while True:
                message = self._receive(max(deadline - time.monotonic(), 0))
                begun |= message.HasField("new_session")
                self._session = message.new_session.initialize.session_id or self._session
                self.elements.append(message.delta.new_element)
                ended = message.HasField("script_finished")
                if begun and ended and message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY:
                    return

    def press(self, label: str) -> None:
        """Click a button of the open page, or turn a switch on."""
        for element in reversed(self.elements):
            if element.button.label == label:
                state = WidgetState(id=element.button.id, trigger_value=True)
            elif element.checkbox.label == label:
                state = WidgetState(id=element.checkbox.id, bool_value=True)
            else:
                continue
            return self.open(self._page, self._query, state)
        raise LookupError(f"The page has no {label!r}.")

    def next_slide(self, version: int) -> dict[str, Any] | None:
        """As a follower. None if the lecturer stays on that version for a while."""
        packed = self._get(f"/explorer/lecture?after={version}")[0]
        return json.loads(gzip.decompress(packed)) if packed else None

    def predict(self, question: str, option: int) -> None:
        self._get(
            f"/explorer/lecture?{urlencode({'question': question, 'option': option})}", "POST"
        )

    def move(self, edit: dict[str, Any]) -> dict[str, Any] | None:
        """The open Sandbox's picture after an edit. None if a later move has overtaken it."""
        sent = (json.loads(each.bidi_component.json or "{}") for each in reversed(self.elements))
        url = next(each["url"] for each in sent if each.get("name") == "sandbox")
        answer = self._get(f"/{url}", "POST", json.dumps([edit]))[0]
        return json.loads(answer) if answer else None

    def upload(self, label: str, name: str, data: bytes, seconds: float = _PATIENCE) -> None:
        """Put a file into the open page's control with this label."""
        control = next(e.file_uploader for e in self.elements if e.file_uploader.label == label)
        token, file_id = self._get("/_stcore/health")[1], secrets.token_hex(8)
        part = f'--part\r\nContent-Disposition: form-data; name="f"; filename="{name}"\r\n\r\n'
        headers = {
            "Cookie": f"{self._cookie}; {token}",
            "X-Xsrftoken": token.partition("=")[2].strip('"'),
            "Content-Type": "multipart/form-data; boundary=part",
        }
        body = part.encode() + data + b"\r\n--part--\r\n"
        with closing(http.client.HTTPConnection(self._address, timeout=_PATIENCE)) as connection:
            connection.request(
                "PUT", f"/_stcore/upload_file/{self._session}/{file_id}", body, headers
            )
            if (status := connection.getresponse().status) >= 400:
                raise RuntimeError(f"The upload of {name} gave status {status}.")
        state = WidgetState(id=control.id)
        state.file_uploader_state_value.uploaded_file_info.add(
            file_id=file_id, name=name, size=len(data)
        )
        self.open(self._page, self._query, state, seconds=seconds)

    def watch(self, animation: dict[str, Any]) -> None:
        """Fetch every frame and the curves, and keep the progress bar going, as a browser does.

        It ends when the page has said what shape the front has, which comes last.
        """
        with ThreadPoolExecutor(2) as pool:
            fetches = (
                pool.submit(self._fetch_frames, animation),
                pool.submit(self._fetch_curves, animation),
            )
            fragment, interval, due, described = "", 0.0, time.monotonic(), False
            while not (described and all(fetch.done() for fetch in fetches)):
                if time.monotonic() > due + _PATIENCE:
                    raise TimeoutError("The page never described the front.")
                with suppress(TimeoutError):
                    message = self._receive(_FILM_POLL)
                    described |= (
                        "The front of generation" in message.delta.new_element.markdown.body
                    )
                    if (timer := message.auto_rerun).fragment_id:
                        fragment, interval = timer.fragment_id, timer.interval
                        due = time.monotonic() + interval
                    elif message.delta.new_element.HasField("metric"):
                        fragment = ""  # the run has ended, and its progress bar is gone
                if fragment and time.monotonic() > due:
                    self._rerun(fragment)
                    due = time.monotonic() + interval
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
        if message.HasField("page_info_changed"):
            self._query = message.page_info_changed.query_string
        if message.HasField("navigation"):
            pages = {p.page_script_hash: p.url_pathname for p in message.navigation.app_pages}
            self._page_hash = message.navigation.page_script_hash
            self._page = pages[self._page_hash]
        return message

    def _rerun(self, fragment: str = "", widgets: Iterable[WidgetState] = ()) -> None:
        message = BackMsg()
        message.rerun_script.query_string, message.rerun_script.fragment_id = self._query, fragment
        message.rerun_script.page_name = self._page
        message.rerun_script.page_script_hash = self._page_hash if fragment else ""
        message.rerun_script.widget_states.widgets.extend(widgets)
        message.rerun_script.is_auto_rerun = bool(fragment)
        self._socket.send(message.SerializeToString())

    def _get(self, path: str, method: str = "GET", body: str | None = None) -> tuple[bytes, str]:
        with closing(http.client.HTTPConnection(self._address, timeout=_PATIENCE)) as connection:
            connection.request(method, path, body, headers={"Cookie": self._cookie})
            response = connection.getresponse()
            if response.status >= 400:
                raise RuntimeError(f"{path} gave status {response.status}.")
            return response.read(), response.getheader("Set-Cookie", "").partition(";")[0]
