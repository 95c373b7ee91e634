"""The names and directions of objectives. The core minimises; the screen shows original signs."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from explorer.arrays import Floats


@dataclass(frozen=True)
class Objectives:
    """The name of each objective, and whether it is maximised."""

    names: tuple[str, ...]
    maximise: tuple[bool, ...]

    @classmethod
    def numbered(cls, count: int) -> Self:
        """f1, f2, ..., all minimised."""
        return cls(tuple(f"f{i + 1}" for i in range(count)), (False,) * count)

    def __len__(self) -> int:
        return len(self.names)

    @property
    def labels(self) -> tuple[str, ...]:
        """Names for axes and tables. They are the user's text: escape them before display."""
        pairs = zip(self.names, self.maximise, strict=True)
        return tuple(f"{name} (max)" if maximised else name for name, maximised in pairs)

    def flip(self, F: Floats) -> Floats:
        """Negate the maximised columns: original signs to all-minimised, or back.

        >>> Objectives(("yield", "cost"), (True, False)).flip(np.array([[3.0, 2.0]]))
        array([[-3.,  2.]])
        """
        return F * np.where(self.maximise, -1.0, 1.0) if any(self.maximise) else F
