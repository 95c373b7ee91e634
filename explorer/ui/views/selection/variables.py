"""The Variables view, for an algorithm that analyses them."""

import streamlit as st

from explorer.analysis.variable_kinds import PHASES, VariableKinds, evaluations_by_phase
from explorer.figures.selection.variables import budget_figure, clouds_figure, kinds_figure
from explorer.ui.components.scene import fill, scene
from explorer.ui.layout import escape_markdown, finding
from explorer.ui.state.memo import memoised
from explorer.ui.state.picking import Picked
from explorer.ui.views.selection.source import SelectionSource, run_of


def variables_view(source: SelectionSource) -> None:
    run = run_of(source)
    spent = memoised("phases", (run, len(run)), lambda: evaluations_by_phase(run))
    kinds, share = (
        VariableKinds.of(run),
        (spent[PHASES[1]] + spent[PHASES[2]]) / sum(spent.values()),
    )
    found = kinds.sentence if kinds else "Not every variable has been probed."
    finding(f"{found} The analysis took {share:.0%} of the evaluations.")
    if run.spec.caution:
        st.warning(run.spec.caution)
    budget = budget_figure(spent, run.spec.planned_evaluations)
    scene(budget, "budget", "Where the budget went", height="7rem")
    if kinds is None:
        return
    picked = Picked("variable", run)
    variable = len(kinds.groups) - 1 if picked.last is None else picked.last
    left, right = st.columns(2)
    with left:
        label = "Each variable's angle and bend. Click one."
        scene(kinds_figure(kinds, variable), "kinds", label, height=fill(24), on_pick=picked.add)
    with right:
        clouds = clouds_figure(source.space, kinds, variable)
        scene(clouds, "clouds", "Where redrawing it moves a few solutions", height=fill(24))
    st.markdown(escape_markdown(kinds.describe(variable)))
