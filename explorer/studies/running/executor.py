"""Executing a study: find what is stored, run the rest, and store each cell as it ends."""

import queue
import threading
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import count, islice

from explorer.studies.cells import Cell, CellResult
from explorer.studies.running.progress import Progress
from explorer.studies.running.runners import Runner
from explorer.studies.store import Store
from explorer.studies.study import CellKey, Study, Task

_LOOK_UP_SECONDS = 0.2  # how often a waiting executor looks for a stop or for new workers
_AHEAD = 2  # cells handed out for each slot, so that no worker waits for the next


class StudyExecutor:
    """Only a few cells are in hand at any time, however many the studies have.

    Args:
        studies: they are run in this order, and a place that several have is run once.
        on_outcome: is told of every outcome, stored or new.
    """

    def __init__(
        self,
        studies: Sequence[Study],
        store: Store,
        on_outcome: Callable[[Task, CellResult], object] = lambda task, outcome: None,
    ) -> None:
        self.progress = Progress()
        self._studies, self._store, self._on_outcome = studies, store, on_outcome
        self._stopping = threading.Event()
        self._missing = bytearray()
        self.progress.total = sum(1 for _ in self._places())

    def stop(self) -> None:
        self._stopping.set()

    def scan(self) -> None:
        """Find the cells that are stored, and those that cannot be run."""
        for task in self._tasks():
            if self._stopping.is_set():
                return
            outcome = self._store.read(task.cell) if task.cell else None
            self._missing.append(outcome is None and task.cell is not None)
            if outcome is not None:
                self._on_outcome(task, outcome)
                self.progress.found(task, outcome.seconds)
                continue
            self.progress.expect(task)
            if task.cell is None:
                self.progress.fail(task, task.refusal)

    def run(self, runner: Runner, on_wait: Callable[[], object] = lambda: None) -> None:
        """Scan, then run what is missing until it is done or stopped.

        `on_wait` is called after every cell, and a few times a second in between.
        """
        self._store.prepare()
        self.scan()
        waiting = zip(count(), self._unfinished())
        arrivals: queue.SimpleQueue[tuple[int, CellResult | str | None]] = queue.SimpleQueue()
        in_hand: dict[int, tuple[Task, Cell, Callable[[], object]]] = {}
        try:
            while not self._stopping.is_set():
                room = max(_AHEAD * runner.slots(), 1) - len(in_hand)
                for number, (task, cell) in islice(waiting, max(room, 0)):
                    give_up = runner.start(cell, partial(_post, arrivals, number))
                    in_hand[number] = task, cell, give_up
                if not in_hand:
                    break
                try:
                    number, result = arrivals.get(timeout=_LOOK_UP_SECONDS)
                except queue.Empty:
                    pass
                else:
                    self._settle(*in_hand.pop(number)[:2], result)
                on_wait()
        finally:
            for _, _, give_up in reversed(in_hand.values()):
                give_up()

    def _settle(self, task: Task, cell: Cell, result: CellResult | str | None) -> None:
        if result is None:
            self.stop()  # the runner was stopped from outside
        elif isinstance(result, str):
            self.progress.fail(task, result)
        else:
            self._store.write(cell, result)
            self._on_outcome(task, result.without_measured_fronts())
            self.progress.finished(task, result.seconds)

    def _unfinished(self) -> Iterator[tuple[Task, Cell]]:
        for (study, place), missing in zip(self._places(), self._missing, strict=False):
            if missing and (task := study.task(*place)).cell:
                yield task, task.cell

    def _tasks(self) -> Iterator[Task]:
        return (study.task(*place) for study, place in self._places())

    def _places(self) -> Iterator[tuple[Study, CellKey]]:
        for number, study in enumerate(self._studies):
            for place in study.places():
                if not any(earlier.has(place) for earlier in self._studies[:number]):
                    yield study, place


def _post(arrivals: queue.SimpleQueue, number: int, result: CellResult | str | None) -> None:
    arrivals.put((number, result))
