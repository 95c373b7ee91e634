"""The names of a problem's variables, and the labels of those that are choices."""

from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from explorer.arrays import Floats, NamedArrays
from explorer.problems.formulas import from_toml
from explorer.problems.formulas.program import declared_names
from explorer.problems.spec import ProblemSpec


@dataclass(frozen=True)
class Variables:
    """A record holds numbers only: a choice is stored as its place among its `options`."""

    names: tuple[str, ...]
    options: dict[str, list[str]] = field(default_factory=dict)

    @classmethod
    def of(cls, problem: ProblemSpec) -> Self:
        """Those of a problem made of formulas; else x1, x2, ..."""
        if problem.formulas:
            declared = from_toml(problem.formulas).variables
            return cls(tuple(name for each in declared for name in declared_names(each.name)))
        return cls(tuple(f"x{j + 1}" for j in range(problem.n_var)))

    def columns(self, X: Floats) -> NamedArrays:
        """Each variable's values by name, a choice's as its labels.

        >>> Variables(("metal",), {"metal": ["tin", "zinc"]}).columns(np.array([[1.0]]))
        {'metal': array(['zinc'], dtype=object)}
        """
        return {name: self._shown(name, x) for name, x in zip(self.names, X.T, strict=True)}

    def _shown(self, name: str, values: Floats) -> Any:
        if name not in self.options:
            return values
        labels = dict(enumerate(self.options[name]))
        return np.array([labels.get(place, "") for place in values.tolist()], dtype=object)
