"""The picture while a point is dragged, past Streamlit. Nothing changes until it is dropped."""

import asyncio
import json
import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial, reduce
from types import MappingProxyType
from typing import Any

from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from explorer.algorithms.decision import Decision
from explorer.algorithms.interface import AlgorithmEntry
from explorer.analysis.sandbox import outcome
from explorer.analysis.sandbox.edits import edited
from explorer.analysis.sandbox.state import Sandbox
from explorer.errors import InputError
from explorer.figures.animation.base import to_json
from explorer.figures.common.space import Space
from explorer.figures.selection.sandbox import picture
from explorer.ui.server.services import services
from explorer.ui.server.workers import WorkerCall

MOVES = "explorer/moves"
_MOST_BYTES = 500_000
_MOST_IN_SERVER = MappingProxyType({2: 200, 3: 50})  # points, by the number of objectives
_GLANCE_SECONDS = 0.005


@dataclass(eq=False)
class Movable:
    """The Sandbox as a page shows it. `entry` is None if it shows no selection."""

    sandbox: Sandbox
    space: Space
    entry: AlgorithmEntry | None
    moves: int = 0

    @property
    def needs_worker(self) -> bool:
        """A user's code never runs in the server, nor does a selection that could hold it up."""
        count, n_obj = self.sandbox.F.shape
        is_large = count > _MOST_IN_SERVER.get(n_obj, 0)
        return self.entry is not None and (is_large or bool(self.entry.digest))

    def decide(
        self, sandbox: Sandbox, call: Callable[..., Decision]
    ) -> Decision | InputError | None:
        """A rule that fails is shown as such, beside points that can still be moved."""
        try:
            return call(outcome.decision, sandbox, self.entry) if self.entry else None
        except InputError as error:
            return error


async def move(request: Request) -> Response:
    """The body is a list of edits. A move that a later one overtakes gets an empty answer."""
    visitor_id, body = services().authenticator.visitor_of(request.cookies) or "", bytearray()
    async for piece in request.stream():
        body += piece
        if len(body) > _MOST_BYTES:
            return PlainTextResponse("That is too much for one move.", 413)
    shown = services().movables.get((visitor_id, request.path_params["token"]))
    if shown is None:
        return PlainTextResponse("This view has expired. Reload the page.", 404)
    shown.moves = number = shown.moves + 1

    def is_overtaken() -> bool:
        return shown.moves != number

    try:
        sandbox = reduce(edited, _edits(body), shown.sandbox)
    except InputError as error:
        return PlainTextResponse(str(error), 422)
    if not shown.needs_worker:
        answer = partial(_answer, shown, sandbox, operator.call, is_overtaken)
        return await services().drawing.run(answer)
    who = services().visitors.seen(visitor_id)
    with WorkerCall(services().pool, who, outcome.decision, sandbox, shown.entry) as call:
        while not (call.job.ended.is_set() or is_overtaken() or await request.is_disconnected()):
            await asyncio.sleep(_GLANCE_SECONDS)
    answer = partial(_answer, shown, sandbox, lambda *_: call.result("The rule"), is_overtaken)
    return await services().drawing.run(answer)


def _edits(body: bytearray) -> list[Any]:
    try:
        edits = json.loads(body)
    except (ValueError, RecursionError):
        edits = None
    if not isinstance(edits, list) or len(edits) > 100:
        raise InputError("A move is a list of up to 100 edits.")
    return edits


def _answer(
    shown: Movable,
    sandbox: Sandbox,
    call: Callable[..., Decision],
    is_overtaken: Callable[[], bool],
) -> Response:
    if is_overtaken():
        return Response(status_code=204)
    body = to_json(picture(sandbox, shown.space, shown.decide(sandbox, call)))
    return Response(body, media_type="application/json", headers={"Content-Encoding": "identity"})
