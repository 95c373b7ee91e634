"""What all sessions of one server share."""

from functools import cache
from pathlib import Path
from weakref import WeakValueDictionary

import streamlit as st

from explorer.execution.manager import RunManager
from explorer.execution.pool import WorkerPool
from explorer.figures.animation.base import Animation
from explorer.files.handover import Handover
from explorer.ui.server.auth import Authenticator
from explorer.ui.server.settings import ServerSettings
from explorer.ui.server.visitors import HOST, Visitor, Visitors


class Services:
    """`animations` holds an animation, by (visitor, token), for as long as a session shows it."""

    def __init__(self, settings: ServerSettings) -> None:
        self.settings = settings
        all_but_one = max(settings.workers - 1, 1)
        self.pool = WorkerPool(
            settings.workers,
            background_slots=all_but_one,
            slots_per_owner=all_but_one if settings.shared else None,
            allowance_of=lambda owner: self.visitors.allowance_of(owner),
        )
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
