"""Exact geodesics, the five fits, and explaining a generation."""

from functools import partial

import numpy as np

import explorer
from benchmarks.report import Report, seconds
from explorer.arrays import Floats
from explorer.geometry.lp.sandbox import sandbox_front
from explorer.geometry.models.catalogue import MODELS, FrontModels
from explorer.runs.explanation import explain_candidate
from explorer.runs.record import Run


def geodesic_times(n_obj: int) -> list[float]:
    times = []
    for p in (0.3, 0.5, 1.0, 2.0, 4.0, 8.0):
        points = sandbox_front(p, n_obj, n_obj + 8)[n_obj - 2 :]
        for a, b in zip(points, np.roll(points, 1, axis=0), strict=True):
            times.append(seconds(partial(explorer.geodesic_distance, a, b, p, exact=True)))
    return times


def five_fits(F: Floats) -> None:
    models = FrontModels(F)
    for name in MODELS.keys() - {"neural"}:
        models.model(name).error(models.points)


def explain_everyone(run: Run) -> None:
    run.explain(len(run))
    pool, decision = run.last.pool, run.last.decision
    for row in range(len(pool)):
        explain_candidate(pool, decision, row)


def main() -> None:
    report = Report("Geometry and explanations")
    for n_obj in (2, 3, 10):
        slowest = 1e3 * max(geodesic_times(n_obj))
        report.at_most(f"slowest of 60 exact geodesics, M = {n_obj}, p 0.3–8", slowest, 50, " ms")
    fronts = (sandbox_front(1.7, 3, count, noise=0.01) for count in (10_000, 100_000))
    small, large = (seconds(partial(five_fits, F)) for F in fronts)
    report.at_most("five fits of 10,000 points, M = 3", small, 1, " s")
    report.at_most("five fits of 100,000 points ÷ 10,000", large / small, 12, "×")
    many = seconds(partial(five_fits, sandbox_front(1.7, 10, 10_000, noise=0.01)))
    report.at_most("five fits of 10,000 points, M = 10", many, 1, " s")
    run = explorer.run("age-moea-ii", "dtlz2", n_obj=9, pop_size=400, generations=30)
    explaining = 1e3 * seconds(partial(explain_everyone, run))
    report.at_most("a generation's table and all 800 sentences, N = 400", explaining, 100, " ms")
    report.finish()


if __name__ == "__main__":
    main()
