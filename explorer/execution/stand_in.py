"""A user's algorithm as a server knows it: its name and settings, but none of its code."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from explorer.algorithms.interface import AlgorithmEntry
from explorer.algorithms.outside.entries import algorithm_in, has_own_operators
from explorer.algorithms.outside.observation import FOREIGN, absent_rule
from explorer.errors import InputError
from explorer.execution.pool import WorkerPool

_PLAIN_FIELDS = "description", "citation", "parameters", "scheduled", "terminates", "digest"
_LOADING_SECONDS = 120


class _Code(NamedTuple):
    """The sources travel with the entry, so the code that made a run outlives an edit."""

    path: Path
    name: str
    files: dict[Path, bytes]


def stand_in(path: Path, name: str, files: dict[Path, bytes]) -> AlgorithmEntry:
    """The entry for these sources. Sent to a worker it becomes the algorithm itself, and sent back,
    as part of any result, it becomes a stand-in again.

    Even loading a file may end the process, so that is done by a worker, and by one of its own,
    which need not wait for any run.
    """
    found: list[AlgorithmEntry] = []
    with WorkerPool(1) as pool:
        job = pool.submit(name, _loading, _Code(path, name, files), on_item=found.append)
        if not job.ended.wait(_LOADING_SECONDS):
            raise InputError(f"Cannot load {path.name}:{name} within {_LOADING_SECONDS} seconds.")
    if not found:
        named = job.error.startswith("Cannot load")
        raise InputError(job.error if named else f"Cannot load {path.name}:{name}. {job.error}")
    return found[0]


def _loading(code: _Code) -> Iterator[AlgorithmEntry]:
    yield _with_code(code)


def _with_code(code: _Code) -> AlgorithmEntry:
    entry = algorithm_in(*code)
    fields = {field: getattr(entry, field) for field in _PLAIN_FIELDS}
    own_size = entry.real_size(0, 0) if has_own_operators(entry) else 0
    return replace(entry, rebuild=partial(_without_code, code, fields, own_size))


def _without_code(code: _Code, fields: dict[str, Any], own_size: int) -> AlgorithmEntry:
    """`own_size` is the population of a pymoo algorithm, and 0 for a rule."""
    name, rebuild = code.name, partial(_with_code, code)
    rule = FOREIGN if own_size else replace(absent_rule(name), select=_not_here, needs="")
    entry = AlgorithmEntry(name, name, start=_not_here, rules=(rule,), rebuild=rebuild, **fields)
    return replace(entry, real_size=lambda *_: own_size) if own_size else entry


def _not_here(*_: object) -> NoReturn:
    raise RuntimeError("A user's code runs in a worker only.")
