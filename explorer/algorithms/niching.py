"""Sharing places out among reference vectors, the emptiest first (Deb and Jain 2014, §IV-E)."""

import numpy as np

from explorer.algorithms.decision import Draft
from explorer.algorithms.reasons import Reason
from explorer.arrays import Floats, Ints
from explorer.kernels import kernel


def fill_niches(draft: Draft, n_niches: int, rng: np.random.Generator) -> Ints:
    """Settle the contested front by `draft.parts["niche"]` and the score, lower being better.

    Return how many survivors each niche has.
    """
    rows, niche = draft.contested, draft.parts["niche"]
    settled = draft.in_play[: len(draft.in_play) - len(rows)]
    counts = np.bincount(niche[settled], minlength=n_niches)
    if len(rows):
        dice = rng.random((draft.places, 2))
        winners = rows[draw_by_niche(niche[rows], draft.score[rows], counts, dice, 0, 1)]
        record_niching(draft, settled, winners, n_niches)
    return counts


def record_niching(draft: Draft, settled: Ints, winners: Ints, n_niches: int) -> None:
    """A loser's rival is the first that got a place in its niche."""
    rows, niche = draft.contested, draft.parts["niche"]
    draft.settle(winners, Reason.WON_ITS_NICHE, Reason.LOST_ITS_NICHE)
    draft.order[winners] = np.arange(len(winners))
    first_holder, last_first = np.full(n_niches, -1), np.concatenate([settled, winners])[::-1]
    first_holder[niche[last_first]] = draft.pool.ids[last_first]
    draft.rival[rows] = first_holder[niche[rows]]
    draft.rival[winners] = -1


@kernel
def draw_by_niche(
    niche: Ints, score: Floats, counts: Ints, dice: Floats, preferred: int, by_lot_from: int
) -> Ints:
    """One point for each row of `dice`, from a niche of least count. `counts` is kept up to date.

    A niche gives its point of least score while its count is 0, one by lot from `by_lot_from`, and
    in between that of greatest score. Among equals, the first `preferred` niches come first.
    """
    starts = np.zeros(len(counts) + 1, np.int64)
    for each in niche:
        starts[each + 1] += 1
    for k in range(len(counts)):
        starts[k + 1] += starts[k]
    members, left = np.empty(len(niche), np.int64), np.zeros(len(counts), np.int64)
    for row in range(len(niche)):
        members[starts[niche[row]] + left[niche[row]]] = row
        left[niche[row]] += 1

    picks, eligible = np.empty(len(dice), np.int64), np.empty(len(counts), np.int64)
    waiting = 0
    for turn in range(len(dice)):
        if not waiting:
            least = 2**62
            for k in range(len(counts)):
                level = 2 * counts[k] + (k >= preferred)
                if left[k] and level <= least:
                    waiting = waiting if level == least else 0
                    eligible[waiting], waiting, least = k, waiting + 1, level
        drawn = int(dice[turn, 0] * waiting)
        k, waiting = eligible[drawn], waiting - 1
        for later in range(drawn, waiting):
            eligible[later] = eligible[later + 1]
        start, place = starts[k], int(dice[turn, 1] * left[k])
        if counts[k] < by_lot_from:
            sign, place = (-1.0 if counts[k] else 1.0), 0
            for other in range(1, left[k]):
                if sign * score[members[start + other]] < sign * score[members[start + place]]:
                    place = other
        picks[turn], left[k], counts[k] = members[start + place], left[k] - 1, counts[k] + 1
        for later in range(start + place, start + left[k]):
            members[later] = members[later + 1]
    return picks
