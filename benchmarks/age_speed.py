"""Whole recorded runs of AGE-MOEA and AGE-MOEA-II beside pymoo's, warm, in one process."""

import warnings
from functools import partial

from pymoo.algorithms.moo.age import AGEMOEA
from pymoo.algorithms.moo.age2 import AGEMOEA2
from pymoo.optimize import minimize
from pymoo.problems import get_problem

import explorer
from benchmarks.report import Report, in_turns

# Population, objectives, generations, AGE-MOEA-II's target and AGE-MOEA's.
SIZES = ((100, 3, 200, 60, 30), (300, 3, 50, 200, 100), (400, 9, 20, 100, 100))


def main() -> None:
    warnings.simplefilter("ignore")  # pymoo's versions divide by zero on the way
    report = Report("DTLZ2: pymoo's time ÷ ours")
    for k, (name, rival) in enumerate((("age-moea-ii", AGEMOEA2), ("age-moea", AGEMOEA))):
        for size, n_obj, generations, *targets in SIZES:
            problem = get_problem("dtlz2", n_obj=n_obj, n_var=n_obj + 9)
            ours = partial(explorer.run, name, "dtlz2", n_obj=n_obj, pop_size=size)
            theirs = partial(minimize, problem, rival(pop_size=size), seed=1)
            ours(generations=3), theirs(("n_gen", 3))
            whole = partial(ours, generations=generations), partial(theirs, ("n_gen", generations))
            own_time, their_time = in_turns(*whole, repeats=1 if n_obj > 3 else 3)
            each = f"{1e3 * own_time / generations:.2f} ms each"
            what = f"{name}, N = {size}, M = {n_obj}, {generations} generations ({each})"
            report.at_least(what, their_time / own_time, targets[k], "×")
    report.finish()


if __name__ == "__main__":
    main()
