"""Whole recorded runs of AGE-MOEA and AGE-MOEA-II beside pymoo's, warm, in one process."""

import warnings
from collections.abc import Callable
from functools import partial
from statistics import mean
from typing import Any

from pymoo.algorithms.moo.age import AGEMOEA
from pymoo.algorithms.moo.age2 import AGEMOEA2
from pymoo.optimize import minimize
from pymoo.problems import get_problem

import explorer
from benchmarks.report import Report, seconds

# Population, objectives, generations, and the floor.
SIZES = ((100, 3, 200, 20), (300, 3, 50, 50), (400, 9, 20, 30))
OWN_RUNS = 20


def under_one_load(
    ours: Callable[[], object], theirs: Callable[..., object], generations: int
) -> tuple[float, float]:
    """The time of a run on each side. Ours is short, so it is repeated all along pymoo's."""
    own: list[float] = []

    def between_generations(algorithm: Any) -> None:
        if algorithm.n_gen * OWN_RUNS >= (len(own) + 1) * generations:
            own.append(seconds(ours, repeats=1))

    both = seconds(partial(theirs, ("n_gen", generations), callback=between_generations), repeats=1)
    return mean(own), both - sum(own)


def main() -> None:
    warnings.simplefilter("ignore")  # pymoo's versions divide by zero on the way
    report = Report("DTLZ2: pymoo's time ÷ ours")
    for name, rival in (("age-moea-ii", AGEMOEA2), ("age-moea", AGEMOEA)):
        for size, n_obj, generations, floor in SIZES:
            problem = get_problem("dtlz2", n_obj=n_obj, n_var=n_obj + 9)
            ours = partial(explorer.run, name, "dtlz2", n_obj=n_obj, pop_size=size)
            theirs = partial(minimize, problem, rival(pop_size=size), seed=1)
            ours(generations=3), theirs(("n_gen", 3))
            whole = partial(ours, generations=generations), theirs, generations
            rounds = [under_one_load(*whole) for _ in range(1 if n_obj > 3 else 3)]
            what = f"{name}, N = {size}, M = {n_obj}, {generations} generations"
            report.faster(what, rounds, floor)
    report.finish()


if __name__ == "__main__":
    main()
