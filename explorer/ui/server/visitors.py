"""The people on a server, what belongs to each, and how much each may ask for."""

import math
import shutil
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from explorer.errors import InputError
from explorer.execution.worker_process import Allowance
from explorer.files.front import Front
from explorer.filesystem import data_home
from explorer.limits import MAX_FILE_BYTES
from explorer.problems.spec import FrontSpec, ProblemSpec, digest
from explorer.runs.library import Library
from explorer.runs.loading import MAX_UNPACKED_BYTES
from explorer.runs.record import Run
from explorer.runs.spec import Points, RunSpec

HOST = "host"
GUEST_EVALUATIONS = 100_000
GUEST_RECORD_BYTES = 100 * 10**6
GUEST_FILE_BYTES = 10 * 10**6
GUEST_UPLOAD_BYTES = 100 * 10**6
GUEST_LIBRARY_BYTES = 100 * 10**6
GUEST_STUDY_CELLS = 400
GUEST_GENERATIONS = 20_000
GUEST_ALLOWANCE = Allowance(seconds=120, memory=800 * 10**6)


class RunLimits(NamedTuple):
    unpacked_bytes: int
    generations: float


class Loan(NamedTuple):
    """What the lecturer's page shows and its address cannot hold, for a guest who breaks away."""

    front: Front | None = None
    run: Run | None = None
    picks: tuple[tuple[str, Any], ...] = ()


@dataclass(eq=False)
class Visitor:
    """The host, or a guest of a shared server. It outlives a reload, as a session does not.

    Attributes:
        folder: where this visitor's files go; a guest's is temporary.
        front: the uploaded front that the pages offer.
        formulas: the TOML text of each problem given as formulas, by name.
        front_problems: each problem made from a front, by name.
        problems_by_digest: all of both kinds that were run, since a name can be used again.
        starts_by_digest: the starting points of runs, which an address is too short to hold.
        borrowed_runs: the lecturer's saved run, by its id.
        kept: anything else that a page keeps for this visitor, such as a study under way.
    """

    id: str
    folder: Path
    front: Front | None = None
    formulas: dict[str, str] = field(default_factory=dict)
    front_problems: dict[str, FrontSpec] = field(default_factory=dict)
    problems_by_digest: dict[str, ProblemSpec] = field(default_factory=dict)
    starts_by_digest: dict[str, Points] = field(default_factory=dict)
    borrowed_runs: dict[str, Run] = field(default_factory=dict)
    kept: dict[str, Any] = field(default_factory=dict)
    last_seen: float = field(default_factory=time.monotonic)

    @property
    def is_host(self) -> bool:
        return self.id == HOST

    @property
    def library(self) -> Library:
        return Library(self.folder / "runs", quota=None if self.is_host else GUEST_LIBRARY_BYTES)

    @property
    def max_file_bytes(self) -> int:
        """The largest front file."""
        return MAX_FILE_BYTES if self.is_host else GUEST_FILE_BYTES

    @property
    def run_limits(self) -> RunLimits:
        """For an uploaded run, whose spec may say anything."""
        if self.is_host:
            return RunLimits(MAX_UNPACKED_BYTES, math.inf)
        return RunLimits(GUEST_RECORD_BYTES, GUEST_GENERATIONS)

    def remember(self, spec: RunSpec) -> None:
        """Keep what the run's address names only by a digest."""
        if spec.initial:
            self.starts_by_digest[digest(str(spec.initial))] = spec.initial
        problem = spec.problem
        if problem.digest:
            self.problems_by_digest[problem.digest] = problem
        if problem.formulas:
            self.formulas.setdefault(problem.name, problem.formulas)
        if isinstance(problem, FrontSpec):
            self.front_problems[problem.name] = problem

    def borrow(self, loan: Loan, saved_id: str | None) -> None:
        self.front = self.front if loan.front is None else loan.front
        if loan.run is not None and saved_id:
            self.borrowed_runs[saved_id] = loan.run
        elif loan.run is not None:
            self.remember(loan.run.spec)

    def admit(self, spec: RunSpec, cells: int = 1) -> None:
        """Refuse a run, or a study of so many such runs, that is past a guest's limits."""
        if self.is_host:
            return
        if spec.planned_evaluations > GUEST_EVALUATIONS:
            limit = f"{GUEST_EVALUATIONS:,} evaluations a run. Lower the budget"
        elif spec.estimated_bytes > GUEST_RECORD_BYTES:
            limit = f"{GUEST_RECORD_BYTES / 1e6:g} MB a run. Lower the budget or the variables"
        elif cells > GUEST_STUDY_CELLS:
            limit = f"{GUEST_STUDY_CELLS} runs a study. Use fewer seeds, problems or algorithms"
        else:
            return
        raise InputError(f"On a shared server the limit is {limit}.")


class Visitors:
    """Everyone present. A guest who stays away for `patience` seconds is forgotten."""

    def __init__(self, patience: float, on_leave: Callable[[str], object]) -> None:
        self._patience, self._on_leave = patience, on_leave
        self._present = {HOST: Visitor(HOST, data_home())}
        self._lock = threading.Lock()

    def seen(self, visitor_id: str) -> Visitor:
        with self._lock:
            if visitor_id not in self._present:
                folder = Path(tempfile.mkdtemp(prefix="pareto-explorer-guest-"))
                self._present[visitor_id] = Visitor(visitor_id, folder)
            visitor = self._present[visitor_id]
            visitor.last_seen = time.monotonic()
            return visitor

    def allowance_of(self, visitor_id: str) -> Allowance | None:
        return GUEST_ALLOWANCE if visitor_id != HOST and visitor_id in self._present else None

    def sweep(self, *, everyone: bool = False) -> None:
        """Stop the studies and delete the files of the guests who have left."""
        long_ago = time.monotonic() - self._patience
        with self._lock:
            guests = [visitor for visitor in self._present.values() if not visitor.is_host]
            gone = [guest for guest in guests if everyone or guest.last_seen < long_ago]
            for guest in gone:
                del self._present[guest.id]
        for guest in gone:
            self._on_leave(guest.id)
            shutil.rmtree(guest.folder, ignore_errors=True)
