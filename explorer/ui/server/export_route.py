"""Exporting what a browser shows. A worker draws a figure, within a guest's limits."""

import asyncio
from contextlib import suppress
from copy import copy
from functools import partial

import orjson
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import HTMLResponse, PlainTextResponse, Response

from explorer.errors import InputError
from explorer.figures.animation.base import to_json
from explorer.ui.server import tasks
from explorer.ui.server.services import services
from explorer.ui.server.slides import view_as_html
from explorer.ui.server.workers import WorkerCall

_MOST_BYTES = 8 * 10**6
_GLANCE_SECONDS, _PATIENCE_SECONDS = 0.1, 30
_EXPIRED = "This view has expired. Reload the page."


async def export(request: Request) -> Response:
    visitor_id, body = services().authenticator.visitor_of(request.cookies) or "", bytearray()
    async for piece in request.stream():
        body += piece
        if len(body) > _MOST_BYTES:
            return PlainTextResponse(f"A figure may have up to {_MOST_BYTES // 10**6} MB.", 413)
    if token := request.query_params.get("screen"):
        return await _whole_view(visitor_id, token, bytes(body))
    stills = None
    if token := request.query_params.get("animation"):
        if (animation := services().animations.get((visitor_id, token))) is None:
            return PlainTextResponse(_EXPIRED, 404)
        stills = await run_in_threadpool(lambda: to_json(animation.stills()))
    who = services().visitors.seen(visitor_id)
    with WorkerCall(services().pool, who, tasks.exported, bytes(body), stills) as call:
        while not (call.job.ended.is_set() or await request.is_disconnected()):
            await asyncio.sleep(_GLANCE_SECONDS)
    try:
        return Response(call.result("The export"), media_type="application/octet-stream")
    except InputError as error:
        return PlainTextResponse(str(error), 422)


async def _whole_view(visitor_id: str, token: str, body: bytes) -> Response:
    if (screen := services().screens.get((visitor_id, token))) is None:
        return PlainTextResponse(_EXPIRED, 404)
    adjustments = None
    with suppress(orjson.JSONDecodeError):
        adjustments = orjson.loads(body)
    if not isinstance(adjustments, dict):
        return PlainTextResponse("The request must be a JSON object, by picture.", 400)
    for _ in range(int(_PATIENCE_SECONDS / _GLANCE_SECONDS)):
        if screen.is_whole.is_set():
            whole = copy(screen)  # the page may run again meanwhile
            try:
                page = await services().drawing.run(partial(view_as_html, whole, adjustments))
            except InputError as error:
                return PlainTextResponse(str(error), 422)
            return HTMLResponse(page, headers={"Content-Disposition": "attachment"})
        await asyncio.sleep(_GLANCE_SECONDS)
    return PlainTextResponse("The page is still being drawn. Try again when it is.", 409)
