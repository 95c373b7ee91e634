"""Keeping a run on discrete variables from evaluating the same point twice."""

import hashlib

import numpy as np

from explorer.arrays import Floats
from explorer.problems.domain import Domain
from explorer.problems.variables import INTEGER, REAL

_MOST_MOVES = 40
_FEW_LEFT = 10  # once a tenth of the space is seen, what is left can be found by counting


def key_of(point: Floats) -> bytes:
    return hashlib.blake2b((point + 0.0).tobytes(), digest_size=16).digest()


class Novelty:
    """A copy moves by one variable at a time, until it reaches a point that is new."""

    def __init__(self, domain: Domain, rng: np.random.Generator) -> None:
        self._domain, self._rng = domain, rng
        self._movable = np.flatnonzero(domain.lower < domain.upper)
        self.size = domain.variables.count(domain.lower, domain.upper)
        self._seen: set[bytes] = set()
        self._walked = 0

    @property
    def exhausted(self) -> bool:
        return self.size is not None and len(self._seen) >= self.size

    def note(self, X: Floats) -> None:
        self._seen.update(map(key_of, X))

    def renewed(self, X: Floats) -> Floats:
        """Copies stay only if no new point is left."""
        X = X.copy()
        for point in X:
            moves = 0
            while key_of(point) in self._seen and not self.exhausted and moves < _MOST_MOVES:
                self._move(point)
                moves += 1
            if self.size is not None and self.size <= _FEW_LEFT * len(self._seen):
                while key_of(point) in self._seen and self._walked < self.size:
                    point[:] = self._next_in_order()
            self._seen.add(key_of(point))
        return X

    def _move(self, point: Floats) -> None:
        variables, lower, upper = self._domain
        j = self._movable[self._rng.integers(len(self._movable))]
        width, kind = upper[j] - lower[j], variables.kinds[j]
        if kind in (REAL, INTEGER):
            step = self._rng.choice((-1, 1)) * (
                1 if kind == INTEGER else self._rng.random() * width / 100
            )
            point[j] += step if lower[j] <= point[j] + step <= upper[j] else -step
        else:
            point[j] = (point[j] + self._rng.integers(1, int(width) + 1)) % (width + 1)

    def _next_in_order(self) -> Floats:
        _, lower, upper = self._domain
        point, rest = lower.copy(), self._walked
        for j in self._movable:
            rest, digit = divmod(rest, int(upper[j] - lower[j]) + 1)
            point[j] += digit
        self._walked += 1
        return point
