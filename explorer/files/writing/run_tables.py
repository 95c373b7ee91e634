"""A run's solutions as tables, with the objectives' own names and signs."""

from typing import TYPE_CHECKING

import numpy as np

from explorer.algorithms.solutions import Solutions
from explorer.runs.record import Run

if TYPE_CHECKING:
    from pandas import DataFrame


def solutions_table(run: Run, solutions: Solutions) -> "DataFrame":
    """A row a solution. The names are such that `read_front` finds the objectives again."""
    from pandas import DataFrame, concat

    table = DataFrame(
        np.column_stack([run.objectives.flip(solutions.F), solutions.violation]),
        columns=[*run.objectives.labels, "violation"],
    )
    numbers = {name: j for j, name in enumerate(run.variables.names, start=1)}
    variables = {
        f"x{numbers[name]} ({name})" if name in numbers and name != f"x{numbers[name]}" else name: x
        for name, x in run.details(solutions).items()
    }
    table = concat([table, DataFrame(variables)], axis=1)
    table.insert(0, "id", solutions.ids, allow_duplicates=True)
    table.insert(1, "born", solutions.birth, allow_duplicates=True)
    return table
