"""The final fronts of runs made elsewhere, gathered by problem and algorithm."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from explorer.arrays import Floats, Ints
from explorer.errors import InputError
from explorer.files.folders import Origin, catalogue_name, files_under, front_files, origin_of
from explorer.files.front import Front
from explorer.files.generations import REPETITION, column_named, generation_of_rows
from explorer.files.reader import Reading, Source
from explorer.geometry.dominance import front_rows
from explorer.objectives import Objectives
from explorer.phrases import counted
from explorer.problems.spec import ProblemSpec
from explorer.studies.results import InstanceResults
from explorer.studies.store import Store
from explorer.studies.study import Study

_MOST_WARNINGS = 8


class Final(NamedTuple):
    """A run's last front, minimised. `evaluations` is 0 if they are not known."""

    F: Floats
    evaluations: int = 0


@dataclass
class ProblemFronts:
    """`runs` is by algorithm, then by seed or number. `known` is the problem of our own runs."""

    title: str
    objectives: Objectives
    runs: dict[str, dict[int, Final]] = field(default_factory=dict)
    known: ProblemSpec | None = None


@dataclass
class Collection:
    """Problems are the same if their names and their numbers of objectives are."""

    problems: dict[tuple[str, int], ProblemFronts] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    @classmethod
    def in_folder(cls, folder: Path, reading: Reading) -> Self:
        return cls.of_files(files_under(folder), lambda path: folder / path, reading)

    @classmethod
    def of_files(
        cls, paths: Iterable[str], source: Callable[[str], Source], reading: Reading
    ) -> Self:
        collection, doubts, first = cls(), Counter[str](), dict[str, str]()
        for path in front_files(paths):
            try:
                front = reading.front(source(path))
                for origin, F in _runs_in(front, origin_of(path)):
                    runs = collection._problem(origin.problem, front.objectives).runs
                    numbered = runs.setdefault(origin.algorithm, {})
                    numbered[len(numbered) + 1] = Final(F)
            except InputError as error:
                raise InputError(f"{path}: {error}") from error
            doubts.update(front.warnings)
            first = dict.fromkeys(front.warnings, path) | first
        if not collection.problems:
            raise InputError("There is no front here. Lay them out as ALGORITHM/PROBLEM/RUN.csv.")
        for text, count in doubts.most_common(_MOST_WARNINGS):
            others = f" and {counted(count - 1, 'other file')}" if count > 1 else ""
            collection.warnings.append(f"{first[text]}{others}: {text}")
        if len(doubts) > _MOST_WARNINGS:
            collection.warnings.append(f"And {len(doubts) - _MOST_WARNINGS:,} more warnings.")
        return collection

    def _problem(self, title: str, objectives: Objectives) -> ProblemFronts:
        key = catalogue_name(title) or title.casefold(), len(objectives)
        found = self.problems.setdefault(key, ProblemFronts(title or "Your problem", objectives))
        if found.objectives.maximise != objectives.maximise:
            raise InputError(f"The fronts of {found.title} do not maximise the same objectives.")
        names = found.objectives.names
        if names != objectives.names and set(names) == set(objectives.names):
            raise InputError(f"The objectives are not in the order {', '.join(names)}. Name them.")
        return found

    def beside(self, study: Study, store: Store) -> "Collection":
        """These fronts, and those of the study's finished runs."""
        problems = {k: replace(each, runs=dict(each.runs)) for k, each in self.problems.items()}
        joined = Collection(problems, self.warnings)
        theirs = {label for each in problems.values() for label in each.runs}
        for instance in study.instances:
            fronts = joined._problem(instance.title, InstanceResults(instance, {}).objectives)
            if fronts.known is not None:
                raise InputError(f"The study has two problems called {instance.title}. Label them.")
            fronts.known = instance.problem
            for label, config, stage in study.columns:
                cells = {seed: study.task(instance, config, seed).cell for seed in study.seeds}
                stored = {s: cell and store.read(cell, fronts=True) for s, cell in cells.items()}
                fronts.runs[f"{label} (ours)" if label in theirs else label] = {
                    seed: Final(run.fronts[stage][-1], run.readings[stage].evaluations[-1])
                    for seed, run in stored.items()
                    if run
                }
        return joined


def _runs_in(front: Front, origin: Origin) -> Iterator[tuple[Origin, Floats]]:
    """Each set is a run, unless the file is a log: then each run's last generation counts."""
    count, numbers = len(front.F), None if front.lists_trials else generation_of_rows(front)

    def labels(pattern: str, otherwise: str) -> list[str]:
        values = column_named(front, pattern)
        return [otherwise] * count if values is None else list(map(str, values.tolist()))

    repetitions = front.set_of.tolist() if numbers is None else labels(REPETITION, "")
    keys = zip(
        labels("algorithm", origin.algorithm),
        labels("problem", origin.problem),
        repetitions,
        strict=True,
    )
    groups: dict[tuple[str, str, object], list[int]] = {}
    for row, key in enumerate(keys):
        groups.setdefault(key, []).append(row)
    F, usable = front.minimised, ~front.infeasible | front.keep_infeasible
    for (algorithm, problem, _), members in groups.items():
        rows: Ints = np.array(members)
        if numbers is not None:
            rows = rows[numbers[rows] == numbers[rows].max()]
        points = F[rows[usable[rows]]]
        yield Origin(algorithm, problem), points[front_rows(points)] if len(points) else points
