"""On which side of its point a label stands, so that it is neither cut nor printed over."""

from collections.abc import Sequence
from types import MappingProxyType

import numpy as np

from explorer.arrays import Floats

# plotly's names, the most wanted first.
SIDES = MappingProxyType(
    {
        "top right": (1, 1),
        "top left": (-1, 1),
        "bottom right": (1, -1),
        "bottom left": (-1, -1),
        "middle right": (1, 0),
        "middle left": (-1, 0),
    }
)
_LETTER = np.array([0.02, 0.055])  # its width and height, as shares of a small picture
_GAP = np.array([0.025, 0.0])
_MARK = np.array([0.02, 0.02])


def label_sides(places: Floats, lengths: Sequence[int], marks: Floats) -> list[str]:
    """A side for each label of so many letters. They also keep clear of `marks`.

    Places run from 0 to 1 across the picture, and upwards.
    """
    taken = [(mark - _MARK, mark + _MARK) for mark in np.vstack([places, marks])]
    directions, chosen = np.array(list(SIDES.values())), []
    for place, length in zip(places, lengths, strict=True):
        half = _LETTER * (length, 1) / 2
        middles = place + directions * (half + _GAP)
        low, high = middles - half, middles + half
        cut = 4 * half.prod() - _overlap(low, high, np.zeros(2), np.ones(2))
        covered = sum(_overlap(low, high, *other) for other in taken)
        best = int(np.round(2 * cut + covered, 9).argmin())
        taken.append((low[best], high[best]))
        chosen.append(list(SIDES)[best])
    return chosen


def _overlap(low: Floats, high: Floats, other_low: Floats, other_high: Floats) -> Floats:
    return (np.minimum(high, other_high) - np.maximum(low, other_low)).clip(0).prod(axis=1)
