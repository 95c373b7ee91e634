"""Why each solution lived or died."""

from explorer.analysis.variable_kinds import analyses_variables
from explorer.ui.components.sandbox_controls import choose_sandbox
from explorer.ui.components.sandbox_view import move_view
from explorer.ui.components.sources import choose_source
from explorer.ui.layout import formulas, heading
from explorer.ui.state import address
from explorer.ui.state.address import Views
from explorer.ui.views.selection.branch import branch_view
from explorer.ui.views.selection.checks import checks_view
from explorer.ui.views.selection.diagnosis import diagnosis_view
from explorer.ui.views.selection.diff import diff_view
from explorer.ui.views.selection.findings import follow_released_address
from explorer.ui.views.selection.history import life_view
from explorer.ui.views.selection.source import choose_selection, sandbox_selection
from explorer.ui.views.selection.steps import steps_view
from explorer.ui.views.selection.variables import variables_view
from explorer.ui.views.selection.what_if import what_if_view

VIEWS: Views = {
    "steps": ("Step by step", steps_view),
    "diagnosis": ("Diagnosis", diagnosis_view),
    "checks": ("Checks", checks_view),
    "what-if": ("What if", what_if_view),
    "diff": ("Diff", diff_view),
    "branch": ("Branch", branch_view),
    "life": ("A solution's life", life_view),
}

heading("Selection", "Click a dropped point to read why it lost its place, then replay the picks.")
word = choose_source(usual={"preset": "fronts"})
if word == "sandbox":
    choose_sandbox()
    on_points = {name: VIEWS[name] for name in ("steps", "what-if")}
    show = address.view(move_view("why") | on_points)
    show(None if address.chosen("view") == "move" else sandbox_selection())
else:
    source = choose_selection(word)
    follow_released_address()
    analysed = source.run is not None and analyses_variables(source.run)
    address.view(VIEWS | ({"variables": ("Variables", variables_view)} if analysed else {}))(source)

formulas(
    "Panichella, GECCO 2019 and 2022; Benali et al., GECCO 2022, Eq. 10–12.",
    (
        "AGE-MOEA and AGE-MOEA-II keep picking the point with the best score, from the distances "
        "to its two nearest picks:",
        r"\mathrm{score}(A) = \frac{d_1(A) + d_2(A)}{\lVert A \rVert_p}",
    ),
    (
        "AGE-MOEA++ draws the order at random, and keeps the best scores:",
        r"P(A) = \frac{d_1(A)}{\sum_B d_1(B)}, \qquad \mathrm{score}(A) = "
        r"\frac{d_1(A)}{\lVert A \rVert_p}",
    ),
    ("On later fronts only closeness counts:", r"\mathrm{score}(A) = \frac{1}{\lVert A \rVert_p}"),
)
