"""A seeded 0/1 knapsack with a profit for each objective, after Zitzler and Thiele (1999)."""

from typing import Any

import numpy as np

from explorer.arrays import Floats
from explorer.geometry.dominance import front_rows
from explorer.objectives import Objectives
from explorer.parameters import Parameter
from explorer.problems.base import Values
from explorer.problems.entry import ProblemEntry
from explorer.problems.variables import BINARY

MOST_ENUMERATED = 20


def items(count: int, instance: float) -> Floats:
    """A row an item: its weight and two profits, from 10 to 100. More items keep the first ones."""
    return np.floor(10 + 91 * np.random.default_rng(int(instance)).random((count, 3)))


def knapsack(X: Any, instance: float) -> Values:
    table = items(X.shape[1], instance)
    totals = np.rint(X) @ table
    return Values(-totals[:, 1:], totals[:, :1] - table[:, 0].sum() / 2)


def _front(n_var: int, instance: float) -> Floats | None:
    if n_var > MOST_ENUMERATED:
        return None
    table, totals = items(n_var, instance), np.zeros((1, 3))
    for item in table:
        totals = np.vstack([totals, totals + item])
    F = -totals[totals[:, 0] <= table[:, 0].sum() / 2, 1:]
    return F[front_rows(F)]


ENTRIES = (
    ProblemEntry(
        title="Knapsack",
        description="Pack items for two kinds of profit, within half of their total weight.",
        tags=("binary", "constrained", "disconnected"),
        values=knapsack,
        front=_front,
        front_needs_n_var=True,
        front_note="They were found by trying every packing.",
        n_obj_range=(2, 2),
        n_var=15,
        n_inequalities=1,
        options=(Parameter("instance", "Instance", 1, 0, 10**6, "Seeds the items.", whole=True),),
        objectives=Objectives(("profit A", "profit B"), (True, True)),
        kind=BINARY,
        smooth=False,
    ),
)
