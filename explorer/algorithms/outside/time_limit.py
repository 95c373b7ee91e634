"""Breaking off a user's Python code that does not return, in any thread."""

import ctypes
import os
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager

from explorer.errors import InputError

VARIABLE = "PARETO_EXPLORER_RULE_SECONDS"
USUAL_SECONDS = 10.0


class TimeIsUp(BaseException):
    """No Exception, so that the loop's own `except Exception` cannot swallow it."""


def allowed_seconds() -> float:
    text = os.environ.get(VARIABLE, str(USUAL_SECONDS))
    try:
        if 0 < (seconds := float(text)) <= threading.TIMEOUT_MAX:
            return seconds
    except ValueError:
        pass
    raise InputError(f"{VARIABLE} must be a number of seconds above 0, not {text!r}.")


@contextmanager
def time_limit() -> Iterator[None]:
    """Raise TimeIsUp at the line that is running. A debugger or numba's compiler gets more time."""
    thread, seconds = threading.get_ident(), allowed_seconds()
    inside, done = threading.Lock(), threading.Event()

    def watch() -> None:
        while not done.wait(seconds):
            frames = traceback.walk_stack(sys._current_frames().get(thread))
            if not any(_may_linger(frame.f_globals.get("__name__", "")) for frame, _ in frames):
                if inside.acquire(blocking=False):
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(
                        ctypes.c_ulong(thread), ctypes.py_object(TimeIsUp)
                    )
                return

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        done.set()
        if not inside.acquire(blocking=False):
            watcher.join()  # if it has only just fired, the exception comes here and not later


def _may_linger(module: str) -> bool:
    return module in ("bdb", "numba.core.dispatcher") or "pydevd" in module
