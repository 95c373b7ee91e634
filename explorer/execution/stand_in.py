"""A user's algorithm as a server knows it: its name and settings, but none of its code."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

from explorer.algorithms.interface import AlgorithmEntry
from explorer.algorithms.outside.entries import algorithm_in, has_own_operators
from explorer.algorithms.outside.observation import FOREIGN, absent_rule
from explorer.errors import InputError
from explorer.execution.pool import WorkerPool

_PLAIN_FIELDS = "description", "citation", "parameters", "scheduled", "terminates", "digest"
_LOADING_SECONDS = 120


def stand_in(path: Path, name: str, files: dict[Path, bytes]) -> AlgorithmEntry:
    """The entry for these sources. Sent to a worker, it becomes the algorithm itself.

    Even loading a file may end the process, so that is done by a worker, and by one of its own,
    which need not wait for any run.
    """
    found: list[tuple[dict[str, Any], int]] = []
    with WorkerPool(1) as pool:
        job = pool.submit(name, _outline, path, name, files, on_item=found.append)
        if not job.ended.wait(_LOADING_SECONDS):
            raise InputError(f"Cannot load {path.name}:{name} within {_LOADING_SECONDS} seconds.")
    if not found:
        named = job.error.startswith("Cannot load")
        raise InputError(job.error if named else f"Cannot load {path.name}:{name}. {job.error}")
    fields, own_size = found[0]
    rule = FOREIGN if own_size else replace(absent_rule(name), select=_not_here, needs="")
    rebuild = partial(algorithm_in, path, name, files)
    entry = AlgorithmEntry(name, name, start=_not_here, rules=(rule,), rebuild=rebuild, **fields)
    return replace(entry, real_size=lambda *_: own_size) if own_size else entry


def _outline(
    path: Path, name: str, files: dict[Path, bytes]
) -> Iterator[tuple[dict[str, Any], int]]:
    """What can be pickled of the entry, and the population if it is a pymoo algorithm."""
    entry = algorithm_in(path, name, files)
    own_size = entry.real_size(0, 0) if has_own_operators(entry) else 0
    yield {field: getattr(entry, field) for field in _PLAIN_FIELDS}, own_size


def _not_here(*_: object) -> NoReturn:
    raise RuntimeError("A user's code runs in a worker only.")
