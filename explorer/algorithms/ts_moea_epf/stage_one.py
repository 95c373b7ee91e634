"""Stage one: the reference vectors that the gas has learned share out the places (Algorithm 4)."""

import numpy as np

from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.interface import Context, Rule
from explorer.algorithms.reasons import Reason
from explorer.algorithms.ts_moea_epf.describe import BY_DESIGN, describe_stage_one
from explorer.algorithms.ts_moea_epf.epsilon import epsilon_dominator
from explorer.algorithms.ts_moea_epf.ranking import Ranking, rank_pool
from explorer.arrays import Floats, Ints, NamedArrays
from explorer.errors import InputError
from explorer.geometry.angles import associate
from explorer.geometry.dominance import first_dominators
from explorer.geometry.gas.vectors import spacing

_LEAST_SPACING = 1e-12  # nodes can coincide


def select(pool: Pool, n: int, context: Context) -> Decision:
    """Make a recorded selection again, from its `ideal`, `directions` and `progress`."""
    if not (pool.violation == 0).any():
        return choose(pool, n, None, context.memory)
    if not {"ideal", "directions", "progress"} <= context.memory.keys():
        raise InputError(f"{RULE.title} needs {RULE.needs}. Use a pool from one of its own runs.")
    ranking = rank_pool(pool, context.memory["ideal"], context.parameters)
    return choose(pool, n, ranking, context.memory)


def choose(pool: Pool, n: int, ranking: Ranking | None, memory: NamedArrays) -> Decision:
    """There is no `ranking` while nothing is feasible."""
    if ranking is None:
        return Draft(pool, n).finish(RULE.name, memory)
    draft = Draft(pool, n, ranking.rank)
    copies = np.flatnonzero(ranking.original >= 0)
    last_in_play = ranking.rank[draft.in_play[-1]]
    rows = ranking.distinct[ranking.rank[ranking.distinct] <= last_in_play]
    _score(draft, rows, ranking, memory["directions"], float(memory["progress"]))
    _cut(draft, rows, ranking.extremes)
    draft.reason[ranking.extremes[:n]] = Reason.EXTREME_POINT
    _blame(draft, ranking)
    draft.reason[copies] = Reason.SET_ASIDE_AS_A_COPY
    draft.reason[copies[: max(n - len(ranking.distinct), 0)]] = Reason.COPY_FILLS_A_PLACE
    draft.rival[copies] = pool.ids[ranking.original[copies]]
    model = {
        **memory,
        "ideal": ranking.ideal,
        "scale": ranking.scale,
        "extremes": pool.ids[ranking.extremes],
        "cell_widths": ranking.widths,
    }
    return draft.finish(RULE.name, model)


def penalised_distance(norm: Floats, angle: Floats, gamma: Floats, progress: float) -> Floats:
    """APD, by Eq. 20 and 21.

    >>> penalised_distance(np.array([2.0]), np.array([0.1]), np.array([0.2]), 0.5)
    array([2.5])
    """
    return (1 + progress * angle / np.maximum(gamma, _LEAST_SPACING)) * norm


def _score(draft: Draft, rows: Ints, ranking: Ranking, vectors: Floats, progress: float) -> None:
    points = ranking.points.take(rows, axis=0)
    niche, angle = associate(points, vectors)
    norm = np.linalg.norm(points, axis=1)
    draft.score[rows] = penalised_distance(norm, angle, spacing(vectors)[niche], progress)
    draft.score[ranking.extremes] = 0.0
    draft.note("niche", rows, niche)
    draft.note("angle", rows, angle)
    draft.note("norm", rows, norm)

    order = np.lexsort((draft.score[rows], niche))
    leader = niche[order].searchsorted(niche[order])  # where in that order each niche begins
    places = np.arange(len(rows)) - leader
    draft.note("niche_rank", rows[order], places)
    draft.rival[rows[order]] = draft.ids_of(np.where(places, rows[order[leader]], -1))


def _cut(draft: Draft, rows: Ints, extremes: Ints) -> None:
    """Extreme points first, then every niche's best, then its second best, and so on."""
    turn = draft.parts["niche_rank"].copy()
    turn[extremes] = np.arange(-len(extremes), 0)
    contested = rows[draft.reason[rows] != Reason.FRONT_FITS.value]
    winners = contested[turn[contested].argsort(kind="stable")[: draft.places]]
    draft.settle(winners, Reason.WON_ITS_NICHE, Reason.LOST_ITS_NICHE)
    draft.order[winners] = np.arange(len(winners))


def _blame(draft: Draft, ranking: Ranking) -> None:
    """Say what put each candidate on a front that got no place."""
    outliers = np.flatnonzero(~np.isnan(ranking.remoteness))
    if len(outliers):
        draft.note("remoteness", outliers, ranking.remoteness[outliers])
    suspects = ranking.distinct[ranking.rank[ranking.distinct].argsort(kind="stable")]
    losers = suspects[draft.reason[suspects] == Reason.DOMINATED.value]
    F = np.array(draft.pool.F, order="C")
    culprits = first_dominators(F, losers, suspects)
    for k in np.flatnonzero(culprits < 0).tolist():
        culprits[k] = epsilon_dominator(ranking.keys, losers[k], suspects)
        draft.reason[losers[k]] = Reason.EPSILON_DOMINATED if culprits[k] >= 0 else Reason.OUTLIER
    draft.rival[losers] = draft.ids_of(culprits)


RULE = Rule(
    "ts-moea-epf",
    "TS-MOEA-EPF, stage one",
    select,
    describe_stage_one,
    "angle-penalised distance",
    needs="the reference vectors that its neural gas learned in earlier generations",
    by_design=BY_DESIGN,
)
