"""What every request passes first: the names that the server answers to, and a proxy's prefix."""

from urllib.parse import quote, urlsplit

from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse, RedirectResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from explorer.page_names import PAGES
from explorer.ui.server.settings import ServerSettings, is_loopback

_FOREIGN = (
    "This Pareto Explorer server does not answer to that address. Behind a proxy, start it with "
    "--public-url and the address that browsers use."
)


def _host_in(address: str) -> str:
    try:
        return urlsplit(address).hostname or ""
    except ValueError:
        return ""


class AddressMiddleware:
    """Any web page can have its own name point at loopback, so the Host header must be one of ours.

    A foreign Origin is refused here too. Streamlit would first ask an outside service for this
    machine's address.
    """

    def __init__(self, app: ASGIApp, settings: ServerSettings) -> None:
        self._app, self._shared = app, settings.shared
        self._public = _host_in(settings.public_url)
        self._prefix = urlsplit(settings.public_url).path.rstrip("/")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self._app(scope, receive, send)
        elif self._accepts(Headers(scope=scope)):
            answer = (scope["type"] == "http" and self._slash_redirect(scope)) or self._app
            await answer(self._without_prefix(scope), receive, send)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close", "code": 1008})
        else:
            await PlainTextResponse(_FOREIGN, 403)(scope, receive, send)

    def _accepts(self, headers: Headers) -> bool:
        host, origin = headers.get("host", ""), headers.get("origin")
        name = _host_in(f"//{host}")
        if not (name and (self._shared or is_loopback(name) or name == self._public)):
            return False
        if origin is None or origin in (f"http://{host}", f"https://{host}"):
            return True
        return _host_in(origin) in {"localhost", "127.0.0.1", self._public} - {""}

    def _slash_redirect(self, scope: Scope) -> RedirectResponse | None:
        """The app's root ends in a slash, and no other address does.

        Streamlit's own redirect would lead outside a proxy's prefix.
        """
        path = self._without_prefix(scope)["path"]
        if path != "/" and path.endswith("/"):
            target = f"{self._prefix}/{quote(path.strip('/'))}"
        elif scope["path"] == self._prefix and path[1:] not in dict(PAGES):
            target = f"{self._prefix}/"
        else:
            return None
        query = scope["query_string"].decode("latin-1")
        return RedirectResponse(f"{target}?{query}" if query else target)

    def _without_prefix(self, scope: Scope) -> Scope:
        """Some proxies take the prefix off, and some do not."""
        if not (self._prefix and scope["path"].startswith(f"{self._prefix}/")):
            return scope
        path = scope["path"].removeprefix(self._prefix)
        return {**scope, "path": path, "raw_path": path.encode()}
