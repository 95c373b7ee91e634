"""A trace's restarts in a worker, which go on while the page is used."""

import weakref
from collections.abc import Iterator

from explorer.analysis.diagnosis.experiment import TraceProgress
from explorer.analysis.diagnosis.result import Diagnosis
from explorer.analysis.diagnosis.trace import LossTrace
from explorer.execution.pool import WorkerPool
from explorer.problems.external import load_python_problem


class TraceJob:
    """It stops once nobody holds it. `problem` is the `file.py:Name` of a Python problem."""

    def __init__(
        self, pool: WorkerPool, owner: str, diagnosis: Diagnosis, problem: str | None
    ) -> None:
        self._steps: list[TraceProgress | LossTrace] = [TraceProgress(0.0, "Starting")]
        self.job = pool.submit(
            owner, _trace, diagnosis, problem, on_item=self._steps.append, background=True
        )
        weakref.finalize(self, pool.stop, self.job)

    @property
    def latest(self) -> TraceProgress | LossTrace:
        return self._steps[-1]


def _trace(diagnosis: Diagnosis, problem: str | None) -> Iterator[TraceProgress | LossTrace]:
    return diagnosis.tracing(problem=load_python_problem(problem) if problem else None)
