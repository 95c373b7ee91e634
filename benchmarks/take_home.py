"""Every bundled lesson as one file, which must be small enough to mail."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.report import Report
from explorer.filesystem import bundled

if __name__ == "__main__":
    report, slowest = Report("Lessons as files"), 0.0
    with tempfile.TemporaryDirectory() as home:
        for path in sorted((bundled("assets") / "lessons").glob("*.toml")):
            out, start = Path(home) / f"{path.stem}.html", time.monotonic()
            subprocess.run(
                [sys.executable, "-m", "explorer", "lesson", path.stem, "--out", out],
                env=os.environ | {"PARETO_EXPLORER_HOME": home},
                stdout=subprocess.DEVNULL,
                check=True,
            )
            slowest = max(slowest, time.monotonic() - start)
            report.at_most(path.stem, out.stat().st_size / 1e6, 10, " MB")
    report.note("the slowest export, with its runs", slowest, " s")
    report.finish()
