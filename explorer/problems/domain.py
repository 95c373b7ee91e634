"""The variables and bounds of any pymoo problem, and its points in the form that it expects."""

from typing import Any, NamedTuple

import numpy as np
from pymoo.core import variable
from pymoo.core.problem import Problem

from explorer.arrays import Floats
from explorer.problems.base import ArrayProblem
from explorer.problems.variables import BINARY, CHOICE, INTEGER, REAL, Variables, label_of


class Domain(NamedTuple):
    """A bound is NaN where the problem has none, as for a type of the user's own."""

    variables: Variables
    lower: Floats
    upper: Floats

    @property
    def bounds(self) -> Floats:
        return np.array([self.lower, self.upper])

    def snapped(self, X: Floats) -> Floats:
        """With every discrete variable at its nearest value."""
        if self.variables.all_real:
            return X
        nearest = np.fmin(np.fmax(np.rint(X), self.lower), self.upper) + 0.0
        return np.where(self.variables.are(REAL) | np.isnan(X), X, nearest)


def domain_of(problem: Problem) -> Domain:
    if declared := getattr(problem, "vars", None):
        kinds, lower, upper = zip(*map(_described, declared.values()), strict=True)
        choices = (key for key, kind in zip(declared, kinds, strict=True) if kind == CHOICE)
        options = {str(key): list(map(label_of, declared[key].options)) for key in choices}
        variables = Variables(tuple(map(str, declared)), options, kinds)
    else:
        count = max(problem.n_var, 1)
        own = problem.variables if isinstance(problem, ArrayProblem) else None
        variables = own or Variables.numbered(count, kind_of(problem.vtype))
        usual = (0.0, 1.0) if set(variables.kinds) == {BINARY} else (np.nan, np.nan)
        lower, upper = (
            bound if np.shape(bound) == (count,) else np.full(count, otherwise)
            for bound, otherwise in zip((problem.xl, problem.xu), usual, strict=True)
        )
    low, high = np.array(lower, dtype=float), np.array(upper, dtype=float)
    real = variables.are(REAL)
    return Domain(
        variables, np.where(real, low, np.ceil(low)), np.where(real, high, np.floor(high))
    )


def kind_of(vtype: Any) -> str:
    """Of pymoo's `vtype`, or of an array's type."""
    code = np.dtype(vtype).kind if isinstance(vtype, type | np.dtype) else "f"
    return {"b": BINARY, "i": INTEGER, "u": INTEGER}.get(code, REAL)


def _described(declared: Any) -> tuple[str, Any, Any]:
    if isinstance(declared, variable.Binary):
        return BINARY, 0, 1
    if isinstance(declared, variable.Choice):
        return CHOICE, 0, len(declared.options) - 1
    kind = INTEGER if isinstance(declared, variable.Integer) else REAL
    lower, upper = getattr(declared, "bounds", (None, None))
    return kind, lower, upper


def as_expected(problem: Problem, variables: Variables, X: Floats) -> Any:
    """A copy of the points: an array of the problem's type, or for `vars` a dictionary a point."""
    declared = getattr(problem, "vars", None)
    if not declared:
        return variables.typed(X.copy())

    def value(key: Any, kind: str, number: float) -> Any:
        if kind == CHOICE:
            return declared[key].options[int(number)]
        return number if kind == REAL else int(number) if kind == INTEGER else bool(number)

    kinds = list(zip(declared, variables.kinds, strict=True))
    points = [
        {key: value(key, kind, x) for (key, kind), x in zip(kinds, row, strict=True)}
        for row in X.tolist()
    ]
    return np.array(points, dtype=object)


def as_found(variables: Variables, points: Any) -> Variables:
    """A user's operators decide the type, whatever the problem says or leaves unsaid."""
    if not (isinstance(points, np.ndarray) and points.dtype.kind in "biuf") or variables.options:
        return variables
    return Variables(variables.names, {}, (kind_of(points.dtype),) * len(variables.names))
