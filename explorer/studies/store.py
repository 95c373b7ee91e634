"""Finished cells on disk, one file each, named by the cell's key."""

import json
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np

from explorer.errors import InputError
from explorer.filesystem import atomic_write
from explorer.runs.npz import open_archive, read_array
from explorer.studies.cells import Cell, CellResult, Measurements

FORMAT = 1


@dataclass(frozen=True)
class Store:
    """A file is whole or absent, so any number of studies may share a store at once."""

    folder: Path

    @classmethod
    def under(cls, data_folder: Path) -> Self:
        return cls(data_folder / "studies" / "cells")

    def path(self, cell: Cell) -> Path:
        return self.folder / f"{cell.key}.npz"

    def prepare(self) -> None:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(
                f"Cannot make {self.folder}: {error.strerror}. Choose another place."
            ) from error

    def write(self, cell: Cell, outcome: CellResult) -> None:
        about = {
            "format": FORMAT,
            "cell": cell.described(),
            "seconds": outcome.seconds,
            "readings": {stage: asdict(reading) for stage, reading in outcome.readings.items()},
            "sizes": {stage: list(map(len, fronts)) for stage, fronts in outcome.fronts.items()},
        }
        arrays: dict[str, Any] = {stage: np.vstack(F) for stage, F in outcome.fronts.items()}
        self.prepare()
        with atomic_write(self.path(cell)) as file:
            np.savez(file, about=np.frombuffer(json.dumps(about).encode(), np.uint8), **arrays)

    def read(self, cell: Cell, *, fronts: bool = False) -> CellResult | None:
        """The cell's outcome, or None if it is absent, damaged or outdated, and so has to be run.

        Its fronts are read only if asked for, still to be measured, or of two objectives.
        """
        fronts = fronts or cell.spec.problem.n_obj == 2
        try:
            with self.path(cell).open("rb") as file, open_archive(file) as archive:

                def array(name: str) -> Any:
                    return read_array(archive, archive.getinfo(f"{name}.npy"))

                about = json.loads(array("about").tobytes())
                if (found := about["format"]) <= FORMAT:
                    return (
                        _outcome(about, array, fronts) if cell.agrees_with(about["cell"]) else None
                    )
        except Exception:  # zipfile and NumPy raise a dozen kinds on a damaged file
            return None
        raise InputError(
            f"{self.path(cell)} has format {found}, and this version reads up to {FORMAT}. "
            "Upgrade pareto-explorer, or choose another folder."
        )


def _outcome(about: dict[str, Any], array: Callable[[str], Any], fronts: bool) -> CellResult:
    return CellResult(
        about["seconds"],
        {stage: Measurements(**fields) for stage, fields in about["readings"].items()},
        {
            stage: np.split(array(stage), np.cumsum(sizes)[:-1])
            for stage, sizes in about["sizes"].items()
            if fronts or not about["readings"][stage]["scores"]
        },
    )
