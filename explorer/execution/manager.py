"""Finding, starting and stopping live runs. Identical ones are shared."""

import threading
import time
from collections import deque
from collections.abc import Iterator, Mapping
from itertools import islice
from weakref import WeakValueDictionary

from pymoo.core.problem import Problem

from explorer.algorithms.interface import AlgorithmEntry
from explorer.algorithms.outside.failure import FailedCall, RuleError
from explorer.algorithms.solutions import Solutions
from explorer.errors import InputError
from explorer.execution.jobs import Job, State
from explorer.execution.live_run import LiveRun, Subscription
from explorer.execution.own_algorithms import OwnAlgorithms
from explorer.execution.pool import WorkerPool
from explorer.problems.external import load_python_problem, spec_of
from explorer.problems.rebuild import rebuild
from explorer.problems.spec import ProblemSpec
from explorer.runs.engine import steps
from explorer.runs.generation import Step
from explorer.runs.library import Library
from explorer.runs.loop import require_algorithm
from explorer.runs.record import Run
from explorer.runs.spec import RunSpec

_RECENT_BYTES = 100 * 10**6
_BATCH_SECONDS = 0.03


class RunManager:
    """Hands out runs: from memory, from the cache on disk, or from a worker.

    Args:
        references: the `file.py:Name` of each Python problem named on the command line.
        algorithms: those of the rules and algorithms.
    """

    def __init__(
        self,
        pool: WorkerPool,
        cache: Library | None = None,
        references: tuple[str, ...] = (),
        algorithms: tuple[str, ...] = (),
    ) -> None:
        self.pool, self._cache = pool, cache
        self.own_algorithms = OwnAlgorithms(algorithms)
        loaded = [(load_python_problem(reference), reference) for reference in references]
        self.python_problems: Mapping[str, Problem] = {spec_of(p).name: p for p, _ in loaded}
        self._references = {spec_of(problem).name: reference for problem, reference in loaded}
        if len(self._references) < len(loaded):
            raise InputError("Two Python problems have the same name. Rename one of the classes.")
        self._known: WeakValueDictionary[str, LiveRun] = WeakValueDictionary()
        self._recent: deque[LiveRun] = deque()
        self._lock = threading.Lock()

    def problem(self, spec: ProblemSpec) -> Problem:
        named = self.python_problems.get(spec.name)
        return named if named is not None and spec_of(named) == spec else rebuild(spec)

    def reference_of(self, spec: ProblemSpec) -> str | None:
        """The `file.py:Name` from which a worker can load a Python problem."""
        return self._references.get(spec.name) if spec.external else None

    def open(self, spec: RunSpec, owner: str, *, resume: bool = True) -> Subscription:
        """Start or find the run of a spec. One that was stopped goes on, unless this owner stopped
        it and does not ask to `resume`."""
        with self._lock:
            live = self._known.get(spec.key)
            if live is None:
                cached = self._cache.recall(spec) if self._cache else None
                live = LiveRun(cached or self._empty(spec, self.own_algorithms.behind(spec)))
                self._share(live)
            if owner in live.stopped_by and not resume:
                return Subscription(live, owner)
            return self._claim(live, owner)

    def extend(self, past: LiveRun, until: int, owner: str) -> Subscription:
        """The same run up to generation `until`. Its generations so far are there at once."""
        spec = past.run.spec
        spec = spec if until == spec.planned_generations else spec.until(until)
        with self._lock:
            # An uploaded record may say anything, so what grows from it is never shared.
            trusted = self._known.get(past.run.spec.key) is past
            live = self._known.get(spec.key) if trusted else None
            if live is None:
                live = self._begun(spec, past.run.algorithm, past.run, min(len(past.run), until))
                if trusted:
                    self._share(live)
            return self._claim(live, owner)

    def branch(
        self, past: Run, generation: int, spec: RunSpec, algorithm: AlgorithmEntry, owner: str
    ) -> Subscription:
        """The run that `plan_branch` has planned. It is never shared."""
        with self._lock:
            return self._claim(self._begun(spec, algorithm, past, generation), owner)

    def _empty(self, spec: RunSpec, algorithm: AlgorithmEntry | None) -> Run:
        return Run.empty(spec, self.problem(spec.problem), require_algorithm(spec, algorithm))

    def _begun(
        self, spec: RunSpec, algorithm: AlgorithmEntry | None, past: Run, count: int
    ) -> LiveRun:
        run = self._empty(spec, algorithm)
        for number in range(1, count + 1):
            run.add(past.step(number))
        return LiveRun(run)

    def stop(self, subscription: Subscription) -> bool:
        """Withdraw an owner's claims. False if the run goes on because others are watching it."""
        subscription.live.stopped_by.add(subscription.owner)
        return self.release(
            *(each for each in subscription.live.subscriptions if each.owner == subscription.owner),
            subscription,
        )

    def release(self, *subscriptions: Subscription) -> bool:
        """Give back subscriptions for one run. True if they were its last, so that it stops."""
        live = subscriptions[0].live
        with self._lock:
            live.subscriptions -= set(subscriptions)
            if live.subscriptions:
                return False
            live.stopping, job = live.growing, live.job
        if job:
            self.pool.stop(job)
        return True

    def _share(self, live: LiveRun) -> None:
        self._known[live.run.spec.key] = live
        self._recent.append(live)
        while sum(each.run.spec.estimated_bytes for each in self._recent) > _RECENT_BYTES:
            self._recent.popleft()

    def _claim(self, live: LiveRun, owner: str) -> Subscription:
        subscription = Subscription(live, owner)
        live.stopped_by.discard(owner)
        if not (live.growing or live.complete):
            self._start(live, owner)
        return subscription

    def _start(self, live: LiveRun, owner: str) -> None:
        run, problem = live.run, live.run.spec.problem
        reference = self.reference_of(problem)

        def the_rest() -> tuple[object, ...]:
            return run.spec, run.algorithm, reference, run.solutions if len(run) else None, len(run)

        def on_item(item: list[Step] | FailedCall | str) -> None:
            if isinstance(item, str):
                run.ending = item
                return
            if isinstance(item, FailedCall):
                live.failed_call = item
                return
            for step in item:
                run.add(step)
            live.begun.set()
            if not (live.subscriptions or live.stopping):
                self.release(Subscription(live, owner))

        # In a crowd everyone gets a first generation to look at before anyone gets the rest.
        split = self.pool.crowded and not len(run) and not reference
        arguments = (run.spec, run.algorithm, None, None, 0, 1) if split else the_rest()
        live.stopping = False
        if not len(run):
            live.begun.clear()
        live.job = self.pool.submit(
            owner,
            stream,
            *arguments,
            on_item=on_item,
            on_end=lambda job: self._ended(live, job),
            then=the_rest if split else None,
        )

    def _ended(self, live: LiveRun, job: Job) -> None:
        live.begun.set()
        spec = live.run.spec
        if live.stopping:
            with self._lock:
                live.stopping = False
                latecomers = {each.owner for each in live.subscriptions} - live.stopped_by
                if latecomers and not (live.growing or live.complete):
                    self._start(live, latecomers.pop())
        # A user's code may read files of its own, so its runs are not kept on disk.
        shared = self._known.get(spec.key) is live and not spec.problem.external and spec.entry
        if self._cache and shared and job.state == State.DONE:
            self._cache.remember(live.run)


def stream(
    spec: RunSpec,
    algorithm: AlgorithmEntry,
    reference: str | None,
    known: Solutions | None,
    skip: int,
    until: int | None = None,
) -> Iterator[list[Step] | FailedCall | str]:
    """A worker's task: the generations of a run after the first `skip`, then its ending."""
    problem = load_python_problem(reference) if reference else rebuild(spec.problem)
    loop = steps(spec, problem, known, algorithm)
    # A user's code may hang or end the process, and must not take finished generations along.
    seconds = _BATCH_SECONDS if spec.entry and not reference else 0.0
    try:
        yield from _in_batches(islice(loop, skip, until), seconds)
        yield from filter(None, [loop.ending])
    except RuleError as error:
        yield from filter(None, [error.call])
        raise


def _in_batches(steps: Iterator[Step], seconds: float) -> Iterator[list[Step]]:
    """Sending a quick generation alone costs half as much as making it. The first goes at once."""
    batch, due = [], 0.0
    try:
        for step in steps:
            batch.append(step)
            if time.monotonic() >= due:
                yield batch
                batch, due = [], time.monotonic() + seconds
    except Exception:
        yield from filter(None, [batch])
        raise
    yield from filter(None, [batch])
