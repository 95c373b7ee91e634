"""Which files of a folder are fronts, and what their paths say about them."""

import re
from collections.abc import Iterable
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from explorer.errors import InputError
from explorer.problems.catalogue import PROBLEMS

MAX_FILES = 50_000

_NO_FRONT = re.compile(
    r"(.*/)?([._].*|(readme|licen[cs]e)[^/]*)|.*\.(md|tex|pdf|png|svg|html|toml|ya?ml|py|m|r|sh)",
    re.IGNORECASE,
)
_JMETAL_FRONT = re.compile(r"(.*/)?FUN[^/]*")
_RUN = re.compile(r"(run|seed|rep|trial|fun|front|pf|result|pop|out|final|s|r)?[ ._-]*\d*", re.I)


class Origin(NamedTuple):
    """`problem` is empty if the path names none."""

    algorithm: str
    problem: str


def files_under(folder: Path) -> list[str]:
    """The paths of its files, at any depth, with "/" on every system."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder.")
    paths = list(islice((path for path in folder.rglob("*") if path.is_file()), MAX_FILES + 1))
    if len(paths) > MAX_FILES:
        raise InputError(f"{folder} holds over {MAX_FILES:,} files. Choose a folder inside it.")
    return [path.relative_to(folder).as_posix() for path in paths]


def front_files(paths: Iterable[str]) -> list[str]:
    """In the order of their numbers. Beside FUN files, the rest are jMetal's own reports.

    >>> front_files(["gen10.csv", "README.md", "gen9.csv"])
    ['gen9.csv', 'gen10.csv']
    """
    usable = [path for path in paths if not _NO_FRONT.fullmatch(path)]
    of_jmetal = [path for path in usable if _JMETAL_FRONT.fullmatch(path)]
    roots = {PurePosixPath(path).parents[:3][-1] for path in of_jmetal}
    folders = {PurePosixPath(path).parent for path in of_jmetal}

    def is_report(path: str) -> bool:
        place = PurePosixPath(path)
        of_experiment = any(r.name == "data" and not place.is_relative_to(r) for r in roots)
        return place.parent in folders or of_experiment

    kept = {*of_jmetal, *(path for path in usable if not is_report(path))}
    return sorted(kept, key=lambda path: re.sub(r"\d+", lambda n: n[0].zfill(20), path))


def catalogue_name(problem: str) -> str | None:
    """
    >>> catalogue_name("ZDT1"), catalogue_name("DTLZ2.3D"), catalogue_name("my beam")
    ('zdt1', 'dtlz2', None)
    """
    name = re.sub(r"[._-](\d+d|m\d+)$", "", problem.casefold())
    return name if name in PROBLEMS else None


def origin_of(path: str) -> Origin:
    """ALGORITHM/PROBLEM/RUN, where the problem or the run may be missing, or "_" stand for "/".

    >>> origin_of("data/NSGAII/ZDT1/FUN0.tsv"), origin_of("SMS_EMOA_beam_3.csv")
    (Origin(algorithm='NSGAII', problem='ZDT1'), Origin(algorithm='SMS_EMOA', problem='beam'))
    """
    *folders, name = path.split("/")
    stem = re.sub(r"(\.[A-Za-z]\w{0,6})?(\.gz|\.xz)?$", "", name)
    if len(folders) > 1:
        parts = folders[-2:]
    elif folders:
        rest = re.sub(rf"^{re.escape(folders[0])}[ ._-]*", "", stem, flags=re.IGNORECASE)
        parts = [folders[0], *_without_run(rest.split("_"), "_")]
    else:
        words = _without_run(stem.split("_")) or [stem]
        parts = ["_".join(words[:-1]), words[-1]] if len(words) > 1 else words
    algorithm, problem = [*parts, ""][:2]
    swapped = catalogue_name(algorithm) and problem and not catalogue_name(problem)
    return Origin(problem, algorithm) if swapped else Origin(algorithm, problem)


def _without_run(words: list[str], joint: str = "") -> list[str]:
    while words and _RUN.fullmatch(words[-1]):
        words = words[:-1]
    return [joint.join(words)] if joint and words else words
