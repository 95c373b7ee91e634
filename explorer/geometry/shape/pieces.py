"""Which points hang together: a spanning tree, cut at its inconsistent links (Zahn 1971)."""

from collections import deque

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from explorer.arrays import Bools, Floats, Ints

SHORTEST_GAP = 0.05
GAP_VOLUME = 4.0  # a gap's length to the power of the dimension, over that of the links nearby
EVEN, EVEN_GAP = 2.0, 3.0  # on a curve whose 90th percentile link is under twice its median
LEAST_GAP_RATIO = 1.6
STRAY_POINTS = 3  # so few may be a thinning tail, and need a gap STRAY_RATIO times as clear
STRAY_RATIO = 2.0
BAND_ON_A_CURVE, BAND_ON_A_SHEET = 2.8, 2.0  # mean links
BAND_STEPS = 2.0  # times ln n, which is the longest of n random steps over their mean
BAND_POINTS = 30  # among fewer, chance alone leaves such bands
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


def crosses_a_gap(points: Floats, tree: Ints, dimension: int, strictness: float = 1.0) -> Bools:
    """For each link of the spanning tree. `strictness` multiplies how wide a gap must be."""
    bands = empty_bands(points, tree, dimension, strictness)
    sides = points[:, [objective for objective, _ in bands]] > [start for _, start in bands]
    across = (sides[tree[:, 0]] != sides[tree[:, 1]]).any(axis=1)
    return across | _too_long(points, tree, dimension, strictness)


def empty_bands(
    points: Floats, tree: Ints, dimension: int, strictness: float = 1.0
) -> list[tuple[int, float]]:
    """Stretches of one objective that no point has: the objective, and where each starts.

    All the points on both sides bear witness to such a gap, so it shows among far fewer points
    than a long link does.
    """
    if len(points) < BAND_POINTS:
        return []
    count = int(np.clip(len(points) // 12, 5, 30))  # the values on each side that set the step
    values = np.sort(points, axis=0)
    spans = values[count - 1 :] - values[: 1 - count]
    steps = (spans[:-count] + spans[count:]) / (2 * count - 2)
    links = BAND_ON_A_SHEET if dimension > 1 else BAND_ON_A_CURVE
    least = max(SHORTEST_GAP, links * float(link_lengths(points, tree).mean()))
    needed = strictness * np.maximum(BAND_STEPS * np.log(len(points)) * steps, least)
    starts, ends = values[count - 1 : -count], values[count : 1 - count]
    places, objectives = np.nonzero(ends - starts > needed)
    return list(zip(objectives.tolist(), starts[places, objectives].tolist(), strict=True))


def _too_long(points: Floats, links: Ints, dimension: int, strictness: float) -> Bools:
    """The links are judged from the shortest up, so that one gap does not excuse the next."""
    lengths = link_lengths(points, links)
    order = lengths.argsort(kind="stable")
    # Chance leaves longer gaps between random points than an algorithm does between even ones.
    uneven = len(links) > 0 and np.quantile(lengths, 0.9) > EVEN * np.median(lengths)
    volume = GAP_VOLUME if uneven or dimension > 1 else EVEN_GAP
    ratio = strictness * max(volume ** (1 / max(dimension, 1)), LEAST_GAP_RATIO)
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
    return ~np.isin(np.arange(len(links)), kept)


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
