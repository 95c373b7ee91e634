"""Training a gas: to the end, pass by pass, or one signal at a time."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.arrays import Floats, Ints, NamedArrays, as_points
from explorer.errors import InputError
from explorer.geometry.gas.graph import Graph
from explorer.geometry.gas.kernel import EDGES, FREE, GasSettings, Workspace, choose, learn
from explorer.limits import MAX_POPULATION
from explorer.parameters import Parameter, whole_number

PASSES = 60
_LARGEST_ENTRY = 1e100  # beyond it, squared distances overflow

GAS_PARAMETERS = (
    Parameter("winner_rate", "Winner's learning rate εa", 0.3, 0, 1, "Eq. 15."),
    Parameter("neighbour_rate", "Neighbours' learning rate εnb", 0.03, 0, 1, "Eq. 16."),
    Parameter("max_age", "Greatest age of an edge", None, 1, 10**6, "10 M if empty.", True),
    Parameter(
        "max_hit_points", "Hit points", None, 1, 10**6, "Twice the archive's size if empty.", True
    ),
    Parameter("insert_every", "Signals for each new node", 5, 1, 10**6, whole=True),
    Parameter("split_discount", "Error left after a split α", 0.5, 0, 1),
    Parameter("error_decay", "Error left after a signal δ", 0.99, 0, 1),
)


@dataclass(frozen=True)
class Signal:
    """One point, and what it did to the gas. Nodes are named by id, or -1 while there are too few.

    Attributes:
        winner: the nearest node.
        nearest: the second nearest, which the classic rules link to the winner.
        aligned: the node of Eq. 17, which the modified rules link to it instead.
    """

    point: Floats
    before: Graph
    after: Graph
    winner: int
    nearest: int
    aligned: int


def fit_gas(
    points: ArrayLike, settings: GasSettings | None = None, *, passes: int = PASSES, seed: int = 0
) -> Graph:
    """A gas trained on any points. Normalise them first if their columns differ in scale.

    >>> two_groups = np.r_[np.linspace(0, 1, 30), np.linspace(5, 6, 30)][:, None] * [1, 1]
    >>> graph = fit_gas(two_groups, GasSettings(max_nodes=12))
    >>> len(graph), len(set(graph.components()))
    (12, 2)
    """
    return deque(grow(points, settings or GasSettings(), passes=passes, seed=seed), 1)[0][1]


def grow(
    points: ArrayLike, settings: GasSettings, *, passes: int = PASSES, seed: int = 0
) -> Iterator[tuple[NDArray[np.int64], Graph]]:
    """For each pass, the shuffled order of the points and the graph after it."""
    data, rng = as_points(points, "points"), np.random.default_rng(seed)
    if not data.size:
        raise InputError("A gas needs at least one point to learn from.")
    graph = Graph.empty(data.shape[1])
    for _ in range(whole_number("passes", passes, 1, 10**6)):
        order = rng.permutation(len(data))
        graph = train(graph, data[order], settings)
        yield order, graph


def train(graph: Graph, signals: ArrayLike, settings: GasSettings) -> Graph:
    """The graph after one pass over `signals`, in their order."""
    gas, points, rules = _open_pass(graph, signals, settings)
    learn(gas, points, rules)
    return _snapshot(gas)


def trace(graph: Graph, signals: ArrayLike, settings: GasSettings) -> Iterator[Signal]:
    """The pass that `train` makes, one signal at a time."""
    gas, points, rules = _open_pass(graph, signals, settings)
    for k, point in enumerate(points):
        chosen = [FREE if slot == FREE else int(gas.ids[slot]) for slot in choose(gas, point)]
        learn(gas, points[k : k + 1], rules)
        before, graph = graph, _snapshot(gas)
        yield Signal(point, before, graph, *chosen)


def _open_pass(
    graph: Graph, signals: ArrayLike, settings: GasSettings
) -> tuple[Workspace, Floats, GasSettings]:
    points = as_points(signals, "signals").clip(-_LARGEST_ENTRY, _LARGEST_ENTRY)
    n_obj = graph.nodes.shape[1]
    if points.shape[1] != n_obj:
        raise InputError(f"This gas has {n_obj} objectives, but its signals {points.shape[1]}.")
    if graph.edges.size and not 0 <= graph.edges.min() <= graph.edges.max() < len(graph):
        raise InputError("This graph has an edge to a node that it lacks, so it cannot be trained.")
    rules = _resolved(settings, n_obj, len(points))
    slots = max(rules.max_nodes, len(graph))
    room = len(graph.edges) + 2 * len(points)  # a signal can make one link and split one edge
    nodes, ids = _padded(graph.nodes, slots, float), _padded(graph.ids, slots, np.int64)
    ids[len(graph) :] = FREE
    born, seen = graph.totals.tolist()
    gas = Workspace(
        nodes=nodes,
        ids=ids,
        hit_points=_padded(graph.hit_points, slots, np.int64),
        node_errors=_padded(graph.node_errors, slots, float),
        origins=nodes.copy(),
        updates=np.zeros(slots, np.int64),
        edges=_padded(graph.edges, room, np.int64),
        ages=_padded(graph.ages, room, np.int64),
        edge_errors=_padded(graph.edge_errors, room, float),
        totals=np.array([born, seen, len(graph.edges), seen], np.int64),
    )
    return gas, points, rules


def _resolved(settings: GasSettings, n_obj: int, n_signals: int) -> GasSettings:
    """Checked, with the derived values filled in, and in the types that the kernel is built for."""
    given = settings._replace(
        max_age=settings.max_age or 10 * n_obj,
        max_hit_points=settings.max_hit_points or min(2 * max(n_signals, 1), 10**6),
    )
    values: dict[str, Any] = {p.name: p.check(getattr(given, p.name)) for p in GAS_PARAMETERS}
    max_nodes = whole_number("max_nodes", given.max_nodes, 2, 2 * MAX_POPULATION)
    switches = ("classic", "mortal", "keep_unlinked", "count_by_pass")
    return GasSettings(
        max_nodes, **values | {name: bool(getattr(given, name)) for name in switches}
    )


def _padded(values: NDArray[Any], rows: int, dtype: type) -> NDArray[Any]:
    padded: NDArray[Any] = np.zeros((rows, *values.shape[1:]), dtype)
    padded[: len(values)] = values
    return padded


def _snapshot(gas: Workspace) -> Graph:
    living, used = (gas.ids != FREE).nonzero()[0], gas.totals[EDGES]
    row_of_slot = np.empty(len(gas.ids), np.int32)
    row_of_slot[living] = np.arange(len(living))
    return Graph(
        nodes=gas.nodes.take(living, axis=0),
        ids=gas.ids[living].astype(np.int32),
        hit_points=gas.hit_points[living].astype(np.int32),
        node_errors=gas.node_errors[living],
        edges=row_of_slot.take(gas.edges[:used]),
        ages=gas.ages[:used].astype(np.int32),
        edge_errors=gas.edge_errors[:used].copy(),
        totals=gas.totals[:EDGES].copy(),
    )


def record_of_pass(
    start: Graph, settings: GasSettings, signals: Ints, ideal: Floats, scale: Floats
) -> NamedArrays:
    """What a model needs, beside the graph after it, for a pass to be shown and made again.

    `signals` are solution ids, and the gas saw each as (f − ideal) / scale.
    """
    return {
        **start.to_arrays("start"),
        "gas_settings": np.array(settings, dtype=float),
        "signals": signals.astype(np.int32),
        "gas_ideal": ideal,
        "gas_scale": scale,
    }
