"""The rules and algorithms that were named on the command line, as their files are now."""

import difflib
import threading
import time
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from types import MappingProxyType

from explorer.algorithms.interface import AlgorithmEntry
from explorer.algorithms.outside.entries import load_algorithm
from explorer.errors import InputError
from explorer.execution.stand_in import stand_in
from explorer.filesystem import bundled
from explorer.runs.spec import RunSpec
from explorer.user_code import digest_of_sources, sources, split_reference

_SAMPLES = MappingProxyType({"crowded": "faulty_rule.py", "farthest_first": "sound_rule.py"})
_RETRY_SECONDS = 30


@cache
def sample_rule(name: str) -> AlgorithmEntry | None:
    """One of the two rules that come with the app. A lesson can name them on any server."""
    if name not in _SAMPLES:
        return None
    return load_algorithm(f"{bundled('assets') / 'samples' / _SAMPLES[name]}:{name}")


class OwnAlgorithms:
    """By name. A file is read again whenever it, or a module beside it that it imports, changes.

    The entries are stand-ins, which run only in a worker.
    """

    def __init__(self, references: Iterable[str] = ()) -> None:
        self._paths: dict[str, Path] = {}
        self._versions: dict[tuple[str, str], tuple[AlgorithmEntry, dict[Path, bytes]]] = {}
        self._faults: dict[tuple[str, str], tuple[str, float]] = {}
        self._lock = threading.Lock()
        for path, name in map(split_reference, references):
            if self._paths.setdefault(name, path) != path:
                raise InputError(f"Two algorithms are called {name}. Rename one.")
            self.entry(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._paths)

    def file_name(self, name: str) -> str:
        return self._paths[name].name

    def digest(self, name: str) -> str:
        """Empty while the file cannot be read, as in the middle of an editor's save."""
        try:
            return digest_of_sources(sources(self._paths[name]))
        except InputError:
            return ""

    def entry(self, name: str) -> AlgorithmEntry:
        if name not in self._paths:
            if sample := sample_rule(name):
                return sample
            raise InputError(f"The server was not started with --algorithm file.py:{name}.")
        files = sources(self._paths[name])
        version = name, digest_of_sources(files)
        with self._lock:
            if version not in self._versions:
                self._load(version, files)
        return self._versions[version][0]

    def _load(self, version: tuple[str, str], files: dict[Path, bytes]) -> None:
        """Every page asks, and a try takes seconds. But the cause may lie outside the file."""
        fault, until = self._faults.get(version, ("", 0.0))
        if time.monotonic() < until:
            raise InputError(fault)
        try:
            self._versions[version] = stand_in(self._paths[version[0]], version[0], files), files
        except InputError as error:
            self._faults[version] = str(error), time.monotonic() + _RETRY_SECONDS
            raise

    def in_version(self, name: str, digest: str = "") -> AlgorithmEntry:
        """That version if it was loaded here, else the file as it is, else its last that loaded."""
        loaded = {key[1]: v[0] for key, v in list(self._versions.items()) if key[0] == name}
        try:
            return loaded.get(digest) or self.entry(name)
        except InputError:
            if not loaded:
                raise
            return list(loaded.values())[-1]

    def behind(self, spec: RunSpec) -> AlgorithmEntry | None:
        """The very code that a spec names, if it has been loaded here."""
        entries = [entry for entry, _ in list(self._versions.values())]
        entries += filter(None, [sample_rule(spec.algorithm)])
        return next(filter(spec.was_planned_with, entries), None)

    def edits(self, before: AlgorithmEntry, after: AlgorithmEntry) -> str:
        """A unified diff of two versions."""
        old, new = (self._versions[entry.name, entry.digest][1] for entry in (before, after))
        lines: list[str] = []
        for path in dict.fromkeys([*old, *new]):
            was, now = (
                files.get(path, b"").decode(errors="replace").splitlines() for files in (old, new)
            )
            lines += difflib.unified_diff(was, now, path.name, path.name, n=1, lineterm="")
        return "\n".join(lines)
