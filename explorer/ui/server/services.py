"""What all sessions of one server share."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING
from weakref import WeakValueDictionary

import streamlit as st

from explorer.execution.manager import RunManager
from explorer.figures.animation.base import Animation
from explorer.files.server_inbox import Handover
from explorer.ui.on_screen import Screen
from explorer.ui.server.auth import REFUSAL, Authenticator
from explorer.ui.server.class_file import ClassKeeper
from explorer.ui.server.leader import Leader
from explorer.ui.server.lecture import Lecture
from explorer.ui.server.lesson_exports import LessonExports
from explorer.ui.server.pacing import Turns
from explorer.ui.server.settings import ServerSettings
from explorer.ui.server.visitors import HOST, Loan, Visitor, Visitors
from explorer.ui.server.workers import server_pool

if TYPE_CHECKING:
    from explorer.ui.server.moves import Movable


class Services:
    """`animations` holds an animation, by (visitor, token), for as long as a session shows it.

    `screens` does the same for whole pages, and `movables` for the Sandbox.
    `loan` goes with the lecture's slide.
    """

    def __init__(self, settings: ServerSettings) -> None:
        self.settings = settings
        self.pool = server_pool(settings.workers, settings.shared)
        self.pool.allowance_of = lambda owner: self.visitors.allowance_of(owner)
        self._keeper = ClassKeeper(settings) if settings.class_file else None
        self.lecture = self._keeper.lecture if self._keeper else Lecture()
        self.leader, self.loan = Leader(), Loan()
        self.drawing = Turns()
        self.first_picture = threading.Event()
        self.authenticator = Authenticator(settings)
        self.visitors: Visitors = Visitors(
            60 * settings.visit_minutes, self.pool.stop_background_of
        )
        # Guests' runs stay out of the host's folder.
        cache = None if settings.shared else self.visitors.seen(HOST).library
        self.manager = RunManager(
            self.pool, cache, settings.python_problems, settings.python_algorithms
        )
        self.animations: WeakValueDictionary[tuple[str, str], Animation] = WeakValueDictionary()
        self.screens: WeakValueDictionary[tuple[str, str], Screen] = WeakValueDictionary()
        self.movables: WeakValueDictionary[tuple[str, str], Movable] = WeakValueDictionary()
        self.lesson_exports = LessonExports()

    def close(self) -> None:
        if self._keeper:
            self._keeper.close()
        self.lesson_exports.close()
        self.pool.close()
        server_pool.cache_clear()
        self.visitors.sweep(everyone=True)


@cache
def services() -> Services:
    return Services(ServerSettings.published())


@contextmanager
def own_services() -> Iterator[None]:
    """For a command that draws pages, and may have been started by a shared server."""
    ServerSettings(workers=1).publish()
    try:
        yield
    finally:
        services().close()
        services.cache_clear()


def handover() -> Handover | None:
    """What `open` or `explorer.show` handed over. It is the host's alone."""
    folder = services().settings.handover
    return Handover(Path(folder)) if folder and visitor().is_host else None


def visitor() -> Visitor:
    """Whoever this session belongs to."""
    visitor_id = services().authenticator.visitor_of(st.context.cookies)
    if visitor_id is None:
        st.error(REFUSAL)
        st.stop()
    return services().visitors.seen(visitor_id)
