"""A run's cost against its length, and the memory of the largest run of AGE-MOEA-II's Table 1."""

import subprocess
import sys
import tracemalloc
from collections.abc import Callable
from functools import partial

import explorer
from benchmarks.report import Report, in_turns
from explorer.algorithms.catalogue import ALGORITHMS

SIZE, LONG = 40, 1_000

TABLE_1 = """
import explorer, resource, sys
explorer.run("age-moea-ii", "wfg4", n_obj=9, n_var=100, pop_size=400, generations=200)
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(peak if sys.platform == "darwin" else 1024 * peak)
"""


def peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> None:
    report = Report(f"DTLZ2, N = {SIZE}, recording on: {LONG:,} generations ÷ {LONG // 10}")
    for name in ALGORITHMS:
        run = partial(explorer.run, name, "dtlz2", pop_size=SIZE, engine="native")
        short, long = (partial(run, generations=count) for count in (LONG // 10, LONG))
        short()
        times = in_turns(short, long, repeats=2)
        report.at_most(f"{name}, time", times[1] / times[0], 12, "×")
        report.at_most(f"{name}, memory", peak_bytes(long) / peak_bytes(short), 12, "×")
    peak = int(subprocess.check_output([sys.executable, "-c", TABLE_1]))
    report.at_most("whole process, WFG4, M = 9, D = 100, N = 400", peak / 1e6, 500, " MB")
    report.finish()


if __name__ == "__main__":
    main()
