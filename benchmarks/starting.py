"""How long a newcomer waits, with an empty cache of compiled code and with a full one."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from unittest.mock import patch

from benchmarks.plain_browser import plain_tab
from benchmarks.report import Report
from tests.server import serving

WARM_STARTS = 3

# The frame in which the scene is marked as drawn is on screen once the one after it begins.
PAINTED = """new Promise((resolve) => new MutationObserver(() => {
  if (document.querySelector(".scene[data-drawn]")) {
    requestAnimationFrame(() => requestAnimationFrame(resolve));
  }
}).observe(document, { subtree: true, attributeFilter: ["data-drawn"] }))"""


def first_picture() -> float:
    with tempfile.TemporaryDirectory() as home, plain_tab() as tab:
        start = time.monotonic()
        with serving(Path(home)) as server:
            tab("Page.navigate", url=server.url)
            tab("Runtime.evaluate", expression=PAINTED, awaitPromise=True)
            return time.monotonic() - start


def whole_command() -> float:
    start, command = time.monotonic(), ["explorer", "run", "ts-moea-epf", "dtlz2"]
    subprocess.run([sys.executable, "-m", *command], check=True, capture_output=True)
    return time.monotonic() - start


def cold_and_warm(wait: Callable[[], float]) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as cache, patch.dict(os.environ, NUMBA_CACHE_DIR=cache):
        return wait(), median(wait() for _ in range(WARM_STARTS))


def main() -> None:
    report = Report("Starting, by wall clock")
    whole_command()  # so that Python's own bytecode is there
    cold, warm = cold_and_warm(whole_command)
    what = f"run ts-moea-epf dtlz2, cold ({cold:.3g} s) ÷ warm ({warm:.3g} s)"
    report.at_most(what, cold / warm, 8, "×")
    cold, warm = cold_and_warm(first_picture)
    report.note("command to first picture, cold", cold, " s")
    report.note("command to first picture, warm", warm, " s")
    report.finish()


if __name__ == "__main__":
    main()
