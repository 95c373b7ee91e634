"""DEA-GNG (Liu, Ishibuchi, Masuyama and Nojima 2020): NSGA-III with vectors that a gas learns."""

from functools import partial

import numpy as np

from explorer.algorithms.decision import Pool
from explorer.algorithms.generational import Members
from explorer.algorithms.interface import AlgorithmEntry, Rule, Setup
from explorer.algorithms.rivals.dea_gng import learning
from explorer.algorithms.rivals.dea_gng.selection import RULE
from explorer.algorithms.rivals.scheduled import VARIATION, VECTORS, Scheduled
from explorer.arrays import Floats, Ints, NamedArrays
from explorer.geometry.directions import off_the_faces, one_for_each_direction, uniform_directions
from explorer.geometry.gas import Graph, train
from explorer.geometry.gas.training import record_of_pass
from explorer.geometry.normalisation import unit_box
from explorer.parameters import Parameter


class _Loop(Scheduled):
    """The archive only feeds the gas, and the first population never enters it."""

    def __init__(self, rule: Rule, setup: Setup) -> None:
        super().__init__(rule, setup)
        n_obj = setup.problem.n_obj
        self._lattice = self._uniform = off_the_faces(uniform_directions(setup.pop_size, n_obj))
        self._graph, self._learned = Graph.empty(n_obj), np.empty((0, n_obj))
        self._penalties: Floats = np.empty(0)
        self._archive: tuple[Ints, Floats] = np.empty(0, np.int64), np.empty((0, n_obj))
        self._frame: NamedArrays = {}

    def mates(self, count: int) -> Ints:
        counts = self.decision.parts.get("niche_count") if self.generation > 1 else None
        score = None if counts is None else -counts[self.kept]
        return self.variation.tournament(count, self.decision.rank[self.kept], score)

    def knowledge(self, candidates: Members, pool: Pool) -> NamedArrays:
        ideal, last_pass = self.ideal_point(candidates, pool), {}
        until = (1 - self.setup.parameters["resting_share"]) * self.planned_generations
        if 1 < self.generation <= max(until, 2):
            last_pass = dict(self._learn(pool, ideal))
        return {
            **self._graph.to_arrays(),
            **self._frame,
            **last_pass,
            "ideal": ideal,
            "directions": np.vstack([self._uniform, self._learned]),
            "penalties": np.append(np.full(len(self._uniform), np.inf), self._penalties),
            "uniform": np.asarray(len(self._uniform)),
            "nodes": np.asarray(len(self._graph)),
        }

    def _learn(self, pool: Pool, ideal: Floats) -> NamedArrays:
        n, children = self.setup.pop_size, pool.is_offspring & (pool.violation == 0)
        ids = np.append(self._archive[0], pool.ids[children])
        F = np.vstack([self._archive[1], pool.F[children]])
        if not len(ids):
            return {}
        vectors = self._uniform, self._learned
        rows = learning.archive_rows(F, n * F.shape[1], ideal, *vectors, self.rng)
        self._archive, shuffled = (ids[rows], F[rows]), self.rng.permutation(rows)
        box, settings = unit_box(F[rows]), learning.gas_settings(n, len(rows))
        start, signals = self._graph, box.apply(F[shuffled])
        if len(start) <= 2:
            nodes = self.rng.random((2, F.shape[1]))
            start = Graph.of_nodes(nodes, settings.max_hit_points, int(start.totals[0]))
        self._graph = graph = train(start, signals, settings).by_birth()
        self._learned = learning.stretched(graph, signals)
        if len(graph) > 2:
            self._uniform = learning.uncovered(self._lattice, self._learned, graph)
        self._penalties = learning.penalties(
            self._learned, graph, self.setup.parameters["safety_angle"]
        )
        self._frame = {"gas_ideal": box.ideal, "gas_scale": box.scale}
        record = record_of_pass(start, settings, ids[shuffled], box.ideal, box.scale)
        return {**record, "gas_vectors": self._learned}


DEA_GNG = AlgorithmEntry(
    name=RULE.name,
    title=RULE.title,
    description="Fills niches round the nodes of a gas, whose slopes set each niche's penalty.",
    citation="Liu, Ishibuchi, Masuyama and Nojima, IEEE TEVC 2020",
    start=partial(_Loop, RULE),
    rules=(RULE,),
    parameters=(
        *VARIATION,
        Parameter("resting_share", "Last share of the run without learning α", 0.1, 0, 1),
        Parameter("safety_angle", "Safety margin ε", 0.314, 0, np.pi / 2, "In radians."),
    ),
    real_size=one_for_each_direction,
    scheduled=True,
    learns_from_pools=True,
    record_weight=3,
    family=VECTORS,
    has_gas=True,
)
