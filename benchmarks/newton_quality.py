"""Δ2 after NSGA-II and six Newton iterations, beside Table I of Wang et al. (2024).

The setting is the paper's: raw objectives, μ = 100 or 300, ε-constraint handling on the CF
problems. Name problems to run only those: `python -m benchmarks.newton_quality zdt1 dtlz2`.
"""

import sys
from typing import NamedTuple

import numpy as np

import explorer
from benchmarks.report import Report
from explorer.arrays import Floats
from explorer.geometry.directions import simplex_lattice
from explorer.indicators import delta_p
from explorer.newton.assessment import Assessment
from explorer.runs.refinement import continued_baseline, equal_cost_generation

SEEDS = range(1, 12)
SPARE = 60  # generations run ahead, so that going on seldom has to replay the run


class Case(NamedTuple):
    """`paper` holds its medians for NSGA-II with the extra budget, and with Newton."""

    problem: str
    paper: tuple[float, float] | None
    target: float | None = None
    generations: int = 300


CASES = (
    Case("zdt1", (0.0057, 0.0048), 0.0050),
    Case("zdt1", None, generations=60),
    Case("zdt3", (0.0068, 0.0071)),
    Case("dtlz2", (0.0460, 0.0429), 0.035),
    Case("dtlz7", (0.0484, 0.0399), 0.040),
    Case("cf1", (0.0833, 0.0300)),
    Case("cf2", (0.0955, 0.0886)),
    Case("cf3", (0.4234, 0.3382)),
    Case("cf4", (0.1281, 0.1457)),
    Case("cf5", (0.3773, 0.2882)),
    Case("cf6", (0.1993, 0.2598)),
    Case("cf7", (0.3758, 0.3080)),
    Case("cf8", (1.1986, 0.7557)),
    Case("cf9", (0.8577, 0.1568)),
    Case("cf10", (10.4022, 0.7984)),
)


def sampled_front(name: str) -> Floats:
    """About 1,000 points, as the authors sample: for CF1 the whole line, for DTLZ2 496 points."""
    if name == "cf1":
        return np.linspace([0, 1], [1, 0], 1000)
    if name == "dtlz2":
        directions = simplex_lattice(3, 30)
        return directions / np.linalg.norm(directions, axis=1, keepdims=True)
    front = explorer.get_problem(name).pareto_front()
    if name == "dtlz7":
        return front.reshape(100, 100, 3)[::3, ::3].reshape(-1, 3)
    return front[np.linspace(0, len(front) - 1, 1000).round().astype(int)]


def one_seed(case: Case, seed: int) -> list[float | None]:
    """Δ2 before, after going on, of k-medoids alone, and after Newton."""
    problem = explorer.get_problem(case.problem, n_var=None if "zdt" in case.problem else 10)
    size, last = 100 if problem.n_obj == 2 else 300, case.generations
    run = explorer.run(
        "nsga-ii",
        problem,
        pop_size=size,
        generations=last + SPARE,
        horizon=last * size,
        seed=seed,
        epsilon_constraints=problem.has_constraints(),
    )
    refinement = explorer.refine(run, generation=last, normalise=False)
    front = sampled_front(case.problem)
    if refinement.skipped:
        return [delta_p(refinement.F, front)] * 4
    assessment = Assessment.of(refinement, front)
    until = equal_cost_generation(run, last, refinement)
    rival = continued_baseline(run, last, until, assessment)
    sets = assessment.before, rival, assessment.medoids, assessment.newton
    return [each.scores["delta2"] for each in sets]


def main() -> None:
    report = Report(f"Median Δ2 over {len(SEEDS)} seeds")
    for case in CASES:
        if case.problem not in (sys.argv[1:] or [case.problem]):
            continue
        results = np.array([one_seed(case, seed) for seed in SEEDS], dtype=float)
        results[np.isnan(results)] = np.inf  # a set with no feasible point ranks last
        before, rival, medoids, newton = np.median(results, axis=0)
        what = (
            f"{case.problem}, {case.generations} generations (before {before:.3g}, going on "
            f"{rival:.3g}, k-medoids {medoids:.3g}; paper {case.paper})"
        )
        if case.target:
            report.at_most(what, newton, case.target)
        else:
            report.note(what, newton)
        if not case.paper:
            report.at_least("the same, before ÷ after", before / newton, 3, "×")
    report.finish()


if __name__ == "__main__":
    main()
