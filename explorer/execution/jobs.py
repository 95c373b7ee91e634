"""Jobs, and the fair queue in which they wait for a worker."""

import threading
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any


class State(StrEnum):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    STOPPED = "stopped"
    FAILED = "failed"


@dataclass(eq=False)
class Job:
    """A pickled task on its way through a `WorkerPool`.

    Attributes:
        continuation: makes the payload of a second part, which queues anew once the first is done.
        compiling: its worker has had to compile a kernel since its last item.
        error: why it FAILED.
    """

    owner: str
    payload: bytes
    on_item: Callable[[Any], object]
    on_end: Callable[["Job"], object] | None = None
    background: bool = False
    continuation: Callable[[], bytes] | None = None
    preparing: bool = False
    state: State = State.QUEUED
    compiling: bool = False
    error: str = ""
    ended: threading.Event = field(default_factory=threading.Event)

    def end(self, state: State, error: str = "") -> None:
        on_end, self.state, self.error = self.on_end, state, error
        # The callbacks lead back to the job's holder; letting go frees both without the collector.
        self.payload, self.on_item, self.on_end, self.continuation = b"", id, None, None
        try:
            if on_end:
                on_end(self)
        finally:
            self.ended.set()


class FairQueue:
    """Owners take turns, and background jobs yield to the others. Not thread-safe."""

    def __init__(self, background_slots: int, slots_per_owner: int) -> None:
        self._background_slots, self._slots_per_owner = background_slots, slots_per_owner
        self.waiting: list[Job] = []
        self.running: list[Job] = []
        self._last_turn: dict[str, int] = {}
        self._turn = 0

    def in_order(self) -> list[Job]:
        """The waiting jobs: everyone's first before anyone's second, longest unserved first."""
        ahead = Counter((job.owner, job.background) for job in self.running)
        places = {}
        for job in self.waiting:
            kind = job.owner, job.background
            places[job] = job.background, ahead[kind], self._last_turn.get(job.owner, 0)
            ahead[kind] += 1
        return sorted(self.waiting, key=places.__getitem__)

    def take(self) -> Job | None:
        """Move the first job that may start to `running`."""
        held = Counter(job.owner for job in self.running)
        background_full = sum(job.background for job in self.running) >= self._background_slots
        for job in self.in_order():
            if held[job.owner] < self._slots_per_owner and not (job.background and background_full):
                self.waiting.remove(job)
                self.running.append(job)
                self._turn += 1
                present = {other.owner for other in (*self.waiting, *self.running)}
                self._last_turn = {o: t for o, t in self._last_turn.items() if o in present}
                self._last_turn[job.owner] = self._turn
                return job
        return None
