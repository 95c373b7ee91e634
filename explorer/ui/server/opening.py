"""What a browser fetches first: Streamlit's empty page, its scripts, and plotly.js.

Streamlit hands each file to a thread and back several times, which is slow beside a busy one.
"""

import asyncio
import gzip
from functools import cache
from pathlib import Path

import streamlit
from starlette.datastructures import Headers
from starlette.responses import HTMLResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from explorer.figures.animation.bundle import plotly_script, scene_script
from explorer.page_names import PAGES
from explorer.ui.server.settings import ServerSettings

_FRONT_END = Path(streamlit.__file__).with_name("static")
_PAGES = frozenset(["/", *(f"/{name}" for name, _ in PAGES)])
_PLOTLY = "/explorer/plotly.min.js"
_FOR_GOOD = "public, immutable, max-age=31536000"  # a script's name has a hash of its content
# Without a graphics card, the pulse of the placeholders takes the processor from the page itself.
_STILL = "<style>[data-testid$=Skeleton], .stAppSkeleton * { animation: none !important }</style>"


class OpeningMiddleware:
    """It needs nothing of the core, so it answers while that is being loaded."""

    def __init__(self, app: ASGIApp, settings: ServerSettings) -> None:
        self._app, self._over_a_network = app, settings.shared or bool(settings.public_url)
        self._scripts = {
            f"/static/js/{each.name}": each for each in _FRONT_END.glob("static/js/*.js")
        }

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        path = scope["path"] if scope.get("method") == "GET" else None
        answer = self._app
        if path in _PAGES:
            answer = HTMLResponse(_page(), headers={"Cache-Control": "no-cache"})
        elif path in self._scripts:
            answer = _script(self._scripts[path].read_bytes(), _FOR_GOOD)
        elif path == _PLOTLY:
            answer = await self._plotly_response(Headers(scope=scope))
        await answer(scope, receive, send)

    async def _plotly_response(self, asked: Headers) -> Response:
        keep = "private, max-age=3600"
        if not (self._over_a_network and "gzip" in asked.get("Accept-Encoding", "")):
            return _script(plotly_script().read_bytes(), keep)
        response = _script(await asyncio.to_thread(_packed_plotly), keep)
        response.headers["Content-Encoding"] = "gzip"
        return response


def _script(content: bytes, cache_control: str) -> Response:
    return Response(content, headers={"Cache-Control": cache_control}, media_type="text/javascript")


@cache
def _page() -> str:
    """With a script that loads plotly.js while the browser waits for the page's content."""
    page = (_FRONT_END / "index.html").read_text(encoding="utf-8")
    script = f'<script type="module">{scene_script("preload.js")}</script>'
    return page.replace("</head>", f"{script}{_STILL}</head>")


@cache
def _packed_plotly() -> bytes:
    """Compressed once, and not again for each visitor."""
    return gzip.compress(plotly_script().read_bytes(), 5)
