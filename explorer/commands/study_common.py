"""What the commands that run studies share: their options, and running them with a progress bar."""

import logging
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from explorer.errors import InputError
from explorer.filesystem import atomic_write, data_home
from explorer.parameters import whole_number

if TYPE_CHECKING:
    from explorer.studies.running.progress import Progress
    from explorer.studies.running.runners import Runner
    from explorer.studies.store import Store
    from explorer.studies.study import Study

MAX_WORKERS = 1024
INTERRUPTED = 130

Workers = Annotated[
    int | None, typer.Option(help="Local processes. One for each processor by default.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler instead.")
]
Out = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Write the tables here, as CSV, Markdown and LaTeX."),
]
Cells = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Where finished runs are stored. The data folder by default."),
]


def store_in(folder: Path | None) -> "Store":
    from explorer.studies.store import Store

    return Store.under(data_home()) if folder is None else Store(folder)


def run_studies(
    studies: Sequence["Study"], store: "Store", workers: int | None, scheduler: str | None
) -> "Progress":
    """Run what is missing. Progress and failures go to standard error."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    from explorer.studies.running.executor import StudyExecutor

    for caution in (line for study in studies for line in study.cautions()):
        typer.echo(caution, err=True)
    executor, console = StudyExecutor(studies, store), Console(stderr=True)
    progress, columns = executor.progress, (BarColumn(), TimeElapsedColumn())
    bar = Progress(
        *columns,
        TextColumn("{task.description}"),
        console=console,
        transient=True,
        disable=not console.is_terminal,
    )
    task = bar.add_task("Looking for stored runs", total=progress.total)

    def show() -> None:
        bar.update(task, completed=progress.settled, description=progress.describe(running=True))

    try:
        with _runner(workers, scheduler) as runner, bar:
            executor.run(runner, show)
    except KeyboardInterrupt:
        typer.echo(f"Stopped: {progress.describe()}. The same command goes on from here.", err=True)
        raise typer.Exit(INTERRUPTED) from None
    for line in (*progress.failures(), f"{progress.describe()}."):
        typer.echo(line, err=True)
    return progress


@contextmanager
def _runner(workers: int | None, scheduler: str | None) -> Iterator["Runner"]:
    from explorer.execution.pool import WorkerPool
    from explorer.studies.running.cluster import ClusterRunner
    from explorer.studies.running.runners import LocalRunner

    if scheduler is None:
        size = _processors() if workers is None else workers
        with WorkerPool(whole_number("--workers", size, 1, MAX_WORKERS)) as pool:
            yield LocalRunner(pool)
        return
    if workers is not None:
        raise InputError("--workers is for local processes. Leave it out with --scheduler.")
    waiting = partial(typer.echo, f"Waiting for a worker to join {scheduler}.", err=True)
    with ClusterRunner(scheduler, on_waiting=waiting) as cluster:
        # Dask logs a lost connection with tracebacks, and the runner says it in a sentence.
        for name in list(logging.root.manager.loggerDict):
            if name.startswith(("distributed", "tornado", "asyncio")):
                logging.getLogger(name).setLevel(logging.CRITICAL + 1)
        yield cluster


def _processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def make_folder(folder: Path) -> None:
    """Called before the runs, so that a bad path does not come to light hours later."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make {folder}: {error.strerror}. Choose another.") from error


def write(path: Path, content: str | bytes) -> None:
    with atomic_write(path) as file:
        file.write(content.encode() if isinstance(content, str) else content)
