"""The middleware, in front of a mock. No socket is opened."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urljoin

import pytest

from explorer.ui.server.addresses import AddressMiddleware
from explorer.ui.server.auth import Authenticator
from explorer.ui.server.settings import ServerSettings
from explorer.ui.server.upload_quota import UploadQuotaMiddleware
from explorer.ui.server.visitors import GUEST_UPLOAD_BYTES, HOST

OWN, SHARED = ServerSettings(), ServerSettings("join", "host")
PROXIED = ServerSettings(public_url="https://hub.test/user/a/")


def passed_on(make, kind="http", path="/", method="GET", **headers):
    """The path that reached the app, or else where it is sent, or the refusal's status or code."""
    seen = []

    async def app(scope, receive, send):
        seen.append(scope["path"])

    async def send(message):
        location = dict(message.get("headers", ())).get(b"location", b"").decode()
        seen.append(location or message.get("status") or message.get("code"))

    pairs = [
        (k.replace("_", "-").encode(), v.encode()) for k, v in headers.items() if v is not None
    ]
    path, _, query = path.partition("?")
    scope = {"type": kind, "path": path, "method": method, "headers": pairs}
    scope["query_string"] = query.encode()
    with ThreadPoolExecutor(1) as thread:  # Playwright may have a loop running in this one
        thread.submit(asyncio.run, make(app)(scope, None, send)).result()
    return seen[0]


CASES = [
    (OWN, "127.0.0.1:8501", None, True),
    (OWN, "localhost:9000", "http://localhost:9000", True),
    (OWN, "[::1]:8501", "http://[::1]:8501", True),
    (OWN, "other.test:8501", "http://other.test:8501", False),
    (OWN, "other.test", None, False),
    (OWN, "localhost.other.test", None, False),
    (OWN, None, None, False),
    (OWN, "[", None, False),
    (OWN, "127.0.0.1:8501", "http://other.test", False),
    (OWN, "127.0.0.1:8501", "null", False),
    (SHARED, "room.test:8501", "http://room.test:8501", True),
    (SHARED, "room.test:8501", "http://other.test", False),
    (PROXIED, "hub.test", "https://hub.test", True),
    (PROXIED, "127.0.0.1:8501", "https://hub.test", True),
    (PROXIED, "other.test", "https://other.test", False),
]


@pytest.mark.parametrize("kind", ["http", "websocket"])
@pytest.mark.parametrize(("settings", "host", "origin", "accepted"), CASES)
def test_only_our_names_are_answered(kind, settings, host, origin, accepted):
    outcome = passed_on(
        lambda app: AddressMiddleware(app, settings), kind, host=host, origin=origin
    )
    assert outcome == ("/" if accepted else 403 if kind == "http" else 1008)


def test_streamlit_looks_up_no_address_for_what_we_let_through(monkeypatch):
    from streamlit.web.server import server_util
    from streamlit.web.server.starlette.starlette_websocket import _is_origin_allowed

    lookups = []
    for name in ("get_internal_ip", "get_external_ip"):
        monkeypatch.setattr(server_util.net_util, name, lambda: lookups.append(1))
    monkeypatch.setattr(server_util, "allowlisted_origins", lambda: {PROXIED.public_url})
    assert all(_is_origin_allowed(origin, host) for _, host, origin, accepted in CASES if accepted)
    assert not lookups
    assert not _is_origin_allowed("http://other.test", "127.0.0.1:8501")
    assert lookups


@pytest.mark.parametrize("path", ["/user/a/geometry", "/geometry"])
def test_a_proxy_may_keep_its_prefix_or_take_it_off(path):
    assert (
        passed_on(lambda app: AddressMiddleware(app, PROXIED), path=path, host="hub.test")
        == "/geometry"
    )


@pytest.mark.parametrize(
    ("typed", "passed", "wanted"),
    [
        ("/user/a/geometry/?view=shape", "/geometry/?view=shape", "/user/a/geometry?view=shape"),
        ("/user/a/geometry//", "/user/a/geometry//", "/user/a/geometry"),
        ("/user/a?code=x", "/user/a?code=x", "/user/a/?code=x"),
    ],
)
def test_a_slash_too_many_or_too_few_stays_inside_the_prefix(typed, passed, wanted):
    target = passed_on(lambda app: AddressMiddleware(app, PROXIED), path=passed, host="hub.test")
    assert urljoin(f"https://hub.test{typed}", target) == f"https://hub.test{wanted}"


@pytest.mark.parametrize(
    ("who", "length", "accepted"),
    [("guest", "10", True), ("guest", "11", False), ("guest", None, False), (HOST, "11", True)],
)
def test_a_guests_waiting_uploads_are_limited(who, length, accepted):
    authenticator, path = Authenticator(SHARED), "/_stcore/upload_file/session/file"
    outcome = passed_on(
        lambda app: UploadQuotaMiddleware(app, authenticator, lambda _: GUEST_UPLOAD_BYTES - 10),
        path=path,
        method="PUT",
        cookie=f"{authenticator.cookie_name}={authenticator.cookie_for(who)}",
        content_length=length,
    )
    assert outcome == (path if accepted else 413)
