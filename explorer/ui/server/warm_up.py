"""Compiling the kernels and importing the libraries before anyone is waiting for them."""

import pkgutil
import threading
from collections import deque
from importlib import import_module

from explorer import ui
from explorer.algorithms.catalogue import ALGORITHMS
from explorer.execution.jobs import Job, State
from explorer.execution.pool import WorkerPool
from explorer.execution.precompile import precompile_algorithms, precompile_analyses

_OWNER = "warm-up"
_DEFAULT = ("age-moea-ii",)


def import_pages() -> None:
    """Before serving, or the first visit to each page would wait for its imports, blank."""
    for module in pkgutil.walk_packages(ui.__path__, f"{ui.__name__}."):
        if not module.name.endswith(".entry"):
            import_module(module.name)


def warm_up(pool: WorkerPool) -> None:
    """Start in the background. Compiled kernels are cached on disk, so later starts are quick."""
    threading.Thread(target=_warm_up, args=(pool,), daemon=True, name=_OWNER).start()


def _warm_up(pool: WorkerPool) -> None:
    # One worker compiles the default algorithm; then the others find it in the cache.
    _wait(pool.submit(_OWNER, precompile_algorithms, _DEFAULT, on_item=id))
    _wait(
        *(
            pool.submit(f"{_OWNER} {n}", precompile_algorithms, _DEFAULT, on_item=id)
            for n in range(pool.size)
        )
    )
    # Compiling holds Python's lock, so a worker does the rest too, and this process only loads it.
    rest = pool.submit(_OWNER, precompile_algorithms, list(ALGORITHMS), on_item=id, background=True)
    analyses = pool.submit(_OWNER, precompile_analyses, on_item=id, background=True)
    if _wait(rest, analyses):
        deque(precompile_algorithms(ALGORITHMS), maxlen=0)
        deque(precompile_analyses(), maxlen=0)


def _wait(*jobs: Job) -> bool:
    return all(job.ended.wait() and job.state == State.DONE for job in jobs)
