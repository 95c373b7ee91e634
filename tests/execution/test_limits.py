"""What a task may and may not do to its worker."""

import errno
import queue
from unittest.mock import Mock

import psutil
import pytest

from explorer import filesystem
from explorer.execution import worker
from explorer.execution.jobs import State
from explorer.execution.pool import WorkerPool
from explorer.execution.worker_process import Allowance
from tests.execution import tasks

ALLOWANCES = {"brief": Allowance(1, 10**10), "small": Allowance(100, 300 * 10**6)}


@pytest.fixture(scope="module")
def pool():
    with WorkerPool(1, allowance_of=ALLOWANCES.get) as pool:
        yield pool


def finished(pool, owner, task):
    items = []
    job = pool.submit(owner, task, on_item=items.append)
    assert job.ended.wait(120)
    return job, items


def test_a_program_that_a_task_starts_gets_an_empty_input(pool):
    job, items = finished(pool, "host", tasks.reads_its_input)
    assert (job.error, items[0].strip()) == ("", b"0")


@pytest.mark.parametrize(
    ("owner", "task", "message"),
    [("brief", tasks.stuck, "1 seconds"), ("small", tasks.greedy, "300 MB")],
)
def test_a_task_past_its_allowance_fails_and_the_pool_goes_on(pool, owner, task, message):
    job, _ = finished(pool, owner, task)
    assert job.state == State.FAILED
    assert message in job.error
    assert finished(pool, "host", tasks.pid)[0].state == State.DONE


def test_a_stopped_task_leaves_no_program_behind(pool):
    started = queue.SimpleQueue()
    job = pool.submit("host", tasks.starts_a_simulator, on_item=started.put)
    simulator = psutil.Process(started.get(timeout=120))
    pool.stop(job)
    assert job.ended.wait(60)
    _, alive = psutil.wait_procs([simulator], timeout=2)
    assert all(process.status() == psutil.STATUS_ZOMBIE for process in alive)


def test_a_closed_pipe_as_windows_reports_it():
    with pytest.raises(BrokenPipeError):
        worker.write(Mock(write=Mock(side_effect=OSError(errno.EINVAL, "Invalid"))), b"")


def test_a_file_that_windows_holds_open_is_replaced_a_moment_later(monkeypatch):
    monkeypatch.setattr(filesystem, "_PAUSES", (0, 0))
    source = Mock(replace=Mock(side_effect=[PermissionError, None]))
    filesystem._replace(source, "target")
    assert source.replace.call_count == 2
