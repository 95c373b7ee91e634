"""NSGA-II (Deb et al. 2002): the front that is cut keeps its least crowded points."""

from functools import partial

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.operators.survival.rank_and_crowding.metrics import get_crowding_function
from pymoo.util.randomized_argsort import randomized_argsort

from explorer.algorithms.baselines.harness import drive_with_rule
from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.drawing import Boxes, Mark, Shape
from explorer.algorithms.interface import BASELINES, PYMOO, AlgorithmEntry, Context, Rule
from explorer.algorithms.reasons import Reason
from explorer.algorithms.variation import variation_parameters
from explorer.algorithms.wording import against_last_kept
from explorer.arrays import Ints


def select(pool: Pool, n: int, context: Context) -> Decision:
    draft = Draft(pool, n)
    crowding = get_crowding_function("cd")
    for rank in np.unique(draft.rank[draft.in_play]):
        front = draft.front(rank)
        draft.score[front] = crowding.do(pool.F[front])
    rows = draft.contested
    if len(rows):
        best = randomized_argsort(draft.score[rows], order="descending", random_state=context.rng)
        keep_least_crowded(draft, rows[best])
    return draft.finish(RULE.name, {})


def keep_least_crowded(draft: Draft, best_first: Ints) -> None:
    winners = best_first[: draft.places]
    draft.settle(winners, Reason.WELL_SPREAD, Reason.CROWDED_OUT)
    draft.reason[winners[draft.score[winners] == np.inf]] = Reason.EXTREME_POINT.value
    draft.order[winners] = np.arange(len(winners))
    draft.rival[best_first[draft.places :]] = draft.pool.ids[winners[-1]]


def describe(decision: Decision, row: int) -> str:
    score, bar = against_last_kept(decision, row)
    if np.isinf(decision.score[row]):
        return f"It ends its front in some objective, so its crowding distance is infinite{bar}."
    return (
        "Its crowding distance, the mean gap between its two neighbours along each objective, "
        f"is {score}{bar}."
    )


def draw(pool: Pool, decision: Decision, row: int) -> list[Shape]:
    """The box between its neighbours along each objective. It is open where the front ends."""
    front = np.flatnonzero(decision.rank == decision.rank[row])
    low, high, beside = pool.F[[row]].astype(float), pool.F[[row]].astype(float), set()
    for j in np.flatnonzero(np.ptp(pool.F[front], axis=0)):
        line = front[pool.F[front, j].argsort(kind="stable")].tolist()
        place, values = line.index(row), [-np.inf, *pool.F[line, j], np.inf]
        low[0, j], high[0, j] = values[place], values[place + 2]
        beside.update(line[max(place - 1, 0) : place + 2])
    marks = [Mark(other) for other in sorted(beside - {row})]
    return [Boxes("Its crowding box", low, high), *marks] if marks else []


RULE = Rule(
    "nsga-ii",
    "NSGA-II",
    select,
    describe,
    "crowding distance",
    draw=draw,
    by_design={"kept-copies": "A copy still has a neighbour on its other side."},
)

NSGA_II = AlgorithmEntry(
    name=RULE.name,
    title=RULE.title,
    description="Sorts into fronts and prefers the least crowded points.",
    citation="Deb et al. 2002",
    engine=PYMOO,
    family=BASELINES,
    start=partial(drive_with_rule, NSGA2, RULE),
    rules=(RULE,),
    parameters=variation_parameters(eta_c=15, p_crossover=0.9),
    aliases=("nsga-2",),
)
