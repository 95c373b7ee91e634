"""Exporting the figure that a browser shows. A worker draws it, within a guest's limits."""

import asyncio

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from explorer.errors import InputError
from explorer.figures.animation.base import to_json
from explorer.ui.server import tasks
from explorer.ui.server.services import services
from explorer.ui.server.workers import WorkerCall

_MOST_BYTES = 8 * 10**6
_GLANCE_SECONDS = 0.1


async def export(request: Request) -> Response:
    visitor_id, body = services().authenticator.visitor_of(request.cookies) or "", bytearray()
    async for piece in request.stream():
        body += piece
        if len(body) > _MOST_BYTES:
            return PlainTextResponse(f"A figure may have up to {_MOST_BYTES // 10**6} MB.", 413)
    stills = None
    if token := request.query_params.get("animation"):
        if (animation := services().animations.get((visitor_id, token))) is None:
            return PlainTextResponse("This view has expired. Reload the page.", 404)
        stills = await run_in_threadpool(lambda: to_json(animation.stills()))
    who = services().visitors.seen(visitor_id)
    with WorkerCall(services().pool, who, tasks.exported, bytes(body), stills) as call:
        while not (call.job.ended.is_set() or await request.is_disconnected()):
            await asyncio.sleep(_GLANCE_SECONDS)
    try:
        return Response(call.result("The export"), media_type="application/octet-stream")
    except InputError as error:
        return PlainTextResponse(str(error), 422)
