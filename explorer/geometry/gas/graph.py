"""A gas at one moment."""

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from explorer.arrays import Floats, Ints, NamedArrays


@dataclass(frozen=True)
class Graph:
    """Nodes and edges, with all that training needs to go on.

    Attributes:
        ids: each node's number in order of birth. It keeps it for life.
        hit_points: under the modified rules a node dies when they run out.
        node_errors, edge_errors: the classic rules gather the first, the modified ones the second.
        edges: pairs of rows of `nodes`.
        ages: how often one of an edge's ends has won since both were last chosen together.
        totals: the nodes ever born, and the signals ever seen.
    """

    nodes: Floats
    ids: Ints
    hit_points: Ints
    node_errors: Floats
    edges: Ints
    ages: Ints
    edge_errors: Floats
    totals: Ints

    @classmethod
    def empty(cls, n_obj: int) -> Self:
        """Its first two distinct signals become its first nodes."""
        counts, errors = np.empty(0, np.int32), np.empty(0)
        edges, totals = np.empty((0, 2), np.int32), np.zeros(2, np.int64)
        return cls(np.empty((0, n_obj)), counts, counts, errors, edges, counts, errors, totals)

    @classmethod
    def of_nodes(cls, nodes: Floats, hit_points: int = 1, born_before: int = 0) -> Self:
        """Without an edge or an error."""
        count = len(nodes)
        return replace(
            cls.empty(nodes.shape[1]),
            nodes=nodes,
            ids=np.arange(born_before, born_before + count, dtype=np.int32),
            hit_points=np.full(count, hit_points, np.int32),
            node_errors=np.zeros(count),
            totals=np.array([born_before + count, 0]),
        )

    def only(self, rows: Ints) -> Self:
        """These nodes, in this order, and the edges between them."""
        place = np.full(len(self), -1, np.int32)
        place[rows] = np.arange(len(rows))
        edges = place[self.edges]
        whole = (edges >= 0).all(axis=1)
        nodes = (each[rows] for each in (self.nodes, self.ids, self.hit_points, self.node_errors))
        links = edges[whole], self.ages[whole], self.edge_errors[whole]
        return type(self)(*nodes, *links, self.totals)  # type: ignore[call-arg,arg-type]

    def by_birth(self) -> Self:
        return self.only(self.ids.argsort())

    def both_ways(self) -> tuple[Ints, Ints]:
        """Every edge twice: the rows that it leads from, and those that it leads to."""
        return self.edges.ravel(), self.edges[:, ::-1].ravel()

    def __len__(self) -> int:
        return len(self.ids)

    def row_of(self, node: int) -> int:
        return int(np.flatnonzero(self.ids == node)[0])

    def rows_not_in(self, other: Self) -> Ints:
        """The nodes born since an earlier graph, or dead by a later one."""
        return np.flatnonzero(~np.isin(self.ids, other.ids))

    def links(self) -> list[frozenset[int]]:
        """Each edge as the ids of its ends, which is the same from one moment to the next."""
        return [frozenset(pair) for pair in self.ids[self.edges].tolist()]

    def components(self) -> Ints:
        """The connected piece of each node, from 0. Their order follows where they lie, so that
        a piece keeps its number from one moment to the next, and in another gas."""
        if not len(self):
            return np.empty(0, np.int64)
        ties = coo_array((np.ones(len(self.edges)), self.edges.T), shape=(len(self), len(self)))
        labels = connected_components(ties, directed=False)[1]
        places = np.bincount(
            labels, (self.nodes / 3.0 ** np.arange(self.nodes.shape[1])).sum(axis=1)
        )
        return (places / np.bincount(labels)).argsort().argsort()[labels]

    def to_arrays(self, prefix: str = "gas") -> NamedArrays:
        return {f"{prefix}_{name}": value for name, value in vars(self).items()}

    @classmethod
    def recorded_in(cls, model: NamedArrays, prefix: str = "gas") -> Self | None:
        """None if the model holds no gas."""
        if f"{prefix}_nodes" not in model:
            return None
        return cls(*(model[f"{prefix}_{field.name}"] for field in fields(cls)))
