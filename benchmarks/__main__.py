"""Run the speed and memory benchmarks, or the named ones, each in a process of its own."""

import subprocess
import sys

BENCHMARKS = (
    "age_speed",
    "baselines",
    "rivals",
    "scaling",
    "geometry",
    "shape",
    "debugging",
    "diagnosis",
    "ts_moea_epf_speed",
    "newton_speed",
    "reading",
    "studies",
    "starting",
    "responsiveness",
    "classroom",
    "lecture",
    "sandbox",
    "take_home",
    "heavy_guest",
)

if __name__ == "__main__":
    names = sys.argv[1:] or BENCHMARKS
    sys.exit(max(subprocess.call([sys.executable, "-m", f"benchmarks.{name}"]) for name in names))
