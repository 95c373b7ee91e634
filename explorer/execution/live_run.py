"""A run that is computed while it is looked at, and a viewer's hold on it."""

import threading
from weakref import WeakSet

from explorer.algorithms.outside.failure import FailedCall
from explorer.analysis.curves import Curves, Exponents
from explorer.execution.jobs import Job, State
from explorer.runs.record import Run

_CURVE_POINTS = 70  # the charts beside the picture are a few hundred pixels wide


class LiveRun:
    """A record, and the job that is adding to it, if any."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.job: Job | None = None
        self.subscriptions: WeakSet[Subscription] = WeakSet()
        self.begun = threading.Event()  # it has a generation, or will never have one
        self.stopping = False
        self.stopped_by: set[str] = set()  # the owners who pressed Stop and have not gone on since
        self.failed_call: FailedCall | None = None
        self._curves: Curves | None = None
        self._measured_at_rest = 0
        self.exponents = Exponents(run)
        if len(run):
            self.begun.set()

    @property
    def complete(self) -> bool:
        done = bool(self.run.ending) or (self.job is not None and self.job.state == State.DONE)
        return done or len(self.run) >= self.run.spec.planned_generations or not self.run.algorithm

    @property
    def state(self) -> State:
        return self.job.state if self.job else State.DONE if self.complete else State.STOPPED

    @property
    def growing(self) -> bool:
        return self.state in (State.QUEUED, State.RUNNING)

    def wait(self, seconds: float | None = None) -> None:
        if self.job:
            self.job.ended.wait(seconds)

    def curves(self) -> Curves | None:
        """None while nothing can be measured. Without a true front the yardstick is the box of the
        latest front, so it is drawn up anew when the run comes to rest."""
        at_rest = 0 if self.growing or self.run.true_front is not None else len(self.run)
        if len(self.run) and (self._curves is None or at_rest != self._measured_at_rest):
            yardstick = self.run.yardstick()
            self._curves = Curves(self.run, yardstick, most=_CURVE_POINTS) if yardstick else None
            self._measured_at_rest = at_rest
        return self._curves


class Subscription:
    """One viewer's claim on a run. A run stops once nobody holds a subscription for it."""

    def __init__(self, live: LiveRun, owner: str) -> None:
        self.live, self.owner = live, owner
        live.subscriptions.add(self)
