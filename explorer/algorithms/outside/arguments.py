"""What a user's function asks for, read from the names and defaults of its arguments."""

import inspect
from collections.abc import Callable, Mapping
from enum import Enum
from functools import partial
from numbers import Integral, Real
from typing import Any

import numpy as np

from explorer.algorithms.interface import Context
from explorer.algorithms.variation import OWN_VARIATION
from explorer.arrays import Floats, Ints
from explorer.errors import InputError
from explorer.parameters import ANY_SIZE, Parameter
from explorer.phrases import listed

BY_NAME = "rng", "X", "generation", "progress", "state"
# These mean something else wherever a parameter is set, so such an argument keeps its default.
_TAKEN = frozenset(
    (
        *("algorithm", "problem", "n_obj", "n_var", "pop_size", "generations", "evaluations"),
        *("seed", "epsilon_constraints", "horizon", "initial", "repair", "seconds", "engine"),
        *("workers", "bounds", "name", "label", "newton", "on"),
        *(each.name for each in OWN_VARIATION),
    )
)


class Arguments:
    """Those after (F, n).

    Attributes:
        rng_third: the third argument gets the generator, which may go by any name there.
        asked: which of BY_NAME it takes as keywords.
        parameters: those with a number as default. What a `functools.partial` has bound is fixed.
    """

    def __init__(self, function: Callable[..., Any], name: str) -> None:
        signature = inspect.signature(function)
        bound = function.keywords if isinstance(function, partial) else {}
        further = [
            each
            for each in [*signature.parameters.values()][2:]
            if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)
            and each.name not in bound
        ]
        self.rng_third = any(map(_is_generator, further[:1]))
        further = further[self.rng_third :]
        self.name, self.asked = name, [each.name for each in further if each.name in BY_NAME]
        self._defaults = {
            each.name: each.default
            for each in further
            if each.name not in (*BY_NAME, *_TAKEN) and _is_number(each.default)
        }
        self.parameters = tuple(map(_parameter, self._defaults, self._defaults.values()))
        try:
            signature.bind(*range(2 + self.rng_third), **dict.fromkeys(self.asked))
        except TypeError:
            raise InputError(
                f"A rule takes (F, n) or (F, n, rng), and by name any of {listed(BY_NAME)}. "
                f"Other arguments need a default. But {name} takes {signature}."
            ) from None

    def keywords(self, context: Context, rows: Ints) -> dict[str, Any]:
        """For a call with these rows of the pool."""
        values: Mapping[str, Callable[[], Any]] = {
            "rng": lambda: context.rng,
            "X": lambda: self._variables(context.X, rows),
            "generation": lambda: context.moment.generation,
            "progress": lambda: context.moment.progress,
            "state": lambda: context.state.setdefault("state", {}),
        }
        return {name: values[name]() for name in self.asked} | {
            name: type(default)(context.parameters[name])
            for name, default in self._defaults.items()
            if name in context.parameters
        }

    def _variables(self, X: Floats | None, rows: Ints) -> Floats:
        if X is None or np.isnan(X).all():
            raise InputError(f"{self.name} asks for X, but these points came without variables.")
        return own_copy(X[rows])


def own_copy(values: Floats) -> Floats:
    """An unpickled array has a dtype object of its own. moocore then takes the view that NumPy
    gives it for a copy, and writes into it. `astype` makes that the usual dtype again."""
    return values.astype(float)


def _is_generator(third: inspect.Parameter) -> bool:
    unnamed = third.default is third.empty and third.name not in BY_NAME
    return third.kind == third.POSITIONAL_OR_KEYWORD and (third.name == "rng" or unnamed)


def _is_number(default: object) -> bool:
    return (
        isinstance(default, Real)
        and abs(float(default)) <= ANY_SIZE
        and not isinstance(default, Enum)
    )


def _parameter(name: str, default: float) -> Parameter:
    if isinstance(default, bool):
        return Parameter(name, name, int(default), 0, 1, whole=True)
    if isinstance(default, Integral):
        hint = f"To allow fractions, write its default as {default}.0."
        return Parameter(name, name, int(default), -ANY_SIZE, ANY_SIZE, hint, whole=True)
    return Parameter(name, name, float(default), -ANY_SIZE, ANY_SIZE)
