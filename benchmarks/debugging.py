"""What recording costs pymoo's NSGA2, and how long the checks and the test on shapes take."""

from statistics import median

from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.problems import get_problem

import explorer
from benchmarks.report import Report, seconds
from explorer.algorithms.catalogue import ALGORITHMS
from explorer.algorithms.outside.entries import load_algorithm
from explorer.filesystem import bundled
from explorer.geometry.grading.reference import _reference_of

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


def seconds_on_shapes(name: str) -> float:
    """With its kernels loaded, but with the best arrangement on each front still to be found."""
    explorer.run(name, "shape-sphere", pop_size=55, generations=60, engine="native")
    _reference_of.cache_clear()
    return seconds(lambda: explorer.benchmark_shapes([name]), repeats=1)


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
    times = {name: seconds_on_shapes(name) for name in ALGORITHMS}
    report.at_most("AGE-MOEA-II on the eight shapes", times["age-moea-ii"], 10, " s")
    report.at_most("the median rule of the catalogue on them", median(times.values()), 10, " s")
    slowest = max(times, key=times.__getitem__)
    report.at_most(f"the slowest, {ALGORITHMS[slowest].title}", times[slowest], 10, " s")
    report.finish()


if __name__ == "__main__":
    main()
