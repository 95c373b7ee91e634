"""What was understood of a collection, to be shown before any of its tables."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from explorer.files.columns.directions import directions_in_words
from explorer.files.origins import stem_of
from explorer.phrases import counted, listed
from explorer.studies.outside.collection import Collection, ProblemFronts

_MOST_NAMED = 3


class Holding(NamedTuple):
    """The runs of one algorithm on one problem."""

    problem: str
    algorithm: str
    runs: int
    files: str


def headline(collection: Collection) -> str:
    problems = collection.problems.values()
    runs = [run for each in problems for runs in each.runs.values() for run in runs.values()]
    directions = dict.fromkeys(directions_in_words(each.objectives) for each in problems)
    if len(directions) > 1:
        directions = dict.fromkeys(
            f"{each.title}: {directions_in_words(each.objectives)}" for each in problems
        )
    return (
        f"{counted(len(_algorithms(collection)), 'algorithm')} on "
        f"{counted(len(problems), 'problem')}: {counted(len(runs), 'run')} from "
        f"{counted(len({run.file for run in runs}), 'file')}. {' '.join(directions)}"
    )


def holdings(collection: Collection) -> list[Holding]:
    return [
        Holding(fronts.title, algorithm, len(runs), _some(_files(fronts, algorithm)))
        for fronts in collection.problems.values()
        for algorithm, runs in fronts.runs.items()
    ]


def mismatches(collection: Collection) -> list[str]:
    """Signs that files are missing, or that their names were misunderstood."""
    algorithms = _algorithms(collection)
    return [text for each in collection.problems.values() for text in _doubts(each, algorithms)]


def _doubts(fronts: ProblemFronts, algorithms: list[str]) -> Iterator[str]:
    where = f"{fronts.title}, with {len(fronts.objectives)} objectives,"
    if absent := [algorithm for algorithm in algorithms if algorithm not in fronts.runs]:
        yield f"{where} has no run of {_some(absent)}."
    if len(set(map(len, fronts.runs.values()))) > 1:
        counts = [f"{len(runs)} of {algorithm}" for algorithm, runs in fronts.runs.items()]
        yield f"The numbers of runs on {fronts.title} differ: {_some(counts, 8)}."
    if len(fronts.names) > 1:
        names = [f"({', '.join(names)}) in {file}" for names, file in fronts.names.items()]
        yield f"The objectives of {fronts.title} differ in name: {_some(names)}."
    for algorithm in fronts.runs:
        if unlike := _unlike(_files(fronts, algorithm)):
            yield (
                f"{_some(unlike)} are pooled as runs of {algorithm} on {fronts.title}, though "
                "their paths differ in more than one number."
            )


def _unlike(files: Sequence[str]) -> list[str]:
    """Two of the files, if they do not all differ in the same number and in nothing else."""

    def parts(file: str) -> list[str]:
        return re.split(r"(\d+)", f"{file.rpartition('/')[0]}/{stem_of(file)}")

    first, varying = parts(files[0]), set[int]()
    for file in files[1:]:
        other = parts(file)
        if first[::2] == other[::2]:
            varying |= {k for k, part in enumerate(other) if part != first[k]}
        if first[::2] != other[::2] or len(varying) != 1:
            return [files[0], file]
    return []


def _algorithms(collection: Collection) -> list[str]:
    return list(dict.fromkeys(name for each in collection.problems.values() for name in each.runs))


def _files(fronts: ProblemFronts, algorithm: str) -> list[str]:
    return list(dict.fromkeys(run.file for run in fronts.runs[algorithm].values()))


def _some(items: Sequence[str], most: int = _MOST_NAMED) -> str:
    if len(items) <= most:
        return listed(items)
    return f"{', '.join(items[: most - 1])} and {len(items) - most + 1:,} more"
