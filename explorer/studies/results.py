"""What a study has found so far, one problem at a time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil
from typing import NamedTuple, Self

import numpy as np

from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.indicators import INDICATORS, Yardstick
from explorer.objectives import Objectives
from explorer.problems.catalogue import true_front
from explorer.problems.external import objectives_of
from explorer.problems.rebuild import rebuild
from explorer.runs.spec import RunSpec
from explorer.studies.cells import CellResult
from explorer.studies.compute import CURVE_SAMPLES
from explorer.studies.statistics import quantile
from explorer.studies.store import Store
from explorer.studies.study import CellKey, Instance, Study, StudyColumn


def sign_of(indicator: str) -> int:
    """What turns the indicator into a cost, and back."""
    return -1 if INDICATORS[indicator].larger_is_better else 1


def quartiles(costs: Floats, indicator: str) -> Floats:
    """In the indicator's own sign, from the lowest. NaN where too few runs have a result."""
    values, sign = np.array([quantile(costs, q) for q in (0.25, 0.5, 0.75)]), sign_of(indicator)
    return np.where(np.isfinite(values), sign * values, np.nan)[::sign]


class Band(NamedTuple):
    """Quartiles over seeds at each checkpoint, NaN where too few runs have a result."""

    evaluations: Floats
    low: Floats
    median: Floats
    high: Floats


class InstanceResults:
    """The finished runs on one problem. `outcomes` is by config's label, then by seed."""

    def __init__(self, instance: Instance, outcomes: dict[str, dict[int, CellResult]]) -> None:
        self.instance, self.outcomes = instance, outcomes
        self._measured: dict[tuple[str, int, int], float | None] = {}

    def __len__(self) -> int:
        return sum(map(len, self.outcomes.values()))

    def runs(self, column: StudyColumn) -> dict[int, CellResult]:
        return self.outcomes.get(column.config.label, {})

    @cached_property
    def has_true_front(self) -> bool:
        runs = (run for runs in self.outcomes.values() for run in runs.values())
        return all(reading.scores for run in runs for reading in run.readings.values())

    @cached_property
    def objectives(self) -> Objectives:
        problem = self.instance.problem
        if problem.external:
            return Objectives.numbered(problem.n_obj)
        return objectives_of(rebuild(problem))

    def final_fronts(self, column: StudyColumn) -> list[Floats]:
        """One for each run. They are at hand for two objectives, and without a true front."""
        return [run.fronts[column.stage][-1] for run in self.runs(column).values()]

    @cached_property
    def yardstick(self) -> Yardstick | None:
        """From the true front, or else from the best points that any run has found."""
        if (front := true_front(self.instance.problem)) is not None:
            return Yardstick.shared(front)
        runs = (run for runs in self.outcomes.values() for run in runs.values())
        return Yardstick.around_best([each[-1] for run in runs for each in run.fronts.values()])

    def offers(self, indicator: str) -> bool:
        return indicator == "hv" or self.has_true_front

    def scores(self, column: StudyColumn, indicator: str) -> dict[int, float | None]:
        """The final value for each seed; None where it is undefined."""
        runs = self.runs(column)
        if self.has_true_front:
            return {s: run.readings[column.stage].scores.get(indicator) for s, run in runs.items()}
        return {seed: self._hypervolume(column, seed, -1) for seed in runs if indicator == "hv"}

    def costs(self, column: StudyColumn, indicator: str) -> Floats:
        """The scores as costs. A run without a result counts as the worst, not as absent."""
        return _as_costs(list(self.scores(column, indicator).values()), indicator)

    def evaluations(self, column: StudyColumn) -> list[int]:
        return [run.readings[column.stage].evaluations[-1] for run in self.runs(column).values()]

    def spec(self, study: Study, column: StudyColumn, seed: int) -> RunSpec:
        """The run behind one of the values; for a refinement, the run that was refined."""
        task = study.task(self.instance, column.config, seed)
        if task.cell is None:
            raise InputError(task.refusal)
        spec = task.cell.spec
        if column.stage == "newton" or task.cell.newton is None:
            return spec
        ran_on_to = self.runs(column)[seed].readings["run"].evaluations[-1]
        return spec.until(ceil(ran_on_to / spec.real_pop_size))

    def band(self, column: StudyColumn, indicator: str) -> Band | None:
        """None if no run has a curve of this indicator."""
        spent, curves = [], []
        for seed, run in self.runs(column).items():
            reading = run.readings[column.stage]
            curve = reading.curves.get(indicator)
            if not reading.scores and indicator == "hv":
                earlier = range(len(reading.evaluations) - 1)
                curve = [self._hypervolume(column, seed, k) for k in (*earlier, -1)]
            if curve:
                spent.append(reading.evaluations)
                curves.append(curve)
        if not curves:
            return None
        # A run that found no new solution to try ended early, and stays at its last value.
        width = max(map(len, curves))
        costs = np.array([_as_costs(_padded(curve, width), indicator) for curve in curves])
        at = np.median([_padded(evaluations, width) for evaluations in spent], axis=0)
        return Band(at, *np.column_stack([quartiles(each, indicator) for each in costs.T]))

    def _hypervolume(self, column: StudyColumn, seed: int, checkpoint: int) -> float | None:
        key = column.label, seed, checkpoint
        if key not in self._measured and self.yardstick is not None:
            F = self.runs(column)[seed].fronts[column.stage][checkpoint]
            effort = {} if checkpoint == -1 else {"samples": CURVE_SAMPLES}
            self._measured[key] = self.yardstick.measure("hv", F, **effort)
        return self._measured.get(key)


def _padded(values: list, width: int) -> list:
    return values + values[-1:] * (width - len(values))


def _as_costs(scores: list[float | None], indicator: str) -> Floats:
    return np.array([np.inf if s is None else sign_of(indicator) * s for s in scores], dtype=float)


@dataclass(frozen=True)
class Results:
    """A study, and where its finished cells are found. Rows are gathered when asked for."""

    study: Study
    find: Callable[[CellKey], CellResult | None]

    @classmethod
    def in_store(cls, study: Study, store: Store, only: tuple[Study, ...] = ()) -> Self:
        """With `only`, whatever else the store has is ignored."""

        def find(place: CellKey) -> CellResult | None:
            if only and not any(part.has(place) for part in only):
                return None
            cell = study.task(*place).cell
            return store.read(cell) if cell else None

        return cls(study, find)

    @classmethod
    def of_parts(cls, study: Study, store: Store, parts: tuple[Study, ...]) -> Self:
        """Only the cells of these parts of a study, with the curves that they measure."""
        return cls.in_store(replace(study, curves=parts[0].curves), store, parts)

    def row(self, instance: Instance) -> InstanceResults:
        outcomes: dict[str, dict[int, CellResult]] = {}
        for config in self.study.configs:
            found = ((s, self.find(CellKey(instance, config, s))) for s in self.study.seeds)
            outcomes[config.label] = {seed: run for seed, run in found if run is not None}
        return InstanceResults(instance, outcomes)

    def rows(self) -> Iterator[InstanceResults]:
        return map(self.row, self.study.instances)
