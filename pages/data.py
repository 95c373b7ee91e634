"""Bring your own fronts and problems, and keep and export runs."""

from explorer.ui.layout import heading
from explorer.ui.state import address
from explorer.ui.views.data.fronts import fronts_view
from explorer.ui.views.data.problems import problems_view
from explorer.ui.views.data.runs import runs_view

VIEWS = {
    "fronts": ("Fronts", fronts_view),
    "problems": ("Problems", problems_view),
    "runs": ("Runs and exports", runs_view),
}

heading("Data", "Bring a front or a problem of your own, and check that it was understood.")
address.view(VIEWS)()
