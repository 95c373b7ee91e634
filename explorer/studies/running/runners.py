"""Where cells are computed. This is the local runner; cluster.py has the other."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Protocol

from explorer.execution.jobs import Job, State
from explorer.execution.pool import WorkerPool
from explorer.studies.cells import Cell, CellResult
from explorer.studies.compute import compute

Deliver = Callable[[CellResult | str | None], object]
"""Is called once, from any thread: with the outcome, with why it failed, or None if given up."""


class Runner(Protocol):
    def slots(self) -> int:
        """How many cells it can work on at once, just now."""

    def start(self, cell: Cell, deliver: Deliver) -> Callable[[], object]:
        """Queue a cell, and return the function that gives it up."""


@dataclass(frozen=True)
class LocalRunner:
    """Cells as background jobs of a worker pool, where they yield to anyone's single runs."""

    pool: WorkerPool
    owner: str = "study"

    def slots(self) -> int:
        return self.pool.size

    def start(self, cell: Cell, deliver: Deliver) -> Callable[[], object]:
        outcomes: list[CellResult] = []

        def on_end(job: Job) -> None:
            deliver(job.error if job.state == State.FAILED else next(iter(outcomes), None))

        job = self.pool.submit(
            self.owner, work, cell, on_item=outcomes.append, on_end=on_end, background=True
        )
        return partial(self.pool.stop, job)


def work(cell: Cell) -> Iterator[CellResult]:
    yield compute(cell)
