"""The server's workers. This imports nothing heavy, so the first can start before the server."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import TYPE_CHECKING, Any, Self

from explorer.errors import InputError
from explorer.execution.jobs import State
from explorer.execution.pool import WorkerPool
from explorer.execution.precompile import precompile_algorithms
from explorer.files.unpacking import limited_to
from explorer.ui.server.settings import ServerSettings

if TYPE_CHECKING:
    from explorer.ui.server.visitors import Visitor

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
    pool.submit(WARM_UP, precompile_algorithms, FIRST_ALGORITHM, 1, on_item=id, preparing=True)


class WorkerCall:
    """One call of a function in a worker. Leaving its `with` block stops it."""

    def __init__(
        self, pool: WorkerPool, who: "Visitor", function: Callable[..., Any], *arguments: Any
    ) -> None:
        self._pool, self._results = pool, list[Any]()
        self.job = pool.submit(
            who.id, call, function, who.max_file_bytes, *arguments, on_item=self._results.append
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.stop(self.job)

    def result(self, activity: str) -> Any:
        if self.job.state != State.DONE:
            raise InputError(self.job.error or f"{activity} was stopped.")
        return self._results.pop()


def call(function: Callable[..., Any], max_file_bytes: int, *arguments: Any) -> Iterator[Any]:
    """Any function as a worker's task, under a visitor's limit on files."""
    with limited_to(max_file_bytes):
        result = function(*arguments)
    yield result
