"""How long a diagnosis and a trace take, and how that grows with the run."""

from functools import partial

import explorer
from benchmarks.report import Report, in_turns, seconds
from explorer.analysis.diagnosis.result import diagnose_fully
from explorer.geometry.grading import reference


def first_diagnosis(run: explorer.Run) -> None:
    """All that the Diagnosis view shows, with no best arrangement known yet."""
    reference._reference_of.cache_clear()
    diagnose_fully(run, None)


def main() -> None:
    report = Report("Diagnosis")
    for problem, sizes in (("dtlz2", {}), ("dtlz7", {}), ("re37", {}), ("dtlz2", {"n_obj": 5})):
        run, longer = (
            explorer.run("age-moea-ii", problem, generations=n, **sizes) for n in (200, 2000)
        )
        title = f"{run.spec.problem_title}, M = {len(run.objectives)}"
        first_diagnosis(run)
        usual, long = in_turns(
            partial(first_diagnosis, run), partial(first_diagnosis, longer), repeats=2
        )
        report.at_most(f"a default run on {title}", usual, 2, " s")
        report.at_most("... and ten times the evaluations", long / usual, 15, "×")
    dtlz7 = explorer.diagnose(explorer.run("age-moea-ii", "dtlz7"))
    report.at_most("the trace of the DTLZ7 run", seconds(dtlz7.trace, repeats=1), 20, " s")
    report.finish()


if __name__ == "__main__":
    main()
