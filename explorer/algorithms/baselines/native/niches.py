"""NSGA-III's survival (Deb and Jain 2014, Algorithms 1 to 4)."""

import numpy as np

from explorer.algorithms.baselines.nsga3 import RULE
from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.interface import Context
from explorer.algorithms.niching import fill_niches
from explorer.arrays import Floats, Ints, NamedArrays
from explorer.geometry.directions import uniform_directions
from explorer.geometry.normalisation import intercepts, least_achievement
from explorer.kernels import kernel

_ROUNDING = 1e-14


def select(pool: Pool, n: int, context: Context) -> Decision:
    draft, memory = Draft(pool, n), context.memory
    rows = draft.in_play
    if not len(rows):
        return draft.finish(RULE.name, memory)
    F = pool.F.take(rows, axis=0)
    directions = memory["directions"] if "ideal" in memory else uniform_directions(n, F.shape[1])
    model = _frame(F[: len(draft.first)], F, memory)
    columns = np.array(((F - model["ideal"]) / model["scale"]).T, order="C")
    niche, draft.score[rows] = _nearest_lines(columns, np.array(directions))
    draft.note("niche", rows, niche)
    fill_niches(draft, len(directions), context.rng)
    return draft.finish(RULE.name, {**model, "directions": directions})


def _frame(front: Floats, in_play: Floats, memory: NamedArrays) -> NamedArrays:
    """The ideal and extreme points are the best ever seen, so a replay finds the same ones.

    The paper is silent on a useless plane. As Blank, Deb and Roy (2019) advise, the front's ranges
    then stand in, and no intercept lies beyond the worst value seen.
    """
    ideal, worst, candidates = front.min(axis=0), in_play.max(axis=0), front
    if "ideal" in memory:
        ideal, worst = np.minimum(ideal, memory["ideal"]), np.maximum(worst, memory["worst"])
        candidates = np.concatenate([memory["extreme_points"], front])
    extremes = candidates.take(least_achievement(candidates - ideal), axis=0)
    noise = _ROUNDING * np.abs(ideal) + 1e-100
    widest = np.where(worst - ideal > noise, worst - ideal, 1.0)
    shares = intercepts((extremes - ideal) / widest)
    scale = front.max(axis=0) - ideal if shares is None else np.minimum(shares, 1) * widest
    scale = np.where(scale > noise, scale, widest)
    return {"ideal": ideal, "scale": scale, "worst": worst, "extreme_points": extremes}


@kernel
def _nearest_lines(columns: Floats, directions: Floats) -> tuple[Ints, Floats]:
    """The nearest line is that on which a point reaches farthest."""
    n_obj, size = columns.shape
    niche, reach, along = np.zeros(size, np.int64), np.full(size, -1.0), np.empty(size)
    for k in range(len(directions)):
        length = 0.0
        for j in range(n_obj):
            length += directions[k, j] ** 2
        along[:] = 0.0
        for j in range(n_obj):
            directions[k, j] /= np.sqrt(length)
            share, values = directions[k, j], columns[j]
            for i in range(size):
                along[i] += share * values[i]
        for i in range(size):
            niche[i] = k if along[i] > reach[i] else niche[i]
            reach[i] = along[i] if along[i] > reach[i] else reach[i]
    distances = np.empty(size)
    for i in range(size):
        square = 0.0
        for j in range(n_obj):
            square += (columns[j, i] - reach[i] * directions[niche[i], j]) ** 2
        distances[i] = np.sqrt(square)
    return niche, distances
