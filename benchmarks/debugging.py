"""What recording costs pymoo's NSGA2, and how long the checks of a default run take."""

from statistics import median

from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.problems import get_problem

import explorer
from benchmarks.report import Report, seconds
from explorer.algorithms.outside.entries import load_algorithm
from explorer.filesystem import bundled

REPEATS = 11


def recorders_share() -> float:
    """The same run with and without it, a generation of each in turn, so that the machine's swings
    hit both alike. Asking for the finished record counts too."""
    recorder, problem = explorer.Recorder(), get_problem("dtlz2")
    settings = {"termination": ("n_gen", 200), "seed": 1}
    plain = NSGA2(100).setup(problem, **settings)
    recorded = NSGA2(100).setup(problem, callback=recorder, **settings)
    spent = {plain: 0.0, recorded: 0.0}
    while plain.has_next():
        for algorithm in (plain, recorded) if (plain.n_gen or 0) % 2 else (recorded, plain):
            spent[algorithm] += seconds(algorithm.next, repeats=1)
    return (spent[recorded] + seconds(lambda: recorder.run, repeats=1)) / spent[plain] - 1


def main() -> None:
    report = Report("Debugging a rule")
    share = median(recorders_share() for _ in range(REPEATS))
    report.at_most("the recorder adds to NSGA2", 100 * share, 15, "%")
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
