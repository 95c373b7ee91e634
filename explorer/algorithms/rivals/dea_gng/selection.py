"""DEA-GNG's selection: NSGA-III's niching, with a penalty of its own for each vector."""

import numpy as np

from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.drawing import draw_perpendicular
from explorer.algorithms.interface import Context, Rule
from explorer.algorithms.niching import fill_niches
from explorer.algorithms.reasons import Reason
from explorer.algorithms.wording import against_rival, number
from explorer.geometry.angles import associate
from explorer.geometry.normalisation import extent_beyond


def select(pool: Pool, n: int, context: Context) -> Decision:
    draft, memory = Draft(pool, n), context.memory
    rows = draft.in_play
    if not len(rows):
        return draft.finish(RULE.name, {k: v for k, v in memory.items() if k != "ideal"})
    scale = extent_beyond(memory["ideal"], pool.F[draft.first])
    points = (pool.F[rows] - memory["ideal"]) / scale
    niche, angle = associate(points, memory["directions"])
    length, penalty = np.linalg.norm(points, axis=1), memory["penalties"][niche]
    along, across, finite = length * np.cos(angle), length * np.sin(angle), np.isfinite(penalty)
    draft.score[rows] = np.where(finite, along + np.where(finite, penalty, 0) * across, across)
    for name, values in {"niche": niche, "along": along, "across": across}.items():
        draft.note(name, rows, values)

    counts = fill_niches(draft, len(memory["directions"]), context.rng)
    draft.note("niche_count", rows, counts[niche])
    won = draft.order[rows] >= 0
    turn = np.full(len(counts), len(pool))  # of each niche's first survivor; -1 for a whole front
    kept = won | (draft.reason[rows] == Reason.FRONT_FITS.value)
    np.minimum.at(turn, niche[kept], draft.order[rows[kept]])
    draft.reason[rows[won & (draft.order[rows] > turn[niche])]] = Reason.DRAWN_BY_LOT
    draft.reason[rows[counts[niche] == 0]] = Reason.PLACES_RAN_OUT
    return draft.finish(RULE.name, {**memory, "scale": scale})


def describe(decision: Decision, row: int) -> str:
    parts, model, reason = decision.parts, decision.model, decision.reason[row]
    niche, count = parts["niche"][row], parts["niche_count"][row]
    penalty, kind = model["penalties"][niche], "uniform" if niche < model["uniform"] else "learned"
    value = (
        f"With θ = {number(penalty)} and {number(parts['along'][row])} along it, its value is "
        f"{against_rival(decision, row)[0]}."
        if np.isfinite(penalty)
        else "That is its value, as θ is infinite there."
    )
    own = f"It lies {number(parts['across'][row])} from the {kind} vector {niche + 1}. {value}"
    if reason == Reason.WON_ITS_NICHE:
        return f"{own} That is the least in an empty niche: pick {decision.order[row] + 1}."
    if reason == Reason.DRAWN_BY_LOT:
        return f"{own} The niche had a point already, so this further place went by lot."
    if reason == Reason.PLACES_RAN_OUT:
        return f"{own} More niches had a point than there were places, and the lot passed it by."
    if reason == Reason.LOST_ITS_NICHE:
        rival = int(decision.rival[row])
        earlier = decision.rank[decision.row_of(rival)] < decision.rank[row]
        how = "from an earlier front" if earlier else f"with {against_rival(decision, row)[1]}"
        return (
            f"{own} The niche holds {count}, first #{rival} {how}; any further place went by lot."
        )
    return own


def summarise(decision: Decision) -> str:
    model = decision.model
    return f"{model['nodes']} learned and {model['uniform']} uniform vectors are in use."


RULE = Rule(
    "dea-gng",
    "DEA-GNG",
    select,
    describe,
    "penalised distance",
    needs="the vectors and penalties that its neural gas learned",
    draw=draw_perpendicular,
    score_chooses_parents=False,
    by_design={
        "lost-best": "It fills niches, and protects no end of the front.",
        "kept-copies": "It draws a niche's further members at random.",
    },
    summarise=summarise,
    tracked={"Nodes of the gas": "nodes", "Uniform vectors in use": "uniform"},
)
