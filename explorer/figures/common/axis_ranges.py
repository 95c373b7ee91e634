"""Which part of objective space an animation of a run shows."""

from types import MappingProxyType

import numpy as np

from explorer.arrays import Floats
from explorer.figures.common.space import box_around
from explorer.runs.record import Run

Box = tuple[Floats, Floats]

_MARGIN = 0.03
_HEADROOM = MappingProxyType({2: 0.2, 3: 0.02})  # by objectives: where the population arrives from
_FAR = 1.5  # widths of the home box
_EASING = 8  # generations


def home_box(run: Run, *others: Floats) -> Box:
    """Around the true front, or else the latest population, with room on the side of the worse."""
    known = run.true_front
    if known is None:
        front = run.F
        known = front if len(front) > 1 else run.last.F
    low, high = box_around(known, *others, margin=_MARGIN)
    return low, high + _HEADROOM.get(len(low), 0) * (high - low)


def steady_box(run: Run, home: Box) -> Box:
    """`home`, widened to the first population if that is near: to all of it in the plane, and to
    most of it in space, where the front would otherwise be left a small corner."""
    F = run.generation(1).F
    F = F[np.isfinite(F).all(axis=1)]
    if starts_far_away(run) or not len(F):
        return home
    low, high = home
    if F.shape[1] == 2:
        return low, np.maximum(high, box_around(F)[1])
    growth = np.quantile((F - low) / (high - low), 0.78, axis=0).mean()  # alike, so shapes stay
    return low, low + max(growth, 1.0) * (high - low)


def is_better_followed(run: Run) -> bool:
    """In space, a box that also held the first population would leave the front a corner."""
    return len(run.objectives) == 3 or starts_far_away(run)


def starts_far_away(run: Run) -> bool:
    """Whether most of the first population is well out of the home box, or may be.

    In parallel coordinates one high objective is enough to take a line out of view.
    """
    if run.true_front is None or len(run.objectives) > 3:
        return True
    low, high = home_box(run)
    reach = ((run.generation(1).F - low) / (high - low)).max(axis=1)
    return bool(np.mean(reach > _FAR) > 0.5)


class FollowingBox:
    """A box that glides after the population, and comes to rest at `home`.

    It averages the last few generations' extents on a log scale, so one outlier cannot jolt it.
    """

    def __init__(self, run: Run, home: Box) -> None:
        self._run, self._low, self._width = run, home[0], home[1] - home[0]
        self._extents: dict[int, Floats] = {}

    def at(self, number: int) -> Box:
        recent = [self._extent(max(n, 1)) for n in range(number - _EASING + 1, number + 1)]
        below, above = np.add.reduce(recent) / _EASING
        zoom = np.exp(above)
        slack = np.expm1(below) + _MARGIN * (zoom - 1)
        return self._low - self._width * slack, self._low + self._width * zoom

    def _extent(self, number: int) -> Floats:
        """How far a generation reaches below and above `home`, on a log scale."""
        if number not in self._extents:
            F, room = self._run.generation(number).F, 1.15 if len(self._low) == 2 else 1.04
            F = F[np.isfinite(F).all(axis=1)]
            shares = np.sort((F - self._low) / self._width, axis=0)
            shares = shares if len(shares) else np.zeros((1, len(self._low)))
            below = np.log1p(np.maximum(-1.1 * shares[0], 0))
            above = np.log(np.maximum(room * shares[int(0.95 * len(shares))], 1))
            self._extents[number] = np.array([below, above])
        return self._extents[number]
