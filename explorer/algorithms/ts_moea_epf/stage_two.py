"""Stage two: children come one by one, and are judged by their projections on the neural front."""

from collections.abc import Mapping

import numpy as np

from explorer.algorithms.decision import Decision, Pool
from explorer.algorithms.interface import Context, Rule, Surface
from explorer.algorithms.reasons import Reason
from explorer.algorithms.solutions import NOBODY
from explorer.algorithms.ts_moea_epf import contest
from explorer.algorithms.ts_moea_epf.describe import BY_DESIGN, describe_stage_two
from explorer.algorithms.ts_moea_epf.epsilon import cell_widths
from explorer.algorithms.ts_moea_epf.extremes import find_extremes
from explorer.arrays import Floats, Ints, NamedArrays
from explorer.errors import InputError
from explorer.geometry.diversity.neighbours import nobody_among
from explorer.geometry.dominance import first_dominator, first_equal, pareto_ranks
from explorer.geometry.models.base import Model
from explorer.geometry.neural_front import NeuralFront
from explorer.geometry.normalisation import plain_frame


class Round:
    """One generation's removals, live or in a replay. Rows are the parents, then the children.

    `memory` holds the network, and the `ideal` and `scale` that it was trained in.
    """

    def __init__(
        self,
        F: Floats,
        violation: Floats,
        children: int,
        parameters: Mapping[str, float],
        memory: NamedArrays,
    ) -> None:
        front = NeuralFront.recorded_in(memory)
        if front is None or {front.layers[0], len(memory["ideal"]), len(memory["scale"])} != {
            F.shape[1]
        }:
            raise InputError(f"{RULE.title} needs {RULE.needs}. Use a pool of that stage.")
        self._memory = memory
        balance = float(parameters["c_cov"]), float(parameters["c_div"])
        feasible, size, n_obj = F[violation == 0], len(F) + children, F.shape[1]
        widths = np.zeros(n_obj)
        if len(feasible):
            widths = cell_widths(feasible, memory["ideal"], parameters["epsilon"])
        given = memory["ideal"], memory["scale"], widths, front.layers, front.weights
        self._frame = contest.ContestFrame(*map(np.array, given), *balance)  # type: ignore[call-arg,arg-type]
        self._table = nobody_among(np.zeros((size, n_obj)))
        self._state = contest.SelectionState(
            keys=np.zeros((size, 2 * n_obj)),
            points=np.zeros((size, n_obj)),
            violation=np.zeros(size),
            alive=np.zeros(size, bool),
            rank=np.zeros(size, np.int32),
            figures=np.full((size, contest.RIVAL_FITNESS + 1), np.nan),
            reason=np.full(size, Reason.NEVER_THE_WORST, np.uint8),
            rival=np.full(size, NOBODY),
        )
        self._removed: list[int] = []
        contest.admit(self._state, self._table, self._frame, *_for_kernel(F, violation), 0)
        self.admitted = len(F)

    def offer(self, F: Floats, violation: Floats) -> None:
        """Take in one child, given as a row, and remove the worst of all."""
        state, table, frame = self._state, self._table, self._frame
        contest.admit(state, table, frame, *_for_kernel(F, violation), self.admitted)
        self._removed.append(contest.remove_worst(state, table, frame.c_cov, frame.c_div))
        self.admitted += 1

    def standings(self) -> tuple[Ints, Ints, Floats]:
        """The rows alive, their fronts (one last front for the infeasible), and violations."""
        rows = self._state.alive.nonzero()[0]
        violation = self._state.violation[rows]
        return rows, np.where(violation > 0, len(rows), self._state.rank[rows]), violation

    def decision(self, pool: Pool) -> Decision:
        """A removed row has the figures of its removal, a survivor those of the round's end."""
        state, table, frame = self._state, self._table, self._frame
        rows, infeasible = np.flatnonzero(table.present), pool.violation > 0
        if len(rows):
            contest.judge(state.figures, table.gaps, rows, frame.c_cov, frame.c_div)
        extremes = find_extremes(state.points, rows)
        state.reason[extremes] = Reason.EXTREME_POINT
        state.reason[infeasible & state.alive] = Reason.LEAST_VIOLATION
        behind = pareto_ranks(pool.F[infeasible], pool.violation[infeasible])
        state.rank[infeasible] = state.rank[~infeasible].max(initial=-1) + 1 + behind
        order = np.full(len(pool), -1, np.int32)
        order[self._removed] = np.arange(len(self._removed))
        self._sharpen_reasons(pool, rows, order)

        model = {**self._memory, "extremes": pool.ids[extremes], "cell_widths": frame.widths}
        score, rival = state.figures[:, contest.FITNESS], _ids_of(pool, state.rival)
        columns = state.rank, score, order, rival, state.reason
        return Decision(RULE.name, pool.ids, *columns, self._parts(pool), model)

    def _sharpen_reasons(self, pool: Pool, survivors: Ints, order: Ints) -> None:
        """Name plain dominance and plain copies where they explain a removal just as well."""
        reason, rival, F = self._state.reason, self._state.rival, np.array(pool.F, order="C")
        joined = np.arange(len(pool)) - (len(pool) - len(self._removed))
        left = np.where(order >= 0, order, len(pool))
        for row in np.flatnonzero(reason == Reason.EPSILON_DOMINATED.value).tolist():
            witnesses = (joined <= order[row]) & (left > order[row]) & (pool.violation == 0)
            if (dominator := first_dominator(F, row, witnesses.nonzero()[0])) >= 0:
                reason[row], rival[row] = Reason.DOMINATED, dominator
        for row in np.flatnonzero((order >= 0) & (self._table.gaps[:, 0] == 0)).tolist():
            if (twin := first_equal(F, row, survivors)) >= 0:
                reason[row], rival[row] = Reason.DUPLICATE, twin

    def _parts(self, pool: Pool) -> NamedArrays:
        figures, table = self._state.figures, self._table
        gaps = np.where(table.nearest >= 0, table.gaps, np.nan)
        return {
            "convergence": figures[:, contest.CONVERGENCE],
            "scaled_convergence": figures[:, contest.SCALED_CONVERGENCE],
            "scaled_diversity": figures[:, contest.SCALED_DIVERSITY],
            "rival_score": figures[:, contest.RIVAL_FITNESS],
            "neighbour_1": _ids_of(pool, table.nearest[:, 0]),
            "distance_1": gaps[:, 0],
            "neighbour_2": _ids_of(pool, table.nearest[:, 1]),
            "distance_2": gaps[:, 1],
        }


