"""Telling whoever waits that the wait is for the compiler. This imports nothing heavy."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

COMPILING = "Compiling numerical code. This happens once after installing or updating."

_listener: ContextVar[Callable[[], object]] = ContextVar("listener", default=lambda: None)


@contextmanager
def when_compiling(listener: Callable[[], object]) -> Iterator[None]:
    """Call `listener` before each kernel that this thread has to compile."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def announce_compiling() -> None:
    _listener.get()()
