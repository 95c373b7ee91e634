"""MOEA/D (Zhang and Li 2007), steady-state: a child's parents are those of its own moment.

Subproblems take their turns in order, as in the paper, but one waits while an earlier child could
still replace its parents. Several children in a row then cannot touch each other's parents, so
they are evaluated in one call, with the result of one after the other.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from explorer.algorithms.baselines.moead import RULE, chosen_scalarisation, scalarisation_in
from explorer.algorithms.decision import Decision, Pool
from explorer.algorithms.generational import Members
from explorer.algorithms.interface import Context, Outcome, Rule, Setup
from explorer.algorithms.reasons import Reason
from explorer.algorithms.solutions import Offspring, Solutions
from explorer.algorithms.variation import Variation
from explorer.arrays import Bools, Floats, Ints, NamedArrays
from explorer.geometry.directions import uniform_directions
from explorer.geometry.dominance import pareto_ranks
from explorer.geometry.scalarising import PENALTY, Scalarisation
from explorer.kernels import helper, kernel

_REASON, _SUBPROBLEM, _TURN, _RIVAL = range(4)


class _Contest(NamedTuple):
    """One generation. Rows are the distinct parents, and then a child for each turn.

    Attributes:
        holders: the row that holds each subproblem.
        fates, values: for each row the columns _REASON to _RIVAL; its value and its rival's.
    """

    F: Floats
    violation: Floats
    directions: Floats
    neighbourhoods: Ints
    ideal: Floats
    holders: Ints
    targets: Ints
    fates: Ints
    values: Floats
    scalarisation: int

    @classmethod
    def of(cls, pool: Pool, memory: NamedArrays, targets: Ints) -> "_Contest":
        parents = pool.ids[: len(pool) - len(targets)]
        order = parents.argsort()
        holders = order[parents.searchsorted(memory["holders_before"], sorter=order)]
        given = [memory[name] for name in ("directions", "neighbourhoods", "ideal_before")]
        blank = np.full((4, len(pool)), -1), np.full((2, len(pool)), np.nan)
        copies = (np.array(each, order="C") for each in (pool.F, pool.violation, *given))
        kind = scalarisation_in(memory).value
        return cls(*copies, holders, targets.astype(np.int32), *blank, kind)  # type: ignore[call-arg,arg-type]

    def decision(self, pool: Pool, memory: NamedArrays) -> Decision:
        _close(self)
        reason, subproblem, turn, rival = self.fates
        model = {**memory, "ideal": self.ideal, "holders": pool.ids[self.holders]}
        rank, rivals = (
            pareto_ranks(pool.F, pool.violation),
            np.where(rival < 0, -1, pool.ids[rival]),
        )
        columns = rank, self.values[0], turn.astype(np.int32), rivals, reason.astype(np.uint8)
        parts = {"subproblem": subproblem.astype(np.int32), "rival_score": self.values[1]}
        return Decision(RULE.name, pool.ids, *columns, parts, model | {"targets": self.targets})


def select(pool: Pool, n: int, context: Context) -> Decision:
    """Make a recorded generation's replacements again."""
    contest = _Contest.of(pool, context.memory, context.memory["targets"])
    _offer(contest, 0, len(contest.targets))
    return contest.decision(pool, context.memory)


class SteadyState:
    def __init__(self, rule: Rule, setup: Setup) -> None:
        self.rng, self._local = np.random.default_rng(setup.seed), setup.parameters["p_neighbour"]
        self._variation = Variation(setup.problem, setup.parameters, self.rng)
        self._directions = uniform_directions(setup.pop_size, setup.problem.n_obj)
        squares = (self._directions**2).sum(axis=1)
        apart = (squares[:, None] + squares - 2 * self._directions @ self._directions.T).round(12)
        nearest = apart.argsort(axis=1, kind="stable")[:, : int(setup.parameters["neighbours"])]
        self._neighbourhoods = np.ascontiguousarray(nearest)
        self._scalarisation = chosen_scalarisation(setup.parameters)
        self._contest: _Contest | None = None
        self._batches: list[tuple[int, int]] = []

    def ask(self) -> Offspring:
        if self._contest is None:
            return self._variation.sample(len(self._directions))
        start, end = self._batches[-1]
        pairs = self._contest.holders.take(self._mates[start:end])
        children = self._variation.children(self._seen.X, pairs)[::2]
        return Offspring(children, self._seen.ids.take(pairs))

    def tell(self, born: Solutions, tolerance: float) -> Outcome | None:
        if self._contest is None:
            self._seen = Members.of(born)
            ideal = born.F[np.isfinite(born.violation)].min(axis=0, initial=np.inf)
            self._memory = self._memory_of(born.ids, ideal)
            self._contest = _Contest.of(self._seen.pool(0, tolerance), self._memory, born.ids[:0])
        else:
            self._take_in(self._contest, born, tolerance, *self._batches.pop())
            if self._batches:
                return None
        contest = self._contest
        pool = self._seen.pool(born.ids[-1] + 1 - len(self._directions), tolerance)
        decision = contest.decision(pool, self._memory)
        self._prepare_generation(contest, born.ids[-1] + 1)
        return Outcome(decision.model["holders"], decision)

    def _take_in(
        self, contest: _Contest, born: Solutions, tolerance: float, start: int, end: int
    ) -> None:
        seen, parents = self._seen, len(contest.F) - len(contest.targets)
        rows = slice(parents + start, parents + end)
        seen.X[rows], seen.F[rows], seen.violation[rows] = born.X, born.F, born.violation
        contest.violation[:] = seen.pool(0, tolerance).violation if tolerance else seen.violation
        _offer(contest, start, end)

    def _memory_of(self, holders: Ints, ideal: Floats) -> NamedArrays:
        lattice = {"directions": self._directions, "neighbourhoods": self._neighbourhoods}
        return {**lattice, "holders_before": holders, "ideal_before": ideal, **self._scalarisation}

    def _prepare_generation(self, past: _Contest, first_id: int) -> None:
        count, random = len(self._directions), self.rng.random
        mates = _draw_mates(self._neighbourhoods, random(count) < self._local, random((count, 2)))
        targets, ends = _schedule(np.arange(count), mates, self._neighbourhoods)
        self._mates, stops = mates[targets], [0, *ends.tolist()]
        self._batches = list(pairwise(stops))[::-1]
        self._memory = self._memory_of(self._seen.ids[past.holders], past.ideal)
        # The children's rows hold any numbers until those are born.
        self._seen = seen = self._seen.rows(np.concatenate([np.unique(past.holders), past.holders]))
        seen.ids[-count:] = np.arange(first_id, first_id + count)
        contest = _Contest.of(seen.pool(first_id, 0.0), self._memory, targets)
        self._contest = contest._replace(F=seen.F)


