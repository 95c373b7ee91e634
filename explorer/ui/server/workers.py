"""The server's workers. This imports nothing heavy, so the first can start before the server."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from explorer.execution.pool import WorkerPool
from explorer.execution.precompile import precompile_algorithms, precompile_greedy_selection
from explorer.files.unpacking import limited_to
from explorer.ui.server.settings import ServerSettings

WARM_UP = "warm-up"
FIRST_ALGORITHM = ("age-moea-ii",)


@cache
def server_pool(workers: int, shared: bool) -> WorkerPool:
    all_but_one = max(workers - 1, 1)
    return WorkerPool(
        workers,
        background_slots=all_but_one,
        slots_per_owner=all_but_one if shared else None,
        low_priority=shared,
    )


def prepare_first_worker(settings: ServerSettings) -> None:
    """It loads or compiles what the first picture needs, while the server does its imports."""
    pool = server_pool(settings.workers, settings.shared)
    pool.submit(WARM_UP, _first_generation, on_item=id, preparing=True)


def _first_generation() -> Iterator[str]:
    """Out of order, so that the server, which may compile along, begins with other kernels."""
    yield from precompile_greedy_selection()
    yield from precompile_algorithms(FIRST_ALGORITHM, 1)


def call(function: Callable[..., Any], max_file_bytes: int, *arguments: Any) -> Iterator[Any]:
    """Any function as a worker's task, under a visitor's limit on files."""
    with limited_to(max_file_bytes):
        result = function(*arguments)
    yield result
