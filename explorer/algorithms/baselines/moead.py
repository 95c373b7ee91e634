"""MOEA/D (Zhang and Li 2007): each child replaces the neighbours whose subproblems it improves.

pymoo's version refuses constraints. Here less violation wins first, as in Jain and Deb 2014.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from pymoo.algorithms.moo.moead import MOEAD
from pymoo.decomposition.pbi import PBI
from pymoo.decomposition.tchebicheff import Tchebicheff
from pymoo.decomposition.weighted_sum import WeightedSum

from explorer.algorithms.baselines.harness import drive, operators
from explorer.algorithms.decision import Decision, Pool
from explorer.algorithms.drawing import Contour, Ray, Shape, mark
from explorer.algorithms.driver import ids_of, pool_of
from explorer.algorithms.interface import (
    BASELINES,
    PYMOO,
    AlgorithmEntry,
    Context,
    Optimiser,
    Rule,
    Setup,
)
from explorer.algorithms.reasons import Reason
from explorer.algorithms.solutions import NOBODY
from explorer.algorithms.variation import variation_parameters
from explorer.algorithms.wording import told_apart
from explorer.arrays import Bools, Floats, Ints, NamedArrays
from explorer.geometry.directions import one_for_each_direction, uniform_directions
from explorer.geometry.dominance import pareto_ranks
from explorer.geometry.scalarising import Scalarisation, search_direction
from explorer.parameters import Parameter

SCALARISATION = Parameter(
    "scalarisation",
    "Scalarisation",
    None,
    0,
    len(Scalarisation) - 1,
    "Left empty, it is Tchebycheff for two objectives and PBI for more.",
    whole=True,
    choices=tuple(kind.word for kind in Scalarisation),
)


def chosen_scalarisation(parameters: Mapping[str, float]) -> NamedArrays:
    """What a decision's model notes of it: nothing, unless one was chosen."""
    name = SCALARISATION.name
    return {name: np.asarray(int(parameters[name]))} if name in parameters else {}


def scalarisation_in(model: NamedArrays) -> Scalarisation:
    usual = Scalarisation.TCHEBYCHEFF if model["directions"].shape[1] == 2 else Scalarisation.PBI
    return Scalarisation(int(model.get(SCALARISATION.name, usual)))


class _Fate(NamedTuple):
    reason: Reason
    subproblem: int
    score: float
    order: int = -1
    rival: int = NOBODY
    rival_score: float = np.nan


