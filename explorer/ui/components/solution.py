"""One solution's numbers."""

import numpy as np
import pandas as pd
import streamlit as st

from explorer.files.run_tables import variable_names
from explorer.runs.record import Run
from explorer.ui.layout import escape_markdown, format_number

_MOST_IN_A_LINE = 40


def solution_details(run: Run, solution: int) -> None:
    """Its objectives, variables and constraints, and where it came from."""
    row = run.solutions[np.array([solution])]
    parents = [f"#{parent}" for parent in row.parents[0] if parent >= 0]
    unknown = "drawn at random" if row.birth[0] == 1 else "of parents that were not recorded"
    origin = f"a child of {' and '.join(parents)}" if parents else unknown
    violation = row.violation[0]
    feasible = (
        f" It is infeasible, with a violation of {format_number(violation)}." if violation else ""
    )
    values = zip(run.objectives.labels, run.objectives.flip(row.F)[0], strict=True)
    objectives = ", ".join(
        f"{escape_markdown(name)} = {format_number(value, 5)}" for name, value in values
    )
    born = f"Born in generation {row.birth[0]}, {origin}."
    st.markdown(f"**Solution #{solution}**: {objectives}. {born}{feasible}")
    names = variable_names(run.spec.problem)
    names += [f"g{j + 1}" for j in range(row.G.shape[1])]
    names += [f"h{j + 1}" for j in range(row.H.shape[1])]
    numbers = [format_number(value) for value in np.hstack([row.X, row.G, row.H])[0]]
    if len(names) > _MOST_IN_A_LINE:
        st.dataframe(pd.DataFrame([numbers], columns=names), hide_index=True)
    else:
        st.caption(escape_markdown(", ".join(map(" = ".join, zip(names, numbers, strict=True)))))
