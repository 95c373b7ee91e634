"""Naming what is missing: a piece, an end, a corner or a hole, and where it lies."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.spatial import KDTree

from explorer.arrays import Bools, Floats, Ints
from explorer.brief import brief
from explorer.geometry.grading.grade import Grade
from explorer.geometry.grading.reference import Reference, nearest_in_hull
from explorer.objectives import Objectives
from explorer.phrases import listed

WHOLE_PIECE = 0.95
LEAST_PIECE = 0.01  # of the front; less is a few stray points
LARGEST_CORNER = 0.4  # of the front
PRECISION = 0.8  # of the points that a description fits, so many must be in the region
_MOST_BOUNDS = 3
_RIM, _WIDEST_TIP = 0.02, 0.35


@brief("kind", "where", "share")
@dataclass(frozen=True, eq=False)
class MissingRegion:
    """A part of the reference front with no point near.

    Attributes:
        points: the reference points in it, minimised.
        share: their share of the reference.
        kind: "piece", "end", "gap", "corner", "edge", "hole", or else "part".
        where: such as "where f2 is above 0.63".
    """

    points: Floats
    share: float
    kind: str
    where: str
    rows: Ints
    core: Ints

    @property
    def name(self) -> str:
        """Such as "a corner where f1 is above 0.8"."""
        return f"{'an' if self.kind[0] == 'e' else 'a'} {self.kind} {self.where}"


def piece_rows(reference: Reference) -> list[Ints]:
    """The rows of each separate piece of the front. A few stray points count to the nearest."""
    outline, points = reference.outline, reference.points
    piece = outline.piece[outline.nearest(points)]
    sizes = np.bincount(piece)
    is_main = sizes[piece] >= min(LEAST_PIECE * len(piece), sizes.max())
    piece = piece[is_main][KDTree(points[is_main]).query(points)[1]]
    return [np.flatnonzero(piece == k) for k in np.unique(piece)]


def missing_regions(
    reference: Reference, graded: Grade, objectives: Objectives
) -> list[MissingRegion]:
    """Largest first. Each lies within one piece."""
    if not graded.voids:
        return []
    pieces, found = piece_rows(reference), []
    for void, piece in product(graded.voids, pieces):
        rows, core = np.intersect1d(piece, void.rows), np.intersect1d(piece, void.core)
        if len(core) and len(pieces) > 1 and len(rows) >= WHOLE_PIECE * len(piece):
            found.append((rows, core, "piece"))
        elif len(core):
            found.append((rows, core, _kind(reference, piece, rows, core, graded.on_front)))
    F = reference.F
    return [
        MissingRegion(
            F[rows], len(rows) / len(F), kind, whereabouts(reference, rows, objectives), rows, core
        )
        for rows, core, kind in sorted(found, key=lambda each: -len(each[0]))
    ]


def _kind(reference: Reference, piece: Ints, rows: Ints, core: Ints, on_front: Floats) -> str:
    points, outline = reference.points, reference.outline
    gaps = KDTree(on_front).query(points[core])[0]
    deepest = points[core[gaps.argmax()]]
    if outline.dimensions[outline.piece[outline.nearest(deepest)]] <= 1:
        one = piece[np.linalg.norm(points[piece] - deepest, axis=1).argmax()]
        other = piece[np.linalg.norm(points[piece] - points[one], axis=1).argmax()]
        return "end" if one in rows or other in rows else "gap"
    if len(rows) > LARGEST_CORNER * len(points):
        return "part"
    varying = points[:, np.ptp(points, axis=0) > 0]
    rims = [rim for rim in np.hstack([varying < _RIM, varying > 1 - _RIM]).T if rim[rows].any()]
    tips = [rim for rim in rims if np.ptp(points[rim], axis=0).max() < _WIDEST_TIP]
    if lost := [tip for tip in tips if tip[rows].sum() > tip.sum() / 2]:
        return "corner" if np.ptp(points[np.any(lost, axis=0)], axis=0).max() < 0.5 else "edge"
    around = on_front[np.linalg.norm(on_front - deepest, axis=1) <= 1.5 * gaps.max()]
    surrounded = np.linalg.norm(nearest_in_hull(deepest, around) - deepest) < 0.6 * gaps.max()
    return "edge" if rims else "hole" if surrounded else "part"


def whereabouts(reference: Reference, rows: Ints, objectives: Objectives) -> str:
    """The fewest bounds that hold for all these rows and for few others; or else their middle."""
    signed = objectives.flip(reference.F)
    low, high, ranges = signed[rows].min(axis=0), signed[rows].max(axis=0), np.ptp(signed, axis=0)
    bounds: dict[tuple[int, str], Bools] = {
        (j, side): holds
        for j, values in enumerate(signed.T)
        for side, holds in (("above", values >= low[j]), ("below", values <= high[j]))
    }
    fits, chosen = np.ones(len(signed), dtype=bool), []
    for _ in range(_MOST_BOUNDS):
        counts = {bound: (fits & holds).sum() for bound, holds in bounds.items()}
        least = min(counts.values()) + 0.01 * len(rows)  # a near tie goes to the first objective
        chosen.append(next(bound for bound, count in counts.items() if count <= least))
        fits &= bounds[chosen[-1]]
        if len(rows) >= PRECISION * fits.sum():
            break
    else:
        points = reference.points[rows]
        middle = signed[rows[np.linalg.norm(points - points.mean(axis=0), axis=1).argmin()]]
        return f"around ({', '.join(map(_rounded, middle, ranges))})"
    words = []
    for j in sorted({j for j, _ in chosen}):
        ends = {"above": _rounded(low[j], ranges[j]), "below": _rounded(high[j], ranges[j])}
        sides = [side for side in ends if (j, side) in chosen]
        span = f"between {' and '.join(ends.values())}"
        words.append(
            f"{objectives.names[j]} is {span if sides[1:] else f'{sides[0]} {ends[sides[0]]}'}"
        )
    return f"where {listed(words)}"


def _rounded(value: float, extent: float) -> str:
    """To about a hundredth of the objective's range, and to two digits unless it is next to 0.

    >>> _rounded(0.6316, 0.86), _rounded(1831.7, 1650), _rounded(0.0437, 40), _rounded(1e-17, 1)
    ('0.63', '1830', '0.044', '0')
    """
    size = min(0.5 * extent, max(abs(value), 1e-5 * extent)) or 1e-5
    return f"{round(float(value), 1 - int(np.floor(np.log10(size)))) + 0.0:.10g}"
