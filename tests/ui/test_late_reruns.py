"""Which of a browser's requests reach Streamlit while the page changes."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from explorer.ui.server.late_reruns import LateRerunMiddleware

END = {"type": "websocket.disconnect"}
REPLIES = {"started": "new_session", "found": "navigation"}


def message(kind, page):
    if kind in REPLIES:
        return ForwardMsg(**{REPLIES[kind]: {"page_script_hash": page}}).SerializeToString()
    more = {
        "click": {},
        "timer": {"fragment_id": "progress"},
        "scene": {"widget_states": {"widgets": [{"id": "scene", "json_trigger_value": "[{}]"}]}},
    }
    return BackMsg(rerun_script={"page_script_hash": page, **more[kind]}).SerializeToString()


def dropped(story):
    """Of steps such as "click:run", the requests that the app does not receive."""
    waiting, lost = [], []

    async def receive():
        return waiting.pop(0)

    async def send(sent):
        pass

    async def app(scope, receive, send):
        for step in story.split():
            sent = {"type": "websocket.receive", "bytes": message(*step.split(":"))}
            if step.startswith(tuple(REPLIES)):
                await send(sent)
                continue
            waiting[:] = [sent, END]
            if await receive() is END:
                lost.append(step)

    connection = LateRerunMiddleware(app)({"type": "websocket"}, receive, send)
    with ThreadPoolExecutor(1) as thread:  # after a browser test, Playwright's loop holds this one
        thread.submit(asyncio.run, connection).result()
    return lost


@pytest.mark.parametrize(
    ("story", "lost"),
    [
        ("timer:run scene:run", []),
        ("click:data timer:run scene:run started:data scene:data", ["timer:run", "scene:run"]),
        ("click:data started:run timer:run", ["timer:run"]),
        ("click:data click:run scene:run", []),
        ("click:data started:data started:run scene:run scene:data", ["scene:data"]),
    ],
)
def test_only_what_comes_from_a_page_that_was_left_is_dropped(story, lost):
    assert dropped(f"click: started:entry found:run {story}") == lost
