"""A real scheduler and two worker processes, all on the loopback interface."""

import os
import socket
import subprocess
import sys
import time
from dataclasses import replace

import numpy as np
import pytest

from explorer.errors import InputError
from explorer.studies.running.cluster import ClusterRunner, work
from explorer.studies.running.executor import StudyExecutor
from explorer.studies.store import Store
from explorer.studies.study_file import read_study

distributed = pytest.importorskip("distributed")

PATIENCE = 180
# While the file "hold" exists, the first worker to evaluate takes it and hangs in mid-cell.
PROBLEM = """
import os, pathlib, time
import numpy as np
from pymoo.core.problem import Problem

class Bowl(Problem):
    def __init__(self):
        super().__init__(n_var=2, n_obj=2, xl=0, xu=1)

    def _evaluate(self, X, out):
        here = pathlib.Path(__file__).parent
        try:
            (here / "hold").rename(here / f"held-by-{os.getpid()}")
            time.sleep(600)
        except FileNotFoundError:
            out["F"] = np.column_stack([X[:, 0], (1 - X[:, 0]) ** 2 + X[:, 1]])
"""
STUDY = """
algorithms = ["age-moea-ii", "nsga-ii"]
problems = ["dtlz2", {file = "bowl.py:Bowl"}]
seeds = 3
pop_size = 12
generations = 4
"""


@pytest.fixture
def study(tmp_path):
    (tmp_path / "bowl.py").write_text(PROBLEM)
    (tmp_path / "study.toml").write_text(STUDY)
    return read_study(tmp_path / "study.toml")


@pytest.fixture
def scheduler():
    with distributed.LocalCluster(
        n_workers=0, host="127.0.0.1", scheduler_port=0, dashboard_address="127.0.0.1:0"
    ) as cluster:
        yield cluster


@pytest.fixture
def workers(scheduler, tmp_path):
    command = [sys.executable, "-m", "distributed.cli.dask_worker", scheduler.scheduler_address]
    command += ["--host=127.0.0.1", "--dashboard-address=127.0.0.1:0", "--no-dashboard"]
    command += ["--nthreads=1", "--no-nanny", f"--local-directory={tmp_path}"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    started = [subprocess.Popen(command, env=environment) for _ in range(2)]
    try:
        scheduler.wait_for_workers(2, timeout=PATIENCE)
        yield started
    finally:
        for process in started:
            process.kill()
            process.wait()


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_gives_the_same_numbers(
    study, scheduler, workers, store, inline, tmp_path
):
    StudyExecutor([study], store).run(inline())
    elsewhere, deadline = Store(tmp_path / "elsewhere"), time.monotonic() + PATIENCE
    executor, killed_at = StudyExecutor([study], elsewhere), []
    (tmp_path / "hold").touch()

    def kill_the_worker_that_hangs():
        assert time.monotonic() < deadline
        for process in workers:
            held = (tmp_path / f"held-by-{process.pid}").exists()
            if held and executor.progress.computed and not killed_at:
                process.kill()
                killed_at.append(executor.progress.computed)

    with ClusterRunner(scheduler.scheduler_address, timeout=PATIENCE) as runner:
        executor.run(runner, kill_the_worker_that_hangs)
    assert 0 < killed_at[0] < len(study)
    assert executor.progress.complete, executor.progress.failures()
    for place in study.places():
        cell = study.task(*place).cell
        here, there = store.read(cell, fronts=True), elsewhere.read(cell, fronts=True)
        assert there.readings == here.readings
        assert np.array_equal(np.vstack(there.fronts["run"]), np.vstack(here.fronts["run"]))


def test_a_scheduler_that_goes_away_ends_the_study_with_a_message(study, scheduler, store):
    deadline = time.monotonic() + PATIENCE

    def close_it():
        assert time.monotonic() < deadline
        scheduler.close()

    address = scheduler.scheduler_address
    with ClusterRunner(address, timeout=3) as runner, pytest.raises(InputError, match="is gone"):
        StudyExecutor([study], store).run(runner, close_it)


@pytest.mark.slow
def test_the_command_says_that_it_waits_and_that_its_scheduler_is_gone(study, scheduler, tmp_path):
    command = [sys.executable, "-m", "explorer", "study", str(tmp_path / "study.toml")]
    command += ["--scheduler", scheduler.scheduler_address]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        assert "Waiting for a worker" in process.stderr.readline()
        scheduler.close()
        rest = process.communicate(timeout=PATIENCE)[1]
    assert (process.returncode, len(rest.splitlines())) == (2, 1), rest
    assert "is gone" in rest


def test_losing_the_last_worker_is_said_each_time(scheduler, monkeypatch):
    said, counts = [], iter([1, 0, 0, 2, 0])
    with ClusterRunner(scheduler.scheduler_address, on_waiting=lambda: said.append(1)) as runner:
        monkeypatch.setattr(runner._client, "nthreads", lambda: {"worker": next(counts)})
        assert [(runner.slots(), len(said)) for _ in range(5)] == [
            (1, 0),
            (0, 1),
            (0, 1),
            (2, 1),
            (0, 2),
        ]


def test_an_address_without_a_scheduler_is_refused():
    with socket.socket() as silent, pytest.raises(InputError, match="No Dask scheduler answers"):
        silent.bind(("127.0.0.1", 0))
        ClusterRunner(f"tcp://127.0.0.1:{silent.getsockname()[1]}", timeout=0.2)


def test_a_worker_with_other_versions_refuses(study):
    cell = study.task(*next(study.places())).cell
    spec = replace(cell.spec, versions=cell.spec.versions | {"numpy": "0.1"})
    assert "not 0.1" in work(replace(cell, spec=spec))
