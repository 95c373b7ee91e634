"""Studies: two workers against one, and memory against the number of cells.

The first is by wall clock, so run it on a quiet machine with at least two cores.
"""

import tempfile
import time
from pathlib import Path

import psutil

from benchmarks.report import Report
from explorer.execution.pool import WorkerPool
from explorer.studies.results import Results
from explorer.studies.running.executor import StudyExecutor
from explorer.studies.running.runners import LocalRunner
from explorer.studies.store import Store
from explorer.studies.study import Study
from explorer.studies.study_file import parse_study
from explorer.studies.tables.table import tabulate

TYPICAL = """
algorithms = ["age-moea", "age-moea-ii", "nsga-ii"]
problems = ["zdt1", "dtlz2", "wfg4"]
seeds = 10
"""


def many_small_cells(problems: int) -> Study:
    """Twenty cells a problem, each with a front of up to 100 points and two curves."""
    rows = (f'{{name = "vnt2", label = "{k}", evaluations = {1000 + k}}}' for k in range(problems))
    return parse_study(
        f'algorithms = ["age-moea", "age-moea-ii"]\nseeds = 10\nproblems = [{", ".join(rows)}]'
    )


def carry_out(study: Study, pool: WorkerPool) -> None:
    """From an empty store to the table."""
    with tempfile.TemporaryDirectory() as folder:
        store = Store(Path(folder))
        executor = StudyExecutor([study], store)
        executor.run(LocalRunner(pool))
        if not executor.progress.complete:
            raise RuntimeError(executor.progress.failures())
        tabulate(study, Results.in_store(study, store).rows(), "hv")


def wall_seconds(study: Study, workers: int) -> float:
    """Starting the workers is included."""
    start = time.perf_counter()
    with WorkerPool(workers) as pool:
        carry_out(study, pool)
    return time.perf_counter() - start


def peak_megabytes() -> float:
    """The most memory that this process and its workers have each held, summed (Linux)."""
    this = psutil.Process()
    statuses = (Path(f"/proc/{each.pid}/status").read_text() for each in (this, *this.children()))
    return sum(int(status.split("VmHWM:")[1].split()[0]) for status in statuses) / 1024


def memory(report: Report) -> None:
    few, many = many_small_cells(15), many_small_cells(150)
    with WorkerPool(2) as pool:
        carry_out(few, pool)
        before = peak_megabytes()
        carry_out(many, pool)
        after = peak_megabytes()
    report.note(f"peak memory with {len(few):,} cells, workers included", before, " MB")
    report.note(f"peak memory with {len(many):,} cells", after, " MB")
    # Keeping the outcomes would take about 6 kB a cell.
    report.at_most("growth for each cell", 1024 * (after - before) / len(many), 1, " kB")


def speed(report: Report) -> None:
    study = parse_study(TYPICAL)
    wall_seconds(study.only(seeds=1), 1)  # fills the kernels' cache
    one, two = wall_seconds(study, 1), wall_seconds(study, 2)
    report.note(f"{len(study)} cells, one worker", one, " s")
    report.note("two workers", two, " s")
    report.at_least("two workers against one", one / two, 1.7, "×")


def main() -> None:
    report = Report("Studies")
    memory(report)  # first, as a peak never falls
    speed(report)
    report.finish()


if __name__ == "__main__":
    main()
