"""A whole recorded run of TS-MOEA-EPF beside pymoo's NSGA-III, and the cost of one child."""

from functools import partial

import numpy as np
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.optimize import minimize

import explorer
from benchmarks.report import Report, pairs_of_times, seconds
from explorer.algorithms.catalogue import RULES
from explorer.algorithms.interface import Context
from explorer.geometry.directions import uniform_directions

SIZE, EVALUATIONS = 105, 20_000
SMALL, LARGE = 250, 2_000


def whole_runs() -> list[tuple[float, float]]:
    problem, rival = explorer.get_problem("maf1"), NSGA3(uniform_directions(SIZE, 3))
    ours = partial(explorer.run, "ts-moea-epf", problem, pop_size=SIZE, evaluations=EVALUATIONS)
    theirs = partial(minimize, problem, rival, ("n_gen", EVALUATIONS // SIZE), seed=1)
    ours(), theirs()
    return pairs_of_times(ours, theirs, 9)


def seconds_a_child(size: int) -> float:
    """In a stage-two selection, its share of setting up the generation included."""
    run = explorer.run(
        "ts-moea-epf", "maf1", pop_size=size, generations=25, switch=0.95, training_iterations=20
    )
    last = run.last
    context = Context(np.random.default_rng(0), run.spec.parameters, last.decision.model)
    return seconds(partial(RULES["ts-moea-epf/2"].select, last.pool, size, context)) / size


def main() -> None:
    report = Report("TS-MOEA-EPF on MaF1")
    what = f"beside pymoo's NSGA-III, N = {SIZE}, {EVALUATIONS:,} evaluations"
    report.faster(what, whole_runs(), 1)
    small, large = seconds_a_child(SMALL), seconds_a_child(LARGE)
    report.note(f"stage two's selection, a child at N = {SMALL}", 1e6 * small, " µs")
    growth = (
        f"at N = {LARGE:,} ÷ at N = {SMALL} (quadratic work would give {(LARGE // SMALL) ** 2}×)"
    )
    report.at_most(growth, large / small, LARGE / SMALL, "×")
    report.finish()


if __name__ == "__main__":
    main()
