"""The base of this project's problems: one function that is both evaluated and differentiated."""

import threading
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from pymoo.core.meta import Meta
from pymoo.core.problem import Problem

from explorer.arrays import Floats
from explorer.brief import brief
from explorer.objectives import Objectives
from explorer.problems.spec import ProblemSpec
from explorer.problems.variables import Variables

TRACING = threading.Lock()
"""autograd numbers its nested traces with one counter for all threads."""


class Values(NamedTuple):
    """A row a point: minimised objectives F, constraints G ≤ 0 and H = 0 (None if none)."""

    F: Any
    G: Any = None
    H: Any = None


class _UnlessWrapped(type):
    """A wrapper such as ConstraintsAsObjective inherits from the problem, but has other values."""

    def __instancecheck__(cls, instance: object) -> bool:
        return super().__instancecheck__(instance) and not isinstance(instance, Meta)


@brief("spec")
class ArrayProblem(Problem, metaclass=_UnlessWrapped):
    """A pymoo Problem made from a vectorised function, written in `autograd.numpy`.

    Attributes:
        spec: how to build it again.
        values: the function, from X of shape (points, variables) to `Values`.
        objectives: their names, and which of them `values` negates.
        repair: maps (X, random generator) to the points to evaluate instead, or None.
        smooth: whether `values` has second derivatives near the Pareto set.
        variables: their names and kinds.
    """

    def __init__(
        self,
        spec: ProblemSpec,
        values: Callable[[Any], Values],
        *,
        lower: ArrayLike,
        upper: ArrayLike,
        n_inequalities: int = 0,
        n_equalities: int = 0,
        front: Callable[[], Floats | None] | None = None,
        objectives: Objectives | None = None,
        repair: Callable[[Floats, np.random.Generator], Floats] | None = None,
        smooth: bool = True,
        variables: Variables | None = None,
    ) -> None:
        super().__init__(
            n_var=spec.n_var,
            n_obj=spec.n_obj,
            n_ieq_constr=n_inequalities,
            n_eq_constr=n_equalities,
            xl=np.broadcast_to(lower, spec.n_var),
            xu=np.broadcast_to(upper, spec.n_var),
            vtype=float,
        )
        self.spec = spec
        self.values = values
        self.objectives = objectives or Objectives.numbered(spec.n_obj)
        self.repair = repair
        self.smooth = smooth
        self.variables = variables or Variables.numbered(spec.n_var)
        self._front = front

    def name(self) -> str:
        return self.spec.name

    def _evaluate(self, X: Any, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        out["F"], out["G"], out["H"] = self.values(X)

    def _calc_pareto_front(self, *args: Any, **kwargs: Any) -> Floats | None:
        return self._front() if self._front else None
