"""What a run's record keeps of its problem."""

import base64
import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

import numpy as np

from explorer.arrays import Floats, as_points
from explorer.brief import brief
from explorer.objectives import Objectives

_NUMBER = "<f8"


@brief("name", "n_obj", "n_var")
@dataclass(frozen=True)
class ProblemSpec:
    """Plain data from which a problem is built again. It never holds code or a path.

    Attributes:
        name: a catalogue name, or the name of a user's problem.
        options: a catalogue problem's own settings, such as the p of `lp`.
        formulas: the TOML text of a problem given as formulas.
        external: the problem is a Python object that only its owner can supply again.
    """

    name: str
    n_obj: int
    n_var: int
    options: dict[str, float] = field(default_factory=dict)
    formulas: str = ""
    external: bool = False

    @property
    def is_own(self) -> bool:
        """Whether it is a user's, even if it has the name of one in the catalogue."""
        return bool(self.formulas) or self.external

    @property
    def digest(self) -> str:
        """Tells apart two versions of a problem that share a name. Empty if it has no content."""
        return digest(self.formulas) if self.formulas else ""


@brief("name", "n_obj", "front")
@dataclass(frozen=True, kw_only=True)
class FrontSpec(ProblemSpec):
    """That of a problem made from a front. It holds the front itself.

    Attributes:
        points: the minimised objectives, row by row, as little-endian doubles in Base64.
    """

    objectives: Objectives
    points: str

    @classmethod
    def of(cls, name: str, front: Floats, objectives: Objectives) -> Self:
        points = base64.b64encode(front.astype(_NUMBER).tobytes()).decode()
        return cls(name, len(objectives), len(objectives), objectives=objectives, points=points)

    @property
    def is_own(self) -> bool:
        return True

    @cached_property
    def digest(self) -> str:
        return digest(f"{self.name} {self.objectives} {self.points}")

    @cached_property
    def front(self) -> Floats:
        """Read-only."""
        return as_points(
            np.frombuffer(base64.b64decode(self.points), _NUMBER).reshape(-1, self.n_obj)
        )


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def problem_spec_from(values: Mapping[str, Any]) -> ProblemSpec:
    """The inverse of `dataclasses.asdict`."""
    if "points" not in values:
        return ProblemSpec(**values)
    names, maximise = (values["objectives"][key] for key in ("names", "maximise"))
    objectives = Objectives(tuple(map(str, names)), tuple(map(bool, maximise)))
    spec = FrontSpec(**{**values, "objectives": objectives})
    if not (len(spec.front) and spec.n_obj == spec.n_var == len(names) == len(maximise)):
        raise ValueError("a front of the wrong size")
    return spec
