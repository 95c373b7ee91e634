"""Picking points one at a time so that they spread out: the hot loops of the AGE-MOEA family."""

from typing import NamedTuple

import numpy as np

from explorer.arrays import Floats, Ints
from explorer.geometry.lp.distances import Measure, distances_to, squared_lower_bounds
from explorer.geometry.scanning import first_largest
from explorer.kernels import helper, kernel, lean_helper


class Picks(NamedTuple):
    """What picking did to each point. A point never picked is judged against all the picks.

    Attributes:
        order: its place in the sequence of picks, or -1.
        score: infinite for the starting points.
        neighbours, distances: its nearest earlier picks (rows, or -1) and how far they are (or
            infinity): two columns for greedy picking, one for sampling.
        chance: for sampling, the probability with which it was drawn.
    """

    order: Ints
    score: Floats
    neighbours: Ints
    distances: Floats
    chance: Floats | None = None


def pick_greedily(
    points: Floats, norms: Floats, starts: Ints, n: int, measure: Measure, p: float
) -> Picks:
    """After `starts`, keep picking the largest (sum of two nearest picks' distances) ÷ norm."""
    points = np.array(points, dtype=float, order="C")
    return Picks(*_greedy(points, norms, starts, n, int(measure), float(p)))


def pick_by_sampling(
    points: Floats, norms: Floats, starts: Ints, uniforms: Floats, measure: Measure, p: float
) -> Picks:
    """After `starts`, draw every point, as in Benali et al. 2022, Algorithms 3 and 4.

    The first draw is uniform, later ones proportional to the distance to the nearest pick. That
    distance ÷ norm is the score. `uniforms` holds one uniform number for each point.
    """
    points = np.array(points, dtype=float, order="C")
    return Picks(*_sample(points, norms, starts, uniforms, int(measure), float(p)))


@kernel
def _greedy(
    points: Floats, norms: Floats, starts: Ints, n: int, measure: int, p: float
) -> tuple[Ints, Floats, Ints, Floats]:
    size = len(points)
    order, neighbours, distances, reach, columns = _before_picking(points, norms, measure, 2)
    score, waiting = np.empty(size), np.empty(size)
    bounds, changed = np.empty(size), np.empty(size, np.uint64)
    for i in range(size):
        score[i] = waiting[i] = 0.0
    for start in starts[:n]:
        reach[start] = -1.0
    for step in range(min(n, size)):
        pick = starts[step] if step < len(starts) else first_largest(waiting)
        order[pick], waiting[pick], reach[pick] = step, -1.0, -1.0
        squared_lower_bounds(columns, pick, measure, p, bounds)
        count = _meet(points, pick, bounds, reach, neighbours, distances, changed, measure, p)
        for i in changed[:count]:
            gap = distances[i, 0] + (distances[i, 1] if step > 0 else 0.0)
            score[i] = waiting[i] = gap / norms[i] if norms[i] > 0 else 0.0
    for start in starts[:n]:
        score[start] = np.inf
    return order, score, neighbours, distances


@kernel
def _sample(
    points: Floats, norms: Floats, starts: Ints, uniforms: Floats, measure: int, p: float
) -> tuple[Ints, Floats, Ints, Floats, Floats]:
    size = len(points)
    order, neighbours, distances, reach, columns = _before_picking(points, norms, measure, 1)
    score, chance, weights = np.full(size, np.inf), np.ones(size), np.zeros(size)
    bounds, changed = np.empty(size), np.empty(size, np.uint64)
    for start in starts:
        reach[start] = -1.0
    for step in range(size):
        if step < len(starts):
            pick = starts[step]
        else:
            uniform = step == len(starts) or not weights.any()  # only copies of picks are left
            pick, odds = _draw(
                (order < 0).astype(np.float64) if uniform else weights, uniforms[step]
            )
            chance[pick] = odds
            score[pick] = distances[pick, 0] / norms[pick] if norms[pick] > 0 else 0.0
        order[pick], weights[pick], reach[pick] = step, 0.0, -1.0
        squared_lower_bounds(columns, pick, measure, p, bounds)
        count = _meet(points, pick, bounds, reach, neighbours, distances, changed, measure, p)
        for i in changed[:count]:
            weights[i] = distances[i, 0]
    return order, score, neighbours, distances, chance


@helper
def _before_picking(
    points: Floats, norms: Floats, measure: int, nearest: int
) -> tuple[Ints, Ints, Floats, Floats, Floats]:
    """Blank order, neighbours, distances and reach, and the points transposed.

    For the geodesic, `points` are projected in place.
    Loops, because NumPy's own functions take numba seconds to compile on the first start.
    """
    size, n_obj = points.shape
    order, neighbours = np.empty(size, np.int64), np.empty((size, nearest), np.int64)
    distances, reach, columns = np.empty((size, nearest)), np.empty(size), np.empty((n_obj, size))
    for i in range(size):
        order[i], reach[i] = -1, np.inf
        for k in range(nearest):
            neighbours[i, k], distances[i, k] = -1, np.inf
        for j in range(n_obj):
            if measure == Measure.TWO_CHORD and norms[i] != 0:
                points[i, j] /= norms[i]
            columns[j, i] = points[i, j]
    return order, neighbours, distances, reach, columns


@lean_helper
def _meet(
    points: Floats,
    pick: int,
    bounds: Floats,
    reach: Floats,
    neighbours: Ints,
    distances: Floats,
    changed: Ints,
    measure: int,
    p: float,
) -> int:
    """Enter `pick` among each point's nearest picks; list and count the points that it joins.

    `reach` is the squared distance within which a pick matters to a point; -1 once it is picked.
    `bounds` is used up.
    """
    count = within = np.uint64(0)  # a signed index is checked for being negative at every use
    last = distances.shape[1] - 1
    for i in range(len(points)):  # without a branch, which would be mispredicted
        changed[within] = i
        within += np.uint64(bounds[i] <= reach[i])
    lengths = bounds
    distances_to(points, changed[:within], pick, measure, p, lengths)
    for k in range(within):
        i, length = changed[k], lengths[k]
        if length >= distances[i, last]:
            continue
        place = np.uint64(0 if length < distances[i, 0] else last)
        distances[i, last], neighbours[i, last] = distances[i, 0], neighbours[i, 0]
        distances[i, place], neighbours[i, place] = length, pick
        reach[i] = distances[i, last] ** 2
        changed[count] = i
        count += np.uint64(1)
    return int(count)


@helper
def _draw(weights: Floats, die: float) -> tuple[int, float]:
    total = weights.sum()
    left, drawn = die * total, -1
    for i in range(len(weights)):
        if weights[i] > 0:
            drawn = i
            left -= weights[i]
            if left < 0:
                break
    return drawn, weights[drawn] / total
