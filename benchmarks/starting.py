"""From the command to the first drawn picture in Chromium, beside release 0.1.0.

The release is taken from git, and runs on the same libraries. Times are by wall clock.
"""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from functools import partial
from pathlib import Path
from unittest.mock import patch

from benchmarks.plain_browser import plain_tab
from benchmarks.report import Report
from tests.server import serving

RELEASE, FIRST_STARTS, WARM_STARTS = "f2859eb", 3, 9

# The frame in which the scene is marked as drawn is on screen once the one after it begins.
PAINTED = """new Promise((resolve) => new MutationObserver(() => {
  if (document.querySelector(".scene[data-drawn]")) {
    requestAnimationFrame(() => requestAnimationFrame(resolve));
  }
}).observe(document, { subtree: true, attributeFilter: ["data-drawn"] }))"""


def first_picture(source: Path, kernels: Path, *, linger: float = 0) -> float:
    """`linger` lets the server finish compiling, for the starts that follow."""
    places = {"PYTHONPATH": str(source), "NUMBA_CACHE_DIR": str(kernels)}
    with tempfile.TemporaryDirectory() as home, patch.dict(os.environ, places), plain_tab() as tab:
        start = time.monotonic()
        with serving(Path(home)) as server:
            tab("Page.navigate", url=server.url)
            tab("Runtime.evaluate", expression=PAINTED, awaitPromise=True)
            waited = time.monotonic() - start
            time.sleep(linger)
    return waited


def main() -> None:
    report, here = Report("Command to first picture"), Path(__file__).parents[1]
    with tempfile.TemporaryDirectory() as scratch:
        release = Path(scratch, "release")
        packed = subprocess.check_output(["git", "archive", RELEASE], cwd=here)
        with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
            archive.extractall(release, filter="data")
        subprocess.run(
            [sys.executable, "-m", "compileall", "-q", release, here / "explorer"], check=True
        )
        pairs = []
        for turn in range(FIRST_STARTS):
            ours = partial(first_picture, here, Path(scratch, f"our {turn}"))
            theirs = partial(first_picture, release, Path(scratch, f"its {turn}"))
            pairs.append((ours(linger=5), theirs(linger=5)))
        report.faster("first start", pairs, 1.5)
        report.faster("warm", [(ours(), theirs()) for _ in range(WARM_STARTS)], 2)
    report.finish()


if __name__ == "__main__":
    main()