class _Contest:
    """One generation's replacements, made one child at a time, live or in a replay.

    `memory` holds the directions, their neighbourhoods, the id that holds each at the start,
    the ideal point at the start, and any chosen scalarisation.
    """

    def __init__(self, memory: NamedArrays, start: Pool) -> None:
        self._memory = memory
        self.ideal, self._holders = memory["ideal_before"], memory["holders_before"].copy()
        row_of = {solution: row for row, solution in enumerate(start.ids.tolist())}
        rows = [row_of[solution] for solution in self._holders.tolist()]
        self._F, self._violation = start.F[rows], start.violation[rows]
        self._scalarise = (WeightedSum, Tchebicheff, PBI)[scalarisation_in(memory)]()
        self._fates: dict[int, _Fate] = {}
        self._targets: list[int] = []

    def offer(self, target: int, child: int, f: Floats, violation: float) -> Ints:
        """Offer a child to the neighbourhood of subproblem `target`; return those that it wins."""
        if np.isfinite(violation):
            self.ideal = np.minimum(self.ideal, f)
        near = self._memory["neighbourhoods"][target]
        held = self._values(self._F[near], self._violation[near], near)
        offered = self._values(np.tile(f, (len(near), 1)), np.full(len(near), violation), near)
        level = self._violation[near] == violation
        wins: Bools = np.where(level, offered < held, violation < self._violation[near])
        turn, holders = len(self._targets), self._holders[near].tolist()
        for k in np.flatnonzero(wins).tolist():
            lost = Reason.REPLACED_IN_ITS_SUBPROBLEM
            self._fates[holders[k]] = _Fate(lost, near[k], held[k], turn, child, offered[k])
        if not wins.any():
            k = int(np.where(level, np.nan_to_num(offered - held), np.inf).argmin())
            lost = Reason.IMPROVED_NO_SUBPROBLEM
            self._fates[child] = _Fate(lost, near[k], offered[k], turn, holders[k], held[k])
        won = near[wins]
        self._holders[won], self._F[won], self._violation[won] = child, f, violation
        self._targets.append(target)
        return won

    def _values(self, F: Floats, violation: Floats, subproblems: Ints) -> Floats:
        """Scalarised values; NaN for an infeasible solution, whose violation decides instead."""
        values, feasible = np.full(len(F), np.nan), violation == 0
        if feasible.any():
            weights = self._memory["directions"][subproblems[feasible]]
            values[feasible] = self._scalarise.do(
                F[feasible], weights, _type="one_to_one", ideal_point=self.ideal
            )
        return values

    def decision(self, pool: Pool) -> Decision:
        values = self._values(self._F, self._violation, np.arange(len(self._F)))
        for subproblem, holder in reversed(list(enumerate(self._holders.tolist()))):
            self._fates[holder] = _Fate(Reason.HOLDS_A_SUBPROBLEM, subproblem, values[subproblem])
        fates = (self._fates[solution] for solution in pool.ids.tolist())
        reason, subproblem, score, order, rival, rival_score = map(
            np.array, zip(*fates, strict=True)
        )
        reason[(pool.violation > 0) & ~np.isin(pool.ids, self._holders)] = Reason.INFEASIBLE
        model = {
            **self._memory,
            "ideal": self.ideal,
            "holders": self._holders,
            "targets": np.array(self._targets, dtype=np.int32),
        }
        parts = {"subproblem": subproblem, "rival_score": rival_score}
        rank = pareto_ranks(pool.F, pool.violation)
        columns = rank, score, order, rival, reason.astype(np.uint8)
        return Decision(RULE.name, pool.ids, *columns, parts, model)


class _Turns:
    """A generation's subproblems in random order. pymoo's generator cannot be pickled."""

    def __init__(self, algorithm: "_RecordedMOEAD") -> None:
        self._algorithm = algorithm
        self._waiting = algorithm.random_state.permutation(len(algorithm.pop)).tolist()

    def send(self, child: Any) -> Any:
        """Take the evaluated child of one subproblem, and give that of the next."""
        own = self._algorithm
        if child is not None:
            own._replace(self._waiting.pop(0), child)
        if not self._waiting:
            raise StopIteration
        near, given = [own.neighbors[self._waiting[0]]], {"random_state": own.random_state}
        parents = own.selection.do(own.problem, own.pop, 1, 2, neighbors=near, **given)
        children = own.mating.do(
            own.problem, own.pop, 1, parents=parents, n_max_iterations=1, **given
        )
        return own.random_state.choice(children)


class _RecordedMOEAD(MOEAD):
    _contest: _Contest | None = None

    def __init__(self, directions: Floats, scalarisation: NamedArrays, **options: Any) -> None:
        super().__init__(directions, **options)
        self._scalarisation = scalarisation

    def _initialize_advance(self, infills: Any = None, **options: Any) -> None:
        pool = pool_of(self.pop)
        valid = pool.F[np.isfinite(pool.violation)]
        self.ideal = self._ideal_so_far = valid.min(axis=0, initial=np.inf)

    def _next(self) -> "_Turns":
        return _Turns(self)

    def _open_contest(self) -> _Contest:
        if self._contest is None:
            memory = {
                "directions": self.ref_dirs,
                "neighbourhoods": self.neighbors,
                "holders_before": ids_of(self.pop),
                "ideal_before": self._ideal_so_far,
                **self._scalarisation,
            }
            self._contest = _Contest(memory, pool_of(self.pop))
        return self._contest

    def _replace(self, k: int, off: Any) -> None:
        child = pool_of([off])
        won = self._open_contest().offer(k, int(child.ids[0]), child.F[0], child.violation[0])
        self.pop[won] = off

    def record_decision(self, individuals: Any, population: Ints) -> Decision:
        contest, self._contest = self._open_contest(), None
        self._ideal_so_far = contest.ideal
        return contest.decision(pool_of(individuals))


