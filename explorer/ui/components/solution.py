"""What a page says of one solution."""

import numpy as np
import pandas as pd
import streamlit as st

from explorer.algorithms.decision import Decision, Pool
from explorer.arrays import NamedArrays
from explorer.runs.explanation import explain_candidate
from explorer.runs.record import Run
from explorer.ui import on_screen
from explorer.ui.layout import escape_markdown, format_number, remark

_MOST_IN_A_LINE = 40


def note_explanations(pool: Pool, decision: Decision) -> None:
    """So that a click on a candidate is answered in an exported page too."""

    def by_id() -> dict[int, str]:
        ids = enumerate(pool.ids.tolist())
        return {each: f"#{each}: {explain_candidate(pool, decision, row)}" for row, each in ids}

    on_screen.note("clicks", by_id)


def solution_details(run: Run, solution: int) -> None:
    """Its objectives, variables and constraints, and where it came from."""
    row = run.solutions[np.array([solution])]
    parents = [f"#{parent}" for parent in dict.fromkeys(row.parents[0]) if parent >= 0]
    unknown = "of parents that were not recorded"
    if row.birth[0] == 1 and run.algorithm:
        unknown = "a starting point" if solution < len(run.spec.initial) else "drawn at random"
    origin = f"a child of {' and '.join(parents)}" if parents else unknown
    violation = row.violation[0]
    feasible = (
        f" It is infeasible, with a violation of {format_number(violation)}." if violation else ""
    )
    values = zip(run.objectives.labels, run.objectives.flip(row.F)[0], strict=True)
    objectives = ", ".join(f"{name} = {format_number(value, 5)}" for name, value in values)
    born = f"Born in generation {row.birth[0]}, {origin}."
    remark(f"Solution #{solution}:", f"{objectives}. {born}{feasible}")
    constraints = {f"g{j}": g for j, g in enumerate(row.G.T, 1)}
    constraints |= {f"h{j}": h for j, h in enumerate(row.H.T, 1)}
    design({**run.details(row), **constraints}, 0)


def design(columns: NamedArrays, row: int) -> None:
    """What stands behind one point: its variables, and whatever else is known of it."""
    cells = {name: values[row] for name, values in columns.items()}
    words = {
        name: format_number(cell) if isinstance(cell, float) else str(cell)
        for name, cell in cells.items()
        if cell == cell and cell != ""
    }
    if len(words) > _MOST_IN_A_LINE:
        st.dataframe(pd.DataFrame([words]), hide_index=True)
    elif words:
        st.caption(escape_markdown(", ".join(map(" = ".join, words.items()))))
