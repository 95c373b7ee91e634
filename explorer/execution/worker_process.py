"""The pool's end of one worker process."""

import os
import pickle
import subprocess
import sys
import threading
import time
from contextlib import suppress
from typing import NamedTuple

import psutil

from explorer.execution import worker
from explorer.execution.jobs import Job, State

Process = subprocess.Popen[bytes]

_PATIENCE = 2.0  # seconds for a stopped job to finish its item, before its worker is killed
_WATCH_SECONDS = 0.05
_PIPE_BYTES = 2**20
_LOW_PRIORITY = getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 10)  # on Windows, and elsewhere
_ONE_THREAD = "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"


class Allowance(NamedTuple):
    """The most that a job may take. `memory` is in bytes, for its whole process."""

    seconds: float
    memory: int


class WorkerProcess:
    """One worker process, replaced whenever it dies."""

    def __init__(self, *, low_priority: bool = False) -> None:
        self._low_priority = low_priority
        self.job: Job | None = None
        self.stopping = False
        self._excess = ""
        self._process: Process | None = None
        self._writing = threading.Lock()

    @property
    def is_started(self) -> bool:
        return self._process is not None

    def work_on(self, job: Job, allowance: Allowance | None) -> tuple[State, str]:
        self._excess, done = "", threading.Event()
        try:
            if self._process is None or self._process.poll() is not None:
                self.discard_process()
                self._process = _spawn()
                if self._low_priority:
                    with suppress(psutil.Error):  # if it has ended, reading from it says so
                        psutil.Process(self._process.pid).nice(_LOW_PRIORITY)
            if allowance:
                watched = self._process, allowance, done
                threading.Thread(target=self._watch, args=watched, daemon=True).start()
            self._send(job.payload)
            if self.stopping:
                self._send(worker.STOP)
            while (reply := pickle.load(self._process.stdout))[0] < worker.DONE:  # type: ignore[arg-type]
                job.compiling = reply[0] == worker.COMPILING
                if reply[0] == worker.ITEM:
                    job.on_item(reply[1])
        except (EOFError, BrokenPipeError, pickle.UnpicklingError):
            status = self.discard_process()
            lost = self._excess or f"The worker process ended unexpectedly (exit status {status})."
            return (State.STOPPED, "") if self.stopping else (State.FAILED, lost)
        except Exception as error:
            self.discard_process()  # it is still in the middle of the job
            return State.FAILED, f"{type(error).__name__}: {error}"
        finally:
            done.set()
        states = {worker.DONE: State.DONE, worker.STOPPED: State.STOPPED}
        return states.get(reply[0], State.FAILED), reply[1]

    def _watch(self, process: Process, allowance: Allowance, done: threading.Event) -> None:
        """From outside, which works on every system and needs no help from the task."""
        deadline = time.monotonic() + allowance.seconds
        with suppress(psutil.Error):
            watched = psutil.Process(process.pid)
            while not done.wait(_WATCH_SECONDS):
                # On Windows a virtual environment's python.exe only starts the real one.
                family = [watched, *(watched.children() if os.name == "nt" else ())]
                if sum(each.memory_info().rss for each in family) > allowance.memory:
                    self._excess = f"It needs more than the {allowance.memory / 1e6:g} MB"
                elif time.monotonic() > deadline:
                    self._excess = f"It takes longer than the {allowance.seconds:g} seconds"
                if self._excess:
                    self._excess += " that a guest's task may have. Ask for less."
                    _kill(process)
                    return

    def interrupt(self, job: Job) -> None:
        if self.job is job and not self.stopping:
            self.stopping = True
            threading.Thread(target=self._insist, args=(job,), daemon=True).start()

    def _insist(self, job: Job) -> None:
        with suppress(OSError, ValueError):  # a worker that is gone needs no telling
            self._send(worker.STOP, only_during=job)
        if not job.ended.wait(_PATIENCE) and self.job is job:
            self.shut()

    def shut(self) -> None:
        self.stopping = True
        if process := self._process:
            _kill(process)

    def _send(self, payload: object, only_during: Job | None = None) -> None:
        with self._writing:
            process = self._process
            if process and process.stdin and only_during in (None, self.job):
                worker.write(process.stdin, payload)

    def discard_process(self) -> int | None:
        process, self._process = self._process, None
        if process is None:
            return None
        _kill(process)
        with suppress(OSError), process:  # closes the pipes and reaps it
            pass
        return process.wait()


def _spawn() -> Process:
    # Not multiprocessing: it would import __main__, which under Streamlit is a page.
    return subprocess.Popen(
        [sys.executable, "-P", "-m", worker.__name__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        bufsize=_PIPE_BYTES,
        env=os.environ
        | dict.fromkeys(_ONE_THREAD, "1")
        | {"PYTHONPATH": os.pathsep.join(sys.path)},
    )


def _kill(process: Process) -> None:
    if process.poll() is None:  # or its id may be another's by now
        worker.kill_descendants(process.pid)
        process.kill()
