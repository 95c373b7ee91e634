"""Cells on a Dask cluster. The workers need the same packages, but no shared disk."""

import os
from collections.abc import Callable
from typing import Any, Self

from explorer.errors import InputError
from explorer.runs.spec import installed_versions
from explorer.studies.cells import Cell, CellResult
from explorer.studies.compute import compute
from explorer.studies.runners import Deliver

_CONNECT_SECONDS = 10


class ClusterRunner:
    """Dask itself hands the cell of a worker that dies to another."""

    def __init__(self, address: str, *, timeout: float = _CONNECT_SECONDS) -> None:
        try:
            from distributed import Client
        except ImportError as error:
            raise InputError(
                "--scheduler needs Dask. Install it from a checkout: pip install '.[cluster]'"
            ) from error
        self._address = address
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
        if self._client.status != "running":
            raise self._lost()
        try:
            return sum(self._client.nthreads().values())
        except (OSError, AttributeError) as error:  # a client that is closing has no scheduler
            raise self._lost() from error

    def start(self, cell: Cell, deliver: Deliver) -> Callable[[], object]:
        if self._client.status != "running":
            raise self._lost()
        future = self._client.submit(work, cell, pure=False)
        future.add_done_callback(lambda done: deliver(_result_of(done)))
        return future.cancel

    def _lost(self) -> InputError:
        return InputError(
            f"The scheduler at {self._address} is gone. Finished cells are stored: "
            "run the study again to go on."
        )


def _result_of(future: Any) -> CellResult | str | None:
    try:
        return future.result()
    except BaseException as error:  # Dask's CancelledError need not be an Exception
        return None if future.cancelled() else f"{type(error).__name__}: {error}"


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
