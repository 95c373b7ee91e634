"""LMEA's three kinds of generation: analysis, convergence steps and diversity steps."""

import numpy as np

from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.interface import Context, Rule
from explorer.algorithms.reasons import Reason
from explorer.algorithms.wording import degrees, number, told_apart
from explorer.arrays import Floats, Ints
from explorer.geometry.angles import angle_of, unit_rays
from explorer.geometry.diversity.farthest import pick_farthest
from explorer.geometry.dominance import pareto_ranks
from explorer.geometry.normalisation import unit_box
from explorer.phrases import counted


def _as_it_stands(draft: Draft, rule: Rule, context: Context) -> Decision:
    """Without `Draft.finish`: neither dominators nor copies decide anything here."""
    columns = draft.rank, draft.score, draft.order, draft.rival, draft.reason
    return Decision(rule.name, draft.pool.ids, *columns, draft.parts, context.memory)


def keep_waiting(pool: Pool, n: int, context: Context) -> Decision:
    draft, probes = Draft(pool, n), np.arange(n, len(pool))
    draft.reason[:n], draft.reason[n:] = Reason.WAITS_FOR_THE_ANALYSIS, Reason.ONLY_A_PROBE
    for name, variables in zip(("variable", "partner"), context.memory["subjects"].T, strict=True):
        draft.note(name, probes, variables)
    return _as_it_stands(draft, ANALYSIS, context)


def describe_analysis(decision: Decision, row: int) -> str:
    if decision.survived[row]:
        return "The first population stays as it is until the variables have been analysed."
    changed = [k + 1 for k in (decision.parts[n][row] for n in ("variable", "partner")) if k >= 0]
    what = f"variable{'s' * (len(changed) > 1)} {' and '.join(map(str, changed))}"
    return f"It is a member with {what} redrawn, to see the effect. No probe joins the population."


def convergence_of(F: Floats, violation: Floats) -> tuple[Floats, Floats]:
    """Con, by which the front decides and then the sum of the raw objectives; and that sum."""
    defined = np.isfinite(violation)
    sums = np.where(defined[:, None], F, 0.0).sum(axis=1)
    sums[~defined] = sums[defined].max(initial=0)
    return (pareto_ranks(F, violation) + 1) * (np.ptp(sums) or 1.0) + sums, sums


def replace_in_place(pool: Pool, n: int, context: Context) -> Decision:
    """The pool is the members and then a child for each. A child competes with its member alone."""
    draft = Draft(pool, n)
    draft.score, draft.parts["sum"] = convergence_of(pool.F, pool.violation)
    better = draft.score[n:] < draft.score[:n]
    draft.reason[:] = np.where(
        np.append(~better, better), Reason.WON_ITS_PLACE, Reason.LOST_ITS_PLACE
    )
    draft.rival[:] = np.roll(pool.ids, n)
    draft.order[n:][better] = np.arange(better.sum())
    return _as_it_stands(draft, CONVERGENCE, context)


def describe_convergence(decision: Decision, row: int) -> str:
    size = len(decision.ids) // 2
    other, rank, sums = (row + size) % (2 * size), decision.rank, decision.parts["sum"]
    who = f"the {'member' if row >= size else 'child'} #{decision.rival[row]}"
    if rank[row] != rank[other]:
        grounds = f"It is on front {rank[row] + 1}, and that one on front {rank[other] + 1}."
    elif decision.score[row] == decision.score[other]:
        grounds = "They tie, and a tie goes to the member."
    else:
        grounds = "On the same front, its objectives sum to {} against {}.".format(
            *told_apart(sums[row], sums[other])
        )
    return f"It competed for one place with {who} alone. {grounds}"


def spread_by_angle(pool: Pool, n: int, context: Context) -> Decision:
    draft = Draft(pool, n)
    if len(rows := draft.contested):
        points = unit_box(pool.F[rows]).apply(pool.F[rows])
        extremes: Ints = np.array(list(dict.fromkeys(points.argmax(axis=0).tolist())))
        starts = (
            context.rng.permutation(extremes)[: draft.places]
            if len(extremes) > draft.places
            else extremes
        )
        picks, nearest, gap = pick_farthest(unit_rays(points), starts, draft.places)
        draft.settle(rows[picks], Reason.WELL_SPREAD, Reason.CROWDED_OUT)
        draft.reason[rows[extremes]], draft.reason[rows[starts]] = (
            Reason.PLACES_RAN_OUT,
            Reason.EXTREME_POINT,
        )
        draft.score[rows] = np.where(nearest < 0, np.inf, np.degrees(angle_of(gap)))
        draft.rival[rows] = np.where(nearest < 0, -1, pool.ids[rows[nearest]])
        draft.order[rows[picks]] = np.arange(len(picks))
    return draft.finish(DIVERSITY.name, context.memory)


def describe_diversity(decision: Decision, row: int) -> str:
    if decision.reason[row] == Reason.EXTREME_POINT:
        return "It has its front's largest value of an objective, so the picking starts from it."
    if decision.reason[row] == Reason.PLACES_RAN_OUT:
        return (
            "It is an extreme point, but there were more of those than places, and the lot decided."
        )
    gap = f"{number(decision.score[row])}° from #{decision.rival[row]}"
    if decision.survived[row]:
        return f"It was pick {decision.order[row] + 1}, with the widest angle left: {gap}."
    last = decision.score[decision.order.argmax()]
    bar = f"; the last pick had {degrees(np.radians(last))}" if np.isfinite(last) else ""
    return f"It lies only {gap}, the nearest pick{bar}."


def summarise(decision: Decision) -> str:
    model = decision.model
    if decision.rule == ANALYSIS.name:
        if not len(model["subjects"]):
            return "The analysis of the variables is about to begin."
        trying = (model["subjects"][:, 1] >= 0).any()
        return (
            "It is trying which variables interact." if trying else "It is probing each variable."
        )
    if decision.rule == DIVERSITY.name:
        return "A diversity step."
    size, won = (model["variable_groups"] == model["group"]).sum(), (decision.order >= 0).sum()
    return (
        f"A convergence step on group {model['group'] + 1}, of {counted(size, 'variable')}: "
        f"{won} of {len(decision.ids) // 2} children took a place."
    )


_ALL_KINDS = "kept-dominated", "kept-infeasible", "lost-best", "kept-copies"
ANALYSIS = Rule(
    "lmea/analysis",
    "LMEA's analysis",
    keep_waiting,
    describe_analysis,
    "score",
    needs="to know which candidates are only probes",
    by_fronts=False,
    by_design=dict.fromkeys(_ALL_KINDS, "No probe joins the population, however good it is."),
    summarise=summarise,
)
CONVERGENCE = Rule(
    "lmea/convergence",
    "LMEA's convergence step",
    replace_in_place,
    describe_convergence,
    "Con",
    needs="to know whose place each child was bred for",
    by_fronts=False,
    by_design=dict.fromkeys(_ALL_KINDS, "A child competes only with the member it was bred for."),
    summarise=summarise,
)
DIVERSITY = Rule(
    "lmea",
    "LMEA",
    spread_by_angle,
    describe_diversity,
    "angle in degrees",
    score_chooses_parents=False,
    by_design={
        "lost-best": "It protects the largest value of each objective, not the best.",
        "kept-copies": "It does not look for copies.",
    },
    summarise=summarise,
)
