"""Distance along a front against distance through space."""

import streamlit as st

from explorer.ui.components.archive_choice import choose_archive
from explorer.ui.components.sandbox_view import move_view
from explorer.ui.components.sources import choose_points, shape_of
from explorer.ui.layout import escape_markdown, formulas, heading
from explorer.ui.state import address, current_run
from explorer.ui.state.address import Views
from explorer.ui.views import distances as views

VIEWS: Views = {
    "two": ("Two points", views.two_points_view),
    "field": ("From one point", views.field_view),
    "pairs": ("All pairs", views.pairs_view),
    "matters": ("Where it matters", views.matters_view),
}

heading(
    "Distances", "The way along a curved front is longer than the way through it. Click two points."
)
# On the example's sphere all measures agree, which would show nothing.
bent = (
    address.chosen("view") == "matters"
    and not current_run.is_users_own()
    and "source" not in st.query_params
)
points = choose_points(
    sandbox_p=views.TELLING_P if bent else None, algorithm="age-moea-ii", problem="dtlz2"
)
moving = move_view("fit", "geodesic") if points.sandbox else {}
show = address.view(moving | VIEWS, "move" if moving and not points.is_made_up else "two")
if address.chosen("view") == "move":
    show()
else:
    points = choose_archive(points)
    front = views.measured_front(points)
    show(front, points.identity)
    st.caption(escape_markdown(f"{views.basis(front)} {shape_of(points).sentence}"))

formulas(
    "Panichella, GECCO 2022, Eq. 5 and 10–13.",
    (
        "The chord, and AGE-MOEA's Lp distance:",
        r"\lVert A - B \rVert_2, \qquad \lVert A - B \rVert_p",
    ),
    (
        "AGE-MOEA-II's two chords, through the midpoint projected onto the surface:",
        r"\lVert A - C \rVert_2 + \lVert B - C \rVert_2, \qquad C = "
        r"\frac{A + B}{\lVert A + B \rVert_p}",
    ),
    (
        "The geodesic, the shortest path that stays on the surface:",
        r"\inf_\gamma \int \lvert \gamma'(t) \rvert \, dt",
    ),
)
