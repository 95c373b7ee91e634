"""The shape of a front: as it is, as trade-offs, and as the Lp surfaces that fit it."""

from explorer.ui.components.archive_choice import choose_archive
from explorer.ui.components.sandbox_view import move_view
from explorer.ui.components.sources import choose_points
from explorer.ui.layout import formulas, heading
from explorer.ui.state import address
from explorer.ui.views.geometry import lp
from explorer.ui.views.geometry.shape import shape_view
from explorer.ui.views.geometry.trade_offs import trade_offs_view

VIEWS = {
    "shape": ("Shape", shape_view),
    "trade-offs": ("Trade-offs", trade_offs_view),
    "surface": ("Fitted surface", lp.surface_view),
    "models": ("Six models", lp.models_view),
    "reference": ("p from one point", lp.reference_view),
    "history": ("p over the run", lp.history_view),
}

heading(
    "Geometry",
    "Look for a front's pieces, bends and knees, and whether one number, p, says it all.",
)
points = choose_points(algorithm="age-moea-ii", problem="dtlz2")
show = address.view(
    (move_view("fronts", "fit") if points.sandbox else {}) | VIEWS, lp.usual_view(points)
)
show(points if show is lp.history_view else choose_archive(points, usual=show is shape_view))

formulas(
    "Panichella, GECCO 2022, Eq. 2–4 and 8–9; Tian et al. 2020 (GFM) and 2023 (LMPFE).",
    (
        "The surface, for objectives normalised by the ideal point and the intercepts:",
        r"\sum_{i=1}^M a_i^{\,p} = 1",
    ),
    (
        "Eq. 4 assumes that the point C lies on the diagonal:",
        r"p = \frac{\ln M}{\ln M - \ln \sum_i C_i}",
    ),
    (
        "Eq. 9 solves for any point, from p = 1 (with the printed sign and factor corrected):",
        r"p \leftarrow p - \frac{S \ln S}{\sum_i a_i^{\,p} \ln a_i}, \qquad S = \sum_i a_i^{\,p}",
    ),
    (
        "Least squares uses every point, with a radius r between 0.8 and 1.25:",
        r"\min_{p,\,r} \sum_a \left( \frac{\lVert a \rVert_p}{r} - 1 \right)^2",
    ),
    (
        "GFM-MOEA has a weight and an exponent for each objective; LMPFE has exponents alone, in "
        "each of five regions:",
        r"\sum_i c_i\, a_i^{\,p_i} = 1, \qquad \sum_i a_i^{\,p_i} = 1",
    ),
)
