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
    variables = {
        name if name == f"x{j}" else f"x{j} ({name})": values
        for j, (name, values) in enumerate(run.variables.columns(solutions.X).items(), start=1)
    }
    table = concat([table, DataFrame(variables)], axis=1)
    table.insert(0, "id", solutions.ids, allow_duplicates=True)
    table.insert(1, "born", solutions.birth, allow_duplicates=True)
    return table
