"""Naming what is missing: a piece, an end, a corner or a hole, and where it lies."""

from dataclasses import dataclass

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
    """The rows of each separate piece of the front."""
    outline = reference.outline
    piece = outline.piece[outline.nearest(reference.points)]
    pieces = (np.flatnonzero(piece == k) for k in range(len(outline.members)))
    return [rows for rows in pieces if len(rows) >= LEAST_PIECE * len(piece)]


def missing_regions(
    reference: Reference, graded: Grade, objectives: Objectives
) -> list[MissingRegion]:
    """Largest first. A whole piece is a region of its own."""
    if not graded.voids:
        return []
    pieces, found = piece_rows(reference), []
    for void in graded.voids:
        rest = void.rows
        for piece in pieces if len(pieces) > 1 else []:
            inside = np.intersect1d(piece, void.rows)
            if len(inside) >= WHOLE_PIECE * len(piece) and np.isin(void.core, inside).any():
                found.append((inside, "piece"))
                rest = np.setdiff1d(rest, piece)
        if len(core := np.intersect1d(rest, void.core)):
            found.append((rest, _kind(reference, rest, core, graded.on_front)))
    cores, count = np.concatenate([void.core for void in graded.voids]), len(reference.F)
    return [
        MissingRegion(
            reference.F[rows],
            len(rows) / count,
            kind,
            whereabouts(reference, rows, objectives),
            rows,
            np.intersect1d(rows, cores),
        )
        for rows, kind in sorted(found, key=lambda pair: -len(pair[0]))
    ]


def _kind(reference: Reference, rows: Ints, core: Ints, on_front: Floats) -> str:
    points, outline = reference.points, reference.outline
    if len(np.unique(outline.piece[outline.nearest(points[core])])) > 1:
        return "part"
    gaps = KDTree(on_front).query(points[core])[0]
    deepest = points[core[gaps.argmax()]]
    around = on_front[np.linalg.norm(on_front - deepest, axis=1) <= 1.5 * gaps.max()]
    surrounded = np.linalg.norm(nearest_in_hull(deepest, around) - deepest) < 0.6 * gaps.max()
    if outline.dimensions[outline.piece[outline.nearest(deepest)]] <= 1:
        return "gap" if surrounded else "end"
    if len(rows) > LARGEST_CORNER * len(points):
        return "part"
    varying = points[:, np.ptp(points, axis=0) > 0]
    rims = [rim for rim in np.hstack([varying < _RIM, varying > 1 - _RIM]).T if rim[rows].any()]
    tips = [rim for rim in rims if np.ptp(points[rim], axis=0).max() < _WIDEST_TIP]
    if lost := [tip for tip in tips if tip[rows].sum() > tip.sum() / 2]:
        return "corner" if np.ptp(points[np.any(lost, axis=0)], axis=0).max() < 0.5 else "edge"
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
    """To about a hundredth of the objective's range."""
    digits = 1 - int(np.floor(np.log10(0.5 * extent))) if extent else 6
    return f"{round(float(value), digits) + 0.0:.10g}"
