"""Points to evaluate, and evaluated solutions."""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
from pymoo.core.problem import Problem

from explorer.algorithms.evaluation import Evaluator, Known
from explorer.arrays import Floats, Ints
from explorer.brief import brief
from explorer.geometry.dominance import front_rows
from explorer.problems.feasibility import huge_as_infinite, total_violation

NOBODY = -1


class Offspring(NamedTuple):
    """Points to evaluate, and the ids of each one's two parents (NOBODY where it has none).

    Attributes:
        typed: the points as a user's own operators made them, if not as arrays of real numbers.
        known: for some rows, the F, G and H that they came with.
    """

    X: Floats
    parents: Ints
    typed: Any = None
    known: Known | None = None

    def moved_to(self, X: Floats) -> "Offspring":
        """What came with a point that has moved no longer holds."""
        stayed = ((X == self.X) | np.isnan(self.X)).all(axis=1)
        typed = self.typed
        if typed is not None and not stayed.all():
            typed = X.astype(typed.dtype) if typed.dtype.kind in "biu" else None
        return Offspring(
            X, self.parents, typed, {k: v for k, v in (self.known or {}).items() if stayed[k]}
        )


@brief("X", "F")
@dataclass(frozen=True)
class Solutions:
    """A table with a row for each solution.

    Attributes:
        ids: the order of evaluation, from 0.
        X: the variables as numbers; `Run.variables` gives their true values.
        F: the objectives as the problem returned them, all minimised.
        G, H: inequality (≤ 0) and equality constraint values; no columns if there are none.
        violation: 0 if feasible, infinite if the evaluation held NaN or infinity.
        birth: the generation that made it, from 1.
        outputs: what else the problem returned; `Run.output_names` names the columns.
    """

    ids: Ints
    X: Floats
    F: Floats
    G: Floats
    H: Floats
    violation: Floats
    birth: Ints
    parents: Ints
    outputs: Floats = None  # type: ignore[assignment]

    def __post_init__(self) -> None:
        if self.outputs is None:
            object.__setattr__(self, "outputs", np.empty((len(self.ids), 0)))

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


def evaluate(
    problem: Problem | Evaluator, offspring: Offspring, first_id: int, generation: int
) -> Solutions:
    """A run keeps one `Evaluator` for its problem, which remembers what it has evaluated."""
    evaluator = problem if isinstance(problem, Evaluator) else Evaluator(problem)
    F, G, H, outputs = evaluator(offspring.X, offspring.typed, offspring.known)
    return evaluated(offspring, F, G, H, first_id, generation, outputs)


def evaluated(
    offspring: Offspring,
    F: Floats,
    G: Floats,
    H: Floats,
    first_id: int,
    generation: int,
    outputs: Floats | None = None,
) -> Solutions:
    F, birth = huge_as_infinite(F), np.empty(len(F), dtype=np.int64)
    birth.fill(generation)
    ids, violation = np.arange(first_id, first_id + len(F)), total_violation(F, G, H)
    return Solutions(ids, offspring.X, F, G, H, violation, birth, offspring.parents, outputs)  # type: ignore[arg-type]
