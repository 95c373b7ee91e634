"""What a user's rule returns to be shown. Its shape says how: a column, a curve, or a layer."""

from collections.abc import Mapping
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from explorer.algorithms.decision import Decision
from explorer.algorithms.interface import Surface
from explorer.algorithms.wording import number
from explorer.arrays import Floats, NamedArrays
from explorer.errors import InputError
from explorer.geometry.lp.curvature import LOWEST_P
from explorer.geometry.lp.surface import project
from explorer.geometry.models.base import Model
from explorer.geometry.normalisation import plain_frame
from explorer.phrases import listed

VECTORS = "vectors"
_FRAME = "ideal", "scale"
# In a model, these keep a user's names apart from those that the catalogue's rules record.
_CURVE, _LAYER = "curve.", "layer."
_MOST_NAMED = 4


class Drawings(NamedTuple):
    """`columns` have a number for each row of F. The rest is in the form of a decision's model."""

    columns: dict[str, Floats]
    model: dict[str, Floats]

    @classmethod
    def of(cls, named: Mapping[str, ArrayLike | None], size: int, n_obj: int) -> Self:
        """Everything is copied. The InputError says what was returned instead."""
        columns, model = dict[str, Floats](), dict[str, Floats]()
        for name, given in named.items():
            values = _numbers(name, given)
            if name in _FRAME and values.shape == (n_obj,):
                model |= {name: values} if np.isfinite(values).all() else {}
            elif values.shape == (size,):
                columns[name] = values
            elif not values.ndim:
                model |= {} if given is None else {_CURVE + name: values}
            elif not values.size or (values.ndim < 3 and values.shape[-1] == n_obj):
                model[_LAYER + name] = values.reshape(-1, n_obj)
            else:
                raise InputError(
                    f"{name}= without one number for each of the {size} rows of F. Its shape is "
                    f"{values.shape}, so it is not one number or rows of {n_obj} either"
                )
        return cls(columns, model)


def _numbers(name: str, given: ArrayLike | None) -> Floats:
    if not name.isidentifier():
        raise InputError(f"the name {name!r}, which is not a word")
    try:
        return np.array(given, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{name}= with {repr(given)[:40]}, not with numbers") from None


def curves_in(model: NamedArrays) -> dict[str, float]:
    """The rule's single numbers, by name."""
    return {name: float(x) for name, x in _named(model, _CURVE).items() if not x.ndim}


def layers_in(model: NamedArrays, n_obj: int) -> dict[str, Floats]:
    """The rule's points and its VECTORS, by name, without the rows that are undefined."""
    layers = {name: x for name, x in _named(model, _LAYER).items() if x.shape[1:] == (n_obj,)}
    return {name: x[np.isfinite(x).all(axis=1)] for name, x in layers.items()}


def _named(model: NamedArrays, prefix: str) -> NamedArrays:
    return {key.removeprefix(prefix): x for key, x in model.items() if key.startswith(prefix)}


def own_surface(model: NamedArrays) -> Surface | None:
    """The Lp surface of a rule that gave `p`, `ideal` and `scale`, if they make one."""
    p = curves_in(model).get("p", np.nan)
    if not (LOWEST_P <= p < np.inf and model.keys() >= set(_FRAME) and (model["scale"] > 0).all()):
        return None
    frame = plain_frame(model["ideal"], model["scale"])
    return Surface("Its Lp surface", frame, Model(f"p = {number(p)}", lambda x: project(x, p)))


def summarise_own(decision: Decision) -> str:
    values = [
        f"{name} = {number(x)}" if np.isfinite(x) else f"an undefined {name}"
        for name, x in curves_in(decision.model).items()
    ]
    return f"The rule gave {listed(values[:_MOST_NAMED])} this time." if values else ""
