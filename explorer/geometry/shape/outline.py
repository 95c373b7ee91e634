"""A front's landmarks, sorted into pieces, with the dimension and the bend at each."""

from dataclasses import fields
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from explorer.arrays import Bools, Floats, Ints
from explorer.geometry.shape.local import Bends, bends_of, dimension_of, local_dimensions
from explorer.geometry.shape.pieces import (
    STRAY_POINTS,
    crosses_a_gap,
    empty_bands,
    link_lengths,
    piece_labels,
    spanning_tree,
)

MAIN_SHARE = 0.04
# A count of pieces is sure if it holds when gaps must be so much wider, and may be narrower.
STRICT, LENIENT = 1.1, 0.85


class Outline:
    """Arrays have a row a landmark.

    Attributes:
        links: pairs of rows that span each piece.
        local_dimension: that of its piece, or 1 where a sheet narrows to a curve.
        dimensions: one a piece.
    """

    def __init__(self, points: Floats) -> None:
        self.points = points
        self.local_dimension = local_dimensions(points)
        self._spanning, self._dimension = spanning_tree(points), dimension_of(self.local_dimension)
        self.links = self._spanning[~crosses_a_gap(points, self._spanning, self._dimension)]
        self.piece = piece_labels(len(points), self.links)
        self.members = [np.flatnonzero(self.piece == k) for k in range(self.piece.max() + 1)]
        dimensions = []
        for rows in self.members:
            local = (
                local_dimensions(points[rows]) if len(rows) < len(points) else self.local_dimension
            )
            dimensions.append(dimension_of(local))
            self.local_dimension[rows] = np.where(local <= 1, local, dimensions[-1])
        self.dimensions = tuple(dimensions)

    @property
    def main_pieces(self) -> int:
        """How many pieces are more than a few stray points."""
        least = max(STRAY_POINTS, MAIN_SHARE * len(self.points))
        return max(sum(len(rows) >= least for rows in self.members), 1)

    @cached_property
    def possible_pieces(self) -> tuple[int, int]:
        """The fewest and the most that there may be."""
        fewest, most = (
            1 + int(crosses_a_gap(self.points, self._spanning, self._dimension, strictness).sum())
            for strictness in (STRICT, LENIENT)
        )
        return min(fewest, len(self.members)), max(most, len(self.members))

    @property
    def banded(self) -> list[int]:
        """The objectives in whose values the gaps leave empty bands."""
        bands = empty_bands(self.points, self._spanning, self._dimension)
        return sorted({objective for objective, _ in bands})

    @cached_property
    def bends(self) -> Bends:
        parts = [bends_of(self.points[rows], self.local_dimension[rows]) for rows in self.members]
        order = np.concatenate(self.members).argsort()
        columns = ([getattr(part, each.name) for part in parts] for each in fields(Bends))
        return Bends(*(np.concatenate(column)[order] for column in columns))

    @cached_property
    def noise(self) -> float:
        """The typical distance of a point from the smooth surface through its neighbours."""
        known = self.bends.scatter[np.isfinite(self.bends.scatter)]
        return float(np.median(known)) if len(known) else 0.0

    @cached_property
    def tree(self) -> KDTree:
        return KDTree(self.points)

    def share(self, landmarks: Bools) -> float:
        """By the length of their links, so that a sparse part counts for its extent."""
        lengths = link_lengths(self.points, self.links)
        return float(lengths @ landmarks[self.links].mean(axis=1) / lengths.sum())

    def nearest(self, points: Floats) -> Ints:
        return self.tree.query(points)[1]
