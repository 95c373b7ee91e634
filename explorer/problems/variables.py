"""What a problem's variables are. A record holds each as a number; this says what it means."""

from dataclasses import dataclass, field
from functools import cached_property
from math import prod
from typing import Any, Self

import numpy as np

from explorer.arrays import Bools, Floats, NamedArrays
from explorer.brief import brief

REAL, INTEGER, BINARY, CHOICE = "real", "integer", "binary", "choice"


@brief("names")
@dataclass(frozen=True)
class Variables:
    """A bit is held as 0 or 1, and a choice as its place among its `options`, from 0.

    Attributes:
        options: the labels of each choice, by its name.
        kinds: for each variable "real", "integer", "binary" or "choice". Empty, it is filled in.
    """

    names: tuple[str, ...]
    options: dict[str, list[Any]] = field(default_factory=dict)
    kinds: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        usual = tuple(CHOICE if name in self.options else REAL for name in self.names)
        object.__setattr__(self, "kinds", tuple(self.kinds) or usual)

    @classmethod
    def numbered(cls, count: int, kind: str = REAL) -> Self:
        return cls(tuple(f"x{j + 1}" for j in range(count)), {}, (kind,) * count)

    def are(self, *kinds: str) -> Bools:
        return np.array([kind in kinds for kind in self.kinds], dtype=bool)

    @cached_property
    def all_real(self) -> bool:
        return set(self.kinds) <= {REAL}

    def count(self, lower: Floats, upper: Floats) -> int | None:
        """How many points there are between the bounds; None if a real variable can vary."""
        if (self.are(REAL) & (lower < upper)).any():
            return None
        return prod(int(width) + 1 for width in upper - lower)

    def columns(self, X: Floats) -> NamedArrays:
        """Each variable's true values by name: whole numbers, 0 and 1, or labels.

        >>> Variables(("metal",), {"metal": ["tin", "zinc"]}).columns(np.array([[1.0]]))
        {'metal': array(['zinc'], dtype=object)}
        """
        triples = zip(self.names, self.kinds, X.T, strict=True)
        return {name: self._shown(name, kind, x) for name, kind, x in triples}

    def _shown(self, name: str, kind: str, values: Floats) -> Any:
        if kind == CHOICE:
            labels = dict(enumerate(self.options[name]))
            return np.array([labels.get(place, "") for place in values.tolist()], dtype=object)
        return values if kind == REAL or not np.isfinite(values).all() else values.astype(np.int64)

    def typed(self, X: Floats) -> Any:
        """X as one array of the type that fits all its columns."""
        if set(self.kinds) <= {REAL, INTEGER, BINARY}:
            plain = REAL in self.kinds or not self.kinds
            return X if plain else X.astype(np.int64 if INTEGER in self.kinds else bool)
        return np.column_stack([x.astype(object) for x in self.columns(X).values()])

    def numbers(self, values: Any) -> Floats:
        """The inverse of `typed`, also from dictionaries by name. What fits no number is NaN."""
        rows = values
        if any(issubclass(kind, dict) for kind in set(map(type, values))):
            rows = [[r[n] for n in self.names] if isinstance(r, dict) else r for r in values]
        try:
            if not self.options:
                return np.array(rows, dtype=float).reshape(len(rows), len(self.names))
            columns = zip(self.names, zip(*rows, strict=True), strict=True)
            return np.array([self._places(name, cells) for name, cells in columns], dtype=float).T
        except (TypeError, ValueError):
            return np.full((len(rows), len(self.names)), np.nan)

    def _places(self, name: str, cells: tuple[Any, ...]) -> Any:
        if name not in self.options:
            return cells
        places = {_text(label): place for place, label in enumerate(self.options[name])}
        return [places.get(_text(label_of(cell)), np.nan) for cell in cells]


def label_of(option: object) -> Any:
    """An option as a file can hold it."""
    option = option.item() if isinstance(option, np.generic) else option
    plain = isinstance(option, str | int) or (isinstance(option, float) and np.isfinite(option))
    return option if plain else getattr(option, "__name__", None) or str(option)


def _text(label: object) -> str:
    return str(label).removesuffix(".0")
