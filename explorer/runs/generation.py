"""One generation: as it is added to a record, and as it is looked at."""

from dataclasses import dataclass
from typing import NamedTuple

from explorer.algorithms.decision import Decision, Pool
from explorer.algorithms.solutions import Solutions
from explorer.arrays import Floats, Ints
from explorer.brief import brief
from explorer.geometry.dominance import front_rows
from explorer.problems.variables import Variables


class Step(NamedTuple):
    """What one generation adds to a record. `tolerance` is its ε for constraint violations.

    `variables` and `output_names` are set where the step has found out about them.
    """

    born: Solutions
    population: Ints
    decision: Decision
    tolerance: float
    variables: Variables | None = None
    output_names: tuple[str, ...] = ()


@brief("number", "evaluations", "F")
@dataclass(frozen=True)
class Generation:
    """A view of one generation. `ids`, `F` and `X` are those of the population after it."""

    number: int
    evaluations: int
    ids: Ints
    decision: Decision
    tolerance: float
    _table: Solutions

    @property
    def spent(self) -> int:
        """The evaluations so far. `evaluations` counts solutions, and a log may omit many."""
        return int(self.decision.model.get("spent", self.evaluations))

    @property
    def population(self) -> Solutions:
        return self._table[self.ids]

    @property
    def dropped(self) -> Solutions:
        """The candidates that did not survive."""
        return self._table[self.decision.ids[~self.decision.survived]]

    @property
    def F(self) -> Floats:
        return self._table.F.take(self.ids, axis=0)

    @property
    def X(self) -> Floats:
        return self._table.X[self.ids]

    @property
    def violation(self) -> Floats:
        return self._table.violation[self.ids]

    @property
    def pool(self) -> Pool:
        """The candidates as the selection saw them."""
        return Pool.of(self._table[self.decision.ids], self.number, self.tolerance)

    def front(self) -> Solutions:
        """The population's distinct feasible non-dominated solutions."""
        return self._table[self.ids[front_rows(self.F, self.violation)]]
