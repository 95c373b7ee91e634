"""The native baselines' IGD beside that of pymoo's own, at the same operator settings."""

from statistics import median

from pymoo.algorithms.moo.moead import MOEAD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.core.algorithm import Algorithm
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM
from pymoo.optimize import minimize

import explorer
from benchmarks.report import Report
from explorer.geometry.directions import uniform_directions
from explorer.indicators import Yardstick

SEEDS, SIZE, GENERATIONS = range(1, 12), 100, 200


def pymoos(name: str, n_obj: int, n_var: int) -> Algorithm:
    operators = {
        "crossover": SBX(eta=30, prob=1.0),
        "mutation": PM(eta=20, prob=1.0, prob_var=1 / n_var),
    }
    if name in ("nsga-ii", "sms-emoa"):
        return (NSGA2 if name == "nsga-ii" else SMSEMOA)(SIZE, **operators)
    return (NSGA3 if name == "nsga-iii" else MOEAD)(uniform_directions(SIZE, n_obj), **operators)


def main() -> None:
    report = Report(f"Median IGD over {len(SEEDS)} seeds: native ÷ pymoo's")
    for problem in map(explorer.get_problem, ("zdt1", "wfg4", "dtlz2")):
        yardstick = Yardstick.of_front(problem.pareto_front())
        for name in ("nsga-ii", "nsga-iii", "sms-emoa", "moea/d"):
            rival = pymoos(name, problem.n_obj, problem.n_var)
            ours, theirs = (
                median(yardstick.measure("igd", result.F) for result in results)
                for results in (
                    (explorer.run(name, problem, seed=seed, engine="native") for seed in SEEDS),
                    (minimize(problem, rival, ("n_gen", GENERATIONS), seed=seed) for seed in SEEDS),
                )
            )
            what = f"{name} on {problem.name()} ({ours:.4g} against {theirs:.4g})"
            report.at_most(what, ours / theirs, 1.05, "×")
    report.finish()


if __name__ == "__main__":
    main()
