"""Who gets into a shared server: the link's code buys a signed cookie, and nothing else gets in."""

import hmac
import secrets
from collections.abc import Callable, Mapping

from starlette.requests import HTTPConnection
from starlette.responses import HTMLResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from explorer.ui.server.settings import ServerSettings
from explorer.ui.server.visitors import HOST

REFUSAL = (
    "This Pareto Explorer server needs its access code, which may have changed. Scan the "
    "lecturer's QR code again, or open the full link that you are given."
)
_REFUSAL_PAGE = (
    '<!doctype html><meta name="viewport" content="width=device-width"><title>Pareto Explorer'
    f'</title><p style="font: 1.3rem/1.4 sans-serif; max-width: 30em; margin: 2em">{REFUSAL}'
)


class Authenticator:
    """Knows who a cookie belongs to. A server that is not shared has only its host."""

    def __init__(self, settings: ServerSettings) -> None:
        self._settings = settings
        self._secret = settings.host_code.encode()  # so a cookie holds for as long as the codes
        # Cookies ignore ports, so two servers on one machine need different names.
        self.cookie_name = f"pareto-explorer-{self._sign('cookie name')[:8]}"

    def visitor_of(self, cookies: Mapping[str, str]) -> str | None:
        if not self._settings.shared:
            return HOST
        cookie = cookies.get(self.cookie_name, "")
        visitor_id = cookie.partition(".")[0]
        return visitor_id if _same(cookie, self.cookie_for(visitor_id)) else None

    def admit(self, code: str, known_as: str | None) -> str | None:
        """Who someone is after showing a code. Using the join link again changes nobody."""
        if _same(code, self._settings.host_code):
            return HOST
        if _same(code.lower(), self._settings.join_code):
            return known_as or secrets.token_hex(12)
        return known_as

    def cookie_for(self, visitor_id: str) -> str:
        return f"{visitor_id}.{self._sign(visitor_id)}"

    def _sign(self, text: str) -> str:
        return hmac.digest(self._secret, text.encode(), "sha256").hex()


def _same(given: str, expected: str) -> bool:
    return hmac.compare_digest(given.encode(), expected.encode())


class AuthMiddleware:
    """Middleware in front of every page, websocket, upload and data route."""

    def __init__(
        self, app: ASGIApp, authenticator: Authenticator, on_visit: Callable[[str], object]
    ) -> None:
        self._app, self._authenticator, self._on_visit = app, authenticator, on_visit

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self._app(scope, receive, send)
            return
        connection = HTTPConnection(scope)
        visitor_id = self._authenticator.visitor_of(connection.cookies)
        code = connection.query_params.get("code")
        if scope["type"] == "http" and code is not None:
            await self._welcome(connection, self._authenticator.admit(code, visitor_id))(
                scope, receive, send
            )
        elif visitor_id is not None:
            self._on_visit(visitor_id)
            await self._app(scope, receive, send)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close", "code": 1008})
        else:
            await HTMLResponse(_REFUSAL_PAGE, 403)(scope, receive, send)

    def _welcome(self, connection: HTTPConnection, visitor_id: str | None) -> Response:
        if visitor_id is None:
            return HTMLResponse(_REFUSAL_PAGE, 403)
        url = connection.url.remove_query_params("code")
        # Relative, like the cookie's path, so that both hold under a proxy's prefix.
        here = f"./{url.path.rpartition('/')[2]}" + (f"?{url.query}" if url.query else "")
        response = RedirectResponse(here, 303)
        response.set_cookie(
            self._authenticator.cookie_name,
            self._authenticator.cookie_for(visitor_id),
            path=None,
            httponly=True,
        )
        return response
