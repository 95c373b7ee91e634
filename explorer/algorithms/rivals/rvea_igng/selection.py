"""RVEA-iGNG's selection: screen the pool, let the vectors choose, and thin the winners."""

from typing import NamedTuple

import numpy as np

from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.interface import Context, Rule
from explorer.algorithms.reasons import Reason
from explorer.algorithms.rivals import rvea
from explorer.algorithms.rivals.rvea_igng.archive import OUTLIER_FACTOR, are_outliers, thin
from explorer.algorithms.wording import number
from explorer.arrays import Ints, NamedArrays
from explorer.geometry.diversity.farthest import pick_farthest
from explorer.geometry.dominance import distinct_rows, pareto_ranks, tidy_front


class Screening(NamedTuple):
    """Rows of the pool. The draft has the reasons of all that are no `candidates`."""

    draft: Draft
    candidates: Ints
    archive: Ints


def screen(pool: Pool, n: int, memory: NamedArrays) -> Screening:
    """`memory` has the `ideal` point and the ids of the `parents` and of the `archive_before`."""
    draft = Draft(pool, n)
    feasible, F = draft.feasible, pool.F
    own = np.flatnonzero(feasible & (pool.is_offspring | np.isin(pool.ids, memory["parents"])))
    archived = np.flatnonzero(feasible & np.isin(pool.ids, memory["archive_before"]))
    if not len(memory["parents"]) or not feasible.any():  # whole, or by least violation
        front = tidy_front(F, own)
        return Screening(draft, front, front)
    front = own[pareto_ranks(F[own]) == 0]
    outliers = front[are_outliers(F[front] - memory["ideal"])] if len(front) else front
    front = np.setdiff1d(front, outliers)
    merged = tidy_front(F, np.union1d(front, archived))
    thinning = thin(F[merged], 2 * n)
    archive, removed = merged[thinning.kept], merged[thinning.removed]
    candidates = distinct_rows(F, np.union1d(front, archive))[0]

    original = distinct_rows(F, np.flatnonzero(feasible))[1]
    draft.reason[:] = np.where(draft.rank > 0, Reason.DOMINATED, Reason.SET_ASIDE_AS_A_COPY)
    draft.reason[~feasible] = Reason.INFEASIBLE
    draft.rival[:] = draft.ids_of(np.where(draft.rank > 0, -1, original))
    draft.reason[np.concatenate([outliers, merged])] = Reason.OUTLIER
    draft.reason[removed], draft.rival[removed] = (
        Reason.LEFT_THE_ARCHIVE,
        pool.ids[merged[thinning.rival]],
    )
    draft.note("archive_fitness", removed, thinning.fitness)
    return Screening(draft, candidates, archive)


def choose(screening: Screening, n: int, memory: NamedArrays) -> Decision:
    """Without `directions` the draft stands as it is."""
    draft, rows, archive = screening
    model = {**memory, "archive": draft.pool.ids[archive].astype(np.int32)}
    if "directions" in memory:
        winners = rvea.hold_niches(draft, rows, memory)
        model["occupied"] = np.asarray(len(winners))
        if len(winners) > n:
            _thin_winners(draft, winners, n)
        else:
            draft.order[winners] = np.arange(len(winners))
    elif not np.isfinite(memory["ideal"]).all():
        del model["ideal"]
    return draft.finish(RULE.name, model)


def _thin_winners(draft: Draft, winners: Ints, n: int) -> None:
    F = draft.pool.F[winners]
    ends = np.array(list(dict.fromkeys([*F.argmin(axis=0), *F.argmax(axis=0)]))[:n])
    picks, nearest, gap = pick_farthest(F, ends, n)
    draft.reason[winners], draft.reason[winners[picks]] = Reason.CROWDED_OUT, Reason.WELL_SPREAD
    draft.reason[winners[ends]], draft.order[winners[picks]] = Reason.EXTREME_POINT, np.arange(n)
    draft.rival[winners] = np.where(nearest < 0, -1, draft.pool.ids[winners[nearest]])
    draft.note("gap", winners, gap)


def select(pool: Pool, n: int, context: Context) -> Decision:
    memory = {"ideal": np.full(pool.F.shape[1], np.inf), **context.memory}
    return choose(screen(pool, n, memory), n, memory)


def describe(decision: Decision, row: int) -> str:
    reason, rival, parts = decision.reason[row], decision.rival[row], decision.parts
    if reason == Reason.OUTLIER:
        return f"It is an outlier: over {OUTLIER_FACTOR} times as far out as the front's mean."
    if reason == Reason.SET_ASIDE_AS_A_COPY:
        return "It repeats the objectives of another candidate, and only one of them competes."
    if reason == Reason.LEFT_THE_ARCHIVE:
        return (
            f"It was only in the archive, which was full and let it go with a fitness of "
            f"{number(parts['archive_fitness'][row])}. #{rival} had taken most from that."
        )
    sentences = [rvea.describe(decision, row)]
    if reason == Reason.EXTREME_POINT:
        sentences.append("There were more winners than places, and it ends them in an objective.")
    elif reason in (Reason.WELL_SPREAD, Reason.CROWDED_OUT):
        last = parts["gap"][decision.order.argmax()]
        sentences.append(
            f"There were more winners than places. It is {number(parts['gap'][row])} from "
            f"#{rival}, and the last pick was {number(last)} from its nearest."
        )
    solution, model = decision.ids[row], decision.model
    if (
        decision.survived[row]
        and solution in model["archive_before"]
        and solution not in model["parents"]
    ):
        sentences.append("It came back from the archive.")
    return " ".join(sentences)


def summarise(decision: Decision) -> str:
    return rvea.summarise(decision) + " They are frozen." * bool(decision.model.get("frozen"))


RULE = Rule(
    "rvea-igng",
    "RVEA-iGNG",
    select,
    describe,
    rvea.RULE.score_name,
    needs="its archive, and the vectors that its neural gas learned",
    by_fronts=False,
    score_chooses_parents=False,
    by_design=rvea.RULE.by_design,
    why_dominated_go="Only non-dominated points compete for the vectors.",
    summarise=summarise,
    tracked={"Nodes of the gas": "nodes", **rvea.RULE.tracked},
)
