"""Cells on a Dask cluster. The workers need the same packages, but no shared disk."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, Self

from explorer.errors import InputError
from explorer.runs.spec import installed_versions
from explorer.studies.cells import Cell, CellResult
from explorer.studies.compute import compute
from explorer.studies.running.runners import Deliver

_CONNECT_SECONDS = 10


class ClusterRunner:
    """Dask itself hands the cell of a worker that dies to another.

    `on_waiting` is called whenever the cluster turns out to have no worker.
    """

    def __init__(
        self,
        address: str,
        *,
        timeout: float = _CONNECT_SECONDS,
        on_waiting: Callable[[], object] = lambda: None,
    ) -> None:
        try:
            from distributed import Client
        except ImportError as error:
            raise InputError(
                "--scheduler needs Dask. Install it from a checkout: pip install '.[cluster]'"
            ) from error
        self._address, self._on_waiting, self._had_workers = address, on_waiting, True
        self._cancelled = False
        try:
            self._client = Client(address, timeout=timeout, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                f"No Dask scheduler answers at {address!r}. Check the address, such as "
                "tcp://127.0.0.1:8786, and that the scheduler is running."
            ) from error

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._client.close()

    def slots(self) -> int:
        if self._cancelled:
            raise self._lost()
        with self._connected():
            count = sum(self._client.nthreads().values())
        if self._had_workers and not count:
            self._on_waiting()
        self._had_workers = bool(count)
        return count

    def start(self, cell: Cell, deliver: Deliver) -> Callable[[], object]:
        with self._connected():
            future = self._client.submit(work, cell, pure=False)

        def on_done(done: Any) -> None:
            if done.cancelled():  # by us at the end, or else by the loss of the scheduler
                self._cancelled = True
            else:
                deliver(_result_of(done))

        def give_up() -> None:
            with suppress(InputError), self._connected():
                future.cancel()

        future.add_done_callback(on_done)
        return give_up

    @contextmanager
    def _connected(self) -> Iterator[None]:
        if self._client.status != "running":
            raise self._lost()
        try:
            yield
        except Exception as error:  # a closing client fails in many ways
            raise self._lost() from error

    def _lost(self) -> InputError:
        return InputError(
            f"The scheduler at {self._address} is gone. Finished cells are stored: "
            "run the study again to go on."
        )


def _result_of(future: Any) -> CellResult | str:
    try:
        return future.result()
    except BaseException as error:  # Dask's CancelledError need not be an Exception
        return f"{type(error).__name__}: {error}"


def work(cell: Cell) -> CellResult | str:
    """Compute a cell as a local worker would: same versions, one thread."""
    from threadpoolctl import threadpool_limits

    for package, here in installed_versions().items():
        if (wanted := cell.spec.versions.get(package)) != here:
            return f"A worker has {package} {here}, not {wanted}. Install the same versions on all."
    # The variables are for libraries that are not loaded yet.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
    threadpool_limits(1)
    try:
        return compute(cell)
    except InputError as error:
        return str(error)
