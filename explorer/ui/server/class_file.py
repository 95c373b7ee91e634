"""A shared server's codes and lecture, kept on disk so that the class goes on after a restart."""

import json
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from explorer.errors import InputError
from explorer.filesystem import atomic_write, data_home
from explorer.ui.server.lecture import Lecture
from explorer.ui.server.settings import ServerSettings

VERSION = 1
KEPT_SECONDS = 12 * 3600
_SAVE_SECONDS = 1.0


class StoredClass(NamedTuple):
    """`codes` are the join code and the host's."""

    codes: tuple[str, str]
    lecture: Lecture


def class_path(port: int) -> Path:
    """One for each port, as the links name the port."""
    return data_home() / "classes" / f"{port}.json"


def read_class(path: Path) -> StoredClass | None:
    """None unless a server has kept the file up in the last twelve hours."""
    try:
        if time.time() - path.stat().st_mtime > KEPT_SECONDS:
            return None
        stored = json.loads(path.read_bytes())
        if stored["version"] > VERSION:
            raise InputError(f"{path} was written by a newer Pareto Explorer.")
        codes = stored["join_code"], stored["host_code"]
        if not all(isinstance(code, str) and code.isalnum() for code in codes):
            raise ValueError(codes)
        return StoredClass(codes, Lecture.from_dict(stored["lecture"]))
    except FileNotFoundError:
        return None
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    except (AttributeError, KeyError, TypeError, ValueError, RecursionError) as error:
        raise InputError(f"{path} is damaged.") from error


class ClassKeeper:
    """Has the lecture that goes with the server's codes, and saves it until it is closed."""

    def __init__(self, settings: ServerSettings) -> None:
        self._path, self._codes = (
            Path(settings.class_file),
            (settings.join_code, settings.host_code),
        )
        self.lecture = Lecture()
        with suppress(InputError):  # the command has reported it, and made new codes
            if (stored := read_class(self._path)) and stored.codes == self._codes:
                self.lecture = stored.lecture
        self._saved: dict[str, Any] | None = None
        self._closing, self._has_warned = threading.Event(), False
        self._save()
        self._thread = threading.Thread(target=self._keep_saving, name="class", daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._closing.set()
        self._thread.join()

    def _keep_saving(self) -> None:
        while not self._closing.wait(_SAVE_SECONDS):
            self._save()
        self._save()

    def _save(self) -> None:
        stored: dict[str, Any] = {
            "version": VERSION,
            "join_code": self._codes[0],
            "host_code": self._codes[1],
        }
        stored["lecture"] = self.lecture.to_dict()
        try:
            if stored == self._saved and self._path.exists():
                self._path.touch()  # the twelve hours count from the server's end
                return
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with atomic_write(self._path, private=True) as file:
                file.write(json.dumps(stored).encode())
            self._saved = stored
        except (InputError, OSError) as error:
            if not self._has_warned:
                print(f"The class would not outlast a restart. {error}", file=sys.stderr)
            self._has_warned = True
