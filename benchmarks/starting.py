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

from playwright.sync_api import Browser, sync_playwright

from benchmarks.report import Report
from tests.browser.driving import launch
from tests.server import serving

RELEASE, WARM_STARTS = "f2859eb", 3


def first_picture(browser: Browser, source: Path, kernels: Path, *, linger: float = 0) -> float:
    """`linger` lets the server finish compiling, for the starts that follow."""
    places = {"PYTHONPATH": str(source), "NUMBA_CACHE_DIR": str(kernels)}
    with tempfile.TemporaryDirectory() as home, patch.dict(os.environ, places):
        page, start = browser.new_page(viewport={"width": 1366, "height": 768}), time.monotonic()
        with serving(Path(home)) as server:
            page.goto(server.url)
            page.wait_for_selector(".scene[data-drawn]", timeout=300_000)
            waited = time.monotonic() - start
            time.sleep(linger)
            page.close()
    return waited


def main() -> None:
    report, here = Report("Command to first picture"), Path(__file__).parents[1]
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        release, browser = Path(scratch, "release"), launch(playwright)
        packed = subprocess.check_output(["git", "archive", RELEASE], cwd=here)
        with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
            archive.extractall(release, filter="data")
        subprocess.run(
            [sys.executable, "-m", "compileall", "-q", release, here / "explorer"], check=True
        )
        versions = (release, Path(scratch, "its kernels")), (here, Path(scratch, "our kernels"))
        theirs, ours = (first_picture(browser, *each, linger=5) for each in versions)
        report.at_least(
            f"first start ({ours:.1f} s against {theirs:.1f} s)", theirs / ours, 1.5, "×"
        )
        times = [[first_picture(browser, *each) for each in versions] for _ in range(WARM_STARTS)]
        theirs, ours = map(median, zip(*times, strict=True))
        report.at_least(f"warm ({ours:.1f} s against {theirs:.1f} s)", theirs / ours, 2, "×")
    report.finish()


if __name__ == "__main__":
    main()
