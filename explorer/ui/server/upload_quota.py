"""A limit on the uploads that a guest's page has not yet taken, which Streamlit holds in memory."""

import re
from collections import Counter
from collections.abc import Callable

from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from streamlit.runtime import get_instance

from explorer.ui.server.auth import Authenticator
from explorer.ui.server.visitors import GUEST_UPLOAD_BYTES, HOST

_UPLOAD = re.compile(r"/_stcore/upload_file/([^/]+)/[^/]+")


def held_by_streamlit(session: str) -> int:
    files = get_instance().uploaded_file_mgr.file_storage.get(session, {})  # type: ignore[attr-defined]
    return sum(len(file.data) for file in list(files.values()))


class UploadQuotaMiddleware:
    def __init__(
        self,
        app: ASGIApp,
        authenticator: Authenticator,
        held: Callable[[str], int] = held_by_streamlit,
    ) -> None:
        self._app, self._authenticator, self._held = app, authenticator, held
        self._arriving: Counter[str] = Counter()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        upload = scope.get("method") == "PUT" and _UPLOAD.fullmatch(scope["path"])
        if not upload or self._authenticator.visitor_of(HTTPConnection(scope).cookies) == HOST:
            await self._app(scope, receive, send)
            return
        session, length = upload[1], HTTPConnection(scope).headers.get("content-length", "")
        size = int(length) if length.isdecimal() else GUEST_UPLOAD_BYTES
        if self._held(session) + self._arriving[session] + size > GUEST_UPLOAD_BYTES:
            refusal = f"A guest may upload {GUEST_UPLOAD_BYTES / 1e6:g} MB at a time."
            await PlainTextResponse(refusal, 413)(scope, receive, send)
            return
        self._arriving += Counter({session: size})
        try:
            await self._app(scope, receive, send)
        finally:
            self._arriving -= Counter({session: size})
