"""What one signal does to a gas, under the classic rules and under the modified ones."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from explorer.arrays import Floats, Ints, NamedArrays
from explorer.kernels import helper, kernel

FREE = -1
BORN, SEEN, EDGES, SEEN_BEFORE = range(4)


class GasSettings(NamedTuple):
    """The defaults are the modified gas's, for either set of rules.

    Attributes:
        max_age: an older edge is removed. 0 stands for 10 times the number of objectives.
        max_hit_points: what a winner gets. 0 stands for twice the number of signals in a pass.
        winner_rate, neighbour_rate: ε_a and ε_nb, how far a signal draws a node.
        insert_every: the number of signals from one new node to the next.
        split_discount: α, the share of an error that is left after an insertion.
        error_decay: δ, the share of every error that is left after a signal.
        classic: follow Fritzke's rules.
        mortal: under those rules too, nodes die when their hit points run out.
        keep_unlinked: a node without an edge stays.
        count_by_pass: `insert_every` counts the signals of a pass, and not all that were seen.
    """

    max_nodes: int = 100
    max_age: int = 0
    max_hit_points: int = 0
    winner_rate: float = 0.3
    neighbour_rate: float = 0.03
    insert_every: int = 5
    split_discount: float = 0.5
    error_decay: float = 0.99
    classic: bool = False
    mortal: bool = False
    keep_unlinked: bool = False
    count_by_pass: bool = False

    @classmethod
    def recorded_in(cls, model: NamedArrays) -> "GasSettings | None":
        if "gas_settings" not in model:
            return None
        pairs = zip(cls._field_defaults.values(), model["gas_settings"].tolist(), strict=False)
        return cls(*(type(default)(value) for default, value in pairs))


class Workspace(NamedTuple):
    """A graph with room to change during one pass.

    A node stays in its slot, whose id is FREE when it is empty. The first `totals[EDGES]` edges
    are in use. `origins` and `updates` are the r° and n of Eq. 15 and 16.
    """

    nodes: Floats
    ids: Ints
    hit_points: Ints
    node_errors: Floats
    origins: Floats
    updates: Ints
    edges: Ints
    ages: Ints
    edge_errors: Floats
    totals: Ints


@kernel
def learn(gas: Workspace, signals: Floats, settings: GasSettings) -> None:
    """Show the gas each signal in turn."""
    for signal in signals:
        gas.totals[SEEN] += 1
        count = gas.totals[SEEN] - (gas.totals[SEEN_BEFORE] if settings.count_by_pass else 0)
        winner, nearest, aligned = choose(gas, signal)
        if nearest == FREE:
            _seed(gas, signal, winner, settings)
            continue
        second = nearest if settings.classic else aligned
        _adapt(gas, signal, winner, second, settings)
        if settings.mortal or not settings.classic:
            _spend_hit_points(gas.hit_points, winner, second, settings.max_hit_points)
        _prune(gas, settings)
        if count % settings.insert_every == 0 and _count_living(gas.ids) < settings.max_nodes:
            _insert(gas, settings)
        for slot in range(len(gas.ids)):
            gas.node_errors[slot] *= settings.error_decay
        for edge in range(gas.totals[EDGES]):
            gas.edge_errors[edge] *= settings.error_decay


@kernel
def choose(gas: Workspace, signal: Floats) -> tuple[int, int, int]:
    """The slots of the winner, the second nearest node, and the second node of Eq. 17."""
    nodes, squares = gas.nodes, np.empty(len(gas.ids))
    for slot in range(len(squares)):
        squares[slot] = np.inf if gas.ids[slot] == FREE else _squared_distance(nodes, slot, signal)
    winner, to_winner = _take_nearest(squares)
    second, aligned, least = FREE, FREE, np.inf
    for place in range(len(signal)):
        slot, square = _take_nearest(squares)
        if slot == FREE:
            break
        if place == 0:
            second = aligned = slot
        along = 0.0
        for j in range(len(signal)):
            along += (nodes[slot, j] - nodes[winner, j]) * (signal[j] - nodes[winner, j])
        lengths = sqrt(_squared_distance(nodes, slot, nodes[winner]) * to_winner)
        cost = sqrt(square) * (1 - (along / lengths if lengths > 0 else 0.0))
        if cost < least:
            aligned, least = slot, cost
    return winner, second, aligned


@helper
def _take_nearest(squares: Floats) -> tuple[int, float]:
    nearest, least = FREE, np.inf
    for slot in range(len(squares)):
        if squares[slot] < least:
            nearest, least = slot, squares[slot]
    if nearest != FREE:
        squares[nearest] = np.inf
    return nearest, least


@helper
def _seed(gas: Workspace, signal: Floats, only: int, settings: GasSettings) -> None:
    if only == FREE:
        _add_node(gas, signal, settings)
    elif _squared_distance(gas.nodes, only, signal) > 0:
        _add_edge(gas, only, _add_node(gas, signal, settings), 0.0)


@helper
def _adapt(gas: Workspace, signal: Floats, winner: int, second: int, settings: GasSettings) -> None:
    """Gather the error, move the winner and its neighbours, and age or renew its edges."""
    to_winner = _squared_distance(gas.nodes, winner, signal)
    to_second = _squared_distance(gas.nodes, second, signal)
    _move(gas, winner, signal, settings.winner_rate, settings.classic)
    shared = FREE
    for edge in range(gas.totals[EDGES]):
        if gas.edges[edge, 0] == winner or gas.edges[edge, 1] == winner:
            neighbour = gas.edges[edge, 0] + gas.edges[edge, 1] - winner
            _move(gas, neighbour, signal, settings.neighbour_rate, settings.classic)
            gas.ages[edge] += 1
            if neighbour == second:
                shared = edge
    if shared == FREE:
        shared = _add_edge(gas, winner, second, 0.0)
        if not settings.classic:  # Fritzke links after the move, Yang and Qin before it
            _move(gas, second, signal, settings.neighbour_rate, settings.classic)
    gas.ages[shared] = 0
    if settings.classic:
        gas.node_errors[winner] += to_winner  # Eq. 4
    else:
        gas.edge_errors[shared] += sqrt(to_winner) + sqrt(to_second)  # Eq. 18


@helper
def _move(gas: Workspace, slot: int, signal: Floats, rate: float, classic: bool) -> None:
    count = gas.updates[slot]
    for j in range(len(signal)):
        if classic:
            gas.nodes[slot, j] += rate * (signal[j] - gas.nodes[slot, j])  # Eq. 3
        else:
            goal = rate * signal[j] + (1 - rate) * gas.origins[slot, j]
            gas.nodes[slot, j] = (count * gas.nodes[slot, j] + goal) / (count + 1)  # Eq. 15, 16
    gas.updates[slot] += 1


@helper
def _spend_hit_points(hit_points: Ints, winner: int, second: int, most: int) -> None:
    for slot in range(len(hit_points)):
        hit_points[slot] -= slot != second
    hit_points[winner] = most


@helper
def _prune(gas: Workspace, settings: GasSettings) -> None:
    """Remove old edges, spent nodes, and nodes left with no edge."""
    hit_points, edges = gas.hit_points, gas.edges
    linked, kept = np.full(len(hit_points), False), 0
    for edge in range(gas.totals[EDGES]):
        one, other = edges[edge, 0], edges[edge, 1]
        if gas.ages[edge] <= settings.max_age and hit_points[one] > 0 and hit_points[other] > 0:
            linked[one] = linked[other] = True
            if kept < edge:
                edges[kept, 0], edges[kept, 1] = one, other
                gas.ages[kept], gas.edge_errors[kept] = gas.ages[edge], gas.edge_errors[edge]
            kept += 1
    gas.totals[EDGES] = kept
    for slot in range(len(linked)):
        stays = settings.keep_unlinked and hit_points[slot] > 0 and gas.ids[slot] != FREE
        if not (linked[slot] or stays):
            gas.ids[slot] = FREE


@helper
def _count_living(ids: Ints) -> int:
    count = 0
    for slot in range(len(ids)):
        count += ids[slot] != FREE
    return count


@helper
def _insert(gas: Workspace, settings: GasSettings) -> None:
    """Put a node in the middle of the worst edge (Eq. 5)."""
    worst, most = 0, (0.0, 0.0)
    for edge in range(gas.totals[EDGES]):
        if settings.classic:  # from the node of most error to its neighbour of most error
            ends = gas.node_errors[gas.edges[edge, 0]], gas.node_errors[gas.edges[edge, 1]]
            errors = max(ends), min(ends)
        else:
            errors = gas.edge_errors[edge], 0.0
        if errors > most:
            worst, most = edge, errors
    for slot in range(len(gas.ids) if settings.keep_unlinked else 0):
        if gas.ids[slot] != FREE and gas.node_errors[slot] > most[0]:
            return  # the node of most error has no edge to split
    one, other = gas.edges[worst, 0], gas.edges[worst, 1]
    middle = np.empty(gas.nodes.shape[1])
    for j in range(len(middle)):
        middle[j] = (gas.nodes[one, j] + gas.nodes[other, j]) / 2
    new = _add_node(gas, middle, settings)
    gas.node_errors[one] *= settings.split_discount
    gas.node_errors[other] *= settings.split_discount
    gas.node_errors[new] = max(gas.node_errors[one], gas.node_errors[other])
    gas.edge_errors[worst] *= settings.split_discount
    gas.edges[worst, 1], gas.ages[worst] = new, 0
    _add_edge(gas, new, other, gas.edge_errors[worst])


@helper
def _add_node(gas: Workspace, point: Floats, settings: GasSettings) -> int:
    slot = 0
    while gas.ids[slot] != FREE:
        slot += 1
    for j in range(len(point)):
        gas.nodes[slot, j] = gas.origins[slot, j] = point[j]
    gas.ids[slot], gas.hit_points[slot] = gas.totals[BORN], settings.max_hit_points
    gas.node_errors[slot], gas.updates[slot] = 0.0, 0
    gas.totals[BORN] += 1
    return slot


@helper
def _add_edge(gas: Workspace, one: int, other: int, error: float) -> int:
    edge = gas.totals[EDGES]
    gas.edges[edge, 0], gas.edges[edge, 1] = one, other
    gas.ages[edge], gas.edge_errors[edge] = 0, error
    gas.totals[EDGES] += 1
    return edge


@helper
def _squared_distance(nodes: Floats, slot: int, point: Floats) -> float:
    total = 0.0
    for j in range(len(point)):
        total += (nodes[slot, j] - point[j]) ** 2
    return total
