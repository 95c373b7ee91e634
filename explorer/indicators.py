"""Quality indicators of a set of minimised points. Each is None where it is undefined."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType
from typing import Self

import moocore
import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from explorer.arrays import Floats
from explorer.brief import brief
from explorer.errors import InputError, unknown
from explorer.geometry.dominance import front_rows
from explorer.geometry.igd import mean_gap
from explorer.geometry.resistant import dominance_resistant

MOST_EXACT_OBJECTIVES = 5  # beyond it, exact hypervolume takes seconds to hours
ESTIMATE_SAMPLES = 2**18
MARGIN = 1.1


def hypervolume(
    F: ArrayLike,
    reference: ArrayLike,
    *,
    maximise: bool | Sequence[bool] = False,
    samples: int = ESTIMATE_SAMPLES,
) -> float | None:
    """The volume that F dominates, up to `reference`.

    Above MOST_EXACT_OBJECTIVES it is a quasi-Monte Carlo estimate, the same on every call.

    >>> hypervolume([[0, 1], [0.5, 0.5], [1, 0]], [1, 1])
    0.25
    """
    points, corner = np.asarray(F, dtype=float), np.asarray(reference, dtype=float)
    if not _comparable(points, np.atleast_2d(corner)):
        return None
    signs = np.where(maximise, -1.0, 1.0)
    points, corner = points * signs, corner * signs
    points = points[(points < corner).all(axis=1)]
    if not len(points):
        return 0.0
    if len(corner) <= MOST_EXACT_OBJECTIVES:
        return float(moocore.hypervolume(points, ref=corner))
    return float(moocore.hv_approx(points, ref=corner, nsamples=samples, method="Rphi-FWE+"))


def igd(F: ArrayLike, front: ArrayLike) -> float | None:
    """The mean distance from a point of `front` to the nearest of F."""
    return _distance(mean_gap, F, front)


def igd_plus(F: ArrayLike, front: ArrayLike) -> float | None:
    """IGD that counts only the objectives in which F is worse (Ishibuchi et al. 2015)."""
    return _distance(moocore.igd_plus, F, front)


def gd(F: ArrayLike, front: ArrayLike) -> float | None:
    """The mean distance from a point of F to the nearest of `front`."""
    return _distance(moocore.igd, front, F)


def delta_p(F: ArrayLike, front: ArrayLike, *, p: int = 2) -> float | None:
    """The averaged Hausdorff distance max(GDp, IGDp) (Schütze et al. 2012)."""
    return _distance(moocore.avg_hausdorff_dist, F, front, p=p)


def spread(F: ArrayLike, front: ArrayLike) -> float | None:
    """How uneven the gaps of F are, and how far it stays from the front's ends; 0 is best.

    This is the generalised Spread of Wang, Wu and Yuan (2010), which PlatEMO uses. It needs more
    points than objectives.

    >>> spread([[0, 1], [0.5, 0.5], [1, 0]], [[0, 1], [1, 0]])
    0.0
    """
    points, reference = np.asarray(F, dtype=float), np.asarray(front, dtype=float)
    if not _comparable(points, reference) or len(points) <= points.shape[1]:
        return None
    tree = KDTree(points)
    gaps = tree.query(points, k=2)[0][:, 1]
    shortfall = tree.query(reference[reference.argmax(axis=0)])[0].sum()
    whole = shortfall + (len(points) - points.shape[1]) * gaps.mean()
    return float((shortfall + np.abs(gaps - gaps.mean()).sum()) / whole) if whole else None


def boundary_coverage(F: ArrayLike) -> float | None:
    """The mean angle, in radians, between F's points and (1, …, 1) (Yang and Qin, Eq. 27).

    A point at the origin has no angle and is left out.

    >>> round(boundary_coverage([[0, 1], [1, 1]]) / np.pi, 3)
    0.125
    """
    points = np.asarray(F, dtype=float)
    if not _comparable(points, points) or not points.any():
        return None
    points = points[points.any(axis=1)]
    centres = points.mean(axis=1)
    across = np.linalg.norm(points - centres[:, None], axis=1)
    return float(np.arctan2(across, centres * np.sqrt(points.shape[1])).mean())


def _distance(measure: Callable[..., float], F: ArrayLike, to: ArrayLike, **p: int) -> float | None:
    points, reference = np.asarray(F, dtype=float), np.asarray(to, dtype=float)
    return float(measure(points, reference, **p)) if _comparable(points, reference) else None


def _comparable(one: Floats, other: Floats) -> bool:
    if not one.size or not other.size:
        return False
    if one.ndim != 2 or other.ndim != 2 or one.shape[1] != other.shape[1]:
        raise InputError(
            f"An indicator needs rows with the same number of objectives, not shapes {one.shape} "
            f"and {other.shape}."
        )
    return bool(np.isfinite(one).all() and np.isfinite(other).all())


@dataclass(frozen=True)
class Indicator:
    name: str
    label: str
    meaning: str
    larger_is_better: bool = False
    against_front: Callable[[Floats, Floats], float | None] | None = None


INDICATORS: Mapping[str, Indicator] = MappingProxyType(
    {
        indicator.name: indicator
        for indicator in (
            Indicator("hv", "HV", "How much of the reference box is dominated.", True),
            Indicator("igd", "IGD", "How far the true front is from the set.", False, igd),
            Indicator(
                "igd+", "IGD+", "IGD, counting only where the set is worse.", False, igd_plus
            ),
            Indicator("gd", "GD", "How far the set is from the true front.", False, gd),
            Indicator(
                "delta2", "Δ₂", "The worse of GD and IGD, as root mean squares.", False, delta_p
            ),
            Indicator("spread", "Spread", "Uneven gaps, and missed ends.", False, spread),
            # Angles from the origin mean something only on a benchmark's own scales, so this too
            # is offered only where a true front is known.
            Indicator(
                "bc",
                "Boundary coverage",
                "The mean angle from the diagonal: larger is nearer the edges.",
                True,
                lambda F, _: boundary_coverage(F),
            ),
        )
    }
)


@brief("front", "worst")
@dataclass(frozen=True)
class Yardstick:
    """What sets are measured against. Sets that are compared must share one.

    Hypervolume is the dominated share of a box from `origin` to MARGIN times the way to `worst`.
    With a `reference_point` it is the plain volume up to that point.
    """

    front: Floats | None
    worst: Floats
    origin: Floats | None = None
    reference_point: Floats | None = None

    @classmethod
    def of_front(cls, front: Floats) -> Self:
        """The papers' convention, from PlatEMO: the origin is min(0, the measured set's least)."""
        return cls(front, front.max(axis=0))

    @classmethod
    def shared(cls, front: Floats) -> Self:
        """One box for every set: the origin is min(0, the true front's least).

        It differs from `of_front` only where an objective is negative.
        """
        return cls(front, front.max(axis=0), front.min(axis=0, initial=0.0))

    @classmethod
    def around(cls, F: Floats) -> Self:
        """Without a true front: the box of the points F, which then allows hypervolume only.

        Far points that gain next to nothing stay outside it, or any set would nearly fill it.
        """
        near = F[~dominance_resistant(F)]
        return cls(None, near.max(axis=0), near.min(axis=0))

    @classmethod
    def around_best(cls, fronts: Sequence[Floats]) -> Self | None:
        """`around` the points that no front dominates; None if there are no points."""
        found = [F for F in fronts if len(F)]
        if not found:
            return None
        F = np.vstack(found)
        return cls.around(F[front_rows(F)])

    @property
    def indicators(self) -> list[Indicator]:
        """Those that it can measure."""
        return [i for i in INDICATORS.values() if self.front is not None or not i.against_front]

    def label(self, name: str) -> str:
        estimated = name == "hv" and len(self.worst) > MOST_EXACT_OBJECTIVES
        return INDICATORS[name].label + (" (estimate)" if estimated else "")

    def box(self, F: Floats) -> tuple[Floats, Floats]:
        """The origin and the reference point for F, in the objectives' own units."""
        origin = F.min(axis=0, initial=0.0) if self.origin is None else self.origin
        if self.reference_point is not None:
            return origin, self.reference_point
        extent = self.worst - origin
        return origin, origin + MARGIN * np.where(extent > 0, extent, 1.0)

    def measure(self, name: str, F: Floats, *, samples: int = ESTIMATE_SAMPLES) -> float | None:
        if name not in INDICATORS:
            raise unknown("indicator", name, INDICATORS)
        against_front = INDICATORS[name].against_front
        if against_front:
            return None if self.front is None else against_front(F, self.front)
        if not _comparable(F, self.worst[None]):
            return None
        if self.reference_point is not None:
            return hypervolume(F, self.reference_point, samples=samples)
        origin, reference = self.box(F)
        if (origin > self.worst).any():  # the whole set is worse than the front's worst
            return 0.0
        unit = (F - origin) / (reference - origin)
        return hypervolume(unit, np.ones(len(origin)), samples=samples)

    def measure_all(self, F: Floats, *, samples: int = ESTIMATE_SAMPLES) -> dict[str, float | None]:
        return {i.name: self.measure(i.name, F, samples=samples) for i in self.indicators}