def _for_kernel(F: Floats, violation: Floats) -> tuple[Floats, Floats]:
    """One kind of array, so that it compiles once."""
    return np.array(F, dtype=float, order="C"), np.array(violation)


def _ids_of(pool: Pool, rows: Ints) -> Ints:
    return np.where(rows >= 0, pool.ids[rows], NOBODY).astype(np.int32)


def select(pool: Pool, n: int, context: Context) -> Decision:
    """The first n rows are the population. The others are offered to it in their order."""
    F, violation, children = pool.F, pool.violation, range(n, len(pool))
    round_ = Round(F[:n], violation[:n], len(children), context.parameters, context.memory)
    for row in children:
        round_.offer(F[row : row + 1], violation[row : row + 1])
    return round_.decision(pool)


def surface(model: NamedArrays) -> Surface | None:
    if (network := NeuralFront.recorded_in(model)) is None:
        return None
    says = "gaps are measured between projections onto a network's surface"
    frame = plain_frame(model["ideal"], model["scale"])
    return Surface("Neural front", frame, Model(says, network.project, network.covers))


RULE = Rule(
    "ts-moea-epf/2",
    "TS-MOEA-EPF, stage two",
    select,
    describe_stage_two,
    "fitness",
    "removals",
    needs="the neural front that it fitted at its switch of stages",
    by_fronts=False,
    by_design=BY_DESIGN,
    surface=surface,
)
