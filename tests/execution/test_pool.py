import queue
import time

import numpy as np
import psutil
import pytest

import explorer
from explorer.execution.jobs import FairQueue, Job, State
from explorer.execution.live_run import LiveRun
from explorer.execution.manager import RunManager
from explorer.execution.pool import WorkerPool
from explorer.problems.external import spec_of
from explorer.runs.library import Library
from explorer.runs.spec import RunSpec
from tests.execution import tasks

PATIENCE = 120


@pytest.fixture(scope="module")
def pool():
    with WorkerPool(1) as pool:
        yield pool


def plan(generations=10, **more):
    problem = explorer.get_problem("dtlz2").spec
    return RunSpec.plan("age-moea-ii", problem, pop_size=12, generations=generations, **more)


def started(pool, task):
    items = queue.SimpleQueue()
    job = pool.submit("someone", task, on_item=items.put)
    return job, items.get(timeout=PATIENCE)


def ended(job):
    assert job.ended.wait(PATIENCE)
    return job.state


def test_a_job_says_what_it_waits_for(pool):
    first, _ = started(pool, tasks.compiling)
    second = pool.submit("another", tasks.pid, on_item=id)
    deadline = time.monotonic() + PATIENCE
    while not first.compiling and time.monotonic() < deadline:
        time.sleep(0.01)
    assert pool.delay(first).startswith("Compiling")
    assert pool.delay(second) == "Waiting for a worker: number 1 in the queue."
    pool.stop(first)
    assert (ended(second), pool.delay(second)) == (State.DONE, None)


def waiting(fair, *jobs):
    fair.waiting += [Job(owner, b"", id, background=background) for owner, background in jobs]


def test_owners_take_turns():
    fair, served = FairQueue(1, 1), []
    waiting(fair, *[("a", False)] * 3, *[("b", False)] * 2, ("c", False))
    while job := fair.take():
        served.append(job.owner)
        fair.running.remove(job)
    assert "".join(served) == "abcaba"


def test_a_study_leaves_a_worker_free_and_lets_runs_go_first():
    fair = FairQueue(background_slots=2, slots_per_owner=3)
    waiting(fair, *[("study", True)] * 50)
    assert [fair.take() is not None for _ in range(3)] == [True, True, False]
    waiting(fair, ("student", False))
    assert fair.in_order()[0].owner == fair.take().owner == "student"


def test_stopping_keeps_the_worker_and_the_queue_shows_positions(pool):
    _, before = started(pool, tasks.pid)
    running, _ = started(pool, tasks.endless)
    second, third = (pool.submit(owner, tasks.pid, on_item=id) for owner in "bc")
    assert [pool.position(job) for job in (running, second, third)] == [None, 1, 2]
    pool.stop(second)
    pool.stop(running)
    assert [ended(job) for job in (running, second, third)] == [
        State.STOPPED,
        State.STOPPED,
        State.DONE,
    ]
    assert started(pool, tasks.pid)[1] == before


def test_a_stuck_worker_is_ended_by_stop_and_by_closing():
    with WorkerPool(1) as pool:
        job, first = started(pool, tasks.stuck)
        pool.stop(job)
        assert ended(job) == State.STOPPED
        _, second = started(pool, tasks.stuck)
    assert not psutil.pid_exists(first)
    assert not psutil.pid_exists(second)


@pytest.mark.parametrize(
    ("name", "message"), [("Fragile", "solver diverged"), ("Fatal", "exit status 9")]
)
def test_a_failing_worker_keeps_the_generations_so_far(pool, name, message):
    manager = RunManager(pool, references=(f"{tasks.__file__}:{name}",))
    subscription = manager.open(
        RunSpec.plan("age-moea", spec_of(manager.python_problems[name]), pop_size=8), "a"
    )
    assert ended(subscription.live.job) == State.FAILED
    assert message in subscription.live.job.error
    assert len(subscription.live.run) == 3


def test_identical_runs_are_computed_once_and_survive_a_restart(pool, tmp_path):
    manager = RunManager(pool, Library(tmp_path))
    first, second = manager.open(plan(), "a"), manager.open(plan(), "b")
    assert first.live is second.live
    assert ended(first.live.job) == State.DONE
    direct = explorer.run("age-moea-ii", "dtlz2", pop_size=12, generations=15)
    found = RunManager(pool, Library(tmp_path)).open(plan(), "a").live
    assert found.job is None
    assert np.array_equal(found.run.last.X, direct.generation(10).X)
    longer = manager.extend(first.live, 15, "a")
    assert ended(longer.live.job) == State.DONE
    assert np.array_equal(longer.live.run.solutions.X, direct.solutions.X)
    assert len(first.live.run) == 10


def test_nobody_stops_anothers_run_and_an_abandoned_run_stops(pool):
    manager = RunManager(pool)
    mine, yours = manager.open(plan(100_000), "a"), manager.open(plan(100_000), "b")
    live = mine.live
    assert live.begun.wait(PATIENCE)
    assert not manager.stop(mine)
    assert live.growing
    del yours
    assert ended(live.job) == State.STOPPED


def test_what_grows_from_an_uploaded_run_is_not_shared(pool):
    manager = RunManager(pool)
    uploaded = LiveRun(explorer.run("age-moea-ii", "dtlz2", pop_size=12, generations=10))
    assert manager.extend(uploaded, 12, "a").live is not manager.open(plan(12), "b").live


def test_a_run_goes_on_for_someone_who_joins_while_it_is_stopping(pool):
    manager = RunManager(pool)
    leaving = manager.open(plan(1500), "a")
    assert leaving.live.begun.wait(PATIENCE)
    stopped = leaving.live.job
    manager.stop(leaving)
    staying = manager.open(plan(1500), "b")
    ended(stopped)
    assert ended(staying.live.job) == State.DONE
    assert len(staying.live.run) == 1500


def test_in_a_crowd_everyone_gets_a_first_generation_before_anyone_gets_the_rest(pool):
    manager = RunManager(pool)
    blocker, _ = started(pool, tasks.endless)
    queued = pool.submit("early", tasks.pid, on_item=id)
    abandoned, long, short = (manager.open(plan(n), str(n)) for n in (7, 100_000, 10))
    assert manager.release(abandoned)
    assert pool.position(short.live.job) == 3
    pool.stop(blocker)
    assert short.live.begun.wait(PATIENCE)
    assert long.live.growing
    manager.release(long)
    assert [ended(job) for job in (queued, short.live.job)] == [State.DONE] * 2
    direct = explorer.run("age-moea-ii", "dtlz2", pop_size=12, generations=10)
    assert np.array_equal(short.live.run.solutions.X, direct.solutions.X)
