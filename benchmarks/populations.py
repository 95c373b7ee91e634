"""Final populations on problems whose shape is known in closed form.

A population has converged if all of this holds for its non-dominated points, in units of the true
front's ranges:

- nine in ten lie within 0.02 of where they would be with optimal distance variables;
- its IGD is at most 2.5 times that of a population spread evenly over the true front;
- it has a point on every piece.
"""

import tempfile
import warnings
from collections.abc import Iterable, Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np

import explorer
from explorer.arrays import Floats
from explorer.geometry.diversity.farthest import pick_farthest
from explorer.geometry.dominance import front_rows
from explorer.indicators import igd

ALGORITHMS = "age-moea-ii", "nsga-ii", "nsga-iii", "moea/d", "rvea"
SIZES = 50, 100, 200
GENERATIONS = 300
NEAR, NEAR_SHARE, IGD_RATIO = 0.02, 0.9, 2.5
CACHE = Path(tempfile.gettempdir()) / "pareto-explorer-populations"


class Known(NamedTuple):
    """A bend or a count of knees is None where the formula does not settle it.

    Attributes:
        optimum: of the distance variables, as a share of their upper bound.
        cuts: values of any objective but the last that lie between pieces.
    """

    problem: str
    n_obj: int
    bend: str | None
    knees: int | None
    optimum: float = 0.5
    cuts: tuple[float, ...] = ()

    @property
    def pieces(self) -> int:
        return int((len(self.cuts) + 1) ** (self.n_obj - 1))


KNOWN = (
    Known("zdt1", 2, "convex", 1, 0),
    Known("zdt2", 2, "concave", 0, 0),
    Known("zdt3", 2, "convex", 5, 0, (0.13, 0.33, 0.53, 0.73)),
    Known("dtlz1", 2, "flat", 0),
    Known("idtlz2", 2, "convex", 1),
    Known("wfg4", 2, "concave", 0, 0.35),
    Known("dtlz1", 3, "flat", 0),
    Known("dtlz2", 3, "concave", 0),
    Known("dtlz5", 3, "concave", 0),
    Known("dtlz7", 3, None, None, 0, (0.45,)),
    Known("idtlz1", 3, "flat", 0),
    Known("idtlz2", 3, "convex", 1),
    Known("convex-dtlz2", 3, "convex", 1),
    Known("dtlz1", 5, "flat", 0),
    Known("dtlz2", 5, "concave", 0),
)


class Population(NamedTuple):
    name: str
    known: Known
    F: Floats


def converged_populations(seeds: Iterable[int]) -> Iterator[Population]:
    """Each run is made once, and then read from CACHE."""
    CACHE.mkdir(exist_ok=True)
    for seed, size, known, algorithm in product(seeds, SIZES, KNOWN, ALGORITHMS):
        name = f"{algorithm.replace('/', '')}_{known.problem}_{known.n_obj}_{size}_{seed}"
        path = CACHE / f"{name}.npz"
        if not path.exists():
            F, converged = _final_front(algorithm, known, size, seed)
            np.savez(path, F=F, converged=converged)
        with np.load(path) as stored:
            if stored["converged"]:
                yield Population(name, known, stored["F"])


def _final_front(algorithm: str, known: Known, size: int, seed: int) -> tuple[Floats, bool]:
    with warnings.catch_warnings(action="ignore"):
        run = explorer.run(
            algorithm,
            known.problem,
            n_obj=known.n_obj,
            pop_size=size,
            generations=GENERATIONS,
            seed=seed,
            engine="native",
        )
    rows = front_rows(run.F)
    F, X = run.F[rows], run.X[rows]
    problem = explorer.get_problem(known.problem, n_obj=known.n_obj)
    front = problem.pareto_front()
    ranges = np.ptp(front, axis=0)
    X[:, known.n_obj - 1 :] = known.optimum * problem.xu[known.n_obj - 1 :]
    behind = np.linalg.norm((F - problem.evaluate(X)) / ranges, axis=1)
    front = front / ranges
    even = front[pick_farthest(front, np.array([0]), size).picks]
    ours, least = igd(F / ranges, front), igd(even, front)
    assert ours is not None
    assert least is not None
    return F, bool(
        (behind <= NEAR).mean() >= NEAR_SHARE
        and ours <= IGD_RATIO * least
        and len(np.unique(np.digitize(F[:, :-1], known.cuts), axis=0)) == known.pieces
    )
