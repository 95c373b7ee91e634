"""What GFM-MOEA and LMPFE share: removing the worst by convergence and by crowded projections."""

import numpy as np

from explorer.algorithms.decision import Decision, Draft
from explorer.algorithms.reasons import Reason
from explorer.algorithms.wording import number
from explorer.arrays import Bools, Floats, Ints
from explorer.geometry.diversity.neighbours import Neighbours, enter_all, leave
from explorer.geometry.normalisation import nearest_to_axes
from explorer.kernels import helper, kernel
from explorer.parameters import Parameter

SECOND_NEIGHBOUR = 0.1
REFIT_SHARE = Parameter(
    "refit_share", "Share of the run between fits", 0.1, 0, 1, "With 0, every generation."
)
BY_DESIGN = {
    "lost-best": "It protects the points nearest the axes, not the best in each objective.",
    "kept-copies": "Copies are only crowded, and a good convergence can outweigh that.",
}


def thin(
    draft: Draft, rows: Ints, table: Neighbours, convergence: Floats, weight: float, axes: Floats
) -> Ints:
    """Settle the contested front, and return the ids of the extreme points, by axis.

    `rows` are those in play, in the pool's order, and the other arrays follow them. `table` holds
    their projections, and the extreme points are those nearest the axes in `axes`.
    """
    eligible = np.flatnonzero((draft.rank[rows] == 0) & axes.any(axis=1))
    extremes = eligible[nearest_to_axes(axes[eligible])] if len(eligible) else eligible
    removable = np.isin(rows, draft.contested)
    count = len(draft.contested) - draft.places if len(draft.contested) else 0
    protected = list(dict.fromkeys(extremes.tolist()))[: len(rows) - count]
    removable[protected] = False
    enter_all(table)
    removed = _remove(table, convergence, weight, removable, count)
    gaps = np.where(table.nearest >= 0, table.gaps, 0.0)
    crowding = gaps[:, 0] + SECOND_NEIGHBOUR * gaps[:, 1]
    draft.score[rows] = weight * convergence + (1 - weight) * crowding
    draft.note("convergence", rows, convergence)
    draft.note("crowding", rows, crowding)
    draft.note_neighbours(rows, table.nearest, gaps)
    draft.reason[draft.contested], draft.reason[rows[removed]] = (
        Reason.NEVER_THE_WORST,
        Reason.LOWEST_SCORE,
    )
    draft.reason[rows[protected]], draft.order[rows[removed]] = (
        Reason.EXTREME_POINT,
        np.arange(count),
    )
    return draft.pool.ids[rows[extremes]]


@kernel
def _remove(
    table: Neighbours, convergence: Floats, weight: float, removable: Bools, count: int
) -> Ints:
    removed, gaps = np.empty(count, np.int64), table.gaps
    for turn in range(count):
        worst, least = -1, np.inf
        for row in range(len(removable)):
            crowding = _finite(gaps[row, 0]) + SECOND_NEIGHBOUR * _finite(gaps[row, 1])
            score = weight * convergence[row] + (1 - weight) * crowding
            if (score < least or worst < 0) and removable[row]:
                worst, least = row, score
        removed[turn], removable[worst] = worst, False
        leave(table, worst)
    return removed


@helper
def _finite(gap: float) -> float:
    return gap if gap < np.inf else 0.0


def describe(decision: Decision, row: int) -> str:
    parts, weight = decision.parts, float(decision.model["weight"])
    if decision.reason[row] == Reason.EXTREME_POINT:
        return "It is the point of the first front nearest an axis, and those are never removed."
    near = " and ".join(
        f"{number(parts[f'distance_{k}'][row])} from that of #{parts[f'neighbour_{k}'][row]}"
        for k in (1, 2)
        if parts[f"neighbour_{k}"][row] >= 0
    )
    convergence, turn = parts["convergence"][row], decision.order[row]
    surface = (
        f"the surface of region {parts['region'][row] + 1}" if "region" in parts else "the surface"
    )
    own = (
        f"Its projection is {near or 'alone'}, and it lies {number(abs(convergence))} "
        f"{'beyond' if convergence < 0 else 'inside'} {surface}. It scores {weight:.2g} × "
        f"{number(convergence)} + {1 - weight:.2g} × {number(parts['crowding'][row])} = "
        f"{number(decision.score[row])}"
    )
    if turn >= 0:
        return f"It was removal {turn + 1}. {own}, then the lowest."
    if decision.reason[row] == Reason.NEVER_THE_WORST:
        return (
            f"{own}; the last one removed scored {number(decision.score[decision.order.argmax()])}."
        )
    return f"{own}."
