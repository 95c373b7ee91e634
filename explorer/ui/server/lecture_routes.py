"""How a follower's browser hears of the lecturer's next step, and hands in a prediction."""

import asyncio

from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from explorer.errors import InputError
from explorer.ui.server.services import services
from explorer.ui.server.visitors import HOST

LEADING = "/explorer/leading"
_GLANCE_SECONDS, _GLANCES = 0.2, 15  # three seconds, since a stopping server waits for them


async def lecture(request: Request) -> Response:
    visitor_id = services().authenticator.visitor_of(request.cookies) or ""
    if request.method == "POST":
        return _predict(request, visitor_id)
    shown = services().lecture
    for _ in range(_GLANCES):
        changed = str(shown.version) != request.query_params.get("after")
        if changed:
            break
        await asyncio.sleep(_GLANCE_SECONDS)
    headers = {"Cache-Control": "no-store", "X-Prediction": str(shown.prediction_of(visitor_id))}
    if not changed:
        return Response(status_code=204, headers=headers)
    headers["Content-Encoding"] = "gzip"
    return Response(shown.packed, media_type="application/json", headers=headers)


def who_leads(visitor_id: str | None) -> str:
    """A text that changes when this visitor's pages must run again."""
    is_led, leader = services().lecture.is_led, services().leader
    return f"{leader.tab} {leader.has_left}" if is_led and visitor_id == HOST else str(is_led)


async def leading(request: Request) -> Response:
    visitor_id = services().authenticator.visitor_of(request.cookies)
    return PlainTextResponse(who_leads(visitor_id), headers={"Cache-Control": "no-store"})


def _predict(request: Request, visitor_id: str) -> Response:
    key, option = (request.query_params.get(name, "") for name in ("question", "option"))
    try:
        if visitor_id == HOST or not (option.isdecimal() and len(option) < 4):
            raise InputError("Only a guest predicts, by an option's number.")
        services().lecture.predict(visitor_id, key, int(option))
    except InputError as error:
        return PlainTextResponse(str(error), 409)
    return Response(status_code=204)
