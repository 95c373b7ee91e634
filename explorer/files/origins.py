"""What a front's path says about it: its algorithm, its problem and the number of its run."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from explorer.problems.catalogue import PROBLEMS

UNNAMED_ALGORITHM = "Your algorithm"

_MARKS = " ._=-"
_GAP = f"[{_MARKS}]"
_WORD = re.compile(rf"\d+\.\d+(?![^{_MARKS}])|[^{_MARKS}]+")
_EXTENSION = re.compile(
    r"(\.([a-z]{1,3}|(?i:csv|tsv|txt|dat|jsonl?|xlsx|parquet|reference|resultfile|runtime|adat)))?"
    r"(\.gz|\.xz)?$"
)
_FILLER = r"fun|fronts?|pf|pareto|results?|pop|population|out|output|final|objs?|objectives|data"
_LABELLED_RUN = re.compile(rf"(?:^|{_GAP}+)(?:run|seed|rep|trial){_GAP}?(\d+)(?=$|{_GAP})", re.I)
_NO_NAME = re.compile(rf"(?:{_FILLER}|runs?|[sr](?=\d))?(\d*)", re.I)
_NAME_ENDING = re.compile(r"[\d.]+|i{2,3}|d|de|e?moea|emoa|epf|gng|igng", re.I)
_LONGEST_PROBLEM = 4  # words, as in C2_DTLZ2_M3_D12


class FileOrigin(NamedTuple):
    """`problem` is empty, and `run` None, if the path does not give them."""

    algorithm: str
    problem: str
    run: int | None = None


def catalogue_name(problem: str) -> str | None:
    """
    >>> catalogue_name("ZDT1"), catalogue_name("DTLZ2.3D"), catalogue_name("my beam")
    ('zdt1', 'dtlz2', None)
    """
    name = re.sub(r"-(\d+d|m\d+(-d\d+)?)$", "", re.sub(_GAP, "-", problem.casefold()))
    return name if name in PROBLEMS else None


def stem_of(path: str) -> str:
    """The file's name without its extension, which ".ZDT1" is not."""
    return _EXTENSION.sub("", path.rpartition("/")[2])


def origins_of(paths: Sequence[str]) -> list[FileOrigin]:
    """The names are cut loosely only if algorithms then share more problems.

    >>> [origin[:2] for origin in origins_of(["mine-beam.csv", "NSGA-II-beam.csv"])]
    [('mine', 'beam'), ('NSGA-II', 'beam')]
    """

    def shared(origins: list[FileOrigin]) -> int:
        pairs = {origin[:2] for origin in origins if origin.problem}
        return sum(
            count for count in Counter(problem for _, problem in pairs).values() if count > 1
        )

    ways = ([origin_of(path, loosely=loosely) for path in paths] for loosely in (False, True))
    return max(ways, key=shared)


def origin_of(path: str, *, loosely: bool = False) -> FileOrigin:
    """ALGORITHM/PROBLEM/RUN, where a part may be missing, and "_" or "." may stand for "/".

    `loosely`, so may a hyphen or a space, and a file in a folder may name an algorithm of its own.

    >>> origin_of("data/NSGAII/ZDT1/FUN0.tsv"), origin_of("SMS_EMOA_beam_3.csv")[:2]
    (FileOrigin(algorithm='NSGAII', problem='ZDT1', run=0), ('SMS_EMOA', 'beam'))
    """
    stem = stem_of(path)
    name, run = _without_run(stem)
    folders, given = [], path.split("/")[:-1]
    for folder in given:
        rest, number = _without_run(folder)
        if rest or (number is not None and run is not None):
            folders.append(folder)
        elif number is not None:
            run = number
    folders = folders or ([] if name else given)
    if folders:
        algorithm, problem = _of_folders(folders, name, loosely)
    elif name:
        algorithm, problem = _around_known_problem(name) or _at_last(
            name, "_.- " if loosely else "_."
        )
    else:
        algorithm, problem = "" if _LABELLED_RUN.search(stem) else stem, ""
    if catalogue_name(algorithm) and problem and not catalogue_name(problem):
        algorithm, problem = problem, algorithm
    return FileOrigin(algorithm or UNNAMED_ALGORITHM, problem, run)


def _without_run(text: str) -> tuple[str, int | None]:
    """The name without the run's number, and without words such as "front" at its ends."""
    labelled = _LABELLED_RUN.search(text)
    run = int(labelled[1]) if labelled else None
    text = _LABELLED_RUN.sub("", text)
    words = list(_WORD.finditer(text))
    while words and (found := _NO_NAME.fullmatch(words[-1][0])) and not (labelled and found[1]):
        run = int(found[1]) if found[1] and run is None else run
        words.pop()
    while words and re.fullmatch(_FILLER, words[0][0], re.I):
        words.pop(0)
    return (text[words[0].start() : words[-1].end()] if words else ""), run


def _of_folders(folders: list[str], name: str, loosely: bool) -> tuple[str, str]:
    known = _around_known_problem(name)
    if len(folders) > 1 and (not known or any(map(catalogue_name, folders[-2:]))):
        return folders[-2], folders[-1]
    folder = folders[-1]
    own = rf"(^|{_GAP}){re.escape(folder)}(?=$|{_GAP})"
    rest = re.sub(own, "", name, count=1, flags=re.I).strip(_MARKS)
    variant, problem = (_around_known_problem(rest) if loosely else None) or ("", rest)
    return "/".join(filter(None, (folder, variant))), problem


def _around_known_problem(name: str) -> tuple[str, str] | None:
    """The algorithm and the problem, if some words of the name are a problem of the catalogue."""
    words = list(_WORD.finditer(name))
    for count in range(_LONGEST_PROBLEM, 0, -1):
        for first, last in zip(words, words[count - 1 :], strict=False):
            start, end = first.start(), last.end()
            if catalogue_name(name[start:end]) and start:
                return name[:start].strip(_MARKS), name[start:]
            if catalogue_name(name[start:end]):
                return name[end:].strip(_MARKS), name[:end]
    return None


def _at_last(name: str, separators: str) -> tuple[str, str]:
    """Cut before the last word that can start a name, at the first kind of separator there is."""
    starts = [w.start() for w in _WORD.finditer(name) if not _NAME_ENDING.fullmatch(w[0])]
    for separator in separators:
        if cuts := [start for start in starts if name[:start].endswith(separator)]:
            return name[: cuts[-1]].strip(_MARKS), name[cuts[-1] :]
    return name, ""
