"""Work that could hold up the server. A worker does it, and stops when the page is left."""

from collections.abc import Callable
from typing import Any, TypeVar

import streamlit as st

from explorer.errors import InputError
from explorer.execution.jobs import State
from explorer.ui.server.services import services, visitor
from explorer.ui.server.workers import call

T = TypeVar("T")

_GLANCE_SECONDS = 0.25


def in_worker(activity: str, function: Callable[..., T], *arguments: Any) -> T:
    """The function must be one that a worker can import, and the rest must pickle."""
    pool, who, results = services().pool, visitor(), list[T]()
    job = pool.submit(
        who.id, call, function, who.max_file_bytes, *arguments, on_item=results.append
    )
    place = st.empty()
    try:
        while not job.ended.wait(_GLANCE_SECONDS):
            # Streamlit breaks off the script here if the visitor has clicked or left.
            queued = pool.position(job)
            place.caption(f"Waiting for a worker: number {queued}." if queued else f"{activity} …")
    finally:
        pool.stop(job)
    place.empty()
    if job.state != State.DONE:
        raise InputError(job.error or f"{activity} was stopped.")
    return results.pop()


def for_visitor(activity: str, function: Callable[..., T], *arguments: Any) -> T:
    """A guest's call goes to a worker, with its limits. The host's need not wait for one."""
    if not visitor().is_host:
        return in_worker(activity, function, *arguments)
    with st.spinner(activity):
        return function(*arguments)
