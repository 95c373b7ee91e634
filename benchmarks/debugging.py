"""What recording costs pymoo's NSGA2, and how long the checks of a default run take."""

import time
from statistics import median

from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize
from pymoo.problems import get_problem

import explorer
from benchmarks.report import Report, seconds
from explorer.algorithms.outside.entries import load_algorithm
from explorer.filesystem import bundled

REPEATS = 5


class TimedRecorder(explorer.Recorder):
    spent = 0.0

    def _update(self, algorithm: NSGA2) -> None:
        start = time.process_time()
        super()._update(algorithm)
        self.spent += time.process_time() - start


def recorders_share() -> float:
    """Its time against the rest of the same run, so that the machine's swings hit both alike."""
    recorder, start = TimedRecorder(), time.process_time()
    minimize(get_problem("dtlz2"), NSGA2(100), ("n_gen", 200), seed=1, callback=recorder)
    rest = time.process_time() - start - recorder.spent
    return (recorder.spent + seconds(lambda: recorder.run, repeats=1)) / rest


def main() -> None:
    report = Report("Debugging a rule")
    share = median(recorders_share() for _ in range(REPEATS))
    report.at_most("the recorder adds to NSGA2", 100 * share, 10, "%")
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
