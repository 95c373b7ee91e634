"""Keeping the server's threads from spending their time on the fight for Python's lock."""

import asyncio
import sys
import threading
from collections.abc import Callable
from typing import TypeVar

from starlette.concurrency import run_in_threadpool

T = TypeVar("T")

_SWITCH_SECONDS, _SLOWEST_SWITCH_SECONDS = 0.0002, 0.005
_LONGEST_TURN_SECONDS = 0.25


def pace_thread_switches() -> None:
    """A page lets go of the lock hundreds of times, and waits one interval each time for a busy
    thread. But every waiting thread also wakes once an interval, so a crowd needs a longer one."""
    pages = sum(thread.name.startswith("ScriptRunner") for thread in threading.enumerate())
    sys.setswitchinterval(min(_SWITCH_SECONDS * max(pages - 1, 1), _SLOWEST_SWITCH_SECONDS))


class Turns:
    """One piece of work at a time, in the order asked. A long one goes on beside the next."""

    def __init__(self) -> None:
        self._lock = asyncio.Lock()

    async def run(self, work: Callable[[], T]) -> T:
        async with self._lock:
            task = asyncio.ensure_future(run_in_threadpool(work))
            await asyncio.wait([task], timeout=_LONGEST_TURN_SECONDS)
        return await task
