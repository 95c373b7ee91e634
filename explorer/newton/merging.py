"""Merge and clean (Section IV-A), and the scale in which the later stages work."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from explorer.arrays import Floats, Ints
from explorer.brief import brief
from explorer.geometry.dominance import front_rows

OMEGA = 0.02


@brief("X", "F")
class Population(NamedTuple):
    """Solutions, a row each."""

    X: Floats
    F: Floats
    violation: Floats


class Fate(IntEnum):
    """What cleaning did with a merged point."""

    KEPT = 0
    INFEASIBLE = 1
    DOMINATED = 2
    OUTLIER = 3


@dataclass(frozen=True)
class Scale:
    """Working objectives are (F - origin) / extent."""

    origin: Floats
    extent: Floats

    def apply(self, F: Floats) -> Floats:
        return (F - self.origin) / self.extent

    def restore(self, points: Floats) -> Floats:
        return points * self.extent + self.origin


@brief("F")
@dataclass(frozen=True)
class Merged:
    """The distinct points of the merged populations (P′), newest first, and each one's `Fate`."""

    X: Floats
    F: Floats
    violation: Floats
    fate: Ints

    @property
    def kept(self) -> Population:
        """The paper's P."""
        rows = self.fate == Fate.KEPT
        return Population(self.X[rows], self.F[rows], self.violation[rows])


def merge(populations: Sequence[Population], slack: float, normalise: bool) -> Merged:
    X, F, violation = (np.concatenate(column) for column in zip(*populations, strict=True))
    distinct = np.sort(np.unique(X, axis=0, return_index=True)[1])
    X, F, violation = X[distinct], F[distinct], violation[distinct]
    fate = np.where(violation <= slack, Fate.DOMINATED, Fate.INFEASIBLE)
    front = front_rows(F, np.maximum(violation - slack, 0))
    fate[front] = Fate.OUTLIER
    if len(front):
        # The outliers that are about to go must not set the scale in which they are judged.
        points = scale_of(F[front], normalise, quantile=0.9).apply(F[front])
        fate[front[front_rows(auxiliary_objectives(points))]] = Fate.KEPT
    return Merged(X, F, violation, fate)


def auxiliary_objectives(points: Floats) -> Floats:
    """Eq. 23. Under these, a tiny gain in one objective no longer excuses a large loss."""
    return (1 - OMEGA) * points + OMEGA * points.mean(axis=1, keepdims=True)


def scale_of(F: Floats, normalise: bool, quantile: float = 1.0) -> Scale:
    """The scale that puts each objective's least value at 0 and its `quantile` at 1."""
    if not normalise:
        return Scale(np.zeros(F.shape[1]), np.ones(F.shape[1]))
    least, size = F.min(axis=0), np.abs(F).max(axis=0)
    choices = [np.quantile(F, quantile, axis=0) - least, np.ptp(F, axis=0), size]
    return Scale(least, np.select([choice > 1e-12 * size for choice in choices], choices, 1.0))
