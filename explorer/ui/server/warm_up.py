"""Importing and compiling what later pages need, once the first visitor has a picture."""

import pkgutil
import threading
import time
from collections import deque
from importlib import import_module

from explorer import ui
from explorer.algorithms.catalogue import ALGORITHMS
from explorer.algorithms.interface import BASELINES, PAPERS
from explorer.execution.jobs import Job, State
from explorer.execution.pool import WorkerPool
from explorer.execution.precompile import precompile_algorithms, precompile_analyses
from explorer.ui.server.workers import FIRST_ALGORITHM, WARM_UP

_PATIENCE_SECONDS = 30  # for a first visitor
_DRAWING_SECONDS = 4  # the browser needs the processor too


def warm_up(pool: WorkerPool, first_picture: threading.Event) -> None:
    """Start in the background. Compiled kernels are cached on disk, so later starts are quick."""
    threading.Thread(target=_warm_up, args=(pool, first_picture), daemon=True, name=WARM_UP).start()


def _warm_up(pool: WorkerPool, first_picture: threading.Event) -> None:
    first_picture.wait(_PATIENCE_SECONDS)
    time.sleep(_DRAWING_SECONDS)
    others = [
        pool.submit(f"{WARM_UP} {n}", precompile_algorithms, FIRST_ALGORITHM, on_item=id)
        for n in range(2 * pool.size)  # the started worker is quick with its share
    ]
    for module in pkgutil.walk_packages(ui.__path__, f"{ui.__name__}."):
        if not module.name.endswith(".entry"):
            import_module(module.name)
    _wait(*others)
    # Compiling holds Python's lock, so workers do it, and this process only loads the result.
    # The rivals are many, and are compiled when they are first run.
    usual = [name for name, entry in ALGORITHMS.items() if entry.family in (PAPERS, BASELINES)]
    rest = pool.submit(WARM_UP, precompile_algorithms, usual, on_item=id, background=True)
    analyses = pool.submit(WARM_UP, precompile_analyses, on_item=id, background=True)
    if _wait(rest, analyses):
        deque(precompile_algorithms(usual), maxlen=0)
        deque(precompile_analyses(), maxlen=0)


def _wait(*jobs: Job) -> bool:
    return all(job.ended.wait() and job.state == State.DONE for job in jobs)
