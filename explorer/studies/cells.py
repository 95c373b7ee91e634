"""A cell is one run of a study, and its outcome is the little that is kept of it."""

import hashlib
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, Self

from explorer.algorithms.interface import AlgorithmEntry
from explorer.arrays import Floats
from explorer.runs.spec import RunSpec, digest_of
from explorer.user_code import digest_of_sources, sources, split_reference

Stage = Literal["run", "newton", "archive"]
RATIO = "ratio"
"""Among the scores of a graded cell, its IGD ÷ the least found for as many points as places."""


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
    """Where a Python problem is, as `file.py:Name`, a digest of that file, and one of its helpers.

    The helpers are the modules beside it that it imports. Their digest is not part of a cell's key,
    since format 1 began without it, but a stored cell with another one is run again.
    """

    reference: str
    digest: str
    helpers: str = ""

    @classmethod
    def of(cls, reference: str) -> Self:
        path = split_reference(reference)[0]
        files = sources(path)
        return cls(reference, hashlib.sha256(files.pop(path)).hexdigest(), digest_of_sources(files))


@dataclass(frozen=True)
class Cell:
    """Everything that determines an outcome. It knows nothing of its study, so studies share it.

    `curves` names the indicators that are also measured along the way. With `archive`, as many
    of the run's archive as it has places are measured too. A `graded` one also has a RATIO.
    """

    spec: RunSpec
    curves: tuple[str, ...]
    newton: Newton | None = None
    source: Source | None = None
    own_algorithm: AlgorithmEntry | None = field(default=None, compare=False)
    archive: bool = False
    graded: bool = False

    def described(self) -> dict[str, Any]:
        """As plain data. A user's own algorithm or front is in it by its digest."""
        values = asdict(replace(self, own_algorithm=None))
        del values["own_algorithm"]
        if "points" in (problem := values["spec"]["problem"]):
            problem["points"] = self.spec.problem.digest
        # Format 1 began without the flags, and its keys must stay.
        return {name: value for name, value in values.items() if value is not False}

    @cached_property
    def key(self) -> str:
        values = self.described() | {"spec": self.spec.determinants()}
        if self.source:
            del values["source"]["helpers"]
        return digest_of(values)[:32]

    def agrees_with(self, stored: dict[str, Any]) -> bool:
        """Whether a `described` cell with this key was made by the same code."""
        helpers = self.source.helpers if self.source else ""
        same_helpers = (stored["source"] or {}).get("helpers", helpers) == helpers
        return same_helpers and self.spec.agrees_with(stored["spec"]["versions"])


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
