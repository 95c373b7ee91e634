"""The grade of the last population and of `archive(100)`: the median of 11 default runs."""

from pathlib import Path
from statistics import median

import explorer
from benchmarks.report import Report

SEEDS = range(1, 12)
TARGETS = {"dtlz2": 1.15, "maf1": 1.15, "dtlz5": 1.15, "wfg4": 1.25, "re37": 1.25}
RE37 = Path(__file__).resolve().parents[2] / "shared" / "real-fronts" / "RE37.csv"


def main() -> None:
    report = Report("The archive")
    for problem, target in TARGETS.items():
        if problem == "re37" and not RE37.is_file():
            print("RE37 is left out, as its front in ../shared is absent.")
            continue
        for algorithm in ("age-moea-ii", "nsga-ii"):
            last, picked = [], []
            for seed in SEEDS:
                run = explorer.run(algorithm, problem, seed=seed)
                front = explorer.read_front(RE37) if problem == "re37" else run.true_front
                last.append(explorer.diagnose(run, front).ratio)
                picked.append(explorer.diagnose(run.archive(100).F, front).ratio)
            what = f"{run.spec.title} (the last population: {median(last):.2f}×)"
            report.at_most(what, median(picked), target, "×")
    report.finish()


if __name__ == "__main__":
    main()
