"""The numbers that a lesson may quote about the Sandbox's points."""

from collections.abc import Callable, Mapping
from functools import cached_property

import numpy as np

from explorer.analysis.sandbox import outcome
from explorer.analysis.sandbox.state import Sandbox
from explorer.analysis.what_if import Selection
from explorer.arrays import Floats
from explorer.errors import InputError, unknown
from explorer.indicators import hypervolume, igd


class PointFacts:
    """Each is computed only when asked for, as a rule may fail on what a student has made."""

    def __init__(self, sandbox: Sandbox) -> None:
        self.sandbox = sandbox

    @cached_property
    def selection(self) -> Selection:
        return outcome.selection(self.sandbox)

    @cached_property
    def _scalarised(self) -> Floats:
        if len(self.sandbox.objectives) != 2:
            raise InputError("The Sandbox has weights only for two objectives.")
        return outcome.scalarised_values(self.sandbox)

    @property
    def winners(self) -> list[int]:
        """A point's row, once for each weight under which it is best."""
        return [row for values in self._scalarised for row in outcome.winners(values).tolist()]

    def indicators(self) -> dict[str, float | None]:
        F = self.sandbox.F
        return {"hv": self._volume(F), "igd": igd(F, outcome.reference_front(self.sandbox))}

    def of_point(self, name: str, fact: str) -> float:
        sandbox, row = self.sandbox, self.sandbox.row_of(name)
        F, others = sandbox.F, np.delete(sandbox.F, row, axis=0)
        place = sandbox.objectives.flip(F[row])
        facts: Mapping[str, Callable[[], float]] = {
            **{f"f{j + 1}": value.item for j, value in enumerate(place)},
            "front": lambda: outcome.ranks(sandbox)[row] + 1,
            "dominated_by": lambda: ((F[row] >= F).all(axis=1) & (F[row] > F).any(axis=1)).sum(),
            "survives": lambda: self.selection.decision.survived[row],
            "score": lambda: self.selection.decision.score[row],
            "contribution": lambda: self._volume(F) - self._volume(others),
            "value": lambda: self._scalarised[0, row],
            "wins": lambda: self.winners.count(row),
        }
        if fact not in facts:
            raise unknown("fact about a point", fact, facts)
        return float(facts[fact]())

    def _volume(self, F: Floats) -> float:
        return hypervolume(F, self.sandbox.reference_point) or 0.0
