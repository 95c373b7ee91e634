"""Lessons as files, for the app's button. The command makes each once, however many ask."""

import subprocess
import sys
import tempfile
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from explorer.errors import InputError


class LessonExports:
    """One at a time, in a process of its own, as drawing pages unseen takes Streamlit over."""

    def __init__(self) -> None:
        self._queue, self._lock = ThreadPoolExecutor(1), threading.Lock()
        self._made: dict[Path, tuple[bytes, Future[bytes]]] = {}
        self._process: subprocess.Popen[str] | None = None

    def of(self, path: Path) -> Future[bytes]:
        """It is made anew if the lesson has changed, or if the last attempt failed."""
        content = path.read_bytes()
        with self._lock:
            before, made = self._made.get(path, (b"", None))
            if made is None or before != content or (made.done() and made.exception()):
                made = self._queue.submit(self._export, path)
                self._made[path] = content, made
            return made

    def _export(self, path: Path) -> bytes:
        with tempfile.TemporaryDirectory(prefix="pareto-explorer-lesson-") as folder:
            out = Path(folder) / "lesson.html"
            self._process = process = subprocess.Popen(
                [sys.executable, "-m", "explorer", "lesson", str(path), "--out", str(out)],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                errors="replace",
            )
            said = process.communicate()[1].strip().rpartition("\n")[2]
            if process.returncode:
                cause = said.removeprefix("pareto-explorer: ")
                raise InputError(cause or "The export was stopped.")
            return out.read_bytes()

    def close(self) -> None:
        self._queue.shutdown(wait=False, cancel_futures=True)
        if self._process:
            self._process.terminate()
