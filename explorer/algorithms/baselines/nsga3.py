"""NSGA-III (Deb and Jain 2014): the front that is cut fills the emptiest reference directions."""

import warnings

import numpy as np
from pymoo.algorithms.moo.nsga3 import (
    NSGA3,
    HyperplaneNormalization,
    associate_to_niches,
    niching,
)

from explorer.algorithms.baselines.harness import drive_with_rule
from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.drawing import draw_perpendicular
from explorer.algorithms.interface import (
    BASELINES,
    PYMOO,
    AlgorithmEntry,
    Context,
    Optimiser,
    Rule,
    Setup,
)
from explorer.algorithms.niching import record_niching
from explorer.algorithms.reasons import Reason
from explorer.algorithms.variation import variation_parameters
from explorer.algorithms.wording import told_apart
from explorer.arrays import Floats, Ints, NamedArrays
from explorer.geometry.directions import one_for_each_direction, uniform_directions


def select(pool: Pool, n: int, context: Context) -> Decision:
    draft = Draft(pool, n)
    rows = draft.in_play
    if not len(rows):
        return draft.finish(RULE.name, context.memory)
    directions = context.memory.get("directions")
    if directions is None:
        directions = uniform_directions(n, pool.F.shape[1])
    plane = _updated_plane(draft, context.memory)
    ideal, nadir = plane.ideal_point, plane.nadir_point
    writable = directions.copy()  # pymoo's compiled code refuses the record's read-only arrays
    niche, draft.score[rows], _ = associate_to_niches(pool.F[rows], writable, ideal, nadir)
    draft.note("niche", rows, niche)
    if len(draft.contested):
        _fill_niches(draft, len(directions), context.rng)
    model = {
        "ideal": ideal,
        "scale": np.where(nadir == ideal, 1e-12, nadir - ideal),  # as `associate_to_niches` does
        "worst": plane.worst_point,
        "extreme_points": plane.extreme_points,
        "directions": directions,
    }
    return draft.finish(RULE.name, model)


def _updated_plane(draft: Draft, memory: NamedArrays) -> HyperplaneNormalization:
    """A second update with the same pool changes nothing, so a replay can start from its result."""
    F: Floats = draft.pool.F[draft.feasible]
    plane = HyperplaneNormalization(F.shape[1])
    if "worst" in memory:
        plane.ideal_point, plane.worst_point = memory["ideal"], memory["worst"]
        plane.extreme_points = memory["extreme_points"]
    with warnings.catch_warnings():  # pymoo switches warnings off for the whole process
        plane.update(F, nds=np.flatnonzero(draft.rank[draft.feasible] == 0))
    return plane


def _fill_niches(draft: Draft, n_niches: int, rng: np.random.Generator) -> None:
    rows, niche = draft.contested, draft.parts["niche"]
    settled: Ints = np.flatnonzero(draft.reason == Reason.FRONT_FITS)
    counts = np.bincount(niche[settled], minlength=n_niches)
    winners = rows[
        niching(rows, draft.places, counts, niche[rows], draft.score[rows], random_state=rng)
    ]
    record_niching(draft, settled, winners, n_niches)


def describe(decision: Decision, row: int) -> str:
    niche = decision.parts["niche"]
    holders = np.flatnonzero((niche == niche[row]) & decision.survived)
    own, least = told_apart(decision.score[row], decision.score[holders].min(initial=np.inf))
    opening = f"It lies {own} from reference direction {niche[row] + 1}"
    if decision.reason[row] == Reason.FRONT_FITS:
        return f"{opening}."
    if decision.survived[row]:
        earlier = (decision.order[holders] < decision.order[row]).any()
        how = "was drawn by lot to join it" if earlier else "is the closest to that empty niche"
        return f"{opening} and {how}, as pick {decision.order[row] + 1}."
    if not len(holders):
        return f"{opening}, but the places ran out before that niche's turn came."
    best = holders[decision.score[holders].argmin()]
    return (
        f"{opening}, whose niche already holds {len(holders)}; the closest, "
        f"#{decision.ids[best]}, lies {least} from it."
    )


def _start(setup: Setup) -> Optimiser:
    directions = uniform_directions(setup.pop_size, setup.problem.n_obj)
    return drive_with_rule(NSGA3, RULE, setup, directions)


RULE = Rule(
    "nsga-iii",
    "NSGA-III",
    select,
    describe,
    "distance to its niche",
    draw=draw_perpendicular,
    score_chooses_parents=False,
    by_design={
        "lost-best": "It fills niches, and protects no end of the front.",
        "scale-dependent": "It finds its extreme points before it scales the objectives.",
        "kept-copies": "It draws a niche's further members at random.",
    },
)

NSGA_III = AlgorithmEntry(
    name=RULE.name,
    title=RULE.title,
    description="Shares the places out among evenly spread reference directions.",
    citation="Deb and Jain 2014",
    engine=PYMOO,
    family=BASELINES,
    start=_start,
    rules=(RULE,),
    parameters=variation_parameters(eta_c=30),
    aliases=("nsga-3",),
    real_size=one_for_each_direction,
)
