"""VaEA (Xiang, Zhou, Li and Chen 2017): the survivors so far stand in for reference vectors."""

from functools import partial

import numpy as np

from explorer.algorithms.decision import Decision, Draft, Pool
from explorer.algorithms.generational import Generational
from explorer.algorithms.interface import AlgorithmEntry, Context, Rule
from explorer.algorithms.reasons import Reason
from explorer.algorithms.rivals.scheduled import ANGLES
from explorer.algorithms.variation import OWN_VARIATION
from explorer.algorithms.wording import degrees, number
from explorer.arrays import Bools, Floats, Ints
from explorer.geometry.angles import (
    angle_from_square,
    angle_of,
    nearest_rows,
    squares_from,
    unit_rays,
)
from explorer.geometry.normalisation import unit_box
from explorer.kernels import helper, kernel
from explorer.phrases import counted


def select(pool: Pool, n: int, context: Context) -> Decision:
    draft = Draft(pool, n)
    if not len(draft.contested):
        return draft.finish(RULE.name, {})
    settled = len(draft.in_play) - len(draft.contested)
    rows = np.append(np.sort(draft.in_play[:settled]), draft.contested)
    box = unit_box(pool.F[rows])
    points = box.apply(pool.F[rows])
    sums, lengths = points.sum(axis=1), np.linalg.norm(points, axis=1, keepdims=True)
    # A further coordinate puts a point on the origin at a right angle to all others.
    rays = np.hstack([points / np.where(lengths > 0, lengths, 1), lengths == 0])
    draft.note("sum", rows, sums)
    draft.reason[draft.contested] = Reason.CROWDED_OUT
    chosen = np.arange(len(rows)) < settled
    seeds = [] if settled else _seed(draft, rows, sums, n)
    chosen[seeds] = True

    limit = np.pi / 2 / (n + 1)
    events, angles, nearest, squares = _rounds(np.array(rays.T, order="C"), sums, chosen, n, limit)
    waiting = rows[~chosen]
    draft.score[waiting] = np.degrees(angle_of(np.sqrt(squares[~chosen])))
    draft.rival[waiting] = pool.ids[rows[nearest[~chosen]]]
    _record(draft, rows[events[:, :2]], events[:, 2] > 0, angles, len(seeds))
    swaps = pool.ids[rows[events[events[:, 2] > 0, :2]]]
    model = {"ideal": box.ideal, "scale": box.scale, "limit": np.asarray(limit), "swaps": swaps}
    return draft.finish(RULE.name, model | {"swapped": np.asarray(len(swaps))})


def _seed(draft: Draft, rows: Ints, sums: Floats, n: int) -> list[int]:
    """The points nearest the axes, by their raw objectives, and the M best converged."""
    F = draft.pool.F[rows]
    on_axes = nearest_rows(np.eye(F.shape[1]), unit_rays(F))[0].tolist()
    seeds = list(dict.fromkeys([*on_axes, *sums.argsort(kind="stable")[: F.shape[1]].tolist()]))[:n]
    reasons = [Reason.EXTREME_POINT if seed in on_axes else Reason.NEAR_IDEAL for seed in seeds]
    draft.reason[rows[seeds]], draft.order[rows[seeds]] = reasons, np.arange(len(seeds))
    return seeds


def _record(draft: Draft, pairs: Ints, swaps: Bools, angles: Floats, seeds: int) -> None:
    """The last event in a point's history gives its reason."""
    ids, events = draft.pool.ids, zip(pairs.tolist(), swaps, np.degrees(angles), strict=True)
    for turn, ((row, other), swap, angle) in enumerate(events, start=seeds):
        reason = Reason.REPLACED_A_NEIGHBOUR if swap else Reason.WELL_SPREAD
        draft.reason[row], draft.order[row] = reason.value, turn
        draft.score[row], draft.rival[row] = angle, ids[other]
        if swap:
            draft.reason[other], draft.order[other] = Reason.REPLACED_BY_A_NEIGHBOUR.value, -1
            draft.score[other], draft.rival[other] = angle, ids[row]


