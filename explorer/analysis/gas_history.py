"""A neural gas over time: the one a run recorded, or an observer of a run or of a fixed front."""

import threading
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from math import ceil

import numpy as np

from explorer.algorithms.ts_moea_epf.parameters import gas_settings
from explorer.algorithms.ts_moea_epf.ranking import scale_of
from explorer.arrays import Floats, Ints
from explorer.geometry.angles import associate, on_simplex
from explorer.geometry.directions import uniform_directions
from explorer.geometry.gas import GasSettings, Graph, grow, train
from explorer.geometry.gas.vectors import EXPANSION, expand, reference_vectors
from explorer.geometry.normalisation import Normalisation, plain_frame
from explorer.runs.record import Run

MOST_SIGNALS = 600
_MOST_NODES = 100
_MOST_PASSES = 250  # over a longer run, an observer skips generations
_GROWING_PASSES = 10


@dataclass(frozen=True)
class GasSnapshot:
    """The gas after one generation or pass. It lives in `frame`'s normalised space.

    Attributes:
        F, ids: the signals of its pass in their order, or the front if it made no pass.
        before: the graph that the pass began with; None if it made no pass.
        settings: those of the pass, if they are not the same for every one.
    """

    graph: Graph
    frame: Normalisation
    F: Floats
    ids: Ints
    before: Graph | None = None
    settings: GasSettings | None = None

    @property
    def signals(self) -> Floats:
        return self.frame.apply(self.F)


@dataclass(frozen=True)
class Niches:
    """Reference vectors, and the solutions attached to them. Vector k comes from node k, if any."""

    expanded: Floats
    vectors: Floats
    F: Floats
    ids: Ints
    vector_of: Ints


class GasHistory(ABC):
    """Indices count from 0. `places` is the number of reference vectors that are wanted."""

    settings: GasSettings
    places: int

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def at(self, index: int) -> GasSnapshot: ...

    def niches(self, index: int) -> Niches | None:
        """None if it made no pass then."""
        snapshot = self.at(index)
        if snapshot.before is None:
            return None
        expanded = expand(snapshot.graph.nodes)
        uniform = uniform_directions(self.places, snapshot.F.shape[1])
        vectors = reference_vectors(expanded, uniform, self.places)
        return Niches(
            expanded, vectors, snapshot.F, snapshot.ids, associate(snapshot.signals, vectors)[0]
        )

    def latest_pass(self, index: int) -> int | None:
        """The last index, up to this one, at which it learned."""
        return next((k for k in range(index, -1, -1) if self.at(k).before is not None), None)


def gas_of(run: Run) -> GasHistory:
    """The run's own gas if it has one, and else an observer."""
    recorded = Graph.recorded_in(run.generation(1).decision.model) is not None
    return RecordedGas(run) if recorded else ObserverGas(run)


class RecordedGas(GasHistory):
    def __init__(self, run: Run) -> None:
        self._run, self.places = run, run.spec.real_pop_size
        self.settings = gas_settings(run.spec.parameters, self.places)

    def __len__(self) -> int:
        return len(self._run)

    def at(self, index: int) -> GasSnapshot:
        generation, n_obj = self._run.generation(index + 1), len(self._run.objectives)
        model = generation.decision.model
        frame = plain_frame(
            model.get("gas_ideal", np.zeros(n_obj)), model.get("gas_scale", np.ones(n_obj))
        )
        graph, settings = self._graph(index), GasSettings.recorded_in(model)
        # TS-MOEA-EPF learns from its archive, and goes on from the graph as it was.
        seen = model.get("signals", () if "nodes" in model else model.get("archive", ()))
        ids = np.asarray(seen) if len(seen) else generation.front().ids
        F = self._run.solutions.F[ids]
        if model.get("gas_on_simplex"):
            F = frame.restore(on_simplex(frame.apply(F)))
        if not len(seen):
            return GasSnapshot(graph, frame, F, ids)
        before = Graph.recorded_in(model, "start") if settings else self._graph(index - 1)
        return GasSnapshot(graph, frame, F, ids, before, settings)

    def _graph(self, index: int) -> Graph:
        model = self._run.generation(index + 1).decision.model if index >= 0 else {}
        graph = Graph.recorded_in(model)
        return Graph.empty(len(self._run.objectives)) if graph is None else graph

    def niches(self, index: int) -> Niches | None:
        """The vectors that the selection used, and its survivors."""
        decision = self._run.generation(index + 1).decision
        model, snapshot = decision.model, self.at(index)
        if "niche" not in decision.parts or ("nodes" in model and "gas_vectors" not in model):
            return None
        rows = decision.survived & (decision.parts["niche"] >= 0)
        ids, niche = decision.ids[rows], decision.parts["niche"][rows]
        F, vectors = self._run.solutions.F[ids], model["directions"]
        if "gas_vectors" not in model:
            step = self._run.spec.parameters.get("expansion", EXPANSION)
            return Niches(expand(snapshot.graph.nodes, step), vectors, F, ids, niche)
        # The record has any uniform vectors first, and all in the units of the selection.
        uniform = int(model.get("uniform", 0))
        vectors = np.roll(vectors, -uniform, axis=0) * model.get("scale", 1) / snapshot.frame.scale
        return Niches(model["gas_vectors"], vectors, F, ids, (niche - uniform) % len(vectors))


