"""From DEA-GNG's archive to its vectors and their penalties."""

import numpy as np

from explorer.algorithms.niching import draw_by_niche
from explorer.arrays import Floats, Ints
from explorer.geometry.angles import associate, nearest_rows, on_simplex
from explorer.geometry.diversity.neighbours import enter_all, nobody_among
from explorer.geometry.dominance import tidy_front
from explorer.geometry.gas import GasSettings, Graph
from explorer.geometry.normalisation import extent_beyond


def archive_rows(
    F: Floats,
    capacity: int,
    ideal: Floats,
    uniform: Floats,
    learned: Floats,
    rng: np.random.Generator,
) -> Ints:
    """A vector gives its nearest point, then up to M − 1 farthest, which keeps the front's rims."""
    rows = tidy_front(F, np.arange(len(F)))
    if len(rows) <= capacity:
        return rows
    vectors = np.vstack([uniform, learned])
    niche, angle = associate((F[rows] - ideal) / extent_beyond(ideal, F[rows]), vectors)
    counts, dice = np.zeros(len(vectors), np.int64), rng.random((capacity, 2))
    return rows[np.sort(draw_by_niche(niche, angle, counts, dice, len(uniform), F.shape[1]))]


def gas_settings(n: int, signals: int) -> GasSettings:
    return GasSettings(
        max_nodes=max(min(n, signals // 2), 2),
        max_age=n,
        max_hit_points=2 * signals,
        winner_rate=0.2,
        neighbour_rate=0.01,
        insert_every=max(n // 5, 1),
        error_decay=0.9,
        classic=True,
        mortal=True,
        keep_unlinked=True,
        count_by_pass=True,
    )


def stretched(graph: Graph, signals: Floats) -> Floats:
    """A gas stops short of its data's edges, so each piece takes on the box of its signals."""
    nodes, piece = graph.nodes.copy(), graph.components()
    piece_of_signal = piece[nearest_rows(signals, graph.nodes)[0]]
    sizes = np.minimum(np.bincount(piece), np.bincount(piece_of_signal, minlength=piece.max() + 1))
    for label in np.flatnonzero(sizes >= 2):
        own, data = nodes[piece == label], signals[piece_of_signal == label]
        span = np.ptp(own, axis=0)
        shares = (own - own.min(axis=0)) / np.where(span > 0, span, 1.0)
        nodes[piece == label] = data.min(axis=0) + shares * np.ptp(data, axis=0)
    return nodes


def uncovered(lattice: Floats, learned: Floats, graph: Graph) -> Floats:
    """The uniform vectors that no node comes near."""
    projections, table = on_simplex(learned), nobody_among(lattice)
    enter_all(table)
    radius = min(table.gaps[:, 0].min(), 1.0)
    if len(graph.edges):
        one, other = projections[graph.edges.T]
        radius = min(radius, np.linalg.norm(one - other, axis=1).mean())
    return lattice[nearest_rows(lattice, projections)[1] > radius]


def penalties(learned: Floats, graph: Graph, safety_angle: float) -> Floats:
    """θ: high where the front runs steeply towards the origin, and low where it faces it."""
    starts, ends = graph.both_ways()
    own, away = learned[starts], learned[starts] - learned[ends]
    lengths = np.linalg.norm(own, axis=1) * np.linalg.norm(away, axis=1)
    cosines = np.divide((own * away).sum(axis=1), lengths, np.ones(len(own)), where=lengths > 0)
    slope = np.where(np.bincount(starts, minlength=len(learned)) > 0, np.pi, 0.0)
    np.minimum.at(slope, starts, np.arccos(cosines.clip(-1, 1)))
    margin = slope - safety_angle
    cotangents = np.divide(1, np.tan(margin), np.full(len(slope), np.inf), where=margin > 0)
    return np.maximum(cotangents, 0)
