"""Keeping a page that the user has left from running again.

Until the next page arrives, the browser goes on sending what the last page's timers and scenes
report. Streamlit would take each such request for a wish to go back there.
"""

from google.protobuf.message import DecodeError
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg


class LateRerunMiddleware:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket":
            tab = _Tab(receive, send)
            receive, send = tab.receive, tab.send
        await self._app(scope, receive, send)


class _Tab:
    """One browser tab's connection, and the hash of the page that it is on or is going to."""

    def __init__(self, receive: Receive, send: Send) -> None:
        self._receive, self._send = receive, send
        self._page, self._has_started = "", True

    async def receive(self) -> Message:
        while True:
            message = await self._receive()
            request = _rerun_request(message)
            if request is None:
                return message
            if not _is_from_a_part(request):
                self._page = request.page_script_hash
                self._has_started = not self._page  # a first request names no hash
                return message
            if self._page in ("", request.page_script_hash):
                return message

    async def send(self, message: Message) -> None:
        sent = ForwardMsg.FromString(message.get("bytes") or b"")
        # After a first request, only the second of these names the page itself.
        page = sent.new_session.page_script_hash or sent.navigation.page_script_hash
        # Once the page that was asked for has started, it may itself switch to another.
        if page and (self._has_started or page == self._page):
            self._page, self._has_started = page, True
        await self._send(message)


def _rerun_request(message: Message) -> ClientState | None:
    try:
        asked = BackMsg.FromString(message.get("bytes") or b"")
    except DecodeError:
        return None  # Streamlit reports it
    return asked.rerun_script if asked.HasField("rerun_script") else None


def _is_from_a_part(request: ClientState) -> bool:
    """Whether a fragment or a component sent it. Neither can ask for another page."""
    widgets = request.widget_states.widgets
    return bool(request.fragment_id) or any(each.json_trigger_value for each in widgets)
