"""Copies of what a user's rule remembers, so that no run or replay leaves a trace in another."""

import copy
from functools import partial
from types import MethodType, ModuleType
from typing import Any, TypeVar

T = TypeVar("T")


def copied(thing: T) -> T:
    """A deep copy. A function is its own copy, and so is what Python cannot copy, such as an open
    file or a module. The arguments that a `functools.partial` has bound stay the caller's."""
    if isinstance(thing, partial):
        inner = copied(thing.func)
        return thing if inner is thing.func else partial(inner, *thing.args, **thing.keywords)  # type: ignore[return-value]
    try:
        return copy.deepcopy(thing)
    except Exception:  # a class may refuse in any way
        shared: dict[int, Any] = {}
        _find_uncopyable(thing, shared, set())
        return copy.deepcopy(thing, shared)


def _find_uncopyable(thing: Any, shared: dict[int, Any], seen: set[int]) -> None:
    """Enter the innermost parts that cannot be copied into `shared`, which is deepcopy's memo."""
    if id(thing) in seen or _can_be_copied(thing, shared):
        return
    seen.add(id(thing))
    for part in _parts(thing):
        _find_uncopyable(part, shared, seen)
    if not _can_be_copied(thing, shared):
        shared[id(thing)] = thing


def _can_be_copied(thing: Any, shared: dict[int, Any]) -> bool:
    try:
        copy.deepcopy(thing, dict(shared))
    except Exception:
        return False
    return True


def _parts(thing: Any) -> list[Any]:
    if isinstance(thing, MethodType):
        return [thing.__self__]
    if isinstance(thing, dict | list | tuple):
        return list(thing.values() if isinstance(thing, dict) else thing)
    return [] if isinstance(thing, ModuleType) else list(getattr(thing, "__dict__", {}).values())
