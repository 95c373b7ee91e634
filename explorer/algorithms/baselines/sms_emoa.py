"""SMS-EMOA (Beume et al. 2007): the front that is cut sheds its least hypervolume."""

from collections.abc import Callable
from functools import partial

import numpy as np
from pymoo.algorithms.moo.sms import SMSEMOA

from explorer.algorithms.baselines.harness import drive_with_rule
from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.drawing import MOST_OBJECTIVES, Boxes, Shape, mark
from explorer.algorithms.interface import BASELINES, PYMOO, AlgorithmEntry, Context, Rule
from explorer.algorithms.reasons import Reason
from explorer.algorithms.variation import variation_parameters
from explorer.algorithms.wording import told_apart
from explorer.arrays import Floats
from explorer.errors import InputError
from explorer.geometry.diversity.contributions import Removals, exclusive_boxes, remove_recomputing
from explorer.limits import MAX_POPULATION

REFERENCE = 11.0  # in every normalised objective, as in pymoo

# For 2 to 8 objectives. The cost grows exponentially; these sizes keep a generation to seconds.
_LARGEST_POPULATION = (MAX_POPULATION, MAX_POPULATION, 400, 100, 40, 20, 20)


def affordable_size(pop_size: int, n_obj: int) -> int:
    largest = dict(enumerate(_LARGEST_POPULATION, start=2)).get(n_obj, 0)
    if pop_size > largest:
        remedy = f"Use a population of at most {largest}" if largest else "Use fewer objectives"
        raise InputError(
            f"SMS-EMOA's exact hypervolume contributions take too long for {pop_size:,} points in "
            f"{n_obj} objectives. {remedy}, or another algorithm."
        )
    return pop_size


def select(
    pool: Pool,
    n: int,
    context: Context,
    remove: Callable[[Floats, float, int], Removals] = remove_recomputing,
) -> Decision:
    draft = Draft(pool, n)
    rows = draft.contested
    if not len(rows):
        return draft.finish(RULE.name, {})
    affordable_size((len(rows) + 1) // 2, pool.F.shape[1])
    valid = np.isfinite(pool.violation)
    parents = valid & ~pool.is_offspring
    known = pool.F[parents if parents.any() else valid]
    ideal, ranges = known.min(axis=0), np.ptp(known, axis=0)
    scale = np.where(ranges > 1e-32, ranges, 1.0)
    removals = remove((pool.F[rows] - ideal) / scale, REFERENCE, len(rows) - draft.places)
    removed, draft.score[rows] = rows[removals.removed], removals.contribution
    draft.order[removed] = np.arange(len(removed))
    draft.rival[removed] = pool.ids[rows[removals.runner_up]]
    draft.note("rival_score", removed, removals.runner_up_contribution)
    kept = rows[draft.order[rows] < 0]
    draft.settle(kept, Reason.ADDS_HYPERVOLUME, Reason.LEAST_HYPERVOLUME_CONTRIBUTION)
    return draft.finish(RULE.name, {"ideal": ideal, "scale": scale})


def describe(decision: Decision, row: int) -> str:
    if decision.survived[row]:
        score, last = told_apart(decision.score[row], decision.score[decision.order.argmax()])
        return (
            f"At the last removal it alone covered a volume of {score}, the point removed {last}."
        )
    score, rivals = told_apart(decision.score[row], decision.parts["rival_score"][row])
    return (
        f"It was removal {decision.order[row] + 1}: the volume that it alone covered, {score}, was "
        f"the least; next came #{decision.rival[row]} with {rivals}."
    )


def draw(pool: Pool, decision: Decision, row: int) -> list[Shape]:
    """What it alone covered among the points that were left at its removal, or at the last."""
    if np.isnan(decision.score[row]):
        return []
    shapes: list[Shape] = [*mark(pool, decision, decision.rival[row], "next least")]
    if (n_obj := pool.F.shape[1]) <= MOST_OBJECTIVES:
        order, model = decision.order, decision.model
        turn = order.max() if order[row] < 0 else order[row]
        others = ~np.isnan(decision.score) & ((order < 0) | (order >= turn))
        others[row] = False
        reference = model["ideal"] + REFERENCE * model["scale"]
        title = f"{'Area' if n_obj == 2 else 'Volume'} that it alone covered"
        shapes.append(Boxes(title, *exclusive_boxes(pool.F[row], pool.F[others], reference)))
    return shapes


RULE = Rule(
    "sms-emoa",
    "SMS-EMOA",
    select,
    describe,
    "hypervolume contribution",
    "removals",
    draw=draw,
    by_design={"lost-best": "An end of the front goes too if it adds the least hypervolume."},
)

SMS_EMOA = AlgorithmEntry(
    name=RULE.name,
    title=RULE.title,
    description="Removes the point that adds the least hypervolume, again and again.",
    citation="Beume, Naujoks and Emmerich 2007",
    engine=PYMOO,
    family=BASELINES,
    start=partial(drive_with_rule, SMSEMOA, RULE),
    rules=(RULE,),
    parameters=variation_parameters(eta_c=15, p_crossover=0.9),
    aliases=("sms",),
    real_size=affordable_size,
)
