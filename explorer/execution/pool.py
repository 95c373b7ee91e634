"""A bounded pool of worker processes whose jobs stream their results and can be stopped."""

import pickle
import sys
import threading
from collections.abc import Callable, Iterable
from typing import Any, Self

from explorer.compiling import COMPILING
from explorer.execution.jobs import FairQueue, Job, State
from explorer.execution.worker_process import Allowance, WorkerProcess

Task = Callable[..., Iterable[Any]]
"""A function that a worker can import, and whose items can be pickled."""


class WorkerPool:
    """`size` workers, started when first needed, with BLAS held to one thread each.

    Args:
        background_slots: how many workers background jobs may hold at once; all by default.
        slots_per_owner: how many one owner may hold at once; all by default.
        allowance_of: the limit on each job of an owner. One that passes it fails.
        low_priority: let other processes go first, such as a server that many wait for.
    """

    def __init__(
        self,
        size: int,
        *,
        background_slots: int | None = None,
        slots_per_owner: int | None = None,
        allowance_of: Callable[[str], Allowance | None] = lambda owner: None,
        low_priority: bool = False,
    ) -> None:
        self.size, self.allowance_of = size, allowance_of
        self._queue = FairQueue(background_slots or size, slots_per_owner or size)
        self._changed = threading.Condition()
        self._closed = False
        self._processes = [WorkerProcess(low_priority=low_priority) for _ in range(size)]
        self._threads = [
            threading.Thread(target=self._serve, args=(worker_process,), daemon=True, name="pool")
            for worker_process in self._processes
        ]
        for thread in self._threads:
            thread.start()

    def submit(
        self,
        owner: str,
        task: Task,
        *arguments: Any,
        on_item: Callable[[Any], object],
        on_end: Callable[[Job], object] | None = None,
        background: bool = False,
        preparing: bool = False,
        then: Callable[[], tuple[Any, ...]] | None = None,
    ) -> Job:
        """Queue `task(*arguments)`, and after it `task(*then())`, which waits its turn anew.

        The callbacks are called from one of the pool's threads. While a job that is `preparing` its
        worker runs, no further worker is started.
        """
        continuation = (lambda: pickle.dumps((task, then()))) if then else None
        job = Job(
            owner,
            pickle.dumps((task, arguments), pickle.HIGHEST_PROTOCOL),
            on_item,
            on_end,
            background,
            continuation,
            preparing,
        )
        with self._changed:
            if not self._closed:
                self._queue.waiting.append(job)
                self._changed.notify_all()
                return job
        job.end(State.STOPPED)
        return job

    @property
    def crowded(self) -> bool:
        """Whether someone is waiting for a worker, background jobs aside."""
        with self._changed:
            return any(not job.background for job in self._queue.waiting)

    def position(self, job: Job) -> int | None:
        """The job's place in the queue, from 1; None once it has left it."""
        with self._changed:
            return self._queue.in_order().index(job) + 1 if job in self._queue.waiting else None

    def delay(self, job: Job) -> str | None:
        """A sentence on what the job is waiting for, if that is not its own work."""
        with self._changed:
            ahead = [each for each in self._queue.running if each.preparing]
        place = self.position(job)
        if any(each.compiling for each in (ahead if place else [job])):
            return COMPILING
        return f"Waiting for a worker: number {place} in the queue." if place else None

    def stop(self, job: Job) -> None:
        """End a job after its current item, or by force if that takes long. Returns at once."""
        with self._changed:
            for worker_process in self._processes:
                worker_process.interrupt(job)
            if job not in self._queue.waiting:
                return
            self._queue.waiting.remove(job)
        job.end(State.STOPPED)

    def stop_background_of(self, owner: str) -> None:
        with self._changed:
            jobs = [*self._queue.waiting, *self._queue.running]
        for job in jobs:
            if job.owner == owner and job.background:
                self.stop(job)

    def close(self) -> None:
        """Stop every job and end the workers."""
        with self._changed:
            self._closed = True
            waiting, self._queue.waiting = self._queue.waiting, []
            for worker_process in self._processes:
                worker_process.shut()
            self._changed.notify_all()
        for job in waiting:
            job.end(State.STOPPED)
        for thread in self._threads:
            thread.join()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _serve(self, worker_process: WorkerProcess) -> None:
        while job := self._next_job(worker_process):
            self._finish(
                worker_process, job, *worker_process.work_on(job, self.allowance_of(job.owner))
            )
            del job
        worker_process.discard_process()

    def _finish(self, worker_process: WorkerProcess, job: Job, state: State, error: str) -> None:
        with self._changed:
            worker_process.job = None
            self._changed.notify_all()
            self._queue.running.remove(job)
            if job.continuation and state == State.DONE:
                if not worker_process.stopping:
                    job.payload, job.continuation, job.state = (
                        job.continuation(),
                        None,
                        State.QUEUED,
                    )
                    self._queue.waiting.append(job)
                    return
                state = State.STOPPED
        try:
            job.end(state, error)
        except Exception:  # a faulty callback must not cost the pool a worker
            sys.excepthook(*sys.exc_info())

    def _may_take_one(self, worker_process: WorkerProcess) -> bool:
        """Starting a process takes seconds, so one that is there, or getting ready, goes first."""
        if worker_process.is_started:
            return True
        started = (each for each in self._processes if each.is_started or each.job)
        return not any(each.job is None or each.job.preparing for each in started)

    def _next_job(self, worker_process: WorkerProcess) -> Job | None:
        with self._changed:
            while not self._closed:
                if self._may_take_one(worker_process) and (job := self._queue.take()):
                    self._changed.notify_all()  # a worker that deferred to this one may go now
                    job.state, worker_process.job, worker_process.stopping = (
                        State.RUNNING,
                        job,
                        False,
                    )
                    return job
                self._changed.wait()
        return None
