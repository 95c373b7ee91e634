"""NSGA-II's survival (Deb et al. 2002, §III-C). A tie goes to the earlier row."""

from explorer.algorithms.baselines.nsga2 import RULE, keep_least_crowded
from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.interface import Context
from explorer.geometry.diversity.crowding import crowding_distances


def select(pool: Pool, n: int, context: Context) -> Decision:
    draft = Draft(pool, n)
    for front in draft.fronts_in_play():
        draft.score[front] = crowding_distances(pool.F.take(front, axis=0)) / pool.F.shape[1]
    if len(rows := draft.contested):
        keep_least_crowded(draft, rows[(-draft.score[rows]).argsort(kind="stable")])
    return draft.finish(RULE.name, {})
