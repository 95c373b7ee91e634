"""What recording costs pymoo's NSGA2, and how long the checks of a default run take."""

from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize
from pymoo.problems import get_problem

import explorer
from benchmarks.report import Report, seconds
from explorer.algorithms.outside.entries import load_algorithm
from explorer.filesystem import bundled

PAIRS = 9


def plain() -> None:
    minimize(get_problem("dtlz2"), NSGA2(100), ("n_gen", 200), seed=1)


def recorded() -> explorer.Run:
    recorder = explorer.Recorder()
    minimize(get_problem("dtlz2"), NSGA2(100), ("n_gen", 200), seed=1, callback=recorder)
    return recorder.run


def main() -> None:
    report = Report("Debugging a rule")
    recorded()
    # In turns, so that a swing in the machine's speed hits both alike.
    times = [[seconds(work, repeats=1) for work in (plain, recorded)] for _ in range(PAIRS)]
    without, with_it = map(min, zip(*times, strict=True))
    report.at_most("the recorder adds to NSGA2", 100 * (with_it / without - 1), 10, "%")
    samples = ("sound_rule.py:farthest_first", "faulty_rule.py:crowded")
    own = (load_algorithm(f"{bundled('assets')}/samples/{name}") for name in samples)
    for algorithm in ("age-moea-ii", "nsga-ii", "moea/d", *own):
        run = explorer.run(algorithm, "dtlz2")
        report.at_most(
            f"checking a default run of {run.spec.algorithm_title}", seconds(run.check), 2, " s"
        )
    report.finish()


if __name__ == "__main__":
    main()
