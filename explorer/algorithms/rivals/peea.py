"""PeEA (Li, Yen, Sahoo, Chang and Gu 2021): of the pair closest in angle, the less fit goes."""

from functools import partial
from math import isqrt
from typing import NamedTuple

import numpy as np

from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.generational import Generational
from explorer.algorithms.interface import AlgorithmEntry, Context, Rule, Surface
from explorer.algorithms.reasons import Reason
from explorer.algorithms.rivals.scheduled import MODELS, VARIATION
from explorer.algorithms.wording import against_rival, degrees, number
from explorer.arrays import Floats, Ints, NamedArrays
from explorer.geometry.angles import angle_of
from explorer.geometry.diversity.neighbours import (
    Neighbours,
    closest_pair,
    enter_all,
    leave,
    nobody_among,
)
from explorer.geometry.models.base import Model
from explorer.geometry.normalisation import least_achievement, plain_frame, raw_intercepts
from explorer.kernels import kernel


class Fitness(NamedTuple):
    """Of a set of points; lower is better. `q` above 1 says that the front is concave.

    Attributes:
        corner, scale: convergence is measured on (f − corner) / scale.
        key: the row that gave q.
    """

    convergence: Floats
    density: Floats
    corner: Floats
    scale: Floats
    extremes: Ints
    key: int
    q: float

    @property
    def total(self) -> Floats:
        return self.convergence + self.density


def fitness_of(F: Floats) -> Fitness:
    """As in PlatEMO, the intercepts are those of the raw points, and q comes from f₁ alone."""
    ideal = F.min(axis=0)
    extremes = least_achievement(F - ideal)
    cuts = raw_intercepts(F[extremes])
    cuts = F.max(axis=0) if cuts is None or (cuts == ideal).any() else cuts
    scale = _nonzero(cuts - ideal)
    points = (F - ideal) / scale  # an intercept below the ideal point turns an objective over
    shifted = points - points.min(axis=0)
    key = int((shifted / _nonzero(cuts)).max(axis=1).argmin())
    q = F.shape[1] * abs(float(points[key, 0]))
    convergence = shifted.max(axis=1) if q > 1 else shifted.sum(axis=1)
    density = 1 / _nonzero(_margin_distance(np.array(points.T, order="C"), isqrt(len(F))) + 2)
    return Fitness(
        convergence, density, ideal + points.min(axis=0) * scale, scale, extremes, key, q
    )


def _nonzero(divisors: Floats) -> Floats:
    return np.where(np.abs(divisors) > 1e-100, divisors, 1.0)


@kernel
def _margin_distance(columns: Floats, k: int) -> Floats:
    """From each point to its k-th nearest, by Σ |x − x′| / (1 + min(x, x′))."""
    size = columns.shape[1]
    least, distances = np.full((k, size), np.inf), np.empty(size)
    for other in range(size):
        distances[:] = 0.0
        for j in range(len(columns)):
            own = columns[j, other]
            for i in range(size):
                distances[i] += abs(columns[j, i] - own) / (1 + min(columns[j, i], own))
        distances[other] = np.inf
        for place in range(k):
            for i in range(size):
                held, new = least[place, i], distances[i]
                least[place, i], distances[i] = (new, held) if new < held else (held, new)
    return least[k - 1]


def select(pool: Pool, n: int, context: Context) -> Decision:
    draft = Draft(pool, n)
    rows = np.flatnonzero(draft.feasible)
    if not len(rows):
        return draft.finish(RULE.name, {})
    F = pool.F[rows]
    fitness = fitness_of(F)
    draft.score[rows] = fitness.total
    draft.note("convergence", rows, fitness.convergence)
    draft.note("density", rows, fitness.density)
    if len(rows) > n:
        # With too few places for all extreme points, the others need one to duel for.
        distinct = list(dict.fromkeys(fitness.extremes.tolist()))
        extremes = distinct[: min(len(distinct), n - 1)]
        draft.reason[rows], draft.reason[rows[extremes]] = (
            Reason.NEVER_THE_WORST,
            Reason.EXTREME_POINT,
        )
        _hold_duels(draft, np.delete(rows, extremes), len(rows) - n)
    model = {"ideal": fitness.corner, "scale": fitness.scale, "q": fitness.q}
    model |= {"extremes": pool.ids[rows[fitness.extremes]], "key": pool.ids[rows[fitness.key]]}
    model["key_convergence"] = fitness.convergence[fitness.key]
    return draft.finish(RULE.name, {name: np.asarray(value) for name, value in model.items()})


