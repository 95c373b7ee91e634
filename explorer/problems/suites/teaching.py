"""Two problems whose answers can be read off their formulas."""

from typing import Any

from explorer.arrays import Floats
from explorer.parameters import Parameter
from explorer.problems.base import Values
from explorer.problems.entry import ProblemEntry
from explorer.problems.suites.fronts import inverted_sphere_front, simplex_front
from explorer.problems.suites.shapes import row_sum, simplex, split, squared_distance


def _onto_surface(directions: Any, p: float) -> Any:
    return directions / row_sum(directions**p) ** (1 / p)


def lp(X: Any, n_obj: int, p: float) -> Values:
    position, distance = split(X, n_obj)
    return Values((1 + squared_distance(distance)) * _onto_surface(simplex(position), p))


def _lp_front(n_obj: int, p: float) -> Floats:
    return _onto_surface(simplex_front(n_obj), p)


def _lp_exponent(n_obj: int, p: float) -> float:
    return p


def eq_sphere(X: Any, n_obj: int) -> Values:
    """fₘ = (‖x - 2eₘ‖² - 1) / 4 subject to ‖x‖ = 1, where it equals 1 - xₘ."""
    squared_norm = row_sum(X**2)
    return Values((squared_norm + 3) / 4 - X[:, :n_obj], H=squared_norm - 1)


ENTRIES = (
    ProblemEntry(
        title="Lp",
        description="The front is exactly the Lp surface for a p that you choose.",
        tags=("adjustable",),
        values=lp,
        front=_lp_front,
        exponent=_lp_exponent,
        options=(
            Parameter(
                "p", "True p", 2.0, 0.1, 10.0, "Below 1 convex, 1 flat, 2 a sphere, above it boxy."
            ),
        ),
    ),
    ProblemEntry(
        title="Eq-sphere",
        description="Be near several points while staying on a sphere: an equality constraint.",
        tags=("convex", "inverted", "constrained"),
        values=eq_sphere,
        front=inverted_sphere_front,
        bounds=(-1.5, 1.5),
        usual_n_obj=2,
        n_distance=2,
        n_equalities=1,
    ),
)
