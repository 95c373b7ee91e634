"""The survival score of the first front in the AGE-MOEA family: diversity × proximity.

Proximity is 1 / ‖f‖p (Benali et al. 2022, Eq. 10 and 11). Diversity is a distance to the points
picked before (Panichella 2022, Eq. 5 and 15), so the points are scored as they are picked.
"""

from typing import NamedTuple

import numpy as np

from explorer.arrays import Bools, Floats, Ints
from explorer.geometry.lp.distances import Measure, distance, may_be_within, prepared
from explorer.kernels import helper, kernel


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
    """After `starts`, keep picking the point of highest score, up to n in all.

    Diversity is the sum of the distances to the two nearest picks.
    """
    picks, waiting = _before_picking(len(points), starts[:n], neighbours=2)
    points = prepared(points, measure, p)
    _pick_greedily(picks, waiting, points, norms, starts, n, int(measure), float(p))
    return picks


@kernel
def _pick_greedily(
    picks: Picks,
    waiting: Bools,
    points: Floats,
    norms: Floats,
    starts: Ints,
    n: int,
    measure: int,
    p: float,
) -> None:
    best = 0
    for step in range(min(n, len(points))):
        pick = starts[step] if step < len(starts) else best
        picks.order[pick], waiting[pick], highest = step, False, -1.0
        _update_neighbours(picks, waiting, points, pick, measure, p)
        for i in range(len(points)):
            if waiting[i]:
                diversity = picks.distances[i, 0] + (picks.distances[i, 1] if step else 0.0)
                picks.score[i] = diversity / norms[i] if norms[i] > 0 else 0.0
                if picks.score[i] > highest:
                    best, highest = i, picks.score[i]


def pick_by_sampling(
    points: Floats, norms: Floats, starts: Ints, uniforms: Floats, measure: Measure, p: float
) -> Picks:
    """After `starts`, draw every point, as in Benali et al. 2022, Algorithms 3 and 4.

    Diversity is the distance to the nearest pick (Eq. 12). The first draw is uniform, and later
    ones are proportional to diversity. `uniforms` holds one uniform number for each point.
    """
    picks, waiting = _before_picking(len(points), starts, neighbours=1)
    points = prepared(points, measure, p)
    chance = _sample(picks, waiting, points, norms, starts, uniforms, int(measure), float(p))
    return picks._replace(chance=chance)


@kernel
def _sample(
    picks: Picks,
    waiting: Bools,
    points: Floats,
    norms: Floats,
    starts: Ints,
    uniforms: Floats,
    measure: int,
    p: float,
) -> Floats:
    chance = np.ones(len(points))
    for step in range(len(points)):
        if step < len(starts):
            pick = starts[step]
        else:
            weights = np.where(waiting, picks.distances[:, 0], 0.0)
            if step == len(starts) or weights.sum() == 0:  # or only copies of picks are left
                weights = np.where(waiting, 1.0, 0.0)
            pick = _draw(weights, uniforms[step])
            chance[pick] = weights[pick] / weights.sum()
            picks.score[pick] = picks.distances[pick, 0] / norms[pick] if norms[pick] > 0 else 0.0
        picks.order[pick], waiting[pick] = step, False
        _update_neighbours(picks, waiting, points, pick, measure, p)
    return chance


@helper
def _draw(weights: Floats, uniform: float) -> int:
    left, drawn = uniform * weights.sum(), -1
    for i in range(len(weights)):
        if weights[i] > 0 and left >= 0:
            drawn, left = i, left - weights[i]
    return drawn


def _before_picking(size: int, starts: Ints, neighbours: int) -> tuple[Picks, Bools]:
    """A blank record, and which points are still to be scored."""
    waiting, shape = np.ones(size, bool), (size, neighbours)
    waiting[starts] = False
    score = np.where(waiting, 0.0, np.inf)
    return Picks(np.full(size, -1), score, np.full(shape, -1), np.full(shape, np.inf)), waiting


@helper
def _update_neighbours(
    picks: Picks, waiting: Bools, points: Floats, pick: int, measure: int, p: float
) -> None:
    """Enter a new pick among the nearest picks of each waiting point."""
    neighbours, distances = picks.neighbours, picks.distances
    for i in may_be_within(points, pick, distances[:, -1], waiting, measure, p):
        length = distance(points, i, pick, measure, p)
        if length < distances[i, -1]:
            place = 0 if length < distances[i, 0] else -1
            neighbours[i, -1], distances[i, -1] = neighbours[i, 0], distances[i, 0]
            neighbours[i, place], distances[i, place] = pick, length
