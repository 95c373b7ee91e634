"""Where the project's files and the user's data are, and how a file is written safely."""

import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, Literal

import platformdirs

from explorer.errors import InputError

PARTIAL_SUFFIX = ".partial"
_PAUSES = (0.05, 0.2, 0.5) if os.name == "nt" else ()


def bundled(folder: Literal["pages", "assets"]) -> Path:
    """`pages/` or `assets/`: beside the package in a checkout, inside it in a wheel."""
    package = Path(__file__).resolve().parent
    inside = package / f"_{folder}"
    return inside if inside.is_dir() else package.parent / folder


def data_home() -> Path:
    """The folder for runs and studies: PARETO_EXPLORER_HOME, or the user's data folder."""
    chosen = os.environ.get("PARETO_EXPLORER_HOME")
    return Path(chosen) if chosen else platformdirs.user_data_path("pareto-explorer")


@contextmanager
def atomic_write(path: Path, *, private: bool = False) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is completely on disk.

    Only its owner can read a `private` one, from its first byte on.
    """
    mode = 0o600 if private else 0o666
    partial = path.parent / f".{secrets.token_hex(8)}{PARTIAL_SUFFIX}"
    try:
        try:
            with open(partial, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            _replace(partial, path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place.") from error


def _replace(source: Path, target: Path) -> None:
    """Windows refuses while anyone has the target open, be it only a virus scanner."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)
