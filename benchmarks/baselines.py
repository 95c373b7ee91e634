"""The native baselines beside pygmo's NSGA-II and pymoo's four.

pygmo is for this benchmark alone, and `make benchmarks` installs it.
"""

from functools import partial

from pymoo.algorithms.moo.moead import MOEAD
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.optimize import minimize
from pymoo.problems import get_problem

import explorer
from benchmarks.report import Report, in_turns
from explorer.geometry.directions import uniform_directions

SIZE, GENERATIONS = 100, 200


def native(name: str, generations: int = GENERATIONS) -> object:
    return explorer.run(name, "dtlz2", generations=generations, engine="native").F


def pygmos_nsga2() -> None:
    import pygmo

    algorithm = pygmo.nsga2(GENERATIONS - 1, cr=0.99, eta_c=30, m=1 / 12, eta_m=20, seed=1)
    pygmo.algorithm(algorithm).evolve(pygmo.population(pygmo.dtlz(2, 12, 3), SIZE, seed=1))


def main() -> None:
    report = Report(f"DTLZ2, N = {SIZE}, {GENERATIONS} generations: the peer's time ÷ ours")
    native("nsga-ii", 3)
    ours, theirs = in_turns(partial(native, "nsga-ii"), pygmos_nsga2, repeats=9)
    report.at_least(f"NSGA-II ({ours:.3f} s) beside pygmo's", theirs / ours, 1, "×")
    problem, directions = get_problem("dtlz2", n_var=12), uniform_directions(SIZE, 3)
    for name, rival in (
        ("nsga-iii", NSGA3(directions)),
        ("moea/d", MOEAD(directions)),
        ("sms-emoa", SMSEMOA(SIZE)),
    ):
        peer = partial(minimize, problem, rival, seed=1)
        native(name, 9), peer(("n_gen", 2))
        repeats = 1 if name == "moea/d" else 2
        ours, theirs = in_turns(
            partial(native, name), partial(peer, ("n_gen", GENERATIONS)), repeats=repeats
        )
        report.note(f"{name} ({ours:.3f} s) beside pymoo's", theirs / ours, "×")
    report.finish()


if __name__ == "__main__":
    main()