@kernel
def _draw_mates(neighbourhoods: Ints, local: Bools, uniforms: Floats) -> Ints:
    """Two different subproblems for each, from its neighbourhood or else from all."""
    mates = np.empty((len(local), 2), np.int64)
    for k in range(len(local)):
        among = neighbourhoods.shape[1] if local[k] else len(local)
        one, other = int(uniforms[k, 0] * among), int(uniforms[k, 1] * (among - 1))
        other += other >= one
        mates[k, 0] = neighbourhoods[k, one] if local[k] else one
        mates[k, 1] = neighbourhoods[k, other] if local[k] else other
    return mates


@kernel
def _schedule(waiting: Ints, mates: Ints, neighbourhoods: Ints) -> tuple[Ints, Ints]:
    """The order of turns, and where each batch ends. No child can oust a batch-mate's parents."""
    targets, ends = np.empty(len(waiting), np.int64), np.empty(len(waiting), np.int64)
    at_stake, done, batches = np.full(len(waiting), -1), 0, 0
    while done < len(targets):
        left = 0
        for k in range(len(targets) - done):
            target = waiting[k]
            if max(at_stake[mates[target, 0]], at_stake[mates[target, 1]]) == batches:
                waiting[left], left = target, left + 1
            else:
                targets[done], done = target, done + 1
                for near in neighbourhoods[target]:
                    at_stake[near] = batches
        ends[batches], batches = done, batches + 1
    return targets, ends[:batches]


@kernel
def _offer(contest: _Contest, start: int, end: int) -> None:
    """Each child replaces the neighbours that it improves on. Less violation wins first."""
    F, violation, directions, neighbourhoods, ideal, holders, targets, fates, values, kind = contest
    for turn in range(start, end):
        child = len(F) - len(targets) + turn
        for j in range(len(ideal) if violation[child] < np.inf else 0):
            ideal[j] = min(ideal[j], F[child, j])
        closest = np.inf
        for k in neighbourhoods[targets[turn]]:
            holder = holders[k]
            held = np.nan if violation[holder] else _value(kind, F, holder, directions, k, ideal)
            offered = np.nan if violation[child] else _value(kind, F, child, directions, k, ideal)
            level = violation[child] == violation[holder]
            if offered < held if level else violation[child] < violation[holder]:
                holders[k], closest = child, -np.inf
                loser, winner, reason = holder, child, Reason.REPLACED_IN_ITS_SUBPROBLEM.value
            else:
                gap = offered - held if level and offered == offered else 0.0 if level else 1e300
                if gap >= closest:
                    continue
                closest, held, offered = gap, offered, held
                loser, winner, reason = child, holder, Reason.IMPROVED_NO_SUBPROBLEM.value
            fates[_REASON, loser], fates[_SUBPROBLEM, loser] = reason, k
            fates[_TURN, loser], fates[_RIVAL, loser] = turn, winner
            values[0, loser], values[1, loser] = held, offered


@kernel
def _close(contest: _Contest) -> None:
    F, violation, directions, _, ideal, holders, _, fates, values, kind = contest
    for row in range(len(F)):
        if violation[row]:
            fates[_REASON, row] = Reason.INFEASIBLE.value
    for k in range(len(holders) - 1, -1, -1):
        row = holders[k]
        fates[_REASON, row], fates[_SUBPROBLEM, row] = Reason.HOLDS_A_SUBPROBLEM.value, k
        fates[_TURN, row] = fates[_RIVAL, row] = -1
        values[0, row] = np.nan if violation[row] else _value(kind, F, row, directions, k, ideal)
        values[1, row] = np.nan


@helper
def _value(kind: int, F: Floats, row: int, directions: Floats, k: int, ideal: Floats) -> float:
    """`scalarised`, for one point and one subproblem."""
    total = along = length = square = largest = 0.0
    for j in range(len(ideal)):
        total += F[row, j] * directions[k, j]
        share = (F[row, j] - ideal[j]) * directions[k, j]
        along, largest, length = along + share, max(largest, share), length + directions[k, j] ** 2
    if kind != Scalarisation.PBI.value:
        return largest if kind == Scalarisation.TCHEBYCHEFF.value else total
    for j in range(len(ideal)):
        square += (F[row, j] - ideal[j] - along / length * directions[k, j]) ** 2
    return along / np.sqrt(length) + PENALTY * np.sqrt(square)
