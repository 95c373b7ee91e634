"""Which files of a folder are fronts."""

import re
from collections.abc import Iterable
from itertools import islice
from pathlib import Path, PurePosixPath

from explorer.errors import InputError

MAX_FILES = 50_000

_NO_FRONT = re.compile(
    r"(.*/)?([._].*|(readme|licen[cs]e)[^/]*)|.*\.(md|tex|pdf|png|svg|html|toml|ya?ml|py|m|r|sh)",
    re.IGNORECASE,
)
_JMETAL_FRONT = re.compile(r"(.*/)?FUN[^/]*")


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
