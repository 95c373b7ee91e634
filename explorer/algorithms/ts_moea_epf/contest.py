"""The selection of stage two: one child comes in and one solution goes, in O(N) (Algorithm 5)."""

from typing import NamedTuple

import numpy as np

from explorer.algorithms.reasons import Reason
from explorer.algorithms.ts_moea_epf.epsilon import epsilon_dominates, epsilon_dominator, with_cells
from explorer.algorithms.ts_moea_epf.extremes import find_extremes
from explorer.algorithms.ts_moea_epf.ranking import normalised
from explorer.arrays import Bools, Floats, Ints
from explorer.geometry.diversity.neighbours import Neighbours, closest_pair, enter, leave
from explorer.geometry.neural_front import project_rows
from explorer.kernels import helper, kernel

MARGIN = 1.1  # Eq. 22 measures from this multiple of the surface
CONVERGENCE, SCALED_CONVERGENCE, SCALED_DIVERSITY, FITNESS, RIVAL_FITNESS = range(5)


class SelectionState(NamedTuple):
    """A row for each parent and child of a generation. A removed row keeps its last figures.

    Attributes:
        rank: the ε-front of a feasible row.
        figures: the columns CONVERGENCE to RIVAL_FITNESS.
        rival: a row, or -1.
    """

    keys: Floats
    points: Floats
    violation: Floats
    alive: Bools
    rank: Ints
    figures: Floats
    reason: Ints
    rival: Ints


class ContestFrame(NamedTuple):
    """The normalisation, the cells of ε-dominance, the network, and the weights of Eq. 24."""

    ideal: Floats
    scale: Floats
    widths: Floats
    layers: Ints
    weights: Floats
    c_cov: float
    c_div: float


@kernel
def admit(
    state: SelectionState,
    table: Neighbours,
    frame: ContestFrame,
    F: Floats,
    violation: Floats,
    first: int,
) -> None:
    """Bring in solutions as the rows from `first`."""
    points, keys = normalised(F, frame.ideal, frame.scale), with_cells(F, frame.widths)
    projections = project_rows(points, frame.layers, frame.weights)
    for k in range(len(F)):
        state.violation[first + k] = violation[k]
        for j in range(F.shape[1]):
            state.points[first + k, j] = points[k, j]
            table.columns[j, first + k] = projections[k, j]
        for j in range(keys.shape[1]):
            state.keys[first + k, j] = keys[k, j]
    for row in range(first, first + len(F)):
        state.alive[row] = True
        if state.violation[row] == 0:
            surface = own = 0.0
            for j in range(len(table.columns)):
                surface += MARGIN * abs(table.columns[j, row])
                own += state.points[row, j]
            state.figures[row, CONVERGENCE] = (surface - own) / surface  # Eq. 22
            _update_ranks(state.keys, state.rank, table.present, row)
            enter(table, row)


@helper
def _update_ranks(keys: Floats, rank: Ints, present: Bools, new: int) -> None:
    """Only what the newcomer pushes back a front, and what those push back, is looked at again."""
    rank[new] = 0
    for other in range(new):
        if present[other] and rank[other] >= rank[new] and epsilon_dominates(keys, other, new):
            rank[new] = rank[other] + 1
    moved, done, count = np.full(new + 1, new), 0, 1
    while done < count:
        row, done = moved[done], done + 1
        for other in range(new):
            if present[other] and rank[other] == rank[row] and epsilon_dominates(keys, row, other):
                rank[other] += 1
                moved[count], count = other, count + 1


@kernel
def remove_worst(state: SelectionState, table: Neighbours, c_cov: float, c_div: float) -> int:
    """Remove one solution, note why, and return its row. Ties go against the younger."""
    worst, most = -1, 0.0
    for row in range(len(state.alive)):
        if state.alive[row] and state.violation[row] > 0 and state.violation[row] >= most:
            worst, most = row, state.violation[row]
    if worst >= 0:
        state.reason[worst] = Reason.INFEASIBLE.value
    else:
        rows = np.nonzero(table.present)[0]
        judge(state.figures, table.gaps, rows, c_cov, c_div)
        worst = _from_last_front(state, rows)
        if worst < 0:
            worst = _from_closest_pair(state, table, rows)
        leave(table, worst)
    state.alive[worst] = False
    return worst


@helper
def _from_last_front(state: SelectionState, rows: Ints) -> int:
    """Lines 14 to 20, or -1 if there is only one front."""
    rank, figures, worst, size = state.rank, state.figures, rows[0], 0
    for row in rows:
        if rank[row] > rank[worst]:
            worst, size = row, 1
        elif rank[row] == rank[worst]:
            worst = row if figures[row, CONVERGENCE] <= figures[worst, CONVERGENCE] else worst
            size += 1
    if rank[worst] == 0:
        return -1
    state.rival[worst] = epsilon_dominator(state.keys, worst, rows)
    alone = size == 1
    state.reason[worst] = Reason.EPSILON_DOMINATED.value if alone else Reason.LEAST_CONVERGED.value
    return worst


@helper
def _from_closest_pair(state: SelectionState, table: Neighbours, rows: Ints) -> int:
    """Lines 22 to 30."""
    older, younger = closest_pair(table)
    older_extreme = younger_extreme = False
    for row in find_extremes(state.points, rows):
        older_extreme |= row == older
        younger_extreme |= row == younger
    fitness = state.figures[:, FITNESS]
    upset = not older_extreme and (younger_extreme or fitness[older] < fitness[younger])
    loser, winner = (older, younger) if upset else (younger, older)
    shielded = older_extreme or younger_extreme
    reason = Reason.BESIDE_AN_EXTREME_POINT.value if shielded else Reason.CROWDED_OUT.value
    state.reason[loser], state.rival[loser] = reason, winner
    state.figures[loser, RIVAL_FITNESS] = fitness[winner]
    return loser


@kernel
def judge(figures: Floats, gaps: Floats, rows: Ints, c_cov: float, c_div: float) -> None:
    """Eq. 23 to 26 for `rows`. With fewer than three of them, there is no diversity."""
    convergence, diversity = np.empty(len(rows)), np.zeros(len(rows))
    for k, row in enumerate(rows):
        convergence[k] = figures[row, CONVERGENCE]
        if len(rows) > 2:
            diversity[k] = gaps[row, 1]
    convergence, diversity = scaled(convergence, c_cov), scaled(diversity, c_div)
    for k, row in enumerate(rows):
        figures[row, SCALED_CONVERGENCE] = convergence[k]
        figures[row, SCALED_DIVERSITY] = diversity[k]
        figures[row, FITNESS] = convergence[k] + diversity[k]


@helper
def scaled(values: Floats, c: float) -> Floats:
    """Eq. 24: the largest becomes 1, and a positive mean at least c."""
    largest, mean = values.max(), values.sum() / len(values)
    # With no positive value Eq. 24 would reverse the order, so they are only shifted up.
    lift = shift_factor(largest, mean, c) * mean if largest > 0 else 1 - largest
    result = np.empty(len(values))
    divisor = largest + lift if largest > 0 else 1.0
    for k in range(len(values)):
        result[k] = (values[k] + lift) / divisor
    return result


@helper
def shift_factor(largest: float, mean: float, c: float) -> float:
    """S of Eq. 25, but never below 0."""
    if mean <= 0:
        return 0.0
    # Rounding makes the paper's own example 3.000000000000001, which must not become 4.
    return max(np.ceil((c * largest - mean) / (mean * (1 - c)) - 1e-9), 0.0)