@kernel
def _rounds(
    columns: Floats, sums: Floats, chosen: Bools, n: int, limit: float
) -> tuple[Ints, Floats, Ints, Floats]:
    """Widest angle first, then worse elimination. `chosen` is kept up to date.

    Return the events as (entering row, its nearest, whether it replaced that), their angles, and
    in the end each waiting row's nearest chosen one and squared chord.
    """
    size, rounds = len(sums), n - chosen.sum()
    nearest, least, squares = np.zeros(size, np.int64), np.full(size, np.inf), np.empty(size)
    events, angles, count = np.empty((2 * rounds, 3), np.int64), np.empty(2 * rounds), 0
    for row in range(size):
        if chosen[row]:
            _meet(columns, row, nearest, least, squares)
    for _ in range(rounds):
        for swap, sign in enumerate((-1.0, 1.0)):
            row, best = -1, np.inf
            for other in range(size):
                if sign * least[other] < best and not chosen[other]:
                    row, best = other, sign * least[other]
            rival, angle = nearest[row], angle_from_square(least[row])
            if swap and not (angle < limit and sums[row] < sums[rival]):
                break
            events[count, 0], events[count, 1], events[count, 2] = row, rival, swap
            angles[count], chosen[row], count = angle, True, count + 1
            _meet(columns, row, nearest, least, squares)
            if swap:
                chosen[rival], least[:] = False, np.inf
                for other in range(size):
                    if chosen[other]:
                        _meet(columns, other, nearest, least, squares)
    return events[:count], angles[:count], nearest, least


@helper
def _meet(columns: Floats, row: int, nearest: Ints, least: Floats, squares: Floats) -> None:
    squares_from(columns, columns[:, row], squares)
    for other in range(len(least)):
        nearest[other] = row if squares[other] < least[other] else nearest[other]
        least[other] = min(least[other], squares[other])


def describe(decision: Decision, row: int) -> str:
    reason, rival, sums = decision.reason[row], int(decision.rival[row]), decision.parts["sum"]
    if reason == Reason.EXTREME_POINT:
        return "It makes the least angle with an axis, so the picking starts from it."
    if reason == Reason.NEAR_IDEAL:
        return (
            f"Its normalised objectives sum to {number(sums[row])}, one of the least sums, so the "
            "picking starts from it."
        )
    gap = f"{number(decision.score[row])}° from #{rival}"
    if reason == Reason.WELL_SPREAD:
        return f"It was pick {decision.order[row] + 1}, with the widest angle left: {gap}."
    if reason == Reason.CROWDED_OUT:
        picks = decision.score[decision.reason == Reason.WELL_SPREAD]
        bar = f"; the narrowest pick had {number(picks.min())}°" if len(picks) else ""
        return f"It lies only {gap}, the nearest survivor{bar}."
    outcome = "it took that one's place" if decision.survived[row] else "it lost its place"
    limit, rivals = degrees(float(decision.model["limit"])), sums[decision.ids == rival][0]
    return (
        f"It lies {gap}, inside the limit of {limit}. Its normalised "
        f"objectives sum to {number(sums[row], rivals)} against {number(rivals, sums[row])}, "
        f"so {outcome}."
    )


def summarise(decision: Decision) -> str:
    if "swaps" not in (model := decision.model):
        return ""
    swaps, limit = counted(len(model["swaps"]), "swap"), degrees(float(model["limit"]))
    return f"{swaps} of neighbours within {limit}."


class _Loop(Generational):
    def mates(self, count: int) -> Ints:
        return self.variation.draw(count, len(self.population.ids))


_SWAPS = "Any survivor can lose its place to a near neighbour with a smaller sum of objectives."
RULE = Rule(
    "vaea",
    "VaEA",
    select,
    describe,
    "angle in degrees",
    score_chooses_parents=False,
    by_design={
        "kept-dominated": _SWAPS,
        "lost-best": "It protects the points nearest the axes, not the best in each objective.",
        **dict.fromkeys(
            ("scale-dependent", "shift-dependent"),
            "It finds the points nearest the axes in the raw objectives.",
        ),
        "kept-copies": "It does not look for copies.",
    },
    summarise=summarise,
    tracked={"Swaps": "swapped"},
)

VAEA = AlgorithmEntry(
    name=RULE.name,
    title=RULE.title,
    description="Picks the widest angle again and again, and swaps in better converged neighbours.",
    citation="Xiang, Zhou, Li and Chen, IEEE TEVC 2017",
    start=partial(_Loop, RULE),
    rules=(RULE,),
    parameters=OWN_VARIATION,
    family=ANGLES,
)