def _hold_duels(draft: Draft, rows: Ints, count: int) -> None:
    """Angles are between the raw objectives, seen from the origin."""
    F = draft.pool.F[rows]
    table = nobody_among(F / _nonzero(np.linalg.norm(F, axis=1, keepdims=True)))
    enter_all(table)
    losers, winners = rows[_duels(table, draft.score[rows], count)]
    nearest = np.where(table.nearest[:, 0] >= 0, rows[table.nearest[:, 0]], -1)
    draft.rival[rows] = draft.ids_of(nearest)
    draft.note("angle", rows, angle_of(table.gaps[:, 0]))
    draft.reason[losers], draft.order[losers] = Reason.LOST_A_DUEL, np.arange(count)
    draft.rival[losers] = draft.pool.ids[winners]


@kernel
def _duels(table: Neighbours, fitness: Floats, count: int) -> Ints:
    results = np.empty((2, count), np.int64)
    for turn in range(count):
        one, other = closest_pair(table)
        loser, winner = (one, other) if fitness[one] > fitness[other] else (other, one)
        results[0, turn], results[1, turn] = loser, winner
        leave(table, loser)
    return results


def describe(decision: Decision, row: int) -> str:
    parts, rival, reason = decision.parts, int(decision.rival[row]), decision.reason[row]
    if reason == Reason.EXTREME_POINT:
        return "It is the extreme point of an axis, and those fight no duel."
    score, rivals = against_rival(decision, row)
    own = (
        f"Its fitness is {number(parts['convergence'][row])} for convergence + "
        f"{number(parts['density'][row])} for density = {score}"
    )
    if reason == Reason.LOST_A_DUEL:
        return (
            f"It and #{rival} pointed {degrees(parts['angle'][row])} apart, the closest pair "
            f"of duel {decision.order[row] + 1}. {own}, against {rivals} "
            "(lower is better)."
        )
    if reason == Reason.FRONT_FITS or rival < 0:
        return f"{own}."
    won = ((decision.order >= 0) & (decision.rival == decision.ids[row])).sum()
    duels = f"It won {won} duel{'s' * int(won > 1)}" if won else "It was never in the closest pair"
    return f"{duels}, and ends {degrees(parts['angle'][row])} from #{rival}. {own}."


def surface(model: NamedArrays) -> Surface | None:
    """PeEA fits none, and q is no exponent. This is where convergence equals the key point's."""
    if "q" not in model:
        return None
    concave, level = model["q"] > 1, float(model["key_convergence"])

    def reach(points: Floats) -> Floats:
        measured = points.max(axis=1) if concave else points.sum(axis=1)
        return level * points / _nonzero(measured)[:, None]

    says = "concave, so the largest objective" if concave else "flat or convex, so the sum"
    contour = Model(f"q = {model['q']:.2f} says {says} measures convergence", reach)
    return Surface("PeEA's contour", plain_frame(model["ideal"], model["scale"]), contour)


class _Loop(Generational):
    def mates(self, count: int) -> Ints:
        """Less violation wins, then dominance, then the fitness among the parents alone."""
        F, fitness = self.population.F, np.zeros(len(self.kept))
        feasible = ~np.isnan(self.decision.score[self.kept])
        if feasible.any():
            fitness[feasible] = fitness_of(F[feasible]).total
        violation = np.where(feasible, 0.0, self.population.violation)
        one, other = (self.variation.draw(count, len(F)) for _ in range(2))
        no_worse, no_better = (F[other] <= F[one]).all(axis=2), (F[other] >= F[one]).all(axis=2)
        upset = np.where(no_worse != no_better, no_worse, fitness[other] < fitness[one])
        level = violation[other] == violation[one]
        return np.where(np.where(level, upset, violation[other] < violation[one]), other, one)


_NO_DOMINANCE = "Its duels go by angle and fitness alone, with no test of dominance."
RULE = Rule(
    "peea",
    "PeEA",
    select,
    describe,
    "fitness",
    "removals",
    by_fronts=False,
    score_chooses_parents=False,
    by_design={
        "kept-dominated": _NO_DOMINANCE,
        "lost-best": _NO_DOMINANCE,
        **dict.fromkeys(
            ("scale-dependent", "shift-dependent"),
            "It takes its angles between the raw objectives.",
        ),
        "kept-copies": "An extreme point fights no duel with its copies.",
    },
    surface=surface,
    tracked={"q, concave above 1": "q"},
)

PEEA = AlgorithmEntry(
    name=RULE.name,
    title=RULE.title,
    description="Guesses from one point whether the front is concave, and thins it by duels.",
    citation="Li, Yen, Sahoo, Chang and Gu, Information Sciences 2021",
    start=partial(_Loop, RULE),
    rules=(RULE,),
    parameters=VARIATION,
    normalises=False,
    family=MODELS,
)
