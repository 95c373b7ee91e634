"""Race algorithms, compare them over many seeds, and check the papers."""

from explorer.ui.layout import formulas, heading
from explorer.ui.state import address
from explorer.ui.views.compare.papers import show_papers
from explorer.ui.views.compare.race import show_race
from explorer.ui.views.compare.results import show_results
from explorer.ui.views.compare.shapes import show_shapes
from explorer.ui.views.compare.study_form import show_planning

VIEWS = {
    "race": ("Race", show_race),
    "study": ("Study", show_planning),
    "results": ("Results", show_results),
    "shapes": ("Shapes", show_shapes),
    "papers": ("Papers", show_papers),
}

heading("Compare", "One seed proves nothing. Look for the differences that hold over many.")
show = address.view(VIEWS)
show()
if show is show_results:
    formulas(
        "Holm (1979); Friedman (1937); Wang, Wu and Yuan (2010) for Spread; Yang and Qin, A "
        "two-stage multi-objective optimization algorithm based on estimated Pareto front, Eq. 27.",
        (
            "Holm's correction of a row's $m$ rank-sum tests, from the smallest $p$ upwards:",
            r"\tilde p_{(i)} = \max_{j \le i}\ \min\left(1,\ (m - j + 1)\,p_{(j)}\right)",
        ),
        (
            "Friedman's statistic, where $r_{ij}$ is the rank of algorithm $j$ of $k$ on problem "
            "$i$, less the mean rank:",
            r"\chi^2_{k-1} = (k - 1)\,\frac{\sum_j \left(\sum_i r_{ij}\right)^2}"
            r"{\sum_{i,j} r_{ij}^2}",
        ),
        (
            "Spread of $N$ points, where $d_i$ is the distance to the nearest other point and "
            "$e_m$ that from the true front's $m$-th extreme to the set:",
            r"\frac{\sum_m e_m + \sum_i |d_i - \bar d|}{\sum_m e_m + (N - M)\,\bar d}",
        ),
        (
            "Boundary coverage:",
            r"\frac{1}{N} \sum_i \angle\left(f_i,\ (1, \dots, 1)\right)",
        ),
    )