def select(pool: Pool, n: int, context: Context) -> Decision:
    """Make a recorded generation's replacements again."""
    contest = _Contest(context.memory, pool)
    targets = context.memory["targets"].tolist()
    for target, row in zip(targets, range(len(pool) - len(targets), len(pool)), strict=True):
        contest.offer(target, int(pool.ids[row]), pool.F[row], pool.violation[row])
    return contest.decision(pool)


def describe(decision: Decision, row: int) -> str:
    subproblem, rival = decision.parts["subproblem"][row] + 1, decision.rival[row]
    own, other = told_apart(decision.score[row], decision.parts["rival_score"][row])
    if decision.survived[row]:
        held = int((decision.model["holders"] == decision.ids[row]).sum())
        others = f", and {held - 1} more" if held > 1 else ""
        return f"It holds subproblem {subproblem}, with a scalarised value of {own}{others}."
    if decision.reason[row] == Reason.IMPROVED_NO_SUBPROBLEM:
        return (
            f"It improved no subproblem in its neighbourhood. It came closest in subproblem "
            f"{subproblem}, with {own} against the {other} of #{rival} (lower is better)."
        )
    return (
        f"Child #{rival} took the last subproblem it held, number {subproblem}, with a scalarised "
        f"value of {other} against its {own} (lower is better)."
    )


def draw(pool: Pool, decision: Decision, row: int) -> list[Shape]:
    """Its subproblem's contours through the winner and the loser, from the ideal of that moment."""
    model, kind = decision.model, scalarisation_in(decision.model)
    weights, ideal = model["directions"][decision.parts["subproblem"][row]], model["ideal"]
    if not decision.survived[row]:
        born = np.arange(len(pool) - len(model["targets"]), len(pool))[: decision.order[row] + 1]
        valid = born[np.isfinite(pool.violation[born])]
        ideal = np.vstack([model["ideal_before"], pool.F[valid]]).min(axis=0)
    levels = {
        f"The winner's {kind.label} contour": decision.parts["rival_score"][row],
        f"Its {kind.label} contour": decision.score[row],
    }
    return [
        Ray("Its subproblem", ideal, search_direction(kind, weights)),
        *(Contour(name, kind, weights, ideal, x) for name, x in levels.items() if np.isfinite(x)),
        *mark(pool, decision, decision.rival[row]),
    ]


def _start(setup: Setup) -> Optimiser:
    algorithm = _RecordedMOEAD(
        uniform_directions(setup.pop_size, setup.problem.n_obj),
        chosen_scalarisation(setup.parameters),
        n_neighbors=int(setup.parameters["neighbours"]),
        prob_neighbor_mating=setup.parameters["p_neighbour"],
        **operators(setup),
    )
    return drive(algorithm, setup, algorithm.record_decision)


RULE = Rule(
    "moea/d",
    "MOEA/D",
    select,
    describe,
    "scalarised value",
    "removals",
    needs="to know which subproblem each parent held and each child was bred for",
    by_fronts=False,
    draw=draw,
    by_design={
        **dict.fromkeys(
            ("kept-dominated", "kept-infeasible", "lost-best"),
            "A child competes only within its neighbourhood, by one scalar value.",
        ),
        "kept-copies": "One solution may hold many subproblems.",
    },
)

MOEA_D = AlgorithmEntry(
    name=RULE.name,
    title=RULE.title,
    description="Solves one weighted subproblem for each direction, with help from its neighbours.",
    citation="Zhang and Li 2007",
    engine=PYMOO,
    family=BASELINES,
    start=_start,
    rules=(RULE,),
    parameters=(
        *variation_parameters(eta_c=20),
        Parameter("neighbours", "Neighbourhood size", 20, 2, 200, whole=True),
        Parameter("p_neighbour", "Mating within the neighbourhood", 0.9, 0, 1, "A probability."),
        SCALARISATION,
    ),
    real_size=one_for_each_direction,
    normalises=False,
)
