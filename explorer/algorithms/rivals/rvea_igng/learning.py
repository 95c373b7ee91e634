"""RVEA-iGNG's gas. It lives on the simplex, and its rim is pushed outwards to give the vectors."""

from dataclasses import replace
from math import ceil, floor

import numpy as np

from explorer.arrays import Floats, Ints, NamedArrays
from explorer.geometry.angles import associate, on_simplex
from explorer.geometry.directions import off_the_faces, uniform_directions
from explorer.geometry.gas import GasSettings, Graph, train
from explorer.geometry.gas.training import record_of_pass
from explorer.geometry.normalisation import unit_box
from explorer.kernels import kernel

_FIRST_PASSES = 50
_LATE = 0.9


class Learner:
    """The nodes are in order of birth.

    Attributes:
        idle: for each node, how many passes left the ages of its edges as they were.
        age_sums: those ages, as last seen.
    """

    def __init__(self, size: int, n_obj: int, planned_generations: int) -> None:
        self._size, self._planned = size, planned_generations
        self._settings = GasSettings(
            floor(1.5 * size + 0.5), 50, 1, 0.2, 0.006, 50, 0.5, 0.995, True
        )
        self.vectors = off_the_faces(uniform_directions(size, n_obj))
        self.graph, self.scale, self.frozen = Graph.empty(n_obj), np.ones(n_obj), False
        self.idle: Ints = np.empty(0, np.int64)
        self.age_sums: Ints = np.empty(0, np.int64)
        self._frame: NamedArrays = {}

    def start(self, F: Floats, rng: np.random.Generator) -> None:
        """Learn the uniform vectors that the first population occupies."""
        occupied = self.vectors[np.unique(associate(F - F.min(axis=0), self.vectors)[0])]
        if len(occupied) < 2:
            occupied = rng.choice(self.vectors, 2, replace=False)
        graph = Graph.of_nodes(occupied[:2])
        if len(occupied) > 2:
            signals = np.tile(occupied[2:], (_FIRST_PASSES, 1))
            graph = train(graph, signals, self._settings._replace(max_nodes=self._size))
        self.graph = graph.by_birth()
        self.idle, self.age_sums = np.zeros(len(graph), np.int64), _age_sums(self.graph)

    def learn(
        self, ids: Ints, F: Floats, archive: Floats, ideal: Floats, generation: int
    ) -> NamedArrays:
        """One generation, from its candidates. Return the record of the pass, if it made one."""
        before = self.scale
        if generation % ceil(self._planned / 10) == 0:
            self.scale = unit_box(archive).scale
        if self.frozen or len(F) <= 2:
            return {}
        full = len(self.graph) >= self._settings.max_nodes
        if full and generation > floor(_LATE * self._planned + 0.5):
            self.vectors = np.vstack([self.widened() * self.scale, on_simplex(archive - ideal)])
            self.frozen = True
            return {}
        sums = _age_sums(self.graph)
        self.idle, self.age_sums = self.idle + (sums == self.age_sums), sums
        if full:
            self._cull()
        start = replace(self.graph, nodes=on_simplex(self.graph.nodes))
        signals = on_simplex((F - ideal) / before)
        self._become(train(start, signals, self._settings).by_birth())
        self.vectors = self.widened() * self.scale
        record = record_of_pass(start, self._settings, ids, ideal, before)
        self._frame = {name: record[name] for name in ("gas_ideal", "gas_scale")}
        return {**record, "gas_vectors": self.widened()}

    def _cull(self) -> None:
        idlest = (-self.idle).argsort(kind="stable")[: len(self.graph) - self._size]
        self._become(self.graph.only(np.delete(np.arange(len(self.graph)), idlest)))
        self.idle[:] = 0

    def _become(self, graph: Graph) -> None:
        old = np.isin(graph.ids, self.graph.ids)
        rows = self.graph.ids.searchsorted(graph.ids[old])
        counts = np.zeros((2, len(graph)), np.int64)
        counts[:, old] = self.idle[rows], self.age_sums[rows]
        self.graph, (self.idle, self.age_sums) = graph, counts

    def widened(self) -> Floats:
        return np.maximum(_reflect_the_rim(self.graph.nodes.copy(), *self.graph.both_ways()), 0)

    def to_arrays(self) -> NamedArrays:
        counts = {"gas_idle": self.idle.astype(np.int32), "nodes": np.asarray(len(self.graph))}
        flags = {"gas_on_simplex": np.asarray(True), "frozen": np.asarray(self.frozen)}
        return {**self.graph.to_arrays(), **self._frame, **counts, **flags}


def _age_sums(graph: Graph) -> Ints:
    return np.bincount(graph.edges.ravel(), graph.ages.repeat(2), len(graph)).astype(np.int64)


@kernel
def _reflect_the_rim(nodes: Floats, starts: Ints, ends: Ints) -> Floats:
    """A rim node is, in some coordinate, beyond or level with all its neighbours.

    The oldest moves first, and later ones see it in its new place.
    """
    count, n_obj = nodes.shape
    passed = np.zeros((count, 2 * n_obj), np.bool_)
    for k in range(len(starts)):
        for j in range(n_obj):
            passed[starts[k], j] |= nodes[ends[k], j] < nodes[starts[k], j]
            passed[starts[k], n_obj + j] |= nodes[ends[k], j] > nodes[starts[k], j]
    for row in range(count):
        inside = True
        for j in range(2 * n_obj):
            inside &= passed[row, j]
        for j in range(0 if inside else n_obj):
            total, neighbours = 0.0, 0
            for k in range(len(starts)):
                if starts[k] == row:
                    total, neighbours = total + nodes[ends[k], j], neighbours + 1
            if neighbours:
                nodes[row, j] = 2 * nodes[row, j] - total / neighbours
    return nodes
