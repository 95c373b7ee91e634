"""The table of all that a run has evaluated, which one thread extends while others read it."""

import threading
from typing import Any

import numpy as np

from explorer.algorithms.solutions import Solutions

_MOST_WAITING = 2_000  # rows


class SolutionTable:
    """New rows wait until they are read or are many, as each copy costs a call for every column."""

    def __init__(self) -> None:
        self._room: Solutions | None = None
        self._waiting: list[Solutions] = []
        self._stored = self._added = 0
        self._lock = threading.Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        return _table_of, (self.rows()[: self._stored] if self._added else None,)

    def add(self, born: Solutions, planned: int) -> None:
        """`planned` is the number of rows to make room for at first."""
        with self._lock:
            self._waiting.append(born)
            self._added += len(born.ids)
            if self._room is None or self._added - self._stored > _MOST_WAITING:
                self._store(planned)

    def rows(self) -> Solutions:
        """All that was added, followed by spare room."""
        with self._lock:
            if self._waiting:
                self._store(0)
            if self._room is None:
                raise LookupError("No solution has been added.")
            return self._room

    def _store(self, planned: int) -> None:
        batches = [list(batch.columns().values()) for batch in self._waiting]
        room, start, end = self._room, self._stored, self._added
        if room is None or end > len(room):
            size = max(planned, 2 * start, end)
            room = Solutions(*(np.empty((size, *c.shape[1:]), c.dtype) for c in batches[0]))
            for name, column in self._room.columns().items() if self._room else ():
                room.columns()[name][:start] = column[:start]
        for column, parts in zip(room.columns().values(), zip(*batches, strict=True), strict=True):
            np.concatenate(parts, out=column[start:end], casting="unsafe")
        self._room, self._stored, self._waiting = room, end, []


def _table_of(solutions: Solutions | None) -> SolutionTable:
    table = SolutionTable()
    if solutions is not None:
        table.add(solutions, 0)
    return table
