"""Which points hang together: a spanning tree, cut at its inconsistent links (Zahn 1971)."""

from collections import deque

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from explorer.arrays import Floats, Ints

SHORTEST_GAP = 0.05
GAP_VOLUME = 4.0  # a gap's length to the power of the dimension, over that of the links nearby
EVEN, EVEN_GAP = 2.0, 3.0  # on a curve whose 90th percentile link is under twice its median
LEAST_GAP_RATIO = 1.6
STRAY_POINTS = 3  # so few may be a thinning tail, and need a gap STRAY_RATIO times as clear
STRAY_RATIO = 2.0
_NEARBY_LINKS = 12  # on each side


def spanning_tree(points: Floats) -> Ints:
    """The links of the shortest tree through the points, a pair of rows each, by Prim's method."""
    squares, columns = (points**2).sum(axis=1), -2 * points.T
    gaps, nearest = np.full(len(points), np.inf), np.zeros(len(points), dtype=int)
    outside, links, row = np.ones(len(points), dtype=bool), [], 0
    for _ in range(len(points) - 1):
        outside[row], gaps[row] = False, np.inf
        new = points[row] @ columns + squares + squares[row]
        closer = outside & (new < gaps)
        gaps[closer], nearest[closer] = new[closer], row
        row = int(gaps.argmin())
        links.append((nearest[row], row))
    return np.array(links, dtype=int).reshape(-1, 2)


def link_lengths(points: Floats, links: Ints) -> Floats:
    return np.linalg.norm(points[links[:, 0]] - points[links[:, 1]], axis=1)


def links_within_pieces(points: Floats, dimension: int) -> Ints:
    """The spanning tree without the links that cross a gap.

    The links are judged from the shortest up, so that one gap does not excuse the next.
    """
    links = spanning_tree(points)
    lengths = link_lengths(points, links)
    order = lengths.argsort(kind="stable")
    # Chance leaves longer gaps between random points than an algorithm does between even ones.
    uneven = len(links) > 0 and np.quantile(lengths, 0.9) > EVEN * np.median(lengths)
    volume = GAP_VOLUME if uneven or dimension > 1 else EVEN_GAP
    ratio = max(volume ** (1 / max(dimension, 1)), LEAST_GAP_RATIO)
    joined: list[list[tuple[int, float]]] = [[] for _ in points]
    kept: list[int] = []
    for link in order.tolist():
        (one, other), length = links[link].tolist(), lengths[link]
        enough = len(kept) >= max(len(links) / 2, _NEARBY_LINKS)
        usual = lengths[kept[int(0.9 * len(kept))]] if enough else np.inf
        if length > max(SHORTEST_GAP, ratio * usual):
            sides = _links_near(joined, one), _links_near(joined, other)
            stray = min(map(len, sides)) < STRAY_POINTS
            if length > ratio * (STRAY_RATIO if stray else 1) * max(usual, *sides[0], *sides[1], 0):
                continue
        kept.append(link)
        joined[one].append((other, length))
        joined[other].append((one, length))
    return links[kept]


def _links_near(joined: list[list[tuple[int, float]]], start: int) -> list[float]:
    lengths: list[float] = []
    waiting = deque([(start, -1)])
    while waiting and len(lengths) < _NEARBY_LINKS:
        row, came_from = waiting.popleft()
        for other, length in joined[row]:
            if other != came_from:
                lengths.append(length)
                waiting.append((other, row))
    return lengths


def piece_labels(count: int, links: Ints) -> Ints:
    """Pieces are numbered in the order of their first rows."""
    graph = coo_array((np.ones(len(links)), links.T), shape=(count, count))
    return connected_components(graph, directed=False)[1]
