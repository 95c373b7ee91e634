"""The final fronts of runs made elsewhere, gathered by problem and algorithm."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple, Self

from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.files.folders import files_under, front_files
from explorer.files.origins import catalogue_name, origins_of
from explorer.files.reader import Reading, Source
from explorer.files.sheet import Remark
from explorer.objectives import Objectives
from explorer.phrases import counted
from explorer.problems.spec import ProblemSpec
from explorer.studies.outside.file_runs import runs_in
from explorer.studies.results import InstanceResults
from explorer.studies.store import Store
from explorer.studies.study import Study

_MOST_WARNINGS = 8


class Final(NamedTuple):
    """A run's last front, minimised. `evaluations` is 0 if they are not known."""

    F: Floats
    evaluations: int = 0
    file: str = ""


@dataclass(eq=False)
class ProblemFronts:
    """The runs on one problem.

    Attributes:
        runs: by algorithm, then by seed or number.
        known: the problem of our own runs.
        names: each way in which files name the objectives, with the first file that does.
    """

    title: str
    objectives: Objectives
    runs: dict[str, dict[int, Final]] = field(default_factory=dict)
    known: ProblemSpec | None = None
    names: dict[tuple[str, ...], str] = field(default_factory=dict)

    def note_names(self, objectives: Objectives, file: str) -> None:
        if objectives.names != Objectives.numbered(len(objectives)).names:
            self.names.setdefault(objectives.names, file)


@dataclass
class Collection:
    """Problems are the same if their names and their numbers of objectives are."""

    problems: dict[tuple[str, int], ProblemFronts] = field(default_factory=dict)
    doubts: list[Remark] = field(default_factory=list)

    @classmethod
    def in_folder(cls, folder: Path, reading: Reading) -> Self:
        return cls.of_files(files_under(folder), lambda path: folder / path, reading)

    @classmethod
    def of_files(
        cls, paths: Iterable[str], source: Callable[[str], Source], reading: Reading
    ) -> Self:
        collection, usable = cls(), front_files(paths)
        doubted: dict[Remark, list[str]] = {}
        found: dict[tuple[ProblemFronts, str], list[tuple[int | None, Final]]] = {}
        for path, origin in zip(usable, origins_of(usable), strict=True):
            try:
                front = reading.front(source(path))
                for (algorithm, problem, run), F in runs_in(front, origin):
                    fronts = collection._problem(problem, front.objectives)
                    fronts.note_names(front.objectives, path)
                    found.setdefault((fronts, algorithm), []).append((run, Final(F, file=path)))
            except InputError as error:
                raise InputError(f"{path}: {error}") from error
            for doubt in front.doubts:
                doubted.setdefault(doubt, []).append(path)
        if not found:
            raise InputError("There is no front here. Lay them out as ALGORITHM/PROBLEM/RUN.csv.")
        for (fronts, algorithm), runs in found.items():
            fronts.runs[algorithm] = _numbered(runs)
        collection.doubts = _most_pressing(doubted)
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
        joined = Collection(problems, self.doubts)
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


def _numbered(runs: list[tuple[int | None, Final]]) -> dict[int, Final]:
    """By the runs' own seeds if each has another, and else from 1."""
    own = {seed: final for seed, final in runs if seed is not None}
    return own if len(own) == len(runs) else dict(enumerate((final for _, final in runs), 1))


def _most_pressing(doubted: dict[Remark, list[str]]) -> list[Remark]:
    """Guesses first, then by the number of files. Each names its first file."""
    ranked = sorted(doubted, key=lambda doubt: (doubt.option is None, -len(doubted[doubt])))
    doubts = []
    for doubt in ranked[:_MOST_WARNINGS]:
        first, *rest = doubted[doubt]
        others = f" and {counted(len(rest), 'other file')}" if rest else ""
        doubts.append(doubt._replace(text=f"{first}{others}: {doubt.text}"))
    if len(ranked) > _MOST_WARNINGS:
        doubts.append(Remark(f"And {len(ranked) - _MOST_WARNINGS:,} more warnings.", True))
    return doubts
