"""Describing a front: time and memory, and how they grow with the points."""

import tracemalloc
from functools import partial

import numpy as np

import explorer
from benchmarks.report import Report, seconds
from explorer.arrays import Floats

COUNT = 10_000


def waves(count: int) -> Floats:
    """A front that no family fits, so that every formula is tried."""
    x = np.random.default_rng(0).random((count, 2))
    return np.column_stack([x, (1 - x - 0.1 * np.sin(2 * np.pi * x)).sum(axis=1)])


def describe(F: Floats) -> object:
    shape = explorer.describe_front(F)
    found = shape.sentence, shape.piece, shape.bend, shape.knees, shape.exponents
    return found, shape.distance(0, 1), shape.trade_offs(0), shape.offset(F[:100])


def peak_bytes(F: Floats) -> int:
    tracemalloc.start()
    describe(F)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> None:
    report = Report("The shape of a front")
    describe(waves(100))
    fronts = [waves(count) for count in (COUNT // 10, COUNT, 10 * COUNT)]
    times, peaks = [seconds(partial(describe, F)) for F in fronts], list(map(peak_bytes, fronts))
    report.at_most(f"{COUNT:,} points of 3 objectives", times[1], 1, " s")
    for k in (1, 2):
        what = f"{len(fronts[k]):,} points ÷ {len(fronts[k - 1]):,}"
        report.at_most(f"{what}, time", times[k] / times[k - 1], 15, "×")
        report.at_most(f"{what}, memory", peaks[k] / peaks[k - 1], 12, "×")
    report.finish()


if __name__ == "__main__":
    main()
