"""Distances along a front, as shortest paths between neighbouring landmarks (as in Isomap)."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from explorer.arrays import Floats, Ints
from explorer.geometry.shape.local import neighbours_of
from explorer.geometry.shape.outline import Outline
from explorer.geometry.shape.pieces import link_lengths

# On a sheet a path needs links in many directions to run straight. On a curve they would cut bends.
_LINKS_ON_A_CURVE, _LINKS_A_DIMENSION = 3, 20
_SPACING_NEIGHBOUR = 6
_ENTRANCES = 4


class Paths:
    """A point joins the graph through its nearest landmarks, in its own piece."""

    def __init__(self, outline: Outline) -> None:
        self._outline, count = outline, len(outline.points)
        links = np.vstack([outline.links, *(_links(outline, rows) for rows in outline.members)])
        links = np.unique(np.sort(links, axis=1), axis=0)
        lengths = link_lengths(outline.points, links)
        ends = links.T.astype(np.int32)  # SciPy 1.13's dijkstra takes no others
        self._graph = coo_array((lengths, ends), shape=(count, count)).tocsr()

    def lengths(self, start: Floats, ends: Floats) -> Floats:
        """From one point to each of many; infinite to another piece."""
        return self._search(start, ends)[0]

    def path(self, start: Floats, end: Floats) -> Floats:
        """The points on the way; no rows if there is none."""
        (length,), (source,), (row,), previous = self._search(start, end[None])
        way = []
        while np.isfinite(length) and row >= 0:
            way.append(self._outline.points[row])
            row = previous[source, row]
        return np.array([start, *way[::-1], end])[: None if np.isfinite(length) else 0]

    def _search(self, start: Floats, ends: Floats) -> tuple[Floats, Ints, Ints, Ints]:
        """For each end: the length, the start's entrance and its own (-1 if it goes straight)."""
        (to_sources,), (sources,) = self._entrances(start[None])
        from_targets, targets = self._entrances(ends)
        between, previous = dijkstra(self._graph, False, sources, return_predecessors=True)
        between += to_sources[:, None]
        totals = between.min(axis=0)[targets] + from_targets
        rows, best = np.arange(len(ends)), totals.argmin(axis=1)
        lengths, last = totals[rows, best], targets[rows, best]
        straight = np.linalg.norm(ends - start, axis=1)
        # Two points between the same landmarks need no detour over one.
        near = np.isfinite(lengths) & (straight <= 2 * (to_sources[0] + from_targets[:, 0]))
        return (
            np.where(near, straight, lengths),
            between.argmin(axis=0)[last],
            np.where(near, -1, last),
            previous,
        )

    def _entrances(self, points: Floats) -> tuple[Floats, Ints]:
        """A landmark is its own only entrance."""
        outline = self._outline
        gaps, rows = outline.tree.query(points, range(1, min(_ENTRANCES, len(outline.points)) + 1))
        closed = (outline.piece[rows] != outline.piece[rows[:, :1]]) | (gaps[:, :1] == 0) & (
            gaps > 0
        )
        return np.where(closed, np.inf, gaps), rows


def _links(outline: Outline, rows: Ints) -> Ints:
    """Between near points of a piece, unless the way leads over a hole."""
    points, dimensions = outline.points[rows], outline.local_dimension[rows]
    wanted = np.where(
        dimensions > 1, _LINKS_A_DIMENSION * np.minimum(dimensions, 3), _LINKS_ON_A_CURVE
    )
    gaps, neighbours = neighbours_of(points, wanted.max() + 1)
    one, place = np.nonzero(np.arange(1, gaps.shape[1]) <= wanted[:, None])
    other = neighbours[one, place + 1]
    spacing = gaps[:, : _SPACING_NEIGHBOUR + 1][:, -1]
    clearance = outline.tree.query((points[one] + points[other]) / 2)[0]
    on_the_front = clearance <= 0.7 * np.minimum(spacing[one], spacing[other])
    return rows[np.column_stack([one, other])[on_the_front]]
