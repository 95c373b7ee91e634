"""Work that could hold up the server. A worker does it, and stops when the page is left."""

from collections.abc import Callable
from typing import Any, TypeVar

import streamlit as st

from explorer.algorithms.interface import AlgorithmEntry
from explorer.ui.server.services import services, visitor
from explorer.ui.server.workers import WorkerCall

T = TypeVar("T")

_GLANCE_SECONDS = 0.25


def in_worker(activity: str, function: Callable[..., T], *arguments: Any) -> T:
    """The function must be one that a worker can import, and the rest must pickle."""
    pool, place = services().pool, st.empty()
    with WorkerCall(pool, visitor(), function, *arguments) as call:
        while not call.job.ended.wait(_GLANCE_SECONDS):
            # Streamlit breaks off the script here if the visitor has clicked or left.
            place.caption(pool.delay(call.job) or f"{activity} …")
    place.empty()
    return call.result(activity)


def for_visitor(activity: str, function: Callable[..., T], *arguments: Any) -> T:
    """A guest's call goes to a worker, with its limits. The host's need not wait for one."""
    if not visitor().is_host:
        return in_worker(activity, function, *arguments)
    with st.spinner(activity):
        return function(*arguments)


def place_for(entry: AlgorithmEntry | None) -> Callable[..., Any]:
    """Where to do work that calls this algorithm. A user's code never runs in the server."""
    return in_worker if entry and entry.digest else for_visitor
