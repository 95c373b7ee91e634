"""Evaluated solutions, and the evaluation that makes them."""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
from pymoo.core.problem import Problem

from explorer.arrays import Floats, Ints
from explorer.brief import brief
from explorer.geometry.dominance import front_rows
from explorer.problems.base import ArrayProblem
from explorer.problems.feasibility import total_violation

NOBODY = -1


class Offspring(NamedTuple):
    """Points to evaluate, and the ids of each one's two parents (NOBODY where it has none)."""

    X: Floats
    parents: Ints


@brief("X", "F")
@dataclass(frozen=True)
class Solutions:
    """A table with a row for each solution.

    Attributes:
        ids: the order of evaluation, from 0.
        F: the objectives as the problem returned them, all minimised.
        G, H: inequality (≤ 0) and equality constraint values; no columns if there are none.
        violation: 0 if feasible, infinite if the evaluation held NaN or infinity.
        birth: the generation that made it, from 1.
    """

    ids: Ints
    X: Floats
    F: Floats
    G: Floats
    H: Floats
    violation: Floats
    birth: Ints
    parents: Ints

    def __len__(self) -> int:
        return len(self.ids)

    def __getitem__(self, rows: Any) -> Self:
        if isinstance(rows, np.ndarray) and rows.dtype.kind == "i":  # `take` is thrice as fast
            return type(self)(*[column.take(rows, axis=0) for column in vars(self).values()])
        return type(self)(*[column[rows] for column in vars(self).values()])

    def columns(self) -> dict[str, Any]:
        return vars(self)

    @classmethod
    def join(cls, *tables: Self) -> Self:
        if len(tables) == 1:
            return tables[0]
        return cls(*map(np.concatenate, zip(*[vars(t).values() for t in tables], strict=True)))

    def front(self) -> Self:
        """The feasible non-dominated solutions, one for each distinct point."""
        return self[front_rows(self.F, self.violation)]


def evaluate(problem: Problem, offspring: Offspring, first_id: int, generation: int) -> Solutions:
    # NaN and infinity are results here: they count as infeasible and are shown as such.
    with np.errstate(all="ignore"):
        F, G, H = _values(problem, offspring.X.copy())
    return evaluated(offspring, F, G, H, first_id, generation)


def _values(problem: Problem, X: Floats) -> list[Floats]:
    if isinstance(problem, ArrayProblem):  # pymoo's wrapping costs as much as DTLZ2 itself
        return [np.empty((len(X), 0)) if part is None else part for part in problem.values(X)]
    return problem.evaluate(X, return_values_of=["F", "G", "H"])


def evaluated(
    offspring: Offspring, F: Floats, G: Floats, H: Floats, first_id: int, generation: int
) -> Solutions:
    count = len(F)
    return Solutions(
        ids=np.arange(first_id, first_id + count),
        X=offspring.X,
        F=F,
        G=G,
        H=H,
        violation=total_violation(F, G, H),
        birth=np.full(count, generation),
        parents=offspring.parents,
    )
