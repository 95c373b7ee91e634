"""A run's cost against its length, and the memory of the largest run of AGE-MOEA-II's Table 1."""

import subprocess
import sys
import tracemalloc
from collections.abc import Callable
from functools import partial
from statistics import mean, median

import explorer
from benchmarks.report import Report, seconds
from explorer.algorithms.catalogue import ALGORITHMS

SIZE, LONG, ROUNDS = 40, 1_000, 7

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


def time_ratio(short: Callable[[], object], long: Callable[[], object]) -> float:
    """One long run ÷ the mean of ten short ones, five before it and five after.

    So both sides take about as long. The least of a few would favour the short run, which alone
    fits into a moment in which the machine is fast.
    """
    times = [seconds(work, repeats=1) for work in [short] * 5 + [long] + [short] * 5]
    return times.pop(5) / mean(times)


def main() -> None:
    report = Report(f"DTLZ2, N = {SIZE}, recording on: {LONG:,} generations ÷ {LONG // 10}")
    # First, because on Linux a child's peak is never less than the size of its parent.
    peak = int(subprocess.check_output([sys.executable, "-c", TABLE_1]))
    report.at_most("whole process, WFG4, M = 9, D = 100, N = 400", peak / 1e6, 500, " MB")
    for name in ALGORITHMS:
        run = partial(explorer.run, name, "dtlz2", pop_size=SIZE, engine="native")
        short, long = (partial(run, generations=count) for count in (LONG // 10, LONG))
        short()
        ratios = [time_ratio(short, long) for _ in range(ROUNDS)]
        spread = f"{min(ratios):.1f} to {max(ratios):.1f}"
        report.at_most(f"{name}, time (median of {spread})", median(ratios), 12, "×")
        report.at_most(f"{name}, memory", peak_bytes(long) / peak_bytes(short), 12, "×")
    report.finish()


if __name__ == "__main__":
    main()
