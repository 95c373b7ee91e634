"""The papers' rivals: a default run's time, and their figures at three objectives."""

from functools import partial
from statistics import median

from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.rvea import RVEA
from pymoo.optimize import minimize
from pymoo.problems import get_problem

import explorer
from benchmarks.report import Report, seconds
from explorer.geometry.directions import uniform_directions
from explorer.indicators import Yardstick

SLOWEST = {"rvea": 1, "rvea-igng": 1, "dea-gng": 1, "clia": 3, "gfm-moea": 1, "lmpfe": 3}
SLOWEST |= {"peea": 1, "vaea": 1, "lmea": 1}
SEEDS, REPEATS = range(1, 12), 3

# IGD on MaF1 and WFG4 by Yang and Qin, and HV on WFG4 and WFG7 by Panichella (2022).
PUBLISHED_IGD = {
    "dea-gng": (0.039078, 0.21436),
    "clia": (0.042926, 0.23071),
    "gfm-moea": (0.03955, 0.2061),
    "lmpfe": (0.04108, 0.2098),
    "peea": (0.04208, 0.2664),
}
PUBLISHED_HV = {"wfg4": 0.4949, "wfg7": 0.48442}


def speed(report: Report) -> None:
    problem, directions = get_problem("dtlz2", n_var=12), uniform_directions(100, 3)
    nsga3, rvea = (
        seconds(
            partial(minimize, problem, kind(directions), ("n_gen", 200), seed=1), repeats=REPEATS
        )
        for kind in (NSGA3, RVEA)
    )
    for name, most in SLOWEST.items():
        explorer.run(name, "dtlz2")
        own = seconds(partial(explorer.run, name, "dtlz2"), repeats=REPEATS)
        report.at_most(f"{name} ({own:.2f} s) ÷ pymoo's NSGA-III", own / nsga3, most, "×")
        if name == "rvea":
            report.note("  ÷ pymoo's RVEA", own / rvea, "×")


def median_of(indicator: str, algorithm: str, problem: str, **settings: int) -> float:
    runs = [explorer.run(algorithm, problem, seed=seed, **settings) for seed in SEEDS]
    yardstick = Yardstick.of_front(runs[0].true_front)
    return median(yardstick.measure(indicator, run.F) for run in runs)


def quality(report: Report) -> None:
    for name, figures in PUBLISHED_IGD.items():
        for problem, budget, theirs in zip(
            ("maf1", "wfg4"), (20_000, 31_500), figures, strict=True
        ):
            ours = median_of("igd", name, problem, pop_size=105, evaluations=budget)
            report.at_most(
                f"{name} on {problem}: IGD {ours:.4g} ÷ published", ours / theirs, 1.05, "×"
            )
    for problem, theirs in PUBLISHED_HV.items():
        ours = median_of("hv", "vaea", problem, n_var=100, pop_size=200)
        report.at_least(f"vaea on {problem}: HV {ours:.4g} ÷ published", ours / theirs, 0.95, "×")
    ours = median_of("igd", "rvea-igng", "maf1", pop_size=105, evaluations=20_000)
    report.at_most("rvea-igng on maf1: IGD", ours, 0.043)
    report.at_most(
        "lmea on dtlz2: IGD", median_of("igd", "lmea", "dtlz2", evaluations=25_000), 0.06
    )


def main() -> None:
    report = Report(f"The rivals; figures are medians of {len(SEEDS)} seeds")
    speed(report)
    quality(report)
    report.finish()


if __name__ == "__main__":
    main()
