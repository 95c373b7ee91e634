"""A set's IGD as a multiple of the least found, and the three causes of the excess."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from explorer.arrays import Floats
from explorer.geometry.grading.reference import Reference, overreach
from explorer.geometry.grading.voids import Void, find_voids

PARTS = "distance", "missing", "spacing"
_NO_GAP = 1e-6


@dataclass(frozen=True, eq=False)
class Grade:
    """`floor` is the least IGD found, and `on_front` holds the points, moved onto the front."""

    igd: float
    floor: float
    parts: dict[str, float]
    voids: list[Void]
    on_front: Floats

    @property
    def ratio(self) -> float:
        """A reference of no more points than the set can be met exactly: then 1 or infinite."""
        if self.floor:
            return self.igd / self.floor
        return 1.0 if self.igd < _NO_GAP else np.inf


def grade(reference: Reference, F: Floats, count: int | None = None) -> Grade:
    """Against the best `count` points, or as many as F has distinct ones.

    The set is mended in three steps, and each cause gets what its step takes off the IGD: moving
    the points onto the front, covering the voids, and arranging all as well as is known.
    """
    points = np.unique(reference.scaled(F), axis=0)
    count, on_front = count or len(points), reference.projected(points / overreach(points))
    doubt = float(np.median(np.linalg.norm(on_front - points, axis=1)))
    igd, converged = (_igd(each, reference) for each in (points, on_front))
    floor, voids = reference.least_igd(count), find_voids(reference, on_front, count, doubt)
    missing = sum(void.harm for void in voids)
    gains = np.maximum([igd - converged, missing, converged - missing - floor], 0)
    # With no excess there is no cause to blame, and whatever differs is the arrangement.
    shares = gains / gains.sum() if gains.sum() > _NO_GAP else np.array([0.0, 0.0, 1.0])
    return Grade(igd, floor, dict(zip(PARTS, shares.tolist(), strict=True)), voids, on_front)


def _igd(points: Floats, reference: Reference) -> float:
    return float(KDTree(points).query(reference.points)[0].mean())
