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
from pathlib import Path
from statistics import median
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


def compare(report: Report, what: str, pairs: list[list[float]], target: float) -> None:
    """Each pair is the release's time and then ours."""
    theirs, ours = map(median, zip(*pairs, strict=True))
    ratios = [other / own for other, own in pairs]
    about = f"{ours:.1f} s against {theirs:.1f} s; pairs {min(ratios):.2f} to {max(ratios):.2f}"
    report.at_least(f"{what} ({about})", theirs / ours, target, "×")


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
            versions = (release, Path(scratch, f"its {turn}")), (here, Path(scratch, f"our {turn}"))
            pairs.append([first_picture(*each, linger=5) for each in versions])
        compare(report, "first start", pairs, 1.5)
        pairs = [[first_picture(*each) for each in versions] for _ in range(WARM_STARTS)]
        compare(report, "warm", pairs, 2)
    report.finish()


if __name__ == "__main__":
    main()
