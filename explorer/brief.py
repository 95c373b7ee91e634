"""A repr of one line for objects that hold arrays."""

from collections.abc import Callable
from enum import Enum
from typing import Any, TypeVar

import numpy as np

Class = TypeVar("Class", bound=type)
_MOST_LISTED = 6


def brief(*names: str) -> Callable[[Class], Class]:
    """Give a class a repr that shows these attributes alone, and of a large array its shape.

    >>> @brief("p", "F")
    ... class Fit:
    ...     p, F = 1 / 3, np.zeros((100, 3))
    >>> Fit()
    <Fit: p=0.3333, F=(100 × 3)>
    """

    def represent(self: object) -> str:
        listed = ", ".join(f"{name}={_short(getattr(self, name))}" for name in names)
        return f"<{type(self).__name__}: {listed}>"

    def decorate(cls: Class) -> Class:
        cls.__repr__ = represent  # type: ignore[assignment, method-assign]
        return cls

    return decorate


def _short(value: Any) -> str:
    if isinstance(value, np.ndarray | tuple):
        if np.ndim(value) == 1 and len(value) <= _MOST_LISTED:
            return f"[{', '.join(map(_short, np.asarray(value).tolist()))}]"
        return f"({' × '.join(map(str, np.shape(value)))})"
    if isinstance(value, Enum):
        return value.name
    return f"{value:.4g}" if isinstance(value, float) else repr(value)
