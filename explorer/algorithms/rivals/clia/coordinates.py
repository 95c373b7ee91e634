"""CLIA's frontier, its coordinates, and its association by the sine of an angle."""

import numpy as np

from explorer.arrays import Floats, Ints
from explorer.geometry.angles import unit_rays
from explorer.geometry.dominance import front_rows
from explorer.geometry.normalisation import (
    Normalisation,
    nearest_to_axes,
    plain_frame,
    raw_intercepts,
)

_BLOCK = 2_000_000  # cosines at a time


def frontier(F: Floats, violation: Floats, distinct: Ints) -> Ints:
    """Of `distinct`, the feasible non-dominated rows, or else those of least violation."""
    least = distinct[violation[distinct] == violation[distinct].min(initial=np.inf)]
    return least if violation[least].any() else least[front_rows(F[least])]


def frame_of(F: Floats, normalise: bool) -> Normalisation:
    """Raw objectives, not even shifted; or else shifted, over the intercepts of the raw ones."""
    if not normalise:
        return plain_frame(np.zeros(F.shape[1]), np.ones(F.shape[1]))
    shortlist = F[np.concatenate([F.argmin(axis=0), nearest_to_axes(F)])]
    scale = raw_intercepts(shortlist[shortlist.argmax(axis=0)])
    scale = F.max(axis=0) if scale is None else scale
    return plain_frame(F.min(axis=0), np.where(np.abs(scale) > 1e-100, scale, 1.0))


def least_sine(points: Floats, vectors: Floats) -> tuple[Ints, Floats]:
    """For each point the vector whose line is at the least angle to it, and that angle's sine."""
    rays, lines = unit_rays(points), unit_rays(vectors)
    blocks = np.array_split(rays, 1 + len(rays) * len(lines) // _BLOCK)
    nearest = np.concatenate([np.abs(block @ lines.T).argmax(axis=1) for block in blocks])
    own = lines[nearest]
    return nearest, np.linalg.norm(rays - own * (own * rays).sum(axis=1)[:, None], axis=1)


def heads(ordered: Ints) -> Ints:
    """For sorted labels, where each one's run begins."""
    return ordered.searchsorted(ordered)
