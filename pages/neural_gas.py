"""How a neural gas learns where the front is, and then TS-MOEA-EPF's neural network."""

from explorer.ui.components.sandbox_view import move_view
from explorer.ui.layout import formulas, heading
from explorer.ui.state import address
from explorer.ui.views import neural_gas as views

VIEWS = {
    "growth": ("Growth", views.growth_view),
    "slow": ("One signal at a time", views.slow_view),
    "classic": ("Classic or modified", views.classic_view),
    "gases": ("Three gases", views.gases_view),
    "vectors": ("Reference vectors", views.vectors_view),
    "surface": ("Stage two", views.surface_view),
}

heading("Neural gas", "Watch a graph learn where the front is, and where it is not.")
source = views.choose_gas()
show = address.view(VIEWS | (move_view() if source.points and source.points.sandbox else {}))
views.caveats(source)
show(source)
views.offer_runs(source)

formulas(
    "Yang and Qin, A two-stage multi-objective optimization algorithm based on estimated Pareto "
    "front, with its norms unsquared; Fritzke (1995), A growing neural gas network learns "
    "topologies.",
    (
        r"A signal $\xi$ moves its nearest node $r_a$ and that node's neighbours. The classic move "
        r"is on the left. The modified one (Eq. 15, 16) averages the $n$ signals of a pass, from "
        r"the place $r^o$ where the node began it:",
        r"r \leftarrow r + \epsilon(\xi - r), \qquad "
        r"r \leftarrow \frac{n\,r + \epsilon\,\xi + (1 - \epsilon)\,r^o}{n + 1}",
    ),
    (
        "Of the next $M$ nodes, the winner links to one that is near and on the signal's side "
        "(Eq. 17), and their edge gathers the error (Eq. 18):",
        r"r_b = \arg\min_r \lVert r - \xi \rVert\,(1 - \cos\angle(r - r_a,\ \xi - r_a)), \qquad "
        r"E_{ab} \leftarrow E_{ab} + \lVert r_a - \xi \rVert + \lVert r_b - \xi \rVert",
    ),
    (
        r"A node steps away from its nearest, $r_s$, to become a reference vector (Eq. 19). "
        r"$\gamma$ is the mean such gap:",
        r"r - 0.02\,\gamma\,\frac{r_s - r}{\lVert r_s - r \rVert + 10^{-6}}",
    ),
    (
        "In stage two a network projects a point along its ray onto the front (Eq. 12, 13):",
        r"u = \frac{f'}{\sum_i f'_i}, \qquad pp = u \cdot \mathrm{net}(u)",
    ),
)
