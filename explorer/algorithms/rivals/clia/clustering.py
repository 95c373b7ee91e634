"""CLIA's selection, the cascade clustering."""

from dataclasses import replace

import numpy as np

from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.interface import Context, Rule
from explorer.algorithms.reasons import FIRST_DROP, Reason
from explorer.algorithms.rivals.clia.coordinates import frame_of, frontier, heads, least_sine
from explorer.algorithms.wording import number
from explorer.arrays import Floats, Ints
from explorer.geometry.angles import nearest_rows
from explorer.geometry.diversity.crowding import thin_by_crowding
from explorer.geometry.dominance import distinct_rows

PENALTY = 5  # on the distance from the vector's line, in Eq. 1


def select(pool: Pool, n: int, context: Context) -> Decision:
    memory = context.memory
    draft, distinct, front = _screened(pool, n)
    if not len(front):
        return draft.finish(RULE.name, memory)
    frame = frame_of(pool.F[distinct], bool(memory["normalise"]))
    points = frame.apply(pool.F[front])
    niche, sine = least_sine(points, memory["directions"])
    across = np.linalg.norm(points, axis=1) * sine
    draft.score[front] = pdm = points.mean(axis=1) + PENALTY * across
    draft.note("across", front, across)
    active, cluster = np.unique(niche, return_inverse=True)
    by_pdm = np.lexsort((pdm, cluster))
    centres = front[by_pdm[np.unique(heads(cluster[by_pdm]))]]

    rows, cluster = front[by_pdm], cluster[by_pdm]
    if len(active) < n and not (memory["last"] and len(front) >= n):
        others = distinct[~np.isin(distinct, front)]
        joined, gap = nearest_rows(frame.apply(pool.F[others]), frame.apply(pool.F[centres]))
        draft.note("from_centre", others, gap)
        nearest_first = gap.argsort(kind="stable")
        rows, cluster = (
            np.append(rows, others[nearest_first]),
            np.append(cluster, joined[nearest_first]),
        )
    _take_in_turns(draft, rows, cluster, centres, n, context.rng)
    draft.note("niche", rows, active[cluster])
    _fill_up(draft, n)
    model = {**memory, "ideal": frame.ideal, "active": active, "clusters": np.asarray(len(active))}
    return draft.finish(RULE.name, model | ({"scale": frame.scale} if memory["normalise"] else {}))


def _screened(pool: Pool, n: int) -> tuple[Draft, Ints, Ints]:
    """A draft in which nobody is kept yet, the distinct defined rows, and their frontier."""
    draft, defined = Draft(pool, n), np.flatnonzero(np.isfinite(pool.violation))
    least_violation_first = defined[pool.violation[defined].argsort(kind="stable")]
    # Copies are those with the same violation too.
    distinct, original = distinct_rows(
        np.column_stack([pool.F, pool.violation]), least_violation_first
    )
    if len(distinct):
        draft.reason[:] = np.where(draft.feasible, Reason.DOMINATED, Reason.INFEASIBLE)
        copies = np.flatnonzero((original >= 0) & draft.feasible)
        draft.reason[copies], draft.rival[copies] = (
            Reason.SET_ASIDE_AS_A_COPY,
            pool.ids[original[copies]],
        )
    return draft, distinct, frontier(pool.F, pool.violation, distinct)


def _take_in_turns(
    draft: Draft, rows: Ints, cluster: Ints, centres: Ints, n: int, rng: np.random.Generator
) -> None:
    """Within a cluster, `rows` are in the order of its queue."""
    by_cluster = cluster.argsort(kind="stable")
    rows, cluster = rows[by_cluster], cluster[by_cluster]
    place = np.arange(len(rows)) - heads(cluster)
    draft.note("place", rows, place)
    draft.rival[rows] = draft.ids_of(np.where(place > 0, centres[cluster], -1))
    draft.reason[rows] = Reason.TOO_FAR_BACK_IN_ITS_QUEUE
    if len(centres) >= n:
        _thin(draft, centres, n, Reason.CENTRE_OF_ITS_CLUSTER)
        return
    taken = np.lexsort((rng.permutation(len(centres))[cluster], place))[:n]
    draft.reason[rows[place == place[taken[-1]]]] = Reason.PLACES_RAN_OUT
    kept = np.where(place[taken] > 0, Reason.TAKEN_IN_A_LATER_ROUND, Reason.CENTRE_OF_ITS_CLUSTER)
    draft.reason[rows[taken]], draft.order[rows[taken]] = kept, np.arange(len(taken))


