"""Refine a generation by Newton's method, and see whether it was worth it."""

from functools import partial

import streamlit as st

from explorer.files.writing.refined import refined_csv
from explorer.ui.components.sources import choose_generation, choose_run, choose_space
from explorer.ui.layout import formulas, heading
from explorer.ui.state import address
from explorer.ui.views.newton.controls import choose_refinement
from explorer.ui.views.newton.refusal import show_refusal
from explorer.ui.views.newton.result import show_result
from explorer.ui.views.newton.stages import show_stages

heading("Newton", "See whether a few Newton steps bring the points closer and space them better.")
live = choose_run(algorithm="nsga-ii", problem="dtlz2", generations=40, engine="native")
run = live.run
with st.sidebar:
    views = {"result": "Before and after", "stages": "Stages"}
    view = address.choice("View", views, "view", kind="tabs", width="stretch")
refined = choose_refinement(run, choose_generation(run))
space = choose_space(run.objectives)
st.sidebar.download_button(
    "Download the refined set",
    partial(refined_csv, refined.refinement, run.objectives),
    "refined.csv",
    "text/csv",
    on_click="ignore",
    icon=":material/download:",
    disabled=bool(refined.refinement.skipped),
)
with st.container():
    if refined.refinement.notes:
        st.markdown(f":orange[:material/warning:] {' '.join(refined.refinement.notes)}")
if refined.refinement.skipped:
    show_refusal(live, refined, space)
elif view == "result":
    show_result(live, refined, space)
else:
    show_stages(refined, space)
formulas(
    "Wang, Rodriguez-Fernandez, Uribe, Deutz, Cortés-Piña and Schütze (2024). A Newton method for "
    "Hausdorff approximations of the Pareto front within multi-objective evolutionary algorithms.",
    (
        "The averaged Hausdorff distance between a set $A$ and a reference set $Z$:",
        r"\Delta_2 = \max\left(\sqrt{\frac{1}{|A|}\sum_{a \in A} d(a, Z)^2},\ "
        r"\sqrt{\frac{1}{|Z|}\sum_{z \in Z} d(z, A)^2}\right)",
    ),
    (
        "Once every point $x$ has its own target $z$, each takes its own Newton step. Here "
        "$r = F(x) - z$, $J$ is the Jacobian of $F$, and $H$ that of the active constraints $h$:",
        r"\begin{pmatrix} 2J^\top J + 2\sum_l r_l \nabla^2 f_l + \sum_j \lambda_j \nabla^2 h_j"
        r" & H^\top \\ H & 0 \end{pmatrix} \begin{pmatrix} \Delta x \\ \Delta\lambda \end{pmatrix}"
        r" = -\begin{pmatrix} 2J^\top r + H^\top \lambda \\ h \end{pmatrix}",
    ),
)
