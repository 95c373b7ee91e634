"""A problem whose every solution lies on a given front, so that only selection is left to do."""

from typing import Any

import numpy as np
from scipy.spatial import KDTree

from explorer import limits
from explorer.arrays import Floats, Ints, as_points
from explorer.errors import InputError
from explorer.geometry.large_fronts import are_dominated
from explorer.geometry.normalisation import unit_box
from explorer.objectives import Objectives
from explorer.parameters import whole_number
from explorer.problems.base import ArrayProblem, Values
from explorer.problems.spec import FrontSpec

MOST_POINTS = 20_000


class NearestOnFront:
    """The variables are normalised objectives, and stand for the front's nearest point."""

    def __init__(self, front: Floats) -> None:
        self.front, self._normalised = front, unit_box(front).apply(front)
        self._tree = KDTree(self._normalised)

    def rows(self, X: Floats) -> Ints:
        return self._tree.query(X)[1]

    def values(self, X: Floats) -> Values:
        return Values(self.front[self.rows(X)])

    def repair(self, X: Floats, rng: np.random.Generator) -> Floats:
        return self._normalised[self.rows(X)]

    def points(self) -> Floats:
        return self.front


def problem_from_front(F: Any, *, name: str | None = None) -> ArrayProblem:
    """A pymoo Problem whose every solution is a point of this front, which is its true front.

    It has a variable for each objective, scaled to run from 0 to 1, and each new solution is moved
    to the nearest point. So nothing is left to search for, and a run shows its selection alone.
    The front is saved with such a run.

    Args:
        F: an array of minimised objectives, a Front or a Run. Only its distinct non-dominated
            points are used, and of more than 20,000 a fixed random part with the extremes.

    >>> problem = problem_from_front([[0, 10], [1, 4], [3, 4], [5, 0]])
    >>> problem.evaluate(np.array([[0.1, 0.5], [0.9, 0.2]])).tolist()
    [[1.0, 4.0], [5.0, 0.0]]
    """
    return front_problem(front_spec(F, name))


def front_spec(F: Any, name: str | None = None) -> FrontSpec:
    points = as_points(getattr(F, "best", getattr(F, "F", F)))
    n_obj = whole_number(
        "The number of objectives", points.shape[1], limits.MIN_OBJECTIVES, limits.MAX_OBJECTIVES
    )
    front = _usable(points) if len(points) else points
    if len(front) < 2:
        raise InputError(
            f"A front needs two or more distinct non-dominated points, and this has {len(front)}."
        )
    objectives = getattr(F, "objectives", None) or Objectives.numbered(n_obj)
    title = name or (F.name if hasattr(F, "best") else "Your front")
    return FrontSpec.of(str(title), front, objectives)


def front_problem(spec: FrontSpec) -> ArrayProblem:
    nearest = NearestOnFront(spec.front)
    return ArrayProblem(
        spec,
        nearest.values,
        lower=0.0,
        upper=1.0,
        front=nearest.points,
        objectives=spec.objectives,
        repair=nearest.repair,
        smooth=False,
    )


def _usable(points: Floats) -> Floats:
    distinct = points[np.sort(np.unique(points, axis=0, return_index=True)[1])]
    front = distinct[~are_dominated(distinct)]
    if len(front) <= MOST_POINTS:
        return front
    extremes = np.union1d(front.argmin(axis=0), front.argmax(axis=0))
    others = np.random.default_rng(0).permutation(np.setdiff1d(np.arange(len(front)), extremes))
    return front[np.union1d(extremes, others[: MOST_POINTS - len(extremes)])]
