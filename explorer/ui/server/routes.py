"""What the scene fetches past Streamlit: animations, moves, exports and the lecture."""

import asyncio
from collections.abc import Callable
from functools import partial
from typing import Any

from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from explorer.errors import InputError
from explorer.figures.animation.base import Animation, batch, to_json
from explorer.ui.server.export_route import export
from explorer.ui.server.lecture_routes import LEADING, leading, lecture
from explorer.ui.server.moves import MOVES, move
from explorer.ui.server.services import services

ANIMATIONS = "/explorer/films"
CODE = "/explorer/code"
_MOST_FRAMES = 50


def routes() -> list[Route]:
    return [
        Route("/explorer/export", export, methods=["POST"]),
        Route("/explorer/lecture", lecture, methods=["GET", "POST"]),
        Route(LEADING, leading),
        Route(f"/{MOVES}/{{token}}", move, methods=["POST"]),
        Route(CODE + "/{name}", _code_digest),
        Route(ANIMATIONS + "/{token}/frames", _frames),
        Route(ANIMATIONS + "/{token}/curves", _curves),
    ]


def _code_digest(request: Request) -> Response:
    """The browser asks every second, so that watching a file reruns no page."""
    own, name = services().manager.own_algorithms, request.path_params["name"]
    if name not in own:
        return PlainTextResponse("There is no such algorithm.", 404)
    return PlainTextResponse(own.digest(name), headers={"Cache-Control": "no-store"})


async def _frames(request: Request) -> Response:
    start, count = (request.query_params.get(name, "") for name in ("start", "count"))
    if not all(text.isdecimal() and len(text) < 10 for text in (start, count)):
        return PlainTextResponse("start and count must be whole numbers.", 400)
    services().first_picture.set()
    if (animation := _animation_of(request)) is not None:
        await _give_way(1, lambda: animation.growing and len(animation) <= int(start))
    wanted = partial(batch, start=int(start), count=min(int(count), _MOST_FRAMES))
    return await services().drawing.run(partial(_about_animation, request, wanted))


async def _curves(request: Request) -> Response:
    def latest(animation: Animation) -> dict[str, Any]:
        return dict(zip(("figure", "final"), animation.curves(), strict=True))

    if (animation := _animation_of(request)) is not None:
        await _give_way(10, lambda: animation.growing)
    return await services().drawing.run(partial(_about_animation, request, latest))


async def _give_way(seconds: int, is_early: Callable[[], bool]) -> None:
    """While others are queueing for their runs, a browser that asks too early waits a little."""
    for _ in range(4 * seconds):
        if not (services().pool.crowded and is_early()):
            return
        await asyncio.sleep(0.25)


def _animation_of(request: Request) -> Animation | None:
    visitor_id = services().authenticator.visitor_of(request.cookies) or ""
    return services().animations.get((visitor_id, request.path_params["token"]))


def _about_animation(request: Request, answer: Callable[[Animation], Any]) -> Response:
    animation = _animation_of(request)
    if animation is None:
        return PlainTextResponse("this view has expired. Reload the page.", 404)
    try:
        body = to_json(answer(animation))
    except InputError as error:
        return PlainTextResponse(str(error), 422)
    # Compressing floating-point numbers gains little, and would hold up the server's event loop.
    headers = {"Cache-Control": "no-store", "Content-Encoding": "identity"}
    return Response(body, media_type="application/json", headers=headers)
