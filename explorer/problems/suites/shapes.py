"""The shapes and distance functions from which the scalable suites are assembled.

A point of a scalable problem has n_obj - 1 position variables, which say where on the front it
lies, and then distance variables, which say how far behind it. Everything keeps one row a point.
"""

from typing import Any

import autograd.numpy as anp
import numpy as np
from numpy import pi


def numpy_for(values: Any) -> Any:
    """NumPy itself for a plain array, on which autograd's wrappers cost more than the work."""
    return np if type(values) is np.ndarray else anp


def split(X: Any, n_obj: int) -> tuple[Any, Any]:
    """The position variables and the distance variables."""
    return X[:, : n_obj - 1], X[:, n_obj - 1 :]


def side_by_side(*columns: Any) -> Any:
    """Vectors as the columns of a matrix, at a third of the cost of autograd's column_stack."""
    return anp.concatenate([column[:, None] for column in columns], axis=1)


def row_sum(terms: Any) -> Any:
    return terms.sum(axis=1, keepdims=True)


def nested_products(a: Any, b: Any) -> Any:
    """The columns a₁⋯aₖ, a₁⋯aₖ₋₁bₖ, …, a₁b₂, b₁.

    A loop, since autograd has no cumprod and its prod divides by factors that may be zero.
    """
    columns, product = [b[:, :1]], a[:, :1]
    for i in range(1, a.shape[1]):
        columns.append(product * b[:, i : i + 1])
        product = product * a[:, i : i + 1]
    return numpy_for(a).concatenate([product, *reversed(columns)], axis=1)


def simplex(position: Any) -> Any:
    return nested_products(position, 1 - position)


def sphere(position: Any) -> Any:
    angle, xp = position * (pi / 2), numpy_for(position)
    return nested_products(xp.cos(angle), xp.sin(angle))


def bowl(position: Any) -> Any:
    """The convex shape of the WFG toolkit."""
    angle, xp = position * (pi / 2), numpy_for(position)
    return nested_products(1 - xp.cos(angle), 1 - xp.sin(angle))


def squared_distance(distance: Any) -> Any:
    """g of DTLZ2: one optimum, at ½."""
    return row_sum((distance - 0.5) ** 2)


def rastrigin_distance(distance: Any) -> Any:
    """g of DTLZ1: eleven local optima in each variable, the best at ½."""
    offset = distance - 0.5
    return 100 * (distance.shape[1] + row_sum(offset**2 - numpy_for(offset).cos(20 * pi * offset)))


def collapsed(position: Any, g: Any) -> Any:
    """Positions of which all but the first tend to ½ as g vanishes, leaving a curve (DTLZ5)."""
    others = (0.5 + g * position[:, 1:]) / (1 + g)
    return anp.concatenate([position[:, :1], others], axis=1)