class ObserverGas(GasHistory):
    """It makes a pass over each generation's front, when that is first asked for."""

    def __init__(self, run: Run) -> None:
        self._run, self.places = run, _nodes_for(run.spec.real_pop_size)
        self.settings = GasSettings(max_nodes=self.places)
        self.stride = ceil(run.spec.planned_generations / _MOST_PASSES)
        self._rng = np.random.default_rng(max(run.spec.seed, 0))
        self._passes: list[GasSnapshot] = []
        self._lock = threading.Lock()  # a page's script and the requests for frames both come here

    def __len__(self) -> int:
        return len(self._run)

    def at(self, index: int) -> GasSnapshot:
        with self._lock:
            while len(self._passes) <= index // self.stride:
                self._passes.append(self._next_pass())
        snapshot = self._passes[index // self.stride]
        if not index % self.stride:
            return snapshot
        front = self._run.generation(index + 1).front()
        return GasSnapshot(snapshot.graph, snapshot.frame, front.F, front.ids)

    def _next_pass(self) -> GasSnapshot:
        front = self._run.generation(len(self._passes) * self.stride + 1).front()
        n_obj = front.F.shape[1]
        blank = GasSnapshot(Graph.empty(n_obj), frame_around(np.eye(n_obj)), front.F, front.ids)
        last = self._passes[-1] if self._passes else blank
        if not len(front):
            return replace(last, F=front.F, ids=front.ids, before=None)
        frame, rows = frame_around(front.F), self._rng.permutation(len(front))[:MOST_SIGNALS]
        graph = train(last.graph, frame.apply(front.F[rows]), self.settings)
        return GasSnapshot(graph, frame, front.F[rows], front.ids[rows], last.graph)


class FrontGas(GasHistory):
    """Passes over a random MOST_SIGNALS of some fixed points. It grows slowly, to be watched."""

    def __init__(
        self, F: Floats, ids: Ints, *, nodes: int | None = None, classic: bool = False
    ) -> None:
        frame, rows = frame_around(F), np.random.default_rng(0).permutation(len(F))[:MOST_SIGNALS]
        self.places = nodes or _nodes_for(len(rows))
        pace = max(_GROWING_PASSES * len(rows) // self.places, 1)
        self.settings = GasSettings(self.places, insert_every=pace, classic=classic)
        self._passes: list[GasSnapshot] = []
        before = Graph.empty(F.shape[1])
        for order, graph in grow(frame.apply(F[rows]), self.settings, passes=40):
            self._passes.append(GasSnapshot(graph, frame, F[rows[order]], ids[rows[order]], before))
            before = graph

    def __len__(self) -> int:
        return len(self._passes)

    def at(self, index: int) -> GasSnapshot:
        return self._passes[index]


def frame_around(F: Floats) -> Normalisation:
    ideal = F.min(axis=0)
    return plain_frame(ideal, scale_of(F, F, ideal))


def _nodes_for(points: int) -> int:
    """A node for two points, as in TS-MOEA-EPF."""
    return min(max(points // 2, 2), _MOST_NODES)
