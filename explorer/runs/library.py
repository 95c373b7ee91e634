"""Runs on disk: named ones, which stay, and a cache of unnamed ones, which has a size limit."""

import json
import re
import secrets
import sys
import time
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from explorer.errors import InputError
from explorer.filesystem import PARTIAL_SUFFIX, atomic_write
from explorer.runs.loading import load
from explorer.runs.record import Run
from explorer.runs.spec import RunSpec

CACHE_BYTES = 500 * 10**6
MAX_NAME_LENGTH = 100
_CARD_VERSION = 1
_ABANDONED_AFTER = 3600  # seconds; until then a partial file may belong to a save in progress


@dataclass(frozen=True)
class LibraryEntry:
    """A named run's entry. Its files are named after `id`, never after the user's text."""

    id: str
    name: str
    title: str
    generations: int
    saved: float
    size: int


class Library:
    """The runs in one folder. With a `quota`, named runs may take that many bytes in all."""

    def __init__(
        self, folder: Path, *, cache_bytes: int = CACHE_BYTES, quota: int | None = None
    ) -> None:
        self._named, self._cache = folder / "named", folder / "cache"
        self._cache_bytes, self._quota = cache_bytes, quota
        self._warned = False

    def cards(self) -> list[LibraryEntry]:
        """The named runs, newest first."""
        cards = [self._card(path) for path in self._named.glob("*.npz")]
        return sorted(cards, key=lambda card: card.saved, reverse=True)

    def keep(self, run: Run, name: str) -> LibraryEntry:
        name = _checked(name)
        path = _made(self._named) / f"{secrets.token_hex(8)}.npz"
        run.save(path)
        if self._quota is not None and sum(card.size for card in self.cards()) > self._quota:
            path.unlink()
            raise InputError(
                f"Named runs may take {self._quota / 1e6:g} MB here. Download or delete some first."
            )
        card = LibraryEntry(
            path.stem, name, run.spec.title, len(run), time.time(), path.stat().st_size
        )
        return self._write(card)

    def open(self, card_id: str) -> Run:
        return load(self.path(card_id))

    def rename(self, card_id: str, name: str) -> LibraryEntry:
        return self._write(replace(self._card(self.path(card_id)), name=_checked(name)))

    def delete(self, card_id: str) -> None:
        path = self.path(card_id)
        path.unlink()
        path.with_suffix(".json").unlink(missing_ok=True)

    def path(self, card_id: str) -> Path:
        """The run file of a named run."""
        path = self._named / f"{card_id}.npz"
        if not re.fullmatch(r"[\w-]+", card_id) or not path.is_file():
            raise InputError("That run is not in this library. It may have been deleted.")
        return path

    def _card(self, path: Path) -> LibraryEntry:
        try:
            values = json.loads(path.with_suffix(".json").read_bytes())
            return LibraryEntry(
                **{name: values[name] for name in LibraryEntry.__dataclass_fields__}
            )
        except (OSError, ValueError, LookupError, TypeError):
            # The run itself is whole, so it stays on offer.
            status = path.stat()
            return LibraryEntry(
                path.stem, "(its name was lost)", "", 0, status.st_mtime, status.st_size
            )

    def _write(self, card: LibraryEntry) -> LibraryEntry:
        with atomic_write(self._named / f"{card.id}.json") as file:
            file.write(json.dumps({"version": _CARD_VERSION, **asdict(card)}).encode())
        return card

    def remember(self, run: Run) -> None:
        """Cache a finished run, and evict the least recently used past the limit."""
        try:
            run.save(_made(self._cache) / f"{run.spec.key}.npz")
        except InputError as error:
            if not self._warned:
                self._warned = True
                print(f"pareto-explorer: Runs are not cached. {error}", file=sys.stderr)
            return
        with suppress(OSError):  # another server may be evicting too; the next save tries again
            files = [(path.stat(), path) for path in self._cache.glob("*.npz")]
            total = 0
            for status, path in sorted(files, key=lambda file: file[0].st_mtime_ns, reverse=True):
                total += status.st_size
                if total > self._cache_bytes:
                    path.unlink(missing_ok=True)

    def recall(self, spec: RunSpec) -> Run | None:
        """The cached run of a spec. A damaged one is dropped, as the spec can make it again."""
        path = self._cache / f"{spec.key}.npz"
        try:
            run = load(path)
        except InputError:
            with suppress(OSError):
                path.unlink()
            return None
        with suppress(OSError):  # a folder that is read-only can still be read
            path.touch()
        return run if spec.agrees_with(run.spec.versions) else None


def _checked(name: str) -> str:
    name = " ".join(name.split())
    if not 0 < len(name) <= MAX_NAME_LENGTH:
        raise InputError(f"Give the run a name of 1 to {MAX_NAME_LENGTH} characters.")
    return name


def _made(folder: Path) -> Path:
    """The folder, cleared of what killed processes left half written."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"Cannot create {folder}: {error.strerror}. Set PARETO_EXPLORER_HOME to another place."
        ) from error
    for partial in folder.glob(f".*{PARTIAL_SUFFIX}"):
        with suppress(OSError):
            if time.time() - partial.stat().st_mtime > _ABANDONED_AFTER:
                partial.unlink()
    return folder