def _thin(draft: Draft, rows: Ints, n: int, reason: Reason) -> None:
    F: Floats = draft.pool.F[rows]
    removed, crowding = thin_by_crowding(F, n)
    kept = np.delete(rows, removed)
    draft.reason[rows[removed]], draft.reason[kept] = Reason.CROWDED_OUT, reason
    draft.rival[rows[removed]] = draft.pool.ids[
        kept[nearest_rows(F[removed], draft.pool.F[kept])[0]]
    ]
    draft.order[kept] = np.arange(len(kept))
    draft.note("crowding", rows, crowding)


def _fill_up(draft: Draft, n: int) -> None:
    """With too few distinct points, copies and undefined ones take the places left."""
    dropped = np.flatnonzero(draft.reason >= FIRST_DROP)
    spare = n - (len(draft.pool) - len(dropped))
    rows = dropped[draft.rank[dropped].argsort(kind="stable")[: max(spare, 0)]]
    draft.reason[rows] = np.where(
        draft.feasible[rows], Reason.COPY_FILLS_A_PLACE, Reason.LEAST_VIOLATION
    )


def select_result(pool: Pool, n: int, context: Context) -> Decision:
    """The frontier of the last pool and the archive, thinned as the centres are."""
    draft, _, front = _screened(pool, n)
    if len(front):
        _thin(draft, front, n, Reason.WELL_SPREAD)
    return draft.finish(RESULT_RULE.name, context.memory)


def describe(decision: Decision, row: int) -> str:
    reason, parts, rival = decision.reason[row], decision.parts, decision.rival[row]
    if reason in (Reason.SET_ASIDE_AS_A_COPY, Reason.COPY_FILLS_A_PLACE):
        fate = (
            "There were too few distinct points."
            if decision.survived[row]
            else "Only one competes."
        )
        return f"It has the very same objectives as #{rival}. {fate}"
    crowding = (
        f"Its crowding distance was {number(parts['crowding'][row])}" if "crowding" in parts else ""
    )
    if "place" not in parts:
        return f"{crowding}, {'never' if decision.survived[row] else 'then'} the least."
    place, vector = parts["place"][row], parts["niche"][row] + 1
    if np.isnan(decision.score[row]):
        gap = number(parts["from_centre"][row])
        own = f"Off the frontier, it joins the nearest centre, #{rival}, {gap} away."
    else:
        across, pdm = number(parts["across"][row]), number(decision.score[row])
        own = f"It lies {across} from the line of vector {vector}, for a PDM of {pdm}."
    if not place:
        fate = (
            f" There were more centres than places. {crowding}, the least."
            if reason == Reason.CROWDED_OUT
            else ""
        )
        return f"{own} That makes it the centre of its cluster.{fate}"
    rounds = parts["place"][decision.survived].max() + 1
    fate = {
        Reason.TAKEN_IN_A_LATER_ROUND: "and was taken in that round",
        Reason.PLACES_RAN_OUT: "and the places ran out in that round, whose order is by lot",
    }.get(Reason(reason), f"and the places lasted for {rounds} round{'s' * int(rounds > 1)}")
    return f"{own} It is number {place + 1} in the queue behind #{rival}, {fate}."


def summarise(decision: Decision) -> str:
    model = decision.model
    if "clusters" not in model:
        return ""
    learned = (
        f" A classifier with {model['samples']} samples chose them." if model["samples"] else ""
    )
    return (
        f"{model['clusters']} of {model['vectors']} vectors are active, on a lattice of "
        f"{model['level']} divisions.{learned}"
    )


_IN_TURN = "The clusters take turns, so a small one reaches points that a large one does not."
RULE = Rule(
    "clia",
    "CLIA",
    select,
    describe,
    "PDM",
    needs="the vectors that it has learned",
    by_fronts=False,
    score_chooses_parents=False,
    by_design=dict.fromkeys(("kept-dominated", "kept-infeasible", "lost-best"), _IN_TURN),
    why_dominated_go="The frontier alone had enough points, so nothing else could compete.",
    summarise=summarise,
    tracked={"Active vectors": "clusters", "Divisions of the lattice": "level"},
)
RESULT_RULE = replace(
    RULE,
    name="clia/result",
    title="CLIA's result",
    select=select_result,
    needs="its archive",
    why_dominated_go="The result is drawn from the frontier alone.",
)
