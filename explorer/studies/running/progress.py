"""How far a study has come, what has failed, and how long the rest will take."""

import time
from collections import Counter
from typing import NamedTuple

from explorer.phrases import counted
from explorer.studies.study import Task


class Failure(NamedTuple):
    config: str
    instance: str
    reason: str


class Progress:
    """One thread writes it and others read it. It holds nothing for each single cell."""

    def __init__(self) -> None:
        self.total = self.stored = self.computed = self.failed = 0
        self._failures: Counter[Failure] = Counter()
        self._waiting: Counter[tuple[str, str]] = Counter()
        self._cost: dict[tuple[str, str], float] = {}
        self._work = 0.0
        self._began = self._latest = time.monotonic()

    @property
    def settled(self) -> int:
        return self.stored + self.computed + self.failed

    @property
    def complete(self) -> bool:
        return self.stored + self.computed == self.total

    def expect(self, task: Task) -> None:
        self._waiting[task.instance, task.config] += 1
        self._began = time.monotonic()

    def found(self, task: Task, seconds: float) -> None:
        self._cost[task.instance, task.config] = seconds
        self.stored += 1

    def finished(self, task: Task, seconds: float) -> None:
        self._waiting[task.instance, task.config] -= 1
        self._cost[task.instance, task.config] = seconds
        self._work += seconds
        self._latest = time.monotonic()
        self.computed += 1

    def fail(self, task: Task, reason: str) -> None:
        self._waiting[task.instance, task.config] -= 1
        self._failures[Failure(task.config, task.instance, " ".join(reason.split()))] += 1
        self.failed += 1

    def failures(self) -> list[str]:
        """A sentence for each kind."""
        return [
            f"{failure.config} on {failure.instance} failed for {counted(count, 'seed')}: "
            f"{failure.reason}"
            for failure, count in self._failures.copy().items()
        ]

    def seconds_left(self) -> float | None:
        """The waiting cells, each priced like its last sibling, at the pace so far."""
        if not self._work:
            return None
        cost, usual = self._cost.copy(), self._work / max(self.computed, 1)
        left = sum(count * cost.get(kind, usual) for kind, count in self._waiting.copy().items())
        pace = max(self._latest - self._began, 0.0) / self._work
        return max(left * pace - (time.monotonic() - self._latest), 0.0)

    def describe(self, *, running: bool = False) -> str:
        parts = [f"{self.stored + self.computed:,} of {counted(self.total, 'run')} done"]
        if self.stored:
            parts.append(f"{self.stored:,} of them already stored")
        if self.failed:
            parts.append(f"{self.failed:,} failed")
        if running and (left := self.seconds_left()) is not None:
            parts.append(f"about {duration(left)} left")
        return ", ".join(parts)


def duration(seconds: float) -> str:
    """
    >>> duration(0.2), duration(200), duration(9000)
    ('1 s', '3 min', '2.5 h')
    """
    if seconds < 90:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"
