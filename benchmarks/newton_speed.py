"""The cost of a Δp-Newton refinement beside the NSGA-II run before it, and its growth with μ."""

from functools import partial

import numpy as np

import explorer
from benchmarks.report import Report, seconds
from explorer.newton.derivatives import Automatic
from explorer.newton.iteration import iterate, moving_targets
from explorer.newton.merging import scale_of
from explorer.newton.scaled_problem import ScaledProblem

CASES = (("zdt1", 30, 100), ("dtlz2", 10, 300))  # problem, variables, population
GENERATIONS = 300
GROWTH = 8


def six_iterations(name: str, n_var: int, size: int) -> None:
    """From random points near the Pareto set, towards targets just beyond the front."""
    problem = explorer.get_problem(name, n_var=n_var)
    X = np.random.default_rng(0).uniform(0.05, 0.95, (size, n_var))
    distance = slice(problem.n_obj - 1, None)
    X[:, distance] = X[:, distance] / 100 + (0.495 if name == "dtlz2" else 0)
    F = problem.evaluate(X)
    scaled_problem = ScaledProblem(problem, scale_of(F, normalise=False), Automatic(problem))
    list(iterate(scaled_problem, X, moving_targets(F - 0.05, np.full_like(F, -0.05)), 6))


def main() -> None:
    report = Report("Δp-Newton, six iterations")
    explorer.refine(explorer.run("nsga-ii", "dtlz2", pop_size=20, generations=20))
    for name, n_var, size in CASES:
        evolve = partial(
            explorer.run, "nsga-ii", name, n_var=n_var, pop_size=size, generations=GENERATIONS
        )
        refining = seconds(partial(explorer.refine, evolve()))
        what = f"{name}, μ = {size}: refinement ({refining:.2f} s) ÷ {GENERATIONS} generations"
        report.at_most(what, refining / seconds(evolve, repeats=1), 0.25)
        few, many = (seconds(partial(six_iterations, name, n_var, k * 250)) for k in (1, GROWTH))
        what = f"{name}: exponent of the iterations' time in μ, from 250 to {250 * GROWTH:,}"
        report.at_most(what, np.log(many / few) / np.log(GROWTH), 1.15)
    report.finish()


if __name__ == "__main__":
    main()
