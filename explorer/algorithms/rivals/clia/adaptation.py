"""When and how CLIA's vectors change."""

from dataclasses import dataclass, field
from itertools import count
from math import ceil, comb
from typing import Any, Self

import numpy as np

from explorer.algorithms.rivals.clia.coordinates import frame_of, frontier, heads, least_sine
from explorer.arrays import Floats, Ints, NamedArrays
from explorer.geometry.angles import on_simplex
from explorer.geometry.directions import off_the_faces, simplex_lattice
from explorer.geometry.diversity.crowding import crowding_distances, thin_by_crowding
from explorer.geometry.dominance import distinct_rows

MOST_VECTORS = 50_000  # in a lattice; PlatEMO goes on to a million
_MOST_SPARE_SAMPLES = 3_000
_LEAST_PATIENCE = 5


@dataclass
class Watch:
    """It finds the moments at which the same vectors have been active for long enough."""

    patience: int
    streak: int = 0
    remembered: set[int] = field(default_factory=set)

    @classmethod
    def for_budget(cls, evaluations: int, patience: float | None = None) -> Self:
        return cls(int(patience or min(20, max(_LEAST_PATIENCE, ceil(evaluations / 20_000)))))

    def is_stable(self, active: Ints, normalise: bool) -> bool:
        now = set(active.tolist())
        if len(now ^ self.remembered) > (9 if normalise else 0):
            self.remembered, self.streak = now, 0
            return False
        self.streak += 1
        if self.streak < self.patience:
            return False
        self.streak, self.patience = 0, self.patience - (self.patience > _LEAST_PATIENCE)
        return True

    def forget(self) -> None:
        self.remembered, self.streak = set(), 0


class Classifier:
    """An SVM that tells which directions meet the front. It learns only from its mistakes."""

    def __init__(self, n_obj: int) -> None:
        self.samples, self.labels = np.empty((0, n_obj)), np.empty(0)
        self._machine: Any = None

    def learn(self, samples: Floats, labels: Floats) -> None:
        from sklearn.svm import SVC

        if self._machine is not None:
            wrong = (self.margins(samples) >= 0) != (labels > 0)
            samples, labels = samples[wrong], labels[wrong]
        if len(set(labels.tolist())) < 2:
            return
        samples, labels = np.vstack([self.samples, samples]), np.append(self.labels, labels)
        self._machine = SVC(C=10, gamma=1 / 0.112, tol=1e-6).fit(samples, labels)
        kept = (labels * self.margins(samples)).argsort(kind="stable")
        kept = np.sort(kept[: len(self._machine.support_) + _MOST_SPARE_SAMPLES])
        self.samples, self.labels = samples[kept], labels[kept]

    def margins(self, points: Floats) -> Floats:
        return self._machine.decision_function(points)


class Lattice:
    """The vectors in use. `level` is the number of divisions of the finest lattice among them."""

    def __init__(self, n: int, n_obj: int, normalise: bool) -> None:
        self._n, self._n_obj, self.normalise = n, n_obj, normalise
        self.level = self._first_level = next(h for h in count(1) if self.size_at(h) >= n)
        self.vectors, self.classifier = self._whole(), Classifier(n_obj)

    def size_at(self, level: int) -> int:
        return comb(level + self._n_obj - 1, level)

    def _whole(self) -> Floats:
        return off_the_faces(simplex_lattice(self._n_obj, self.level))

    def coarsen(self) -> None:
        self.level = max(self.level - 1, self._first_level)
        self.vectors = self._whole()

    def refine(self, archive: Floats) -> None:
        """Keep what the archive hits, and add the promising part of the next finer lattice."""
        self.level += 1
        finer, n = self._whole(), self._n
        hit = np.isin(np.arange(len(finer)), least_sine(archive, finer)[0])
        promising = np.ones(len(finer), dtype=bool)
        if len(finer) > (4 if self.normalise else 2) * n and not hit.all():
            met = (
                archive
                if self.normalise
                else np.delete(archive, thin_by_crowding(archive, 2 * n)[0], axis=0)
            )
            labels = np.repeat([1.0, -1.0], [len(met), (~hit).sum()])
            self.classifier.learn(on_simplex(np.vstack([met, finer[~hit]])), labels)
            margins = self.classifier.margins(on_simplex(finer))
            promising = margins >= np.sort(margins)[-2 * n]
        self.normalise &= len(finer) <= 4 * n
        old = self.vectors[least_sine(archive, self.vectors)[0]]
        self.vectors = np.unique(np.vstack([old, finer[hit | promising]]), axis=0)

    def to_arrays(self) -> NamedArrays:
        numbers = {"level": self.level, "vectors": len(self.vectors), "normalise": self.normalise}
        numbers["samples"] = len(self.classifier.labels)
        return {"directions": self.vectors} | {name: np.asarray(x) for name, x in numbers.items()}


def archive_rows(F: Floats, violation: Floats, capacity: int, lattice: Lattice) -> Ints:
    """Of the frontier, each vector's best aligned point and the `capacity` least crowded."""
    rows = frontier(F, violation, distinct_rows(F, np.flatnonzero(np.isfinite(violation)))[0])
    if len(rows) <= capacity:
        return rows
    points = frame_of(F[rows], lattice.normalise).apply(F[rows])
    niche, sine = least_sine(points, lattice.vectors)
    order = np.lexsort((sine, niche))
    roomiest = (-crowding_distances(points)).argsort(kind="stable")[:capacity]
    return rows[np.union1d(order[heads(niche[order])], roomiest)]
