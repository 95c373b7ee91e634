"""Importing the core takes seconds. The server listens meanwhile, so the browser loads too."""

import asyncio
import gc
import signal
import threading
from concurrent.futures import Future
from importlib import import_module
from typing import TYPE_CHECKING

from starlette.routing import Route, Router
from starlette.types import ASGIApp, Receive, Scope, Send

from explorer.execution.worker import YOUNG_OBJECTS

if TYPE_CHECKING:
    from explorer.ui.server.services import Services


class Loading:
    """No page runs before it has ended: two threads can each see a half-imported library."""

    def __init__(self) -> None:
        self._services: Future[Services] = Future()
        self._router = Router()

    def start(self) -> None:
        self._services.set_running_or_notify_cancel()  # a request that gives up cannot cancel it
        threading.Thread(target=self._load, name="loading").start()

    def _load(self) -> None:
        try:
            from explorer.ui.server.routes import routes
            from explorer.ui.server.services import services
            from explorer.ui.server.warm_up import warm_up

            import_module("pandas")  # plotly would use one that a page has begun to import
            self._router, shared = Router(routes()), services()
            gc.freeze()  # what was imported stays, and need not be looked through again
            gc.set_threshold(YOUNG_OBJECTS)
            gc.enable()
            if shared.settings.warm_up:
                warm_up(shared.pool, shared.first_picture)
        except BaseException as error:
            self._services.set_exception(error)
            signal.raise_signal(signal.SIGINT)  # the server stops, and `close` raises the error
        else:
            self._services.set_result(shared)

    async def services(self) -> "Services":
        return await asyncio.wrap_future(self._services)

    def close(self) -> None:
        if self._services.running() or self._services.done():
            self._services.result().close()

    def route(self) -> Route:
        """It stands for all of `routes`."""
        return Route("/explorer/{rest:path}", self)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        await self.services()
        await self._router(scope, receive, send)


class HoldSessions:
    """Middleware that keeps a browser's session waiting until the core is loaded."""

    def __init__(self, app: ASGIApp, loading: Loading) -> None:
        self._app, self._loading = app, loading

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket":
            await self._loading.services()
        await self._app(scope, receive, send)
