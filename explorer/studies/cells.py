"""A cell is one run of a study, and its outcome is the little that is kept of it."""

import hashlib
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, Self

from explorer.algorithms.interface import AlgorithmEntry
from explorer.arrays import Floats
from explorer.runs.spec import RunSpec, digest_of

Stage = Literal["run", "newton"]


@dataclass(frozen=True)
class Newton:
    """Δp-Newton after the run.

    Attributes:
        options: keywords of `explorer.refine`.
        allowance: the evaluations that it may spend. With None it spends what it needs, and the
            run then goes on for as many, which is the comparison of Wang et al.
    """

    options: dict[str, float]
    allowance: int | None


@dataclass(frozen=True)
class Source:
    """Where a Python problem is, as `file.py:Name`, and a digest of that file."""

    reference: str
    digest: str

    @classmethod
    def of(cls, reference: str) -> Self:
        content = Path(reference.rpartition(":")[0]).read_bytes()
        return cls(reference, hashlib.sha256(content).hexdigest())


@dataclass(frozen=True)
class Cell:
    """Everything that determines an outcome. It knows nothing of its study, so studies share it.

    `curves` names the indicators that are also measured along the way.
    """

    spec: RunSpec
    curves: tuple[str, ...]
    newton: Newton | None = None
    source: Source | None = None
    own_algorithm: AlgorithmEntry | None = field(default=None, compare=False)

    def described(self) -> dict[str, Any]:
        """As plain data. A user's own algorithm is in it by the digest in its spec."""
        values = asdict(replace(self, own_algorithm=None))
        del values["own_algorithm"]
        return values

    @cached_property
    def key(self) -> str:
        return digest_of(self.described() | {"spec": self.spec.determinants()})[:32]


@dataclass(frozen=True)
class Measurements:
    """The indicators of a run at its checkpoints. None stands for undefined.

    Attributes:
        evaluations: those spent at each checkpoint; the last is the end.
        scores: every indicator at the end. Empty, like `curves`, without a true front.
        note: anything that the reader should know, such as why Newton's method was not applied.
    """

    evaluations: list[int]
    scores: dict[str, float | None]
    curves: dict[str, list[float | None]]
    note: str = ""


@dataclass(frozen=True)
class CellResult:
    """What is kept of a cell.

    Attributes:
        seconds: the processor time that it took.
        fronts: the final front of each stage. Without a true front, the front at every
            checkpoint, because the reference point is then known only once all cells are.
    """

    seconds: float
    readings: dict[Stage, Measurements]
    fronts: dict[Stage, list[Floats]]

    def without_measured_fronts(self) -> Self:
        """All that tables and curves need, and with two objectives the attainment surfaces."""
        fronts = {
            stage: F
            for stage, F in self.fronts.items()
            if not self.readings[stage].scores or F[-1].shape[1] == 2
        }
        return replace(self, fronts=fronts)
