"""What all sessions of one server share."""

import threading
from functools import cache
from pathlib import Path
from weakref import WeakValueDictionary

import streamlit as st

from explorer.execution.manager import RunManager
from explorer.figures.animation.base import Animation
from explorer.files.server_inbox import Handover
from explorer.ui.server.auth import Authenticator
from explorer.ui.server.lecture import Lecture
from explorer.ui.server.pacing import Turns
from explorer.ui.server.settings import ServerSettings
from explorer.ui.server.visitors import HOST, Visitor, Visitors
from explorer.ui.server.workers import server_pool


class Services:
    """`animations` holds an animation, by (visitor, token), for as long as a session shows it."""

    def __init__(self, settings: ServerSettings) -> None:
        self.settings = settings
        self.pool = server_pool(settings.workers, settings.shared)
        self.pool.allowance_of = lambda owner: self.visitors.allowance_of(owner)
        self.lecture = Lecture()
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

    def close(self) -> None:
        self.pool.close()
        server_pool.cache_clear()
        self.visitors.sweep(everyone=True)


@cache
def services() -> Services:
    return Services(ServerSettings.published())


def handover() -> Handover | None:
    """What `open` or `explorer.show` handed over. It is the host's alone."""
    folder = services().settings.handover
    return Handover(Path(folder)) if folder and visitor().is_host else None


def visitor() -> Visitor:
    """Whoever this session belongs to."""
    visitor_id = services().authenticator.visitor_of(st.context.cookies)
    if visitor_id is None:
        st.error("This server needs its access code. Open the full link you were given.")
        st.stop()
    return services().visitors.seen(visitor_id)
