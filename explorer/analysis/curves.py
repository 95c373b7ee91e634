"""Curves over a run's generations, filled in a little at a time so that nothing waits for them."""

import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import Generic, TypeVar

from explorer.analysis.lp_model import fitted_shape, generation_shape
from explorer.geometry.grading.reference import reference_of
from explorer.geometry.igd import in_patches
from explorer.geometry.lp.curvature import NOT_ESTIMABLE, Curvature
from explorer.indicators import Yardstick
from explorer.runs.generation import Generation
from explorer.runs.record import Run

T = TypeVar("T")

_MOST_POINTS = 400
_SAMPLES = 2**13  # enough for the shape of an estimated hypervolume's curve


class IncrementalSeries(ABC, Generic[T]):
    """A value for each generation, or at regular steps in a long run."""

    def __init__(self, run: Run, most: int = _MOST_POINTS) -> None:
        self._run, self._most = run, most
        self._values: dict[int, T] = {}
        self._busy = threading.Lock()

    @abstractmethod
    def _measure(self, generation: Generation) -> T: ...

    def _missing(self) -> list[int]:
        """Coarse before fine, so that the whole curve has its shape early."""
        count = len(self._run)
        stride = 1 + (max(count, self._run.spec.planned_generations) - 1) // self._most
        wanted = {*range(1, count + 1, stride), count} - self._values.keys()
        return sorted(wanted, key=lambda n: (n != count, (n - 1) // stride % 16 > 0, n))

    def advance(self, seconds: float) -> bool:
        """Measure for about that long. True once nothing is missing."""
        deadline = time.monotonic() + seconds
        with self._busy:
            for number in self._missing():
                if time.monotonic() > deadline:
                    return False
                self._values[number] = self._measure(self._run.generation(number))
        return True

    def so_far(self) -> dict[int, T]:
        """The values by generation, in order."""
        return dict(sorted(self._values.copy().items()))


class Curves(IncrementalSeries[dict[str, float | None]]):
    """Those of the named indicators that the yardstick allows; None where nothing is feasible."""

    def __init__(
        self,
        run: Run,
        yardstick: Yardstick,
        names: Sequence[str] = ("hv", "igd"),
        most: int = _MOST_POINTS,
    ) -> None:
        super().__init__(run, most)
        front = yardstick.front
        self.yardstick = yardstick if front is None else replace(yardstick, front=in_patches(front))
        self.names = [each.name for each in yardstick.indicators if each.name in names]

    def _measure(self, generation: Generation) -> dict[str, float | None]:
        F = generation.front().F
        return {name: self.yardstick.measure(name, F, samples=_SAMPLES) for name in self.names}

    def floor(self) -> float:
        """The least IGD found for as many points as the latest front has; 0 if there is none."""
        front, count = self.yardstick.front, len(self._run.F)
        return (
            reference_of(front, scale=False).least_igd(count)
            if front is not None and count
            else 0.0
        )

    def series(self, name: str) -> tuple[list[int], list[float | None]]:
        values = self.so_far()
        return list(values), [each[name] for each in values.values()]


class Exponents(IncrementalSeries[Curvature]):
    """The p of `generation_shape`."""

    def _measure(self, generation: Generation) -> Curvature:
        model = generation_shape(generation)
        return model.curvature if model else NOT_ESTIMABLE


class FittedExponents(IncrementalSeries[Curvature]):
    """The least-squares p, whatever the algorithm used."""

    def _measure(self, generation: Generation) -> Curvature:
        model = fitted_shape(generation)
        return model.curvature if model else NOT_ESTIMABLE
